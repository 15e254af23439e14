/** Adding a stop, from a form or on the map, and changing where one is. */

import { app } from "../app.js";
import { button, field } from "../components.js";
import { h } from "../dom.js";
import { t } from "../i18n.js";
import { placeName } from "../routing/labels.js";
import { currentScene } from "../routing/scene.js";
import { addressFinder } from "../streets/finder.js";
import { change, isRouting } from "./edits.js";
import { fieldsOf, textOf, titleOf } from "./fields.js";
import { moveTo } from "./reassigning.js";

/** What the form for a new stop asks, of the columns in use. */
const ASKED = ["name", "demand", "collect", "open", "close", "window", "service", "needs"];
const HOURS = ["open", "close", "window"];
const URGENT = "100";

let editing = false;
let closeHint = () => {};
/** @type {Array<() => void>} */
let removers = [];

export function installPlacing() {
  app.addTool({
    id: "edit-places",
    icon: "pin",
    order: 80,
    label: () => t("Edit positions", "Editar posiciones"),
    when: (state) => isRouting(state) && !state.view.schematic,
    pressed: () => editing,
    run: () => setEditing(!editing),
  });
  app.on("open", () => setEditing(false));
  app.on("status", ({ status }) => status === "solving" && setEditing(false)); // or a later drag would displace a stop
}

/** @param {{x: number, y: number}} point */
async function addStop({ x, y }) {
  if (!(await change("add_stop", { x, y, name: t("Stop", "Parada") }))) return;
  app.showTab("stops");
  app.set({ selection: { route: null, stop: app.state.view.size - 1 } });
}

/**
 * Asks for a new stop. One that is `due` by a time is urgent: it has the top priority, and waits for replanning.
 * @param {{due?: string, onAdded?: () => unknown}} [options]
 */
export function askForOrder({ due, onAdded } = {}) {
  const urgent = Boolean(due);
  const { view, instance } = app.state;
  /** @type {Record<string, HTMLInputElement>} */
  const inputs = {};
  /** @param {string} key @param {string} label */
  function ask(key, label, value = "") {
    inputs[key] = h("input", { type: "text", value, autocomplete: "off", testid: `order-${key}` });
    return field(label, inputs[key]);
  }
  const rules = fieldsOf("stop_fields").filter(({ name }) => ASKED.includes(name) && !(urgent && HOURS.includes(name)));
  const axes =
    "lat" in instance.places[0]
      ? { lat: t("Latitude", "Latitud"), lon: t("Longitude", "Longitud") }
      : { x: "x", y: "y" };
  const usual = (/** @type {import("./fields.js").Field} */ rule) =>
    rule.name === "service" ? textOf(rule, rule.values?.findLast(Boolean)) : "";
  const titles = Object.keys(instance.places[0].columns ?? {});
  const header = instance.comment?.fates?.find((/** @type {any} */ fate) => fate.field === "address")?.header;
  const finder = addressFinder((match, text) => {
    [inputs.lat.value, inputs.lon.value] = [`${match?.lat ?? ""}`, `${match?.lon ?? ""}`];
    if (titles.includes(header)) inputs[`column-${titles.indexOf(header)}`].value = text;
  });
  const carried = titles.map((title, at) => ask(`column-${at}`, title));
  const body = h(
    "div.order-form",
    rules.map((rule) => ask(rule.key, titleOf(rule), usual(rule))),
    urgent && ask("close", t("Deliver by", "Entregar antes de"), due),
    carried.filter((_, at) => !(finder && titles[at] === header)),
    finder,
    Object.entries(axes).map(([axis, label]) => ask(axis, label)),
  );
  /** @param {{x: number, y: number}} point @param {string[]} typedAxes */
  async function add({ x, y }, typedAxes) {
    const keys = [...rules.map(({ key }) => key).filter((key) => inputs[key].value.trim()), ...typedAxes];
    const fields = {
      ...Object.fromEntries(keys.map((key) => [key, inputs[key].value])),
      ...(urgent && { priority: URGENT, close: inputs.close.value }),
    };
    const columns = Object.fromEntries(titles.map((title, at) => [title, inputs[`column-${at}`].value]));
    const added = await change("add_stop", { x, y, name: t("Stop", "Parada"), fields, columns, join: !urgent });
    if (added && onAdded) setTimeout(onAdded);
    else if (added) app.set({ selection: { route: null, stop: view.size } });
    return added;
  }
  function typed() {
    for (const axis of Object.keys(axes)) inputs[axis].required = true;
    return Object.keys(axes).every((axis) => inputs[axis].reportValidity()) && add(app.map.centre(), Object.keys(axes));
  }
  function point() {
    const finish = () => [remove, notice.close, unsubscribe].map((end) => end());
    /** @param {{x: number, y: number}} hit */
    function click(hit) {
      finish();
      add(hit, []).then((added) => added || show());
      return true;
    }
    const remove = app.map.addHandler({ cursor: "crosshair", click });
    const unsubscribe = app.on("view", finish);
    const actions = [{ label: () => t("Cancel", "Cancelar"), run: finish }];
    const notice = app.notify(
      () => t("Click the map where the stop is.", "Haga clic en el mapa donde está la parada."),
      { id: "placing", actions },
    );
    setTimeout(() => /** @type {HTMLElement | null} */ (document.querySelector(".map"))?.focus());
  }
  function show() {
    const title = urgent ? t("An urgent order", "Un pedido urgente") : t("A new stop", "Una parada nueva");
    const actions = [
      { label: t("Point on the map", "Señalar en el mapa"), testid: "order-point", run: point },
      { label: t("Add", "Agregar"), primary: true, testid: "order-add", run: typed },
    ];
    app.dialog({ title, body, actions });
    inputs.name.focus();
  }
  show();
}

