/** Every row that cannot be read, each to be mended in place or left out. */

import { app } from "../app.js";
import { button, field, toggle } from "../components.js";
import { h } from "../dom.js";
import { number, say, t } from "../i18n.js";

/**
 * @typedef {object} BadRow
 * @property {string} sheet
 * @property {number} line
 * @property {string[]} cells
 * @property {string[]} headers
 * @property {Array<{column: string, cause: string}>} faults
 * @property {Map<string, string>} typed by header
 * @property {boolean} omit
 */

const MOST_SHOWN = 100;

/** @param {any} found @returns {BadRow[]} */
function badRows({ faults, tables }) {
  /** @type {Map<string, BadRow>} */
  const rows = new Map();
  for (const { role, sheet, line, cells, ...fault } of faults) {
    const { headers } = tables.find((/** @type {any} */ table) => table.role === role);
    /** @type {BadRow} */
    const fresh = { sheet, line, cells, headers, faults: [], typed: new Map(), omit: false };
    const row = rows.get(`${line} ${sheet}`) ?? fresh;
    rows.set(`${line} ${sheet}`, row);
    row.faults.push(fault);
  }
  return [...rows.values()];
}

/** Returns how to draw them. What was typed outlasts a redraw. @param {import("./sheet.js").Sheet} sheet */
export function faultsOf(sheet) {
  const rows = badRows(sheet.found);
  const mayBeOutside = sheet.found.faults.some((/** @type {any} */ { cause }) => /as passed|por aprobadas/.test(cause));
  const severalSheets = sheet.found.tables.length > 1;

  /** @param {(row: BadRow) => boolean} isOmitted */
  function apply(isOmitted) {
    const cells = rows.flatMap(({ sheet: name, line, typed, headers }) =>
      [...typed].map(([header, value]) => ({ sheet: name, line, column: headers.indexOf(header), value })),
    );
    const omit = rows.filter(isOmitted).map(({ sheet: name, line }) => ({ sheet: name, line }));
    return app.attempt(() => sheet.mend(cells, omit));
  }

  /** @param {Event} event */
  function onsubmit(event) {
    event.preventDefault();
    apply((row) => row.omit);
  }

  return () => {
    if (!rows.length) return null;
    const more = rows.length - MOST_SHOWN;
    const rest = t(`And ${number(more)} more, which come next.`, `Y ${number(more)} más, que vienen después.`);
    const outside = t("Take unlisted courses as passed", "Dar por aprobadas las ajenas a la lista");
    const skip = t("Leave out those not mended", "Omitir las no corregidas");
    return h(
      "form.stack",
      { onsubmit, testid: "bad-rows" },
      h(
        "ul.bad-rows",
        rows.slice(0, MOST_SHOWN).map((row) => rowOf(row, severalSheets)),
      ),
      more > 0 && h("p.muted", rest),
      h(
        "div.row.mending",
        h("button.button.primary", { testid: "mend" }, t("Use these corrections", "Usar estas correcciones")),
        button(skip, () => apply((row) => row.omit || !row.typed.size), { testid: "omit-all" }),
        mayBeOutside && button(outside, () => sheet.reread({ outside: true }), { testid: "take-as-passed" }),
        h("span.hint", t("Your file itself is not changed.", "Su archivo no se modifica.")),
      ),
    );
  };
}

/** @param {BadRow} row @param {boolean} severalSheets */
function rowOf(row, severalSheets) {
  const { line, cells, headers, faults, typed } = row;
  const where = `${severalSheets && row.sheet ? `${row.sheet}, ` : ""}${t("Line", "Línea")} ${line}`;
  /** @param {string} header @param {string} [cause] */
  function cell(header, cause) {
    const value = typed.get(header) ?? cells[headers.indexOf(header)] ?? "";
    const oninput = () => typed.set(header, input.value);
    const attributes = { type: "text", value, oninput, "aria-label": `${where}: ${header}`, "aria-invalid": !!cause };
    const input = h("input", { ...attributes, dataset: { key: `${where} ${header}` }, autocomplete: "off" });
    return field(header, input, cause && say(cause));
  }
  const general = faults.filter(({ column }) => !headers.includes(column));
  const causeIn = (/** @type {string} */ header) => faults.find(({ column }) => column === header)?.cause;
  const editable = headers.filter((header) => general.length || causeIn(header));
  const omit = (/** @type {boolean} */ checked) => (row.omit = checked);
  const leave = t("Leave out", "Omitir");
  return h(
    "li",
    { testid: "bad-row" },
    h("p", h("strong", where), " ", h("span.muted", cells.filter(Boolean).slice(0, 3).join(" · "))),
    toggle(leave, row.omit, omit, { "aria-label": `${leave}: ${where}` }),
    general.map(({ cause }) => h("p.cause", say(cause))),
    h(
      general.length ? "div.cells.whole" : "div.cells",
      editable.map((header) => cell(header, causeIn(header))),
    ),
  );
}
