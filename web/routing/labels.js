/** How places, routes and amounts are named and written. */

import { moment, number, t } from "../i18n.js";

/** @param {any} view @param {number} place @returns {string} */
export function placeName(view, place) {
  if (view.names[place]) return view.names[place];
  const id = view.ids[place];
  if (!/^\d+$/.test(id)) return id;
  return `${view.depots.includes(place) ? t("Depot", "Depósito") : t("Stop", "Parada")} ${id}`;
}

/** "Route 3", with its vehicle's type where there are several. @param {any} view @param {any} route @param {number} index */
export function routeName(view, route, index) {
  const vehicle = vehicleName(view, route);
  return `${t("Route", "Ruta")} ${index + 1}${vehicle && ` · ${vehicle}`}`;
}

/** Empty where all vehicles are alike. @param {any} view @param {any} route @returns {string} */
export function vehicleName(view, route) {
  if (view.fleet.length < 2) return "";
  return view.fleet[route.vehicle]?.name || `${t("type", "tipo")} ${route.vehicle + 1}`;
}

/** @param {any} view @param {number} family @returns {string} */
export function familyName(view, family) {
  return view.families[family].name || String(family + 1);
}

/** @param {any} view */
export function distanceUnit(view) {
  return view.geographic ? "km" : "";
}

/** @param {any} view @param {number} value */
export function length(view, value) {
  return `${number(value, 1)} ${distanceUnit(view)}`.trim();
}

/** Whether times say something that distances do not. @param {any} view */
export function isTimed(view) {
  return view.clock || ["windows", "durations", "shift"].some((feature) => view.features.includes(feature));
}

/** Whether times are minutes. @param {any} view */
export function inMinutes(view) {
  return Boolean(view.clock || view.speed);
}

/** A place's time window, or nothing if it is always open. @param {any} view @param {number} place */
export function windowOf(view, place) {
  const [open, close] = [view.open[place], view.close[place]];
  if (close !== null) return period(view, open, close);
  return open > 0 ? `${t("from", "desde")} ${moment(open, view.clock)}` : "";
}

/** @param {any} view @param {number} start @param {number} end */
export function period(view, start, end) {
  const short = (/** @type {number} */ time) => (view.clock || end < 100 ? moment(time, view.clock) : number(time, 0));
  return `${short(start)}–${short(end)}`;
}

/** @param {any} view */
export function hasDemand(view) {
  return view.demand.some(Boolean);
}
