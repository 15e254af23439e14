/** The map's lines: the grid, the routes with their directions, and each route's number. */

import { colour, font, inkOn, token } from "../theme.js";
import { routeTag } from "./labels.js";
import { clamp } from "./plane.js";

/**
 * @typedef {import("./plane.js").Camera} Camera
 * @typedef {import("./scene.js").Scene} Scene
 * @typedef {import("./scene.js").Leg} Leg
 * @typedef {(context: CanvasRenderingContext2D, camera: Camera, scene: Scene, chosen: number | null) => void} Painter
 *   `chosen` is the selected route
 */

export const DIMMED = 0.18;
const FEW_ROUTES = 8;
const FEW_PLACES = 60;
const MOST_NUMBERED = 30;
const ARROW_ROOM = 34;
const TAG_ROOM = 22;

/** A single tour through families is grey, which leaves the colours to them. @param {Scene} scene @param {number} route */
export function routeColour({ view, routes, tones }, route) {
  return view.families.length && routes.length === 1 ? token("--muted") : colour(tones[route] ?? route);
}

/** @type {Painter} */
export function drawGrid(context, { scale, left, top, width, height, margin }) {
  const step = (64 * scale) / 2 ** Math.round(Math.log2(scale));
  const first = (/** @type {number} */ corner) => Math.floor((corner - margin) / step) * step - corner;
  context.fillStyle = token("--line");
  context.globalAlpha = 0.5;
  for (let x = first(left); x < width + margin; x += step)
    context.fillRect(Math.round(x), -margin, 1, height + 2 * margin);
  for (let y = first(top); y < height + margin; y += step)
    context.fillRect(-margin, Math.round(y), width + 2 * margin, 1);
}

/** Strokes those of `legs` that may be in sight. @param {CanvasRenderingContext2D} context @param {Camera} camera @param {Leg[]} legs */
export function strokeLegs(context, { scale, left, top, width, height, margin }, legs) {
  const side = (/** @type {number} */ x, /** @type {number} */ y) =>
    +(x < -margin) | (+(x > width + margin) << 1) | (+(y < -margin) << 2) | (+(y > height + margin) << 3);
  let [penX, penY] = [NaN, NaN];
  context.beginPath();
  for (const { line } of legs) {
    for (let at = 2; at < line.length; at += 2) {
      const fromX = line[at - 2] * scale - left;
      const fromY = line[at - 1] * scale - top;
      const toX = line[at] * scale - left;
      const toY = line[at + 1] * scale - top;
      if (side(fromX, fromY) & side(toX, toY)) continue;
      if (fromX !== penX || fromY !== penY) context.moveTo(fromX, fromY);
      context.lineTo(toX, toY);
      penX = toX;
      penY = toY;
    }
  }
  context.stroke();
}

/** @type {Painter} */
export function drawRoutes(context, camera, scene, chosen) {
  // A line of one device pixel is drawn many times faster than a wider one.
  const width = camera.spacing < 10 ? 1 / context.getTransform().a : clamp(camera.spacing / 24, 1.1, 2.6);
  const many = scene.routes.length > FEW_ROUTES && scene.view.size > FEW_PLACES;
  const order = [...scene.legs.keys()].sort((a, b) => +(a === chosen) - +(b === chosen));
  Object.assign(context, { lineJoin: "round", lineCap: "butt" });
  // Among many routes, the legs to and from the depot would bury the rest, so they go first and faintly.
  for (const faint of many ? [true, false] : [false]) {
    for (const route of order) {
      const lit = route === chosen;
      const legs = scene.legs[route].filter((leg) => faint === (many && !lit && leg.atDepot));
      const strength = chosen !== null && !lit ? DIMMED : scene.view.families.length ? 0.7 : 1;
      context.strokeStyle = context.fillStyle = routeColour(scene, route);
      context.globalAlpha = strength * (faint ? clamp(2 / Math.sqrt(order.length), 0.05, 0.5) : 1);
      context.lineWidth = faint ? Math.min(width, 1.3) : lit ? Math.max(width + 0.8, 2.2) : width;
      strokeLegs(context, camera, legs);
      if (lit || (!faint && chosen === null && camera.spacing > ARROW_ROOM)) drawArrows(context, camera, legs);
    }
  }
}

/** The middle of a leg on the screen, with its direction and the gap between its ends. @param {Camera} camera @param {Leg} leg */
function middleOf({ scale, left, top }, { line }) {
  const at = 2 * Math.floor(line.length / 4);
  const [u0, v0, u1, v1] = line.slice(at - 2, at + 2);
  const gap = scale * Math.hypot(line[0] - line[line.length - 2], line[1] - line[line.length - 1]);
  return {
    x: ((u0 + u1) / 2) * scale - left,
    y: ((v0 + v1) / 2) * scale - top,
    angle: Math.atan2(v1 - v0, u1 - u0),
    gap,
  };
}

/** @param {CanvasRenderingContext2D} context @param {Camera} camera @param {Leg[]} legs */
function drawArrows(context, camera, legs) {
  const size = 2.6 + context.lineWidth;
  context.beginPath();
  for (const leg of legs) {
    const { x, y, angle, gap } = middleOf(camera, leg);
    if (gap < ARROW_ROOM || !camera.sees(x, y)) continue;
    context.moveTo(x + size * Math.cos(angle), y + size * Math.sin(angle));
    for (const turn of [2.3, -2.3])
      context.lineTo(x + size * Math.cos(angle + turn), y + size * Math.sin(angle + turn));
  }
  context.fill();
}

/** Each route's tag on its longest leg, so that colour is never the only way to tell routes apart. @type {Painter} */
export function drawRouteNumbers(context, camera, scene, chosen) {
  if (chosen !== null || scene.routes.length < 2 || scene.routes.length > MOST_NUMBERED) return;
  Object.assign(context, { font: font(10.5, 700), textAlign: "center", textBaseline: "middle", lineWidth: 1.5 });
  context.strokeStyle = token("--canvas");
  const isClear = (/** @type {{x: number, y: number}} */ { x, y }) =>
    camera.sees(x, y) && ![...scene.depots].some((depot) => Math.hypot(camera.x(depot) - x, camera.y(depot) - y) < 24);
  scene.legs.forEach((legs, route) => {
    const spots = legs.map((leg) => ({ ...middleOf(camera, leg), atDepot: leg.atDepot }));
    const roomy = spots.filter((spot) => spot.gap > TAG_ROOM && isClear(spot));
    const [spot] = roomy.sort((a, b) => +a.atDepot - +b.atDepot || b.gap - a.gap);
    if (!spot) return;
    const [tag, tone] = [routeTag(scene.view, scene.routes[route], route), routeColour(scene, route)];
    const width = Math.max(context.measureText(tag).width + 8, 20);
    context.fillStyle = tone;
    context.beginPath();
    context.roundRect(spot.x - width / 2, spot.y - 8, width, 16, 4);
    context.fill();
    context.stroke();
    context.fillStyle = inkOn(tone);
    context.fillText(tag, spot.x, spot.y + 0.5);
  });
}
