/** The Roads tab: the one place that says where distances come from, and offers every other source. */

import { app } from "../app.js";
import { button, section } from "../components.js";
import { attach, change, encoded } from "../dispatch/edits.js";
import { downloadTemplate } from "../dispatch/paperwork.js";
import { fill, h } from "../dom.js";
import { pickFile } from "../files.js";
import { count, number, t } from "../i18n.js";
import { mount } from "../shell/slots.js";
import { book, emptyBook, exportBook, importBook } from "./book.js";
import { measureWork } from "./measuring.js";
import { credit, mapPicker, whereToDownload } from "./parts.js";
import { serverControls } from "./servers.js";
import { realTowns, removeTown, shareIn, titleOf, townOf } from "./towns.js";

/** The folds that the user has opened. @type {Set<string>} */
const unfolded = new Set();

/** @param {HTMLElement} element */
export function renderRoads(element) {
  const { view, instance } = app.state;
  const named = (/** @type {string} */ key) =>
    view.own_distances && typeof instance.roads?.[key] === "string" ? instance.roads[key] : null;
  const [map, server, addresses] = [named("map"), named("server"), h("div.slot")];
  const straighten = t("Back to straight lines", "Volver a líneas rectas");
  const hasMatrix = (view.own_distances || view.own_durations) && !view.schematic;
  fill(
    element.appendChild(h("div.stack.roads")),
    h(
      "p",
      h("span", { testid: "distance-source" }, describeSource(map, server)),
      " ",
      hasMatrix && button(straighten, () => change("drop_matrices"), { kind: "link", testid: "straight-lines" }),
    ),
    view.geographic && streetMaps(map),
    section(t("Your own matrix", "Su propia matriz"), ownMatrix()),
    addresses,
    view.geographic && fold("servers", t("From a server", "De un servidor"), serverControls(server)),
  );
  return view.geographic && mount(addresses, { watch: ["book"], render: addressBook });
}

/** @param {string} id @param {string} title @param {any} content */
function fold(id, title, content) {
  const ontoggle = () => (element.open ? unfolded.add(id) : unfolded.delete(id));
  const summary = h("summary", { testid: `fold-${id}` }, title);
  const element = h("details", { open: unfolded.has(id), ontoggle }, summary, h("div.stack", content));
  return element;
}

/** @param {string | null} map @param {string | null} server */
function describeSource(map, server) {
  const { view, instance } = app.state;
  if (map) {
    const absent = t(
      " That map is not in this browser: without it, new stops get estimates and new routes are drawn straight.",
      " Ese mapa no está en este navegador: sin él, las paradas nuevas se estiman y las rutas nuevas se dibujan rectas.",
    );
    const source = t(
      `Distances and times follow the streets of "${map}".`,
      `Distancias y tiempos por las calles de "${map}".`,
    );
    return townOf(instance) ? source : source + absent;
  }
  if (server)
    return t(`Distances and times are by road, from ${server}`, `Distancias y tiempos por carretera, de ${server}`);
  const distances = view.own_distances
    ? t("Distances come from a matrix.", "Las distancias vienen de una matriz.")
    : t(
        "Distances are straight lines; real roads are longer.",
        "Las distancias son líneas rectas; los caminos reales son más largos.",
      );
  if (view.own_durations)
    return `${distances} ${t("Travel times come from a matrix.", "Los tiempos de viaje vienen de una matriz.")}`;
  if (!view.speed) return distances;
  const speed = `${number(view.speed)}${view.geographic ? " km/h" : "/h"}`;
  return `${distances} ${t(`Times are rough: they assume ${speed}.`, `Los tiempos son aproximados: suponen ${speed}.`)}`;
}

/** @param {string | null} map the one in use */
function streetMaps(map) {
  const { instance } = app.state;
  /** @param {import("./towns.js").Town} town */
  function row(town) {
    const isUsed = town.name === map && town === townOf(instance);
    const kept = {
      site: t("comes with this site", "viene con este sitio"),
      browser: t("kept in this browser", "guardado en este navegador"),
      visit: t("for this visit only", "solo en esta visita"),
    };
    const size = `${number(Math.max(town.bytes / 1e6, 0.1), 1)} MB, ${kept[town.kept]}`;
    const use = () => app.attempt(() => measureWork(town));
    const removing = { icon: "trash", kind: "quiet", compact: true, testid: "remove-map" };
    return h(
      "li",
      { testid: "kept-map" },
      h("div", h("strong", titleOf(town)), h("p.hint", size)),
      isUsed && h("span.badge.good", t("In use", "En uso")),
      !isUsed && shareIn(town, instance) > 0 && button(t("Use", "Usar"), use, { testid: "use-map" }),
      town.kept !== "site" &&
        button(`${t("Remove", "Quitar")} ${titleOf(town)}`, () => app.attempt(() => removeTown(town)), removing),
    );
  }
  const towns = realTowns();
  return section(
    t("Street map", "Mapa de calles"),
    towns.length > 0 && h("ul.towns", towns.map(row)),
    h("p.hint", whereToDownload()),
    h(
      "div.row",
      mapPicker(t("Add a map…", "Agregar un mapa…")),
      towns.some((town) => !town.invented) && h("span.hint", credit()),
    ),
  );
}

/** @param {HTMLElement} element */
async function addressBook(element) {
  const { length } = await book();
  const about = length
    ? `${count(length, t("address is remembered.", "dirección guardada."), t("addresses are remembered.", "direcciones guardadas."))}`
    : t("The addresses that you correct are remembered here.", "Aquí se guardan las direcciones que usted corrija.");
  function empty() {
    const body = h("p", t("Every correction will be forgotten.", "Se olvidarán todas las correcciones."));
    const erase = { label: t("Empty it", "Vaciarla"), primary: true, testid: "book-empty-confirm", run: emptyBook };
    app.dialog({ title, body, actions: [{ label: t("Cancel", "Cancelar") }, erase] });
  }
  const title = t("Address book", "Libreta de direcciones");
  const actions = h(
    "div.row",
    button(t("Import…", "Importar…"), () => app.attempt(importBook), { icon: "upload", testid: "book-import" }),
    length > 0 && [
      button(t("Export", "Exportar"), () => app.attempt(exportBook), { icon: "download", testid: "book-export" }),
      button(t("Empty", "Vaciar"), empty, { icon: "trash", kind: "quiet", compact: true, testid: "book-empty" }),
    ],
  );
  fill(element, fold("book", title, [h("p.hint", { testid: "book-size" }, about), actions]));
}

function ownMatrix() {
  /** @param {string} kind @param {string} label */
  function upload(kind, label) {
    const run = async () => {
      const file = await pickFile();
      if (file) await attach(kind, await encoded(file));
    };
    return button(label, () => app.attempt(run), { icon: "upload", testid: `open-${kind}` });
  }
  const matrices = t(
    "A sheet with the stops' names down the side and along the top. It may differ each way; a blank is no road.",
    "Una hoja con los nombres de las paradas en filas y columnas. Puede variar según el sentido; en blanco, no hay camino.",
  );
  const template = () => app.attempt(() => downloadTemplate("distances"));
  return [
    h("p.hint", matrices),
    h(
      "div.row",
      upload("distances", t("Distances…", "Distancias…")),
      upload("durations", t("Times…", "Tiempos…")),
      button(t("Template", "Plantilla"), template, { icon: "download", kind: "quiet" }),
    ),
  ];
}
