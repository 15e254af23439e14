/** What was understood of a stops sheet, with each column's meaning open to change. It also rescues a refused one. */

import { app } from "../app.js";
import { button, select, toggle } from "../components.js";
import { h } from "../dom.js";
import { pickFile, toBase64 } from "../files.js";
import { count, say, t } from "../i18n.js";
import { attach, encoded, isRouting, replaceInstance } from "./edits.js";
import { checkOwnPlan } from "./own-plan.js";

/**
 * @typedef {object} Sheet
 * @property {string} filename
 * @property {Uint8Array} data
 * @property {Record<string, any>} options
 * @property {any} preview
 * @property {string | null} failure why it cannot be read with these options
 */

const NOT_A_SHEET = /\.(json|vrp|a?tsp|gtsp|gvrp|sd|sol)$/i;
/** Fields that say the same thing in different ways: choosing from one group frees the others. */
const ALTERNATIVES = [
  [["lat", "lon"], ["x", "y"], ["coordinates"]],
  [["open", "close"], ["window"]],
];

/** @type {Sheet | null} */
let sheet = null;
/** The data of the last file that proved to be a stops sheet and opened. @type {Uint8Array | undefined} */
let opened;

export const isSheetOpen = () => isRouting(app.state) && Boolean(opened) && app.state.source.data === opened;

export function installColumns() {
  app.addTab({
    id: "columns",
    place: "dock",
    order: 26,
    label: () => t("Columns", "Columnas"),
    when: () => sheet,
    watch: ["slots"],
    render,
  });
  app.on("source", () => app.attempt(followSource));
  app.addOpenRescue((file, error) => error?.kind === "input" && rescue(file, error.message));
}

/** @param {Sheet | null} next */
function show(next) {
  sheet = next;
  app.refresh();
}

/** @param {Uint8Array} data @param {Record<string, any>} options */
const previewOf = (data, options) => app.call("dispatch.preview", { data: toBase64(data), options });

async function followSource() {
  const { source } = app.state;
  const { filename, data, options = {} } = source;
  const isNew = data !== opened;
  if (sheet && sheet.data !== data) show(null);
  if (!data || !isRouting(app.state) || NOT_A_SHEET.test(filename)) return;
  const preview = await previewOf(data, options);
  if (!preview || app.state.source !== source) return;
  opened = data;
  show({ filename, data, options, preview, failure: null });
  if (isNew && !app.state.result) app.showTab("columns");
}

/** @param {import("../shell/opening.js").OpenedFile} file @param {string} failure */
async function rescue({ name, data, options }, failure) {
  const { instance } = app.state;
  const preview = await previewOf(data, options).catch(() => null);
  if (isRouting(app.state)) {
    const file = toBase64(data);
    const kinds = await app.call("dispatch.identify", { instance, data: file }).catch(() => []);
    if (kinds.includes("plan") || (kinds.length && !preview?.located)) offerToAdd(name, file, kinds);
    if (kinds.length && !preview?.located) return true;
  }
  if (!preview) return false;
  show({ filename: name, data, options, preview, failure });
  app.showTab("columns");
  return true;
}

/** A plan, a matrix or a fleet that was opened as if it were a problem. @param {string} name @param {string} file @param {string[]} kinds */
function offerToAdd(name, file, kinds) {
  /** @type {Record<string, () => string>} */
  const labels = {
    plan: () => t("Check it as my plan", "Revisarlo como mi plan"),
    distances: () => t("Use as distances", "Usar como distancias"),
    durations: () => t("Use as travel times", "Usar como tiempos"),
    fleet: () => t("Use as the fleet", "Usar como flota"),
  };
  const actions = kinds.map((kind) => ({
    label: labels[kind],
    run: () => (kind === "plan" ? checkOwnPlan(file) : attach(kind, file)),
  }));
  const text = () => t(`"${name}" fits the stops that are open.`, `"${name}" corresponde a las paradas abiertas.`);
  app.notify(text, { id: "addition", actions });
}

/** Reads the sheet again. If that fails, the work stays and the panel says why. @param {Record<string, any>} changes */
async function reread(changes) {
  if (!sheet) return;
  const { filename, data } = sheet;
  const options = { ...sheet.options, ...changes };
  const source = { filename, data, options };
  const request = { data: toBase64(data), filename, options };
  sheet = { ...sheet, options };
  try {
    if (app.state.source.data === data) {
      await replaceInstance(async (instance) => ({
        instance: await app.call("dispatch.read", { ...request, instance }),
        plan: null,
        remarks: [
          t(
            "The stops were read again from the file. Undo brings back what you had.",
            "Las paradas se leyeron de nuevo del archivo. Deshacer recupera lo anterior.",
          ),
        ],
      }));
      app.set({ source });
    } else {
      await app.load({ instance: await app.call("dispatch.read", request), source });
    }
  } catch (error) {
    const preview = (await previewOf(data, options)) ?? sheet.preview;
    if (sheet?.options === options) show({ ...source, preview, failure: /** @type {Error} */ (error).message });
  }
}

