/** An instance and its plan in a few words and figures. */

import { count, number, say, t } from "../i18n.js";
import { state } from "../store.js";
import { distanceUnit, isTimed, spanOf, stopValue } from "./labels.js";
import { hooks } from "./map.js";

const UNSAID_FEATURES = ["durations", "vehicle-limit", "capacity", "serve-most"];

/** Whether the work is a day of deliveries, shown without the researcher's controls. @param {import("../store.js").State} state */
export const isDispatch = ({ view, expert }) => Boolean(view.clock) && !expert;

/** @param {import("../store.js").State} state */
export function summary({ view }) {
  const counts = view.fleet.map((/** @type {any} */ vehicle) => vehicle.count ?? Infinity);
  const vehicles = counts.reduce((/** @type {number} */ sum, /** @type {number} */ each) => sum + each, 0);
  const capacity = view.features.includes("capacity") && view.fleet.length === 1 && view.fleet[0].capacity;
  /** @type {string[]} */
  const features = view.features.filter((/** @type {string} */ feature) => !UNSAID_FEATURES.includes(feature));
  const depots = new Set(view.fleet.map((/** @type {any} */ vehicle) => vehicle.depot)).size;
  return [
    count(view.size - view.depots.length, t("stop", "parada"), t("stops", "paradas")),
    depots > 1 && `${depots} ${t("depots", "depósitos")}`,
    vehicles < Infinity && count(vehicles, t("vehicle", "vehículo"), t("vehicles", "vehículos")),
    capacity && `${t("capacity", "capacidad")} ${number(capacity)} ${view.loads[0]}`.trim(),
    ...(isDispatch(state) ? [] : features).map((feature) =>
      say(view.feature_names[feature]).replace(/^(a|the|un|el) /, ""),
    ),
  ]
    .filter(Boolean)
    .join(" · ");
}

/** @param {import("../store.js").State} state @returns {import("../shell/slots.js").Figure[]} */
export function figures({ view, result }) {
  if (result?.distance == null) return [];
  const { cost, distance, vehicles, time, longest, profit, missing, unvisited } = result;
  const stops = view.pending;
  const done = view.ids.filter(
    (/** @type {string} */ _, place = 0) => stopValue(view, "status", place) === "done",
  ).length;
  const served = stops - new Set([...unvisited, ...missing]).size;
  const costsMore = cost !== null && Math.abs(cost - distance) > 1e-9 * cost;
  const span = (/** @type {number} */ value) => spanOf(view, value);
  return [
    costsMore && { label: t("Cost", "Costo"), value: number(cost) },
    { label: t("Distance", "Distancia"), value: number(distance, view.geographic ? 1 : 2), unit: distanceUnit(view) },
    { label: t("Vehicles", "Vehículos"), value: number(vehicles) },
    view.objective === "longest"
      ? { label: t("Longest route", "Ruta más larga"), value: span(longest) }
      : isTimed(view) && {
          label: view.clock ? t("Hours worked", "Horas de trabajo") : t("Total time", "Tiempo total"),
          value: span(time),
        },
    view.prize.some(Boolean) && { label: t("Profit", "Ganancia"), value: number(profit) },
    served < stops && {
      label: t("Served", "Atendidas"),
      value: number(served),
      unit: `${t("of", "de")} ${number(stops)}`,
    },
    done > 0 && { label: t("Done", "Hechas"), value: number(done) },
  ].filter((figure) => !!figure);
}

/** The names of the rounding rules. */
export function roundings() {
  return {
    exact: t("none", "ninguno"),
    round: t("to the nearest whole number", "al entero más cercano"),
    trunc1: t("down to one decimal", "hacia abajo, a un decimal"),
    ceil: t("up to a whole number", "hacia arriba, a un entero"),
  };
}

/** @param {any} view */
function distanceRule(view) {
  if (view.own_distances && (state.instance.roads?.server || state.instance.roads?.map))
    return t("Distances and times are by road.", "Las distancias y los tiempos son por calles.");
  if (view.schematic) {
    const en = "No coordinates: places are arranged to suit the distance matrix.";
    return t(en, "Sin coordenadas: los lugares se disponen según la matriz de distancias.");
  }
  if (view.own_distances) return t("Distances come from a matrix.", "Las distancias vienen de una matriz.");
  if (view.geographic) {
    const speed = view.own_durations || !view.speed ? "" : `${number(view.speed)} km/h`;
    const en = `Distances are straight lines, not roads${speed && `, driven at ${speed}`}.`;
    return t(en, `Las distancias son en línea recta, no por calles${speed && `, a ${speed}`}.`);
  }
  if (view.metric === "euclidean") return t("Straight-line distances.", "Distancias en línea recta.");
  const name =
    { manhattan: "Manhattan", maximum: "Chebyshev" }[String(view.metric)] ?? `TSPLIB ${view.metric.toUpperCase()}`;
  return t(`${name} distances.`, `Distancias ${name}.`);
}

/** How distances are measured and rounded. @param {any} view */
export function measurement(view) {
  const rounding = `${t("Rounding", "Redondeo")}: ${Reflect.get(roundings(), view.rounding) ?? ""} (${view.rounding}).`;
  const credit = t("© OpenStreetMap contributors", "© colaboradores de OpenStreetMap");
  const streets = view.geographic && (hooks.credited || state.instance.roads?.credit);
  return [distanceRule(view), (state.expert || view.rounding !== "exact") && rounding, streets && credit]
    .filter(Boolean)
    .join(" ");
}
