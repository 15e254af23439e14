/** Under the best routes on the map: the pheromone on the edges, and the routes that the method is working on. */

import { state } from "../store.js";
import { token } from "../theme.js";
import { seen } from "./trace.js";

/** @typedef {{x: (place: number) => number, y: (place: number) => number}} Camera */

export const trailLayer = {
  order: 10,
  /** @param {CanvasRenderingContext2D} context @param {Camera} camera */
  draw(context, camera) {
    const { pheromone_edges: edges = [], current = [] } = seen.latest ?? {};

    /** @param {number[]} places */
    function stroke(places) {
      context.beginPath();
      for (const place of places) context.lineTo(camera.x(place), camera.y(place));
      context.stroke();
    }

    context.save();
    Object.assign(context, { lineCap: "round", strokeStyle: token("--accent") });
    for (const [from, to, level] of edges) {
      Object.assign(context, { globalAlpha: 0.08 + 0.27 * level, lineWidth: 1 + 10 * level });
      stroke([from, to]);
    }
    Object.assign(context, { globalAlpha: 0.8, lineWidth: 1, strokeStyle: token("--muted") });
    context.setLineDash([3, 4]);
    const home = state.view.depots.slice(0, 1);
    for (const route of current) stroke([...home, ...route, ...(state.view.open_routes ? [] : [home[0] ?? route[0]])]);
    context.restore();
  },
};