/** @param {string} header @param {string} field "" to carry the column along unread */
function remap(header, field) {
  if (!sheet) return;
  const { fields, columns } = sheet.preview;
  const rivals = ALTERNATIVES.find((ways) => ways.flat().includes(field))?.filter((way) => !way.includes(field));
  const kept = (/** @type {string} */ name) => columns[name] !== header && !rivals?.flat().includes(name);
  const chosen = Object.fromEntries(Object.keys(fields).map((name) => [name, (kept(name) && columns[name]) || null]));
  if (field) chosen[field] = header;
  sheet.preview = { ...sheet.preview, columns: chosen };
  return app.attempt(() => reread({ columns: chosen }));
}

/** @param {HTMLElement} element */
function render(element) {
  if (!sheet) return;
  const { failure, filename } = sheet;
  const why = failure && h("p.callout.bad", { testid: "sheet-failure" }, h("strong", `${filename}: `), say(failure));
  element.append(h("div.editor", why, controls(sheet), h("div.editor-table", grid(sheet))));
}

/** @param {Sheet} sheet */
function controls({ preview, options, failure }) {
  const again = (/** @type {Record<string, any>} */ changes) => app.attempt(() => reread(changes));
  /** @param {string} label @param {any[][]} choices @param {unknown} chosen @param {(value: any) => unknown} choose */
  const choice = (label, choices, chosen, choose) => h("label.row", label, select(choices, chosen, choose));
  const marks = [
    [null, t("automatic", "automático")],
    [".", "1,234.5"],
    [",", "1.234,5"],
  ];
  const addMatrix = async () => {
    const file = await pickFile();
    if (file) await reread({ distances: await encoded(file) });
  };
  const rows = count(preview.count, t("row", "fila"), t("rows", "filas"));
  const hint = t("Wrong column? Change it here.", "¿Alguna columna está mal? Cámbiela aquí.");
  const sheets = preview.sheets.map((/** @type {string} */ name) => [name, name]);
  return h(
    "div.row.sheet-controls",
    h("p", h("strong", `${rows}. `), hint),
    sheets.length > 1 &&
      choice(t("Sheet", "Hoja"), sheets, preview.sheet, (name) => again({ sheet: name, columns: null })),
    preview.doubtful &&
      choice(t("Numbers", "Números"), marks, options.decimal ?? null, (decimal) => again({ decimal })),
    (preview.columns.lat || preview.columns.coordinates) &&
      toggle(
        t("Swap latitude and longitude", "Intercambiar latitud y longitud"),
        Boolean(options.swap),
        (swap) => again({ swap }),
        {
          testid: "swap-columns",
        },
      ),
    failure !== null &&
      !preview.located &&
      button(t("Add a distance matrix…", "Agregar matriz de distancias…"), () => app.attempt(addMatrix), {
        icon: "upload",
        testid: "sheet-matrix",
      }),
  );
}

/** @param {Sheet} sheet */
function grid({ preview: { headers, columns, fields, rows } }) {
  const meanings = [
    ["", t("Keep as a note", "Guardar como nota")],
    ...Object.entries(fields).map(([name, label]) => [name, say(label)]),
  ];
  /** @param {string} header */
  function head(header) {
    const field = Object.keys(columns).find((name) => columns[name] === header) ?? "";
    const attributes = { "aria-label": header, className: field ? "mapped" : "" };
    return h(
      "th",
      { scope: "col" },
      h("div", header),
      select(meanings, field, (name) => remap(header, name), attributes),
    );
  }
  /** @param {{line: number, cells: string[]}} row */
  const line = (row) =>
    h(
      "tr",
      h("td.muted", String(row.line)),
      row.cells.map((cell) => h("td", cell)),
    );
  const label = t("The first rows of the sheet", "Las primeras filas de la hoja");
  return h(
    "div.table-scroll",
    { tabindex: 0, role: "group", "aria-label": label },
    h(
      "table.sheet-preview",
      { testid: "sheet-preview" },
      h("thead", h("tr", h("th", { scope: "col" }, t("Line", "Línea")), headers.map(head))),
      h("tbody", rows.map(line)),
    ),
  );
}
