/** The table of stops, every cell of which can be edited. */

import { app } from "../app.js";
import { button, table } from "../components.js";
import { fill, h } from "../dom.js";
import { t } from "../i18n.js";
import { familyName, inMinutes, placeName } from "../routing/labels.js";
import { amount, textCell, tickCell, time } from "./cells.js";
import { change, currentPlan, isRouting } from "./edits.js";
import { addStop } from "./placing.js";
import { showMoves } from "./reassigning.js";

const PAGE_SIZE = 40;

let query = "";

export function installStops() {
  app.addTab({
    id: "stops",
    tall: true,
    place: "dock",
    order: 22,
    label: () => t("Stops", "Paradas"),
    when: isRouting,
    watch: ["view", "result"],
    render,
  });
  app.on("open", () => {
    query = "";
  });
}

/** @param {HTMLElement} element */
function render(element) {
  const { view } = app.state;
  const holder = h("div.editor-table");
  const find = t("Find a stop", "Buscar una parada");
  const search = h("input", { type: "search", value: query, placeholder: find, "aria-label": find });
  const draw = () => fill(holder, stopsTable());
  search.addEventListener("input", () => {
    query = search.value;
    draw();
  });
  const add = () => addStop(app.map.centre());
  const adding = { icon: "plus", testid: "add-row", disabled: view.schematic };
  element.append(h("div.editor", h("div.row", search, button(t("Add a stop", "Agregar parada"), add, adding)), holder));
  draw();
  // The row being edited is the selected stop, so that a redraw never turns the page under the user's hands.
  holder.addEventListener("focusin", (/** @type {FocusEvent} */ { target }) => {
    const row = target instanceof Element ? target.closest("tbody tr") : null;
    if (!row || row.classList.contains("picked")) return;
    holder.querySelector("tr.picked")?.classList.remove("picked");
    row.classList.add("picked");
    app.set({ selection: { route: null, stop: placeOf(row) } });
  });
  scrollToPicked(holder);
  return app.on("selection", ({ selection }) => {
    if (selection.stop === placeOf(holder.querySelector("tr.picked"))) return;
    if (selection.stop === null) return holder.querySelector("tr.picked")?.classList.remove("picked");
    draw();
    return scrollToPicked(holder);
  });
}

/** @param {Element | null} row */
function placeOf(row) {
  const place = row?.querySelector("[data-place]")?.getAttribute("data-place");
  return place ? Number(place) : null;
}

/** Scrolls the table alone: on a phone, the map must stay in sight. @param {HTMLElement} holder */
function scrollToPicked(holder) {
  const [box, row] = [holder.querySelector(".table-scroll"), holder.querySelector("tr.picked")];
  if (box && row instanceof HTMLElement) box.scrollTop = row.offsetTop - box.clientHeight / 2;
}

/** @param {string} text */
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function stopsTable() {
  const { view, instance, selection } = app.state;
  const words = (/** @type {number} */ place) => [
    placeName(view, place),
    ...Object.values(instance.places[place].columns ?? {}),
  ];
  const all = Array.from({ length: view.size }, (_, place) => place);
  return table({
    caption: t("Stops", "Paradas"),
    columns: columns(),
    rows: query ? all.filter((place) => plain(words(place).join(" ")).includes(plain(query.trim()))) : all,
    pageSize: PAGE_SIZE,
    picked: (place) => place === selection.stop,
    testid: "stops-table",
  });
}

/** @returns {Array<import("../table.js").Column<number> | false>} */
function columns() {
  const { view, instance } = app.state;
  /** @param {number} place */
  const isDepot = (place) => view.depots.includes(place);
  /** @param {string} label @param {number} place */
  const named = (label, place) => `${label}: ${placeName(view, place)}`;
  /** @param {number} index @param {string} field @returns {(value: string | boolean) => Promise<boolean>} */
  const saving = (index, field) => (value) => change("set_stop", { index, field, value });
  /**
   * @param {string} field @param {string} label @param {(place: number) => string} shown
   * @param {{size?: "wide" | "medium", depots?: boolean}} [options]
   */
  const text = (field, label, shown, { size, depots = false } = {}) => ({
    label,
    cell: (/** @type {number} */ place) =>
      (depots || !isDepot(place)) &&
      textCell(named(label, place), shown(place), saving(place, field), {
        size,
        placeholder: field === "name" ? placeName(view, place) : undefined,
      }),
  });
  /** @param {string} field @param {string} label @param {(place: number) => boolean} ticked */
  const tick = (field, label, ticked) => ({
    label,
    cell: (/** @type {number} */ place) =>
      (field === "depot" || !isDepot(place)) && tickCell(named(label, place), ticked(place), saving(place, field)),
  });
  /** @param {string} field @param {string} label */
  const quantity = (field, label) => text(field, label, (place) => amount(view[field][place]));
  /** @param {string} field @param {string} label */
  const hour = (field, label) => text(field, label, (place) => time(view[field][place], view.clock), { depots: true });
  /** @param {string} field */
  const axis = (field) =>
    field in instance.places[0] &&
    text(field, field, (place) => String(instance.places[place][field]), { size: "medium", depots: true });
  /** @param {string} title */
  const carried = (title) => ({
    label: title,
    cell(/** @type {number} */ index) {
      const save = (/** @type {string} */ value) => change("set_column", { index, title, value });
      const cells = instance.places[index].columns ?? {};
      return textCell(named(title, index), Object.hasOwn(cells, title) ? cells[title] : "", save, { size: "wide" });
    },
  });
  const name = text("name", t("Name", "Nombre"), (place) => view.names[place], { size: "wide", depots: true });
  const remove = t("Remove", "Quitar");
  const removing = { icon: "trash", kind: "quiet", compact: true };
  return [
    { label: name.label, cell: (place) => h("div", { dataset: { place } }, name.cell(place)) },
    currentPlan() !== null && routeColumn(),
    quantity("demand", t("Demand", "Demanda")),
    hour("open", t("Opens", "Abre")),
    hour("close", t("Closes", "Cierra")),
    quantity("service", t("Service", "Servicio") + (inMinutes(view) ? " (min)" : "")),
    ...["lat", "lon", "x", "y"].map(axis),
    tick("depot", t("Depot", "Depósito"), isDepot),
    tick("optional", t("Optional", "Opcional"), (place) => view.optional[place]),
    quantity("prize", t("Prize", "Premio")),
    quantity("penalty", t("Penalty", "Penalización")),
    view.families.length > 0 &&
      text("family", t("Family", "Familia"), (place) =>
        view.family[place] < 0 ? "" : (instance.places[place].family ?? familyName(view, view.family[place])),
      ),
    ...Object.keys(instance.places[0].columns ?? {}).map(carried),
    { label: remove, cell: (index) => button(named(remove, index), () => change("remove_stop", { index }), removing) },
  ];
}

/** @returns {import("../table.js").Column<number>} */
function routeColumn() {
  const { view, result } = app.state;
  /** @type {Map<number, number[]>} */
  const routesOf = new Map();
  result.routes.forEach((/** @type {any} */ route, /** @type {number} */ position) => {
    for (const { index } of route.stops) routesOf.set(index, [...(routesOf.get(index) ?? []), position + 1]);
  });
  return {
    label: t("Route", "Ruta"),
    cell(place) {
      if (view.depots.includes(place)) return null;
      const title = `${t("Move to another route", "Pasar a otra ruta")}: ${placeName(view, place)}`;
      const label = routesOf.get(place)?.join(", ") ?? t("none", "ninguna");
      return button(label, () => showMoves(place), { icon: "swap", kind: "quiet", title });
    },
  };
}
