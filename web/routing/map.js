/** What other areas may add to the map and ask of it. All of it may be used while no map is on show. */

import { emit } from "../store.js";
import { drawCaptions, drawDepots, drawStops } from "./draw-places.js";
import { drawRouteNumbers, drawRoutes } from "./draw-routes.js";
import { drawBadges, drawShipments } from "./draw-rules.js";

/**
 * @typedef {{order?: number, draw: import("./draw-routes.js").Painter}} Layer routes are at 20, and stops at 40
 * @typedef {{url: string, attribution: string, link?: string, onError?: () => unknown}} Tiles
 *
 * @typedef {object} Hit what is under the pointer
 * @property {number} x in the instance's coordinates, so a longitude on the Earth
 * @property {number} y
 * @property {number} px in CSS pixels from the map's corner
 * @property {number} py
 * @property {number | null} stop a place's index
 * @property {{route: number, position: number} | null} leg a stop put on it would take `position` in that route
 * @property {number} [dragged] the place that is being dragged
 *
 * @typedef {object} Handler the latest one added is asked first
 * @property {(hit: Hit) => unknown} [click] returns true to keep the click from selecting
 * @property {(stop: number) => unknown} [canDrag]
 * @property {(hit: Hit & {dragged: number}) => unknown} [drag] may give, or promise, a text to show by the pointer
 * @property {(hit: Hit & {dragged: number}) => unknown} [drop]
 * @property {string} [cursor]
 */

export const hooks = {
  /** @type {Layer[]} */
  layers: [
    { order: 20, draw: drawRoutes },
    { order: 30, draw: drawShipments },
    ...[drawStops, drawBadges, drawRouteNumbers, drawDepots, drawCaptions].map((draw) => ({ order: 40, draw })),
  ],
  handlers: /** @type {Handler[]} */ ([]),
  details: /** @type {Array<(stops: number[]) => Node | null>} */ ([]),
  routeDetails: /** @type {Array<(route: number) => Node | null>} */ ([]),
  /** Whether a click or a drag adds stops to the selection, as it does with Shift. */
  selecting: false,
  /** Whether a layer draws streets, which then replace the grid. */
  streets: false,
  /** Whether those streets are OpenStreetMap's. */
  credited: false,
  tiles: /** @type {Tiles | null} */ (null),
  viewport: /** @type {import("./viewport.js").Viewport | null} */ (null),
};

/** @template T @param {T[]} list @returns {(entry: T) => () => void} adds an entry, and returns how to remove it */
function adder(list) {
  return (entry) => {
    list.push(entry);
    emit("map");
    return () => {
      if (list.includes(entry)) list.splice(list.indexOf(entry), 1);
      emit("map");
    };
  };
}

export const map = {
  addLayer: adder(hooks.layers),
  addHandler: adder(hooks.handlers),
  /** Controls on the card of the selected stop or stops. */
  addDetails: adder(hooks.details),
  /** Controls on the card of the selected route. */
  addRouteDetails: adder(hooks.routeDetails),
  /** A street map behind places that are on the Earth. @param {Tiles | null} tiles */
  setTiles(tiles) {
    hooks.tiles = tiles;
    emit("map");
  },
  /** @param {boolean} shown */
  setStreets(shown, invented = false) {
    hooks.credited = shown && !invented;
    hooks.streets = shown;
    emit("map");
  },
  redraw: () => hooks.viewport?.redraw(),
  fit: () => hooks.viewport?.fit(),
  /** Pans, if need be, so that a place is in sight. @param {number} place */
  reveal: (place) => hooks.viewport?.reveal(place),
  /** The instance's coordinates of the middle of the map. */
  centre() {
    const camera = hooks.viewport?.camera();
    const [x, y] = camera?.unproject(camera.width / 2, camera.height / 2) ?? [0, 0];
    return { x, y };
  },
};

/**
 * Draws the instance and its plan.
 * @param {CanvasRenderingContext2D} context @param {import("./plane.js").Camera} camera
 * @param {import("./scene.js").Scene} scene @param {number | null} chosen @param {Layer[]} [extra]
 */
export function drawLayers(context, camera, scene, chosen, extra = []) {
  for (const { draw } of [...extra, ...hooks.layers].sort((a, b) => (a.order ?? 50) - (b.order ?? 50))) {
    context.save();
    draw(context, camera, scene, chosen);
    context.restore();
  }
}
