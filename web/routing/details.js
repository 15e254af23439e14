/** What is said of a stop or a route, in a tooltip or on the selected stop's card. */

import { h } from "../dom.js";
import { count, number, say, t } from "../i18n.js";
import { state } from "../store.js";
import { colour } from "../theme.js";
import { routeColour } from "./draw-routes.js";
import {
  amountsAt,
  amountsOf,
  familyName,
  isTimed,
  length,
  period,
  periods,
  placeName,
  routeName,
  spanOf,
  stopValue,
  timeOf,
  windowsOf,
} from "./labels.js";
import { currentScene } from "./scene.js";

const MOST_COLUMNS = 6;
const MOST_VISITS = 6;
/** Fields that are told in a way of their own. Every other that a stop has is listed under its label. */
const TOLD = ["name", "type", "shipment", "demand", "collect", "open", "close", "window", "status", "family", "depot"];

/** @param {string} tone */
export function swatch(tone) {
  return h("span.swatch", { style: { background: tone } });
}

/** A list of labels and values, less those without a value. @param {any[][]} pairs */
function facts(pairs) {
  const known = pairs.filter(([, value]) => value);
  return (
    known.length > 0 &&
    h(
      "dl.facts",
      known.map(([label, value]) => [h("dt", label), h("dd", value)]),
    )
  );
}

/** Why a stop is on no route, or nothing if it is on one. @param {import("./scene.js").Scene} scene @param {number} stop */
export function absence({ view, routes, visits, depots, missing }, stop) {
  if (depots.has(stop)) return isHome(view, stop) ? t("Start or end", "Inicio o fin") : t("Depot", "Depósito");
  const status = stopValue(view, "status", stop);
  if (status) return choiceName(status);
  if (missing.has(stop) && !visits[stop]) return t("Left out", "Sin atender");
  return routes.length && !visits[stop] ? t("Not visited", "No visitada") : "";
}

/** Whether vehicles only start or end at one of the depots, as at a driver's home. @param {any} view @param {number} place */
export function isHome(view, place) {
  return !view.idle_depots.includes(place) && !view.fleet.some((/** @type {any} */ { depot }) => depot === place);
}

/** @param {string} choice a value of a field with choices */
export function choiceName(choice) {
  const names = {
    ...{ done: t("Done", "Hecha"), cancelled: t("Cancelled", "Cancelada") },
    ...{ pickup: t("Pickup", "Recogida"), drop: t("Drop", "Entrega") },
  };
  return Reflect.get(names, choice) ?? choice;
}

/** The labels and values of a stop's rules. @param {any} view @param {number} stop */
function rulesOf(view, stop) {
  /** @type {number[]} */
  const [pickup, drop] = view.shipments.find((/** @type {number[]} */ ends) => ends.includes(stop)) ?? [];
  /** @param {"demand" | "collect"} name @param {number[]} places */
  const amounts = (name, ...places) => {
    const given = places.map((place) => amountsAt(view, name, place)).find((each) => each.some(Boolean));
    return given && amountsOf(view, given);
  };
  /** @param {any} field */
  const told = ({ type, values: { [stop]: value }, default: usual }) => {
    if (value === usual || value === placeName(view, stop)) return null;
    if (type === "words") return value.join(", ");
    if (type === "time" || type === "duration") return (type === "time" ? timeOf : spanOf)(view, value);
    return type === "switch" ? t("yes", "sí") : typeof value === "number" ? number(value) : value;
  };
  const carried = stop === pickup ? t("Pick up", "Recoger") : t("Deliver", "Entregar");
  return [
    [carried, amounts("demand", stop, pickup ?? stop, drop ?? stop)],
    [t("Goes to", "Va a"), stop === pickup && placeName(view, drop)],
    [t("Comes from", "Viene de"), stop === drop && placeName(view, pickup)],
    [t("Collect", "Retirar"), amounts("collect", stop)],
    [view.clock ? t("Open", "Horario") : t("Window", "Ventana"), periods(view, windowsOf(view, stop))],
    ...view.stop_fields
      .filter((/** @type {any} */ field) => !TOLD.includes(field.name))
      .map((/** @type {any} */ field) => [say(field.label), told(field)]),
  ];
}

