/** The import screen: what must be mended, what is in doubt, and what each column was taken for. */

import { app } from "../app.js";
import { button, field, select, toggle } from "../components.js";
import { encoded } from "../dispatch/edits.js";
import { h } from "../dom.js";
import { download, pickFile } from "../files.js";
import { count, say, t } from "../i18n.js";
import { idle } from "../shell/work.js";
import { columnsOf } from "./columns.js";
import { faultsOf } from "./faults.js";
import { readingIn } from "./memory.js";

/** @typedef {import("./sheet.js").Sheet} Sheet */

/** The control that last had the focus, which gets it back when the sheet has been read again. */
let focused = "";

/** @param {HTMLElement} element @param {string} title @param {any[]} actions @param {...any} content */
export function frame(element, title, actions, ...content) {
  const heading = h("h2", { tabindex: -1 }, title);
  const body = h("div.import-body", { testid: "import" }, content);
  body.addEventListener("focusin", (/** @type {any} */ event) => (focused = event.target.dataset.key ?? ""));
  element.setAttribute("aria-label", title);
  element.append(h("div.import-head", heading, h("div.row", actions)), body);
  if (document.activeElement !== document.body && !document.activeElement?.matches("[data-testid=open]")) return;
  const heir = focused && body.querySelector(`[data-key="${CSS.escape(focused)}"]`);
  (heir || heading).focus({ preventScroll: !heir });
}

function close() {
  focused = "";
  app.set({ screen: null, ...(app.state.status === "error" && idle()) });
}

export function wayBack() {
  const label = app.state.source.example
    ? t("Back to the example", "Volver al ejemplo")
    : t("Back to what was open", "Volver a lo que estaba abierto");
  return button(label, close, { icon: "left", kind: "quiet", testid: "import-back" });
}

/** @param {Sheet} sheet @returns {import("../store.js").Screen} */
export function screenOf(sheet) {
  const { found, file } = sheet;
  const faults = faultsOf(sheet);
  /** @param {HTMLElement} element */
  function render(element) {
    const actions = app.state.screen?.instead
      ? [wayBack()]
      : [button(t("Continue", "Continuar"), close, { icon: "check", kind: "primary", testid: "import-done" })];
    frame(
      element,
      titleOf(sheet),
      actions,
      found.failure && failureOf(sheet),
      faults(),
      (found.doubts.length > 0 || found.depot_assumed) &&
        h("ul.doubts", found.depot_assumed && depotQuestion(sheet), found.doubts.map(doubtOf(sheet))),
      found.tables.map((/** @type {any} */ table) => columnsOf(sheet, table)),
      readingOf(sheet),
    );
  }
  return { render, file };
}

/** @param {Sheet} sheet */
function titleOf({ found }) {
  if (found.faults.length) return t("Some rows need mending", "Hay filas que corregir");
  if (found.failure) return t("This sheet needs your help", "Esta hoja necesita su ayuda");
  const open = found.doubts.length + Number(Boolean(found.depot_assumed));
  if (!open) return t("How your sheet was read", "Cómo se leyó su hoja");
  return `${count(open, t("question", "pregunta"), t("questions", "preguntas"))} ${t("before solving", "antes de resolver")}`;
}

/** @param {Sheet} sheet */
function failureOf(sheet) {
  const { failure, kind, located } = sheet.found;
  async function addMatrix() {
    const file = await pickFile();
    if (file) await sheet.reread({ distances: await encoded(file) });
  }
  const label = t("Add a distance matrix…", "Agregar matriz de distancias…");
  const oneEach = t("Count each course as 1", "Contar cada asignatura como 1");
  const uncounted = kind === "courses" && !sheet.found.tables[0].fields.includes("credits");
  return h(
    "div.callout.bad.stack",
    h("p", { testid: "sheet-failure" }, say(failure)),
    h(
      "div.row",
      kind === "stops" && !located && button(label, () => app.attempt(addMatrix), { testid: "sheet-matrix" }),
      uncounted && button(oneEach, () => sheet.reread({ credits: 1 }), { testid: "count-courses" }),
    ),
  );
}

