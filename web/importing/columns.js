/** A table's first rows, with a menu above each column. */

import { select } from "../components.js";
import { h } from "../dom.js";
import { count, say, t } from "../i18n.js";

/** @typedef {import("./sheet.js").Sheet} Sheet */

/** Fields that say the same thing in different ways: choosing from one group frees the others. */
const ALTERNATIVES = [[["lat", "lon"], ["x", "y"], ["coordinates"]]];

/** The field of a key such as "demand:kg". @param {string | null} key */
const fieldOf = (key) => key?.split(":")[0] ?? "";

/** The entry of the `columns` option that leaves a column unread. @param {any} table @param {number} at */
function unread({ prefix, headers, labels }, at) {
  const header = headers[at];
  return { [prefix + (header.includes("=") || header in labels ? `#${at + 1}` : header)]: null };
}

/** What choosing a field for a column changes. @param {any} table @param {number} at @param {string} field */
function remapping(table, at, field) {
  if (!field) return unread(table, at);
  /** @type {Array<string | null>} */
  const others = table.fields.map((/** @type {string} */ key, /** @type {number} */ column) =>
    column === at ? null : key,
  );
  let key = field;
  for (let number = 2; table.several.includes(field) && others.includes(key); number++) key = `${field}:${number}`;
  const ways = ALTERNATIVES.find((group) => group.flat().includes(field)) ?? [];
  const rivals = ways.filter((way) => !way.includes(field)).flat();
  const freed = others.map((other, column) => other && [key, ...rivals].includes(other) && unread(table, column));
  return Object.assign({}, ...freed, { [table.prefix + key]: table.headers[at] });
}

/** @param {Sheet} sheet @param {any} table */
export function columnsOf(sheet, table) {
  const { headers, fields, labels, rows, prefix, role } = table;
  const doubted = new Set(sheet.found.doubts.map((/** @type {any} */ doubt) => doubt.column));
  const meanings = Object.entries(labels).map(([name, label]) => [name, say(label)]);

  /** @param {string} header @param {number} at */
  function head(header, at) {
    const field = fieldOf(fields[at]);
    const unlisted = field && !(field in labels) ? [[field, field]] : [];
    const choices = [["", t("Not read", "No se lee")], ...unlisted, ...meanings];
    const className = doubted.has(header) ? "doubted" : field ? "mapped" : "";
    const attributes = { "aria-label": header, className, dataset: { key: prefix + header } };
    const choose = (/** @type {string} */ name) => sheet.reread({ columns: remapping(table, at, name) });
    return h("th", { scope: "col" }, h("div", { title: header }, header), select(choices, field, choose, attributes));
  }

  /** @param {{line: number, cells: string[]}} row */
  const line = (row) =>
    h(
      "tr",
      h("td.muted", String(row.line)),
      row.cells.map((cell, at) => h(fields[at] ? "td" : "td.muted", cell)),
    );
  const names = {
    stops: t("Stops", "Paradas"),
    fleet: t("Vehicles", "Vehículos"),
    courses: t("Courses", "Asignaturas"),
  };
  const title = `${Reflect.get(names, role)} · ${count(table.count, t("row", "fila"), t("rows", "filas"))}`;
  const hint = t(
    "Each menu says what its column means. A column that is not read goes along to the exports, and no rule checks it.",
    "Cada menú dice qué significa su columna. La que no se lee pasa a las exportaciones, y ninguna regla la verifica.",
  );
  const isFirst = table === sheet.found.tables[0];
  return h(
    "div.section",
    h("h3", title),
    isFirst && h("p.hint", hint),
    h(
      "div.table-scroll",
      { tabindex: 0, role: "group", "aria-label": title },
      h(
        "table.sheet-preview",
        { testid: isFirst ? "sheet-preview" : `${role}-preview` },
        h("thead", h("tr", h("th", { scope: "col" }, t("Line", "Línea")), headers.map(head))),
        h("tbody", rows.map(line)),
      ),
    ),
  );
}