/** @param {number} stop @returns {HTMLElement} */
export function stopDetails(stop) {
  const scene = currentScene();
  const { view, routes, result } = scene;
  const [family, demand, calls] = [view.family[stop], view.demand[stop], scene.visits[stop] ?? []];
  const quota = family >= 0 && `${view.families[family].visits} ${t("of", "de")} ${view.families[family].size}`;
  const columns = Object.entries(state.instance.places?.[stop]?.columns ?? {}).filter(([, text]) => text);
  const aboard = calls.length === 1 && calls[0].on_board;
  const reason = result?.unserved?.find((/** @type {any} */ { index }) => index === stop)?.reason;
  /** @param {import("./scene.js").Visit} visit */
  const call = ({ route, position, start, quantity }) => {
    const parts = [
      `${routeName(view, routes[route], route)}, ${t("stop", "parada")} ${position + 1}`,
      isTimed(view) && `${t("at", view.clock ? "a las" : "en")} ${timeOf(view, start)}`,
      quantity !== demand && `${t("delivers", "entrega")} ${number(quantity)}`,
    ];
    return h("p", swatch(routeColour(scene, route)), " ", parts.filter(Boolean).join(", "));
  };
  /** @type {any[]} */
  const faults = result?.violations?.filter((/** @type {any} */ fault) => fault.stop === stop) ?? [];
  return h(
    "div.details",
    h("strong", placeName(view, stop)),
    absence(scene, stop) && h(scene.missing.has(stop) ? "p.fault" : "p.muted", absence(scene, stop)),
    reason && h("p", say(reason)),
    calls.slice(0, MOST_VISITS).map(call),
    facts([
      ...rulesOf(view, stop),
      [t("Leaves with", "Sale con"), aboard && amountsOf(view, aboard, routes[calls[0].route].vehicle)],
      [
        t("Family", "Familia"),
        quota && [swatch(colour(family)), ` ${familyName(view, family)} (${t("visit", "visitar")} ${quota})`],
      ],
      ...columns.slice(0, MOST_COLUMNS),
    ]),
    faults.filter(({ rule }) => rule !== "missing").map(({ message }) => h("p.fault", say(message))),
  );
}

/** @param {number[]} stops those selected together @param {number} current where the keyboard is */
export function groupDetails(stops, current) {
  const { view } = currentScene();
  const each = stops.map((stop) => amountsAt(view, "demand", stop));
  const total = [...view.loads.keys()].map((load) => each.reduce((sum, amounts) => sum + amounts[load], 0));
  const names = stops.slice(0, MOST_VISITS).map((stop) => placeName(view, stop));
  const next = t("Space adds", "Espacio agrega");
  return h(
    "div.details",
    h(
      "strong",
      count(stops.length, t("stop selected", "parada seleccionada"), t("stops selected", "paradas seleccionadas")),
    ),
    h("p", names.join(", "), stops.length > names.length && "…"),
    facts([[t("Load", "Carga"), amountsOf(view, total)]]),
    !stops.includes(current) && h("p.muted", `${next}: ${placeName(view, current)}`),
  );
}

/** @param {number} index @returns {HTMLElement} */
export function routeDetails(index) {
  const scene = currentScene();
  const [view, route] = [scene.view, scene.routes[index]];
  const { open, close, depot, has, sealed } = view.fleet[route.vehicle];
  /** @type {{reloads: any[], breaks: any[]}} */
  const { reloads = [], breaks = [] } = route;
  const elsewhere = (/** @type {number} */ place) => place >= 0 && place !== depot && placeName(view, place);
  const rests = breaks
    .filter((rest) => rest.on_duty)
    .map((rest) => period(view, rest.start, rest.start + rest.duration));
  const times = `${period(view, route.departure, route.finish)} (${spanOf(view, route.finish - route.departure)})`;
  return h(
    "div.details",
    h("strong", swatch(routeColour(scene, index)), " ", routeName(view, route, index)),
    facts([
      [t("Stops", "Paradas"), number(route.stops.length)],
      [t("Most on board", "Carga máxima"), amountsOf(view, route.peak ?? [route.load], route.vehicle)],
      [t("Distance", "Distancia"), length(view, route.distance)],
      [t("On the road", "En ruta"), isTimed(view) && times],
      [t("Working hours", "Horario"), (open > 0 || close !== null) && periods(view, [[open, close]])],
      [t("Starts at", "Sale de"), elsewhere(view.starts[route.vehicle])],
      [t("Ends at", "Termina en"), elsewhere(view.ends[route.vehicle])],
      [t("Reloads", "Recargas"), reloads.map(({ start }) => timeOf(view, start)).join(", ")],
      [t("Break", "Descanso"), rests.join(", ")],
      [t("Has", "Tiene"), has.join(", ")],
      [t("Locked", "Fijada"), sealed && t("takes no other stop", "no admite otras paradas")],
      [t("Cost", "Costo"), Math.abs(route.cost - route.distance) > 1e-6 && number(route.cost)],
    ]),
  );
}