/** @param {Sheet} sheet */
function doubtOf(sheet) {
  return (/** @type {any} */ { question, choices }) => {
    const answers = choices.map((/** @type {any} */ { label, columns }) =>
      button(say(label), () => sheet.reread({ columns })),
    );
    return h("li.callout.warn.stack", { testid: "doubt" }, h("p", say(question)), h("div.row", answers));
  };
}

/** @param {Sheet} sheet */
function depotQuestion(sheet) {
  const [first] = sheet.found.instance?.places ?? [];
  const name = first?.name || first?.id || "";
  const question = t(
    `No row is marked as the depot. Do the vehicles leave from the first, "${name}"?`,
    `Ninguna fila está marcada como depósito. ¿Salen los vehículos de la primera, "${name}"?`,
  );
  const label = t(
    "If not: the depot's name in the sheet, or its latitude and longitude",
    "Si no: el nombre del depósito en la hoja, o su latitud y longitud",
  );
  const input = h("input", { type: "text", required: true, testid: "depot", dataset: { key: "depot" } });
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    sheet.reread({ depot: input.value });
  };
  return h(
    "li.callout.warn.stack",
    { testid: "depot-question" },
    h("p", question),
    h(
      "div.row",
      button(t("Yes", "Sí"), () => sheet.reread({ depot: first.id ?? "0" }), { testid: "depot-first" }),
    ),
    h(
      "form.row.depot",
      { onsubmit },
      field(label, input),
      h("button.button", t("Use this depot", "Usar este depósito")),
    ),
  );
}

/** The choices that concern the whole sheet. @param {Sheet} sheet */
function readingOf(sheet) {
  const { found, file } = sheet;
  const { decimal = null, swap = false, depot } = file.options;
  /** @param {string} key @param {string} label @param {any[][]} choices @param {unknown} chosen @param {object} [also] */
  function choice(key, label, choices, chosen, also) {
    const attributes = { testid: `sheet-${key}`, dataset: { key } };
    return h(
      "label.row",
      label,
      select(choices, chosen, (value) => sheet.reread({ [key]: value, ...also }), attributes),
    );
  }
  const kinds = Object.entries({
    stops: t("Stops", "Paradas"),
    fleet: t("Vehicles", "Vehículos"),
    courses: t("Courses", "Asignaturas"),
  });
  const marks = [
    [null, t("automatic", "automático")],
    [".", "1,234.5"],
    [",", "1.234,5"],
  ];
  const tabs = found.sheets.map((/** @type {string} */ name) => [name, name]);
  const onEarth = found.tables[0]?.fields.some((/** @type {string} */ key) => key === "lat" || key === "coordinates");
  const swapping = { testid: "swap-columns", dataset: { key: "swap" } };
  const saving = {
    ...{ icon: "download", kind: "quiet", testid: "save-mapping" },
    title: "hormiga solve FILE --columns columns.json",
  };
  const save = () =>
    download("columns.json", `${JSON.stringify(file.options.columns ?? {}, null, 1)}\n`, "application/json");
  const anew = () =>
    sheet.reread({ kind: null, columns: null, decimal: null, swap: null, depot: null, credits: null, outside: null });
  const isChosen = Object.values(readingIn(file.options)).some(Boolean);
  return h(
    "div.row.sheet-controls",
    found.tables.length > 0 && choice("kind", t("It lists", "Contiene"), kinds, found.kind, { columns: null }),
    tabs.length > 1 && choice("sheet", t("Sheet", "Hoja"), tabs, found.tables[0]?.sheet, { columns: null }),
    (found.doubtful || decimal) && choice("decimal", t("Numbers", "Números"), marks, decimal),
    onEarth &&
      toggle(
        t("Swap latitude and longitude", "Intercambiar latitud y longitud"),
        swap,
        (checked) => sheet.reread({ swap: checked }),
        swapping,
      ),
    depot && h("span", `${t("Depot", "Depósito")}: ${depot}`),
    isChosen &&
      button(t("Forget my choices", "Olvidar mis elecciones"), anew, {
        kind: "quiet",
        icon: "undo",
        testid: "sheet-anew",
      }),
    file.options.columns && button(t("Save for the command line", "Guardar para la línea de órdenes"), save, saving),
  );
}
