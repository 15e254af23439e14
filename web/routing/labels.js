/** How places, routes and amounts are named and written. */

import { duration, moment, number, t } from "../i18n.js";

const LONGEST_TAG = 12;
const TIMED = ["windows", "durations", "shift", "vehicle-hours", "breaks", "release", "max-driving"];

/** @param {any} view @param {number} place @returns {string} */
export function placeName(view, place) {
  if (view.names[place]) return view.names[place];
  const id = view.ids[place];
  if (!/^\d+$/.test(id)) return id;
  return `${view.depots.includes(place) ? t("Depot", "Depósito") : t("Stop", "Parada")} ${id}`;
}

/**
 * Its driver and vehicle, if they have names of their own; else "Route 3", with its vehicle's type.
 * @param {any} view @param {any} route @param {number} index @returns {string}
 */
export function routeName(view, route, index) {
  const [{ count, name, driver }, vehicle] = [view.fleet[route.vehicle] ?? {}, vehicleName(view, route)];
  if (count === 1 && (name || driver)) return vehicle;
  return `${t("Route", "Ruta")} ${index + 1}${vehicle && ` · ${vehicle}`}`;
}

/** What marks a route on the map: a short name of its own, or else its number. @param {any} view @param {any} route @param {number} index @returns {string} */
export function routeTag(view, route, index) {
  const { count, name, driver } = view.fleet[route.vehicle] ?? {};
  const own = count === 1 && (driver || name);
  return own && own.length <= LONGEST_TAG ? own : String(index + 1);
}

/** Empty for the only type that has no name. @param {any} view @param {{vehicle: number}} route @returns {string} */
export function vehicleName(view, { vehicle }) {
  const { driver, name } = view.fleet[vehicle] ?? {};
  const title = /^\d+$/.test(name) ? `${t("Vehicle", "Vehículo")} ${name}` : name;
  const given = [...new Set([driver, title])].filter(Boolean).join(" · ");
  const isSpare = view.fleet.every(
    (/** @type {any} */ other, at = 0) => at === vehicle || (other.name && other.count < 2),
  );
  return given || isSpare ? given : `${t("type", "tipo")} ${vehicle + 1}`;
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
  return view.clock || TIMED.some((feature) => view.features.includes(feature));
}

/** Whether times are minutes. @param {any} view */
export function inMinutes(view) {
  return Boolean(view.clock || view.speed) && view.hour === 60;
}

/** A moment of the day. @param {any} view @param {number} time */
export function timeOf(view, time) {
  return moment(view.clock ? (time * 60) / view.hour : time, view.clock);
}

/** A length of time. @param {any} view @param {number} time */
export function spanOf(view, time) {
  return duration((time * 60) / view.hour, Boolean(view.clock || view.speed || view.hour !== 60));
}

/** A place's value of one of the stops' fields, or undefined if no place has any. @param {any} view @param {string} key @param {number} place */
export function stopValue(view, key, place) {
  return view.stop_fields.find((/** @type {{key: string}} */ field) => field.key === key)?.values[place];
}

/** None if it is always open. @param {any} view @param {number} place @returns {Array<[number, number | null]>} */
export function windowsOf(view, place) {
  const [open, close] = [view.open[place], view.close[place]];
  return stopValue(view, "window", place) ?? (open > 0 || close !== null ? [[open, close]] : []);
}

/** @param {any} view @param {Array<[number, number | null]>} windows */
export function periods(view, windows) {
  /** @param {[number, number | null]} window */
  const one = ([open, close]) => {
    if (close === null) return `${t("from", "desde")} ${timeOf(view, open)}`;
    return open || !view.clock ? period(view, open, close) : `${t("by", "hasta")} ${timeOf(view, close)}`;
  };
  return windows.map(one).join(", ");
}

/** @param {any} view @param {number} start @param {number} end */
export function period(view, start, end) {
  const short = (/** @type {number} */ time) => (view.clock || end < 100 ? timeOf(view, time) : number(time, 0));
  return `${short(start)}–${short(end)}`;
}

/** The kinds of load that any stop has, as indices. @param {any} view @returns {number[]} */
export function loadsOf(view) {
  const keys = view.stop_fields.map((/** @type {{key: string}} */ field) => field.key);
  const isCarried = (/** @type {number} */ load) =>
    ["demand", "collect"].some((name) => keys.includes(load ? `${name}:${load}` : name));
  return [...view.loads.keys()].filter(isCarried);
}

/** Null for no limit. @param {any} view @param {number} vehicle @param {number} load @returns {number | null} */
export function capacityOf(view, vehicle, load) {
  const { capacity, more_capacity: more = [] } = view.fleet[vehicle] ?? {};
  return [capacity, ...more][load] ?? null;
}

/** "93 kg, 2 pallets", each with its limit if a `vehicle` is given. @param {any} view @param {number[]} amounts @param {number} [vehicle] */
export function amountsOf(view, amounts, vehicle) {
  const one = (/** @type {number} */ load) => {
    const limit = vehicle === undefined ? null : capacityOf(view, vehicle, load);
    return `${number(amounts[load])}${limit === null ? "" : ` / ${number(limit)}`} ${view.loads[load]}`.trim();
  };
  return loadsOf(view).map(one).join(" · ");
}

/** What a place gets or gives, by load. @param {any} view @param {"demand" | "collect"} name @param {number} place @returns {number[]} */
export function amountsAt(view, name, place) {
  return [...view.loads.keys()].map((load) => stopValue(view, load ? `${name}:${load}` : name, place) ?? 0);
}
