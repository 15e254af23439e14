/** An instance and its plan, arranged for drawing and for finding what is under the pointer. */

import { state } from "../store.js";
import { planeOf } from "./plane.js";

/**
 * @typedef {{route: number, position: number, quantity: number, start: number, arrival: number}} Visit
 * @typedef {{position: number, line: number[], atDepot: boolean}} Leg `line` is u, v, u, v…; a stop put on this leg
 *   would take `position` in its route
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
    latest = makeScene(view, result, instance.roads?.legs);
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
  routes.forEach(({ stops }, route) => {
    for (const [position, { index, quantity, start, arrival }] of stops.entries()) {
      visits[index] ??= [];
      visits[index].push({ route, position, quantity, start, arrival });
    }
  });
  const paths = view.geographic && Array.isArray(roads) ? roadIndex(roads) : null;

  /** @param {number} from @param {number} to */
  function line(from, to) {
    const path = paths?.get(String([view.x[from], view.y[from], view.x[to], view.y[to]])) ?? [];
    return [plane.u[from], plane.v[from], ...path.flatMap(([x, y]) => plane.toWorld(x, y)), plane.u[to], plane.v[to]];
  }

  /** @param {any} route @returns {Leg[]} */
  function legsOf({ stops, depot = null }) {
    const places = stops.map((/** @type {any} */ stop) => stop.index);
    const homeless = depot === null;
    const path = [...(homeless ? [] : [depot]), ...places, ...(view.open_routes ? [] : [depot ?? places[0]])];
    return path.slice(1).map((to, leg) => ({
      position: homeless ? leg + 1 : leg,
      line: line(path[leg], to),
      atDepot: path[leg] === depot || to === depot,
    }));
  }

  /** @type {any[]} */
  const violations = result?.violations ?? [];
  return {
    ...{ view, result, plane, routes, visits },
    legs: routes.map(legsOf),
    depots: /** @type {Set<number>} */ (new Set(view.depots)),
    missing: /** @type {Set<number>} */ (new Set(result?.missing)),
    faulty: new Set(violations.filter(({ rule, stop }) => stop != null && rule !== "missing").map(({ stop }) => stop)),
    faultyRoutes: new Set(violations.map(({ route }) => route)),
  };
}

/** Road geometry by the coordinates of its two ends. @param {any[]} legs @returns {Map<string, number[][]>} */
function roadIndex(legs) {
  const isPath = (/** @type {any} */ leg) => Array.isArray(leg?.path) && leg.path.every(Array.isArray);
  const index =
    roadIndexes.get(legs) ?? new Map(legs.filter(isPath).map(({ from, to, path }) => [String([from, to]), path]));
  roadIndexes.set(legs, index);
  return index;
}

/**
 * The nearest place within `reach` pixels. Of several at one spot, the one that follows `after`.
 * @param {Scene} scene @param {import("./plane.js").Camera} camera @param {number[]} point @param {number} reach
 */
export function placeAt({ view }, camera, [px, py], reach, after = -1) {
  let [nearest, least] = [-1, reach ** 2];
  for (let place = 0; place < view.size; place++) {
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
