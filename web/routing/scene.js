/** An instance and its plan, arranged for drawing and for finding what is under the pointer. */

import { state } from "../store.js";
import { SERIES } from "../theme.js";
import { planeOf } from "./plane.js";

/**
 * @typedef {object} Visit to a stop, or to the depot for a reload
 * @property {number} index the place
 * @property {number} route
 * @property {number} position among its route's stops
 * @property {number} call among its route's stops and reloads
 * @property {number} quantity
 * @property {number} arrival
 * @property {number} start
 * @property {number} departure
 * @property {number[]} [on_board] on leaving, by load
 * @property {boolean} [reload]
 *
 * @typedef {{position: number, line: number[], atDepot: boolean}} Leg `line` is u, v, u, v…; a stop put on this leg
 *   would take `position` among its route's stops and reloads
 * @typedef {ReturnType<typeof makeScene>} Scene
 */

/** @type {Scene | undefined} */
let latest;
/** @type {WeakMap<object, Map<string, number[][]>>} */
const roadIndexes = new WeakMap();
/** Road shapes arrive after their plan. @type {unknown} */
let latestRoads;

export function currentScene() {
  const { view, result, instance } = state;
  if (!latest || latest.view !== view || latest.result !== result || latestRoads !== instance.roads) {
    latest = makeScene(view, result, instance.roads);
    latestRoads = instance.roads;
  }
  return latest;
}

/** @param {any} view @param {any} result @param {any} roads */
function makeScene(view, result, roads) {
  const plane = planeOf(view);
  /** @type {any[]} */
  const routes = result?.routes ?? [];
  /** @type {Array<Visit[] | undefined>} */
  const visits = new Array(view.size);
  const calls = routes.map((route, index) => callsOf(view, route, index));
  for (const visit of calls.flat().filter(({ reload }) => !reload)) {
    visits[visit.index] = [...(visits[visit.index] ?? []), visit];
  }
  const paths = view.geographic && Array.isArray(roads?.legs) ? roadIndex(roads.legs) : null;

  /** @param {number} from @param {number} to @param {string} by */
  function line(from, to, by) {
    const path = paths?.get(String([view.x[from], view.y[from], view.x[to], view.y[to], by])) ?? [];
    return [plane.u[from], plane.v[from], ...path.flatMap(([x, y]) => plane.toWorld(x, y)), plane.u[to], plane.v[to]];
  }

  /** @param {any} route @param {number} index @returns {Leg[]} */
  function legsOf({ vehicle, depot = null }, index) {
    const places = calls[index].map((call) => call.index);
    const [start, end] = [view.starts[vehicle], depot === null ? places[0] : view.ends[vehicle]];
    const by = roads?.modes?.[view.fleet[vehicle]?.profile] ?? roads?.modes?.[""] ?? "car";
    const path = [start, ...places, end].filter((place) => place >= 0);
    return path.slice(1).map((to, leg) => ({
      position: start >= 0 ? leg : leg + 1,
      line: line(path[leg], to, by),
      atDepot: path[leg] === depot || to === depot,
    }));
  }

  /** @type {any[]} */
  const violations = result?.violations ?? [];
  /** @type {number[]} */
  const unserved = result?.unserved?.map((/** @type {{index: number}} */ stop) => stop.index) ?? [];
  const drivers = new Set(routes.map(({ vehicle }) => vehicle));
  const ownTones =
    view.fleet.length <= SERIES &&
    drivers.size === routes.length &&
    view.fleet.some((/** @type {any} */ { count }) => count === 1);
  return {
    ...{ view, result, plane, routes, calls, visits },
    legs: routes.map(legsOf),
    /** Each route's place in the palette. A vehicle of a small fleet keeps its own from plan to plan. */
    tones: routes.map(({ vehicle }, route) => (ownTones ? vehicle : route)),
    depots: /** @type {Set<number>} */ (new Set(view.depots)),
    /** Depots that no vehicle uses are not drawn, unless nothing else marks the spot. */
    hidden: /** @type {Set<number>} */ (
      new Set(view.idle_depots.filter((/** @type {number} */ depot) => sharesItsSpot(view, depot)))
    ),
    missing: new Set([...(result?.missing ?? []), ...unserved]),
    faulty: new Set(violations.filter(({ rule, stop }) => stop != null && rule !== "missing").map(({ stop }) => stop)),
    faultyRoutes: new Set(violations.map(({ route }) => route)),
  };
}

/** @param {any} view @param {number} place */
function sharesItsSpot({ x, y }, place) {
  return x.some((/** @type {number} */ at, other = 0) => other !== place && at === x[place] && y[other] === y[place]);
}

/** A route's stops and reloads, in order. @param {any} view @param {any} listed @param {number} route @returns {Visit[]} */
function callsOf(view, { stops, reloads = [] }, route) {
  /** @type {any[]} */
  const calls = stops.map((/** @type {any} */ stop, position = 0) => ({ ...stop, position }));
  for (const reload of reloads.toReversed()) calls.splice(reload.after, 0, { ...reload, reload: true });
  return calls.map((visit, call) => ({ departure: visit.start + view.service[visit.index], ...visit, route, call }));
}

/** Road geometry by the coordinates of its two ends, and the way of travelling. @param {any[]} legs @returns {Map<string, number[][]>} */
function roadIndex(legs) {
  const isPath = (/** @type {any} */ leg) => Array.isArray(leg?.path) && leg.path.every(Array.isArray);
  const index =
    roadIndexes.get(legs) ??
    new Map(legs.filter(isPath).map(({ from, to, path, by = "car" }) => [String([from, to, by]), path]));
  roadIndexes.set(legs, index);
  return index;
}

/**
 * The nearest place within `reach` pixels. Of several at one spot, the one that follows `after`.
 * @param {Scene} scene @param {import("./plane.js").Camera} camera @param {number[]} point @param {number} reach
 */
export function placeAt({ view, hidden }, camera, [px, py], reach, after = -1) {
  let [nearest, least] = [-1, reach ** 2];
  for (let place = 0; place < view.size; place++) {
    if (hidden.has(place)) continue;
    const gap = (camera.x(place) - px) ** 2 + (camera.y(place) - py) ** 2;
    if (gap < least || (gap === least && nearest <= after && place > after)) [nearest, least] = [place, gap];
  }
  return nearest < 0 ? null : nearest;
}

/**
 * The nearest leg within `reach` pixels.
 * @param {Scene} scene @param {import("./plane.js").Camera} camera @param {number[]} point @param {number} reach
 */
export function legAt({ legs }, { scale, left, top }, [px, py], reach) {
  const [u, v] = [(px + left) / scale, (py + top) / scale];
  let least = (reach / scale) ** 2;
  let nearest = null;
  for (const [route, ofRoute] of legs.entries()) {
    for (const { line, position } of ofRoute) {
      const gap = squaredGap(line, u, v);
      if (gap >= least) continue;
      least = gap;
      nearest = { route, position };
    }
  }
  return nearest;
}

/** @param {number[]} line @param {number} u @param {number} v */
function squaredGap(line, u, v) {
  let least = Infinity;
  for (let at = 2; at < line.length; at += 2) {
    const across = line[at] - line[at - 2];
    const down = line[at + 1] - line[at - 1];
    const du = u - line[at - 2];
    const dv = v - line[at - 1];
    const share = Math.min(Math.max((du * across + dv * down) / (across ** 2 + down ** 2) || 0, 0), 1);
    least = Math.min(least, (du - share * across) ** 2 + (dv - share * down) ** 2);
  }
  return least;
}
