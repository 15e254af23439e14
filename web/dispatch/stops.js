/** The table of stops, every cell of which can be edited. */

import { app } from "../app.js";
import { button, table } from "../components.js";
import { fill, h } from "../dom.js";
import { t } from "../i18n.js";
import { absence } from "../routing/details.js";
import { placeName, routeName, stopValue } from "../routing/labels.js";
import { currentScene } from "../routing/scene.js";
import { textCell } from "./cells.js";
import { change, currentPlan, isRouting } from "./edits.js";
import { addRuleButton, cellOf, fieldsOf, forgetColumns, titleOf } from "./fields.js";
import { setStatus } from "./holding.js";
import { askForOrder } from "./placing.js";
import { showMoves } from "./reassigning.js";

const PAGE_SIZE = 40;
const OF_DEPOTS = ["name", "id", "site", "open", "close", "window", "depot"];

let query = "";

export function installStops() {
  app.addTab({
    id: "stops",
    tall: true,
    place: "dock",
    order: 22,
    label: () => t("Stops", "Paradas"),
    when: isRouting,
    watch: ["view", "result", "slots"],
    render,
  });
  app.on("open", () => {
    query = "";
    forgetColumns();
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
  const add = () => askForOrder();
  const adding = { icon: "plus", testid: "add-row", disabled: view.schematic };
  element.append(
    h(
      "div.editor",
      h("div.row", search, button(t("Add a stop…", "Agregar parada…"), add, adding), addRuleButton("stop_fields")),
      holder,
    ),
  );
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
  const all = Array.from({ length: view.size }, (_, place) => place).filter(
    (place) => !currentScene().hidden.has(place),
  );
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
  /** @param {string} label @param {number} place */
  const named = (label, place) => `${label}: ${placeName(view, place)}`;
  /** @param {number} index @param {string} field @returns {(value: any) => Promise<boolean>} */
  const saving = (index, field) => (value) =>
    field === "status" ? setStatus([index], value) : change("set_stop", { index, field, value });
  /** @param {import("./fields.js").Field} field */
  const rule = (field) => ({
    label: titleOf(field),
    cell(/** @type {number} */ place) {
      const applies = view.depots.includes(place)
        ? OF_DEPOTS.includes(field.name)
        : field.name !== "type" || field.values?.[place];
      return applies ? cellOf("stop_fields", field, place, placeName(view, place), saving(place, field.key)) : null;
    },
  });
  /** @param {string} label */
  const axis = (label) =>
    label in instance.places[0] && {
      label,
      cell: (/** @type {number} */ place) =>
        textCell(named(label, place), String(instance.places[place][label]), saving(place, label), { size: "medium" }),
    };
  /** @param {string} title */
  const carried = (title) => ({
    label: title,
    cell(/** @type {number} */ index) {
      const save = (/** @type {string} */ value) => change("set_column", { index, title, value });
      const cells = instance.places[index].columns ?? {};
      return textCell(named(title, index), Object.hasOwn(cells, title) ? cells[title] : "", save, { size: "wide" });
    },
  });
  const [name, ...rules] = fieldsOf("stop_fields").map(rule);
  const remove = t("Remove", "Quitar");
  const removing = { icon: "trash", kind: "quiet", compact: true };
  return [
    { label: name.label, cell: (place) => h("div", { dataset: { place } }, name.cell(place)) },
    currentPlan() !== null && { label: t("Route", "Ruta"), cell: routeCell },
    ...rules,
    ...Object.keys(instance.places[0].columns ?? {}).map(carried),
    ...["lat", "lon", "x", "y"].map(axis),
    { label: remove, cell: (index) => button(named(remove, index), () => change("remove_stop", { index }), removing) },
  ];
}

/** @param {number} place */
function routeCell(place) {
  const scene = currentScene();
  const { view, routes, visits } = scene;
  if (scene.depots.has(place) || stopValue(view, "status", place)) return h("span.absent", absence(scene, place));
  const title = `${t("Move to another route", "Pasar a otra ruta")}: ${placeName(view, place)}`;
  const names = visits[place]?.map(({ route }) => routeName(view, routes[route], route));
  return button(names?.join(", ") ?? absence(scene, place), () => showMoves([place]), {
    icon: "swap",
    kind: "quiet",
    title,
  });
}