/** @param {boolean} wanted */
function setEditing(wanted) {
  if (wanted === editing) return;
  editing = wanted;
  closeHint();
  for (const remove of removers) remove();
  removers = editing ? [app.map.addHandler(handler), app.map.addDetails(removal)] : [];
  if (editing) {
    const hint = () =>
      t(
        "Click the map to add a stop, or drag one to correct its position. To change routes, turn this off.",
        "Haga clic en el mapa para agregar una parada, o arrastre una para corregir su posición. Para cambiar rutas, desactívelo.",
      );
    closeHint = app.notify(hint, { id: "placing" }).close;
  }
  app.refresh();
}

const handler = {
  cursor: "crosshair",
  /** @param {any} hit */
  click(hit) {
    if (hit.stop === null) addStop(hit);
    return hit.stop === null;
  },
  canDrag: () => true,
  /** @param {any} hit */
  drag: (hit) => placeName(app.state.view, hit.dragged),
  /** @param {any} hit */
  drop({ dragged, x, y, stop, leg }) {
    const own = currentScene().visits[dragged]?.map(({ route }) => route);
    const onto = currentScene().visits[stop]?.[0].route ?? leg?.route;
    const place = () => change("place_stop", { index: dragged, x, y });
    if (!own || onto === undefined || own.includes(onto)) return place();
    // On another route, a drag more likely means that route than a new address, so neither happens unasked.
    const actions = [
      { label: () => t("Move it to that route", "Pasarla a esa ruta"), run: () => moveTo([dragged], { route: onto }) },
      { label: () => t("Change its position", "Cambiar su posición"), run: place },
    ];
    const text = () =>
      `${placeName(app.state.view, dragged)}: ${t("another route, or another position?", "¿otra ruta u otra posición?")}`;
    const { close } = app.notify(text, { id: "placing", actions });
    const unsubscribe = app.on("view result", () => [close, unsubscribe].map((end) => end()));
    return undefined;
  },
};

/** @param {number[]} stops */
function removal([index, ...others]) {
  if (others.length) return null;
  return button(t("Remove", "Quitar"), () => change("remove_stop", { index }), {
    icon: "trash",
    testid: "remove-stop",
  });
}
