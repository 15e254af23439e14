/** What comes in and goes out on paper or as a sheet: templates, pasted cells, exports and the drivers' sheets. */

import { app } from "../app.js";
import { button } from "../components.js";
import { h } from "../dom.js";
import { download, fromBase64, stem } from "../files.js";
import { language, t } from "../i18n.js";
import { currentPlan, isRouting } from "./edits.js";

/** @param {import("../store.js").State} state */
const isPlanned = (state) => isRouting(state) && currentPlan() !== null;

export function installPaperwork() {
  app.addOpenAction({
    id: "paste-cells",
    icon: "copy",
    label: () => t("Paste cells", "Pegar celdas"),
    run: askForCells,
  });
  for (const [name, label] of Object.entries({
    workbook: () => t("Stops template (Excel)", "Plantilla de paradas (Excel)"),
    stops: () => t("Stops template (CSV)", "Plantilla de paradas (CSV)"),
    courses: () => t("Courses template", "Plantilla de asignaturas"),
  })) {
    const kind = name === "courses" ? "curriculum" : "routing";
    app.addOpenAction({ id: `template-${name}`, kind, icon: "download", label, run: () => downloadTemplate(name) });
  }
  const sheets = { icon: "print", label: () => t("Drivers' sheets", "Hojas de ruta"), run: showDriverSheets };
  app.addTool({ ...sheets, id: "driver-sheets", order: 60, when: (state) => isPlanned(state) && state.view.clock });
  app.addExport({ ...sheets, id: "export-driver-sheets", order: 10, when: isPlanned });
  const phones = () => t("Send to drivers' phones", "Enviar a los teléfonos");
  app.addExport({ id: "export-phones", order: 11, icon: "share", label: phones, when: isPlanned, run: sendToPhones });
  /** @param {string} format @param {number} order @param {() => string} label */
  const file = (format, order, label, when = isPlanned) => {
    const run = () => app.exportAs(format, `${stem(app.state)}-plan.${format}`);
    app.addExport({ id: `download-${format}`, order, label, when, run });
  };
  file("xlsx", 20, () => t("Plan for Excel (xlsx)", "Plan para Excel (xlsx)"));
  file("csv", 30, () => t("Plan as a table (CSV)", "Plan como tabla (CSV)"));
  file(
    "geojson",
    40,
    () => t("Routes for a map (GeoJSON)", "Rutas para un mapa (GeoJSON)"),
    (state) => isPlanned(state) && !state.view.schematic,
  );
  file(
    "gpx",
    41,
    () => t("Routes for a satnav (GPX)", "Rutas para un GPS (GPX)"),
    (state) => isPlanned(state) && state.view.geographic,
  );
  app.addExport({
    id: "download-vroom",
    order: 42,
    label: () => t("VROOM's answer (JSON)", "Respuesta de VROOM (JSON)"),
    when: (state) => isPlanned(state) && state.instance.source?.format === "vroom",
    run: () => app.exportAs("vroom", `${stem(app.state)}-answer.json`),
  });
}

/** @param {string} name one of formats/templates.py */
export async function downloadTemplate(name) {
  const data = await app.call("dispatch.template", { name, language: language() });
  const title = {
    fleet: t("vehicles", "vehiculos"),
    distances: t("distances", "distancias"),
    courses: t("courses", "asignaturas"),
  }[name];
  download(`${title ?? t("stops", "paradas")}.${name === "workbook" ? "xlsx" : "csv"}`, fromBase64(data));
}

/** For phones and keyboards that cannot paste onto the page itself. */
function askForCells() {
  const label = t(
    "Cells copied from a spreadsheet, with their headers",
    "Celdas copiadas de una hoja, con sus títulos",
  );
  const cells = h("textarea.pasted-cells", { rows: 10, wrap: "off", "aria-label": label, placeholder: label });
  const open = () => {
    app.openFile({ name: t("Pasted data", "Datos pegados"), data: new TextEncoder().encode(cells.value) });
  };
  const actions = [{ label: t("Open", "Abrir"), primary: true, testid: "open-pasted", run: open }];
  app.dialog({ title: t("Paste cells", "Pegar celdas"), body: cells, actions });
  cells.focus();
}

const sendToPhones = async () => (await import("../driver/phones.js")).showPhoneSheets();

async function showDriverSheets() {
  const { instance, result } = app.state;
  const bytes = fromBase64(await app.call("plans.export", { instance, result, format: "html", language: language() }));
  const page = new TextDecoder().decode(bytes);
  const printed = document.body.appendChild(isolated(page, "div.printed-sheets"));
  const save = () => download(`${stem(app.state)}-${t("drivers", "hojas-de-ruta")}.html`, bytes, "text/html");
  function send() {
    shown.close();
    app.attempt(sendToPhones);
  }
  const actions = h(
    "div.row",
    button(t("Print", "Imprimir"), () => print(), { icon: "print", kind: "primary", testid: "print" }),
    button(t("Download", "Descargar"), save, { icon: "download", testid: "download-html" }),
    button(t("Send to phones", "Enviar a los teléfonos"), send, { icon: "share", testid: "send-to-phones" }),
  );
  const body = h("div.stack", actions, isolated(page, "div.shown-sheets"));
  const shown = app.dialog({
    title: t("Drivers' sheets", "Hojas de ruta"),
    body,
    wide: true,
    onClose: () => printed.remove(),
  });
}

/**
 * Python's page, in which users' text is escaped, apart from the site's styles. The security policy forbids a style
 * element, so its rules are adopted instead.
 * @param {string} page @param {string} selector
 */
function isolated(page, selector) {
  const host = h(selector);
  const [root, styles] = [host.attachShadow({ mode: "open" }), new CSSStyleSheet()];
  styles.replaceSync(page.match(/<style>(.*?)<\/style>/s)?.[1] ?? "");
  root.adoptedStyleSheets = [styles];
  root.innerHTML = page.match(/<body>(.*)<\/body>/s)?.[1] ?? "";
  return host;
}
