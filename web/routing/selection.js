/** The selected route and stop, which the map, the tables and the timeline share. */

import { NO_SELECTION, set, state } from "../store.js";
import { map } from "./map.js";
import { currentScene } from "./scene.js";

/** The stops that were selected together; else the selected one, if any. @returns {number[]} */
export function selectedStops() {
  const { stop, stops = [] } = state.selection;
  return stops.length ? stops : stop === null ? [] : [stop];
}

/** Adds stops to those selected together or, if all of them are there, takes them out. @param {number[]} places */
export function toggleStops(places, before = selectedStops()) {
  const isIn = places.every((place) => before.includes(place));
  const all = isIn ? before.filter((place) => !places.includes(place)) : [...new Set([...before, ...places])];
  const stops = all.filter((place) => !currentScene().depots.has(place));
  set({ selection: { route: null, stop: isIn ? (stops.at(-1) ?? null) : (places.at(-1) ?? null), stops } });
}

export function clearSelection() {
  set({ selection: NO_SELECTION });
}

/** Selects a route, or lets it go if it was selected. @param {number} route */
export function toggleRoute(route) {
  set({ selection: route === state.selection.route ? NO_SELECTION : { route, stop: null } });
}

/** Selects a place, and `route` with it. @param {number} stop @param {number | null} [route] */
export function selectStop(stop, route, { stops = /** @type {number[]} */ ([]) } = {}) {
  const routes = currentScene().visits[stop]?.map((visit) => visit.route) ?? [];
  const kept = routes.find((candidate) => candidate === state.selection.route);
  set({ selection: { route: route ?? kept ?? routes[0] ?? null, stop, stops } });
  map.reveal(stop);
}

/** Steps through the stops in the order of the plan, and then those that it leaves out. @param {number} step 1 or -1 */
export function stepStop(step) {
  const { routes, visits, view, hidden } = currentScene();
  const { route, stop } = state.selection;
  /** @type {Array<[number, number | null]>} */
  const order = routes.flatMap(({ stops }, index) => stops.map((/** @type {any} */ visit) => [visit.index, index]));
  for (let place = 0; place < view.size; place++) if (!visits[place] && !hidden.has(place)) order.push([place, null]);
  const here = order.findIndex(([place, owner]) => place === stop && (route === null || owner === route));
  const first =
    step < 0 && route === null
      ? -1
      : Math.max(
          order.findIndex(([, owner]) => route !== null && owner === route),
          0,
        );
  const [place, owner] = order.at(here < 0 ? first : (here + step) % order.length) ?? order[0];
  selectStop(place, owner, state.selection);
}

/** @param {number} step 1 or -1 */
export function stepRoute(step) {
  const { length } = currentScene().routes;
  const from = state.selection.route ?? (step > 0 ? -1 : 0);
  if (length) set({ selection: { route: (from + step + length) % length, stop: null } });
}
