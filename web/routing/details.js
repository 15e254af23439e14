/** What is said of a stop or a route, in a tooltip or on the selected stop's card. */

import { h } from "../dom.js";
import { duration, moment, number, say, t } from "../i18n.js";
import { state } from "../store.js";
import { colour } from "../theme.js";
import { routeColour } from "./draw-routes.js";
import { familyName, inMinutes, isTimed, length, period, placeName, routeName, windowOf } from "./labels.js";
import { currentScene } from "./scene.js";

const MOST_COLUMNS = 4;
const MOST_VISITS = 6;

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
export function absence({ routes, visits, depots, missing }, stop) {
  if (depots.has(stop)) return t("Depot", "Depósito");
  if (missing.has(stop) && !visits[stop]) return t("Left out", "Sin atender");
  return routes.length && !visits[stop] ? t("Not visited", "No visitada") : "";
}

/** @param {number} stop @returns {HTMLElement} */
export function stopDetails(stop) {
  const scene = currentScene();
  const { view, routes, result } = scene;
  const [family, demand, calls] = [view.family[stop], view.demand[stop], scene.visits[stop] ?? []];
  const quota = family >= 0 && `${view.families[family].visits} ${t("of", "de")} ${view.families[family].size}`;
  const columns = Object.entries(state.instance.places?.[stop]?.columns ?? {}).filter(([, text]) => text);
  /** @param {import("./scene.js").Visit} visit */
  const call = ({ route, position, start, quantity }) => {
    const parts = [
      `${routeName(view, routes[route], route)}, ${t("stop", "parada")} ${position + 1}`,
      isTimed(view) && `${t("at", view.clock ? "a las" : "en")} ${moment(start, view.clock)}`,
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
    calls.slice(0, MOST_VISITS).map(call),
    facts([
      [t("Demand", "Demanda"), demand && number(demand)],
      [t("Window", "Ventana"), windowOf(view, stop)],
      [t("Service", "Servicio"), view.service[stop] && duration(view.service[stop], inMinutes(view))],
      [
        t("Family", "Familia"),
        quota && [swatch(colour(family)), ` ${familyName(view, family)} (${t("visit", "visitar")} ${quota})`],
      ],
      [t("Optional", "Opcional"), view.optional[stop] && family < 0 && t("yes", "sí")],
      [t("Prize", "Premio"), view.prize[stop] && number(view.prize[stop])],
      [t("Penalty", "Multa"), view.penalty[stop] && number(view.penalty[stop])],
      ...columns.slice(0, MOST_COLUMNS),
    ]),
    faults.filter(({ rule }) => rule !== "missing").map(({ message }) => h("p.fault", say(message))),
  );
}

/** @param {number} index @returns {HTMLElement} */
export function routeDetails(index) {
  const scene = currentScene();
  const [view, route] = [scene.view, scene.routes[index]];
  const capacity = view.fleet[route.vehicle]?.capacity;
  return h(
    "div.details",
    h("strong", swatch(routeColour(scene, index)), " ", routeName(view, route, index)),
    facts([
      [t("Stops", "Paradas"), number(route.stops.length)],
      [t("Load", "Carga"), route.load && number(route.load) + (capacity ? ` / ${number(capacity)}` : "")],
      [t("Distance", "Distancia"), length(view, route.distance)],
      [t("Times", "Horario"), isTimed(view) && period(view, route.departure, route.finish)],
      [t("Cost", "Costo"), route.cost !== route.distance && number(route.cost)],
    ]),
  );
}
