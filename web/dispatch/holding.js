/** The dispatcher's last word on stops and routes: locked, done, cancelled, out of service. */

import { app } from "../app.js";
import { button, field, select } from "../components.js";
import { h } from "../dom.js";
import { t } from "../i18n.js";
import { stopValue } from "../routing/labels.js";
import { currentScene } from "../routing/scene.js";
import { toggleStops } from "../routing/selection.js";
import { change, currentPlan, dayCall, isRouting, replaceInstance } from "./edits.js";

export function installHolding() {
  app.map.addDetails(stopControls);
  app.map.addRouteDetails(routeControls);
  app.addRunControl({
    order: 35,
    when: (state) => isRouting(state) && state.status !== "solving" && currentPlan() && freeable().length > 0,
    render(element) {
      const options = { icon: "lock", kind: "quiet", testid: "unlock-all" };
      element.append(button(t("Unlock all", "Liberar todo"), () => app.attempt(unlockAll), options));
    },
  });
}

/** One of the calls of page/day.py, as a step that can be undone. @param {string} name @param {object} details */
async function tell(name, details) {
  const make = (/** @type {any} */ instance) => dayCall(name, { instance, plan: currentPlan() }, details);
  return Boolean(await app.attempt(() => replaceInstance(make)));
}

/** @param {number} stop */
const isLocked = (stop) => stopValue(app.state.view, "vehicle", stop)?.length > 0;

/** The planned stops that are locked by choice, and not because their goods are on board. */
function freeable() {
  const { view, calls } = currentScene();
  if (!view.features.includes("locks")) return [];
  const stops = calls.flat().map(({ index }) => index);
  return stops.filter(
    (stop) => (isLocked(stop) && !stopValue(view, "loaded", stop)) || stopValue(view, "sequence", stop),
  );
}

function unlockAll() {
  return replaceInstance(async (instance) => {
    let day = { instance, plan: currentPlan() };
    for (const [route, { vehicle }] of app.state.result.routes.entries()) {
      if (app.state.view.fleet[vehicle].sealed) day = await dayCall("hold", day, { route, hold: "none" });
    }
    return dayCall("lock", day, { stops: freeable(), locked: false });
  });
}

/** A stop that is done on a route moves its vehicle on. @param {number[]} stops @param {string} status */
export function setStatus(stops, status) {
  const planned = stops.some((stop) => currentScene().visits[stop]);
  if (status === "done" && planned) return tell("done", { stops });
  return change("set_status", { stops, status });
}

/** @param {number[]} stops */
function stopControls(stops) {
  const { view, visits, depots } = currentScene();
  if (app.state.status === "solving" || depots.size === 0 || stops.some((stop) => depots.has(stop))) return null;
  const statuses = stops.map((stop) => stopValue(view, "status", stop));
  if (statuses.every((status) => status === "cancelled")) {
    return button(t("Restore", "Restaurar"), () => setStatus(stops, ""), { icon: "undo", testid: "restore-stop" });
  }
  const pending = stops.filter((_, at) => !statuses[at]);
  if (!pending.length) return null;
  const [locked, planned] = [pending.every(isLocked), pending.some((stop) => visits[stop])];
  const aboard = pending.every((stop) => stopValue(view, "loaded", stop));
  const lock = () => tell("lock", { stops: pending, locked: !locked });
  const title = t("Keep it on this vehicle when solving", "Mantenerla en este vehículo al resolver");
  return h(
    "div.row",
    planned &&
      !aboard &&
      button(locked ? t("Unlock", "Liberar") : t("Lock", "Fijar"), lock, { icon: "lock", title, testid: "lock-stop" }),
    planned &&
      view.clock &&
      button(t("Done", "Hecha"), () => setStatus(pending, "done"), { icon: "check", testid: "stop-done" }),
    view.clock &&
      button(t("Cancelled", "Cancelada"), () => setStatus(pending, "cancelled"), {
        icon: "close",
        testid: "cancel-stop",
      }),
  );
}

/** @param {number} route */
function routeControls(route) {
  const { view, routes, depots } = currentScene();
  if (app.state.status === "solving" || depots.size === 0) return null;
  /** @type {number[]} */
  const stops = routes[route].stops.map((/** @type {any} */ visit) => visit.index);
  const ordered = stops.every((stop) => stopValue(view, "sequence", stop));
  const held = view.fleet[routes[route].vehicle].sealed
    ? "route"
    : ordered
      ? "order"
      : stops.every(isLocked)
        ? "stops"
        : "none";
  const holds = Object.entries({
    none: t("Nothing", "Nada"),
    stops: t("Its stops", "Sus paradas"),
    order: t("Its stops and their order", "Sus paradas y su orden"),
    route: t("The whole route, as it is", "Toda la ruta, tal cual"),
  });
  const takeOut = async () =>
    (await tell("take_out", { route })) && app.set({ selection: { route: null, stop: null } });
  return h(
    "div.row",
    field(
      t("Lock", "Fijar"),
      select(holds, held, (hold) => tell("hold", { route, hold }), { testid: "hold-route" }),
    ),
    h(
      "div.row",
      button(t("Select its stops", "Seleccionar sus paradas"), () => toggleStops(stops, []), {
        testid: "select-route",
      }),
      button(t("Out of service", "Fuera de servicio"), takeOut, { testid: "take-out" }),
    ),
  );
}
