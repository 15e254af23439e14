/** The map's marks: stops, depots and their captions. */

import { number } from "../i18n.js";
import { colour, font, inkOn, SERIES, token } from "../theme.js";
import { DIMMED } from "./draw-routes.js";
import { stopValue } from "./labels.js";
import { clamp } from "./plane.js";

/**
 * @typedef {import("./plane.js").Camera} Camera
 * @typedef {import("./scene.js").Scene} Scene
 * @typedef {import("./draw-routes.js").Painter} Painter
 */

const TURN = 2 * Math.PI;
const NUMBERED_RADIUS = 9;
const NAME_ROOM = 120;
const MOST_CAPTIONS = 200;
const LONGEST_CAPTION = 26;
/** Once the colours are used up, families go on to other shapes: a circle, then polygons as [corners, first angle]. */
const SHAPES = [null, [4, TURN / 8], [3, -TURN / 4], [4, 0], [3, TURN / 4]];
/** A shipment's pickup and its drop. */
const [UP, DOWN] = [2, 4];

/** @param {Camera} camera */
export function stopRadius(camera) {
  return clamp(camera.spacing / 11, 0.9, 6);
}

/** @param {CanvasRenderingContext2D} context @param {number} x @param {number} y @param {number} radius */
export function outline(context, x, y, radius, shape = 0) {
  const polygon = SHAPES[shape % SHAPES.length];
  context.beginPath();
  if (!polygon) return context.arc(x, y, radius, 0, TURN);
  for (let corner = 0; corner < polygon[0]; corner++) {
    const angle = polygon[1] + (corner * TURN) / polygon[0];
    context.lineTo(x + 1.3 * radius * Math.cos(angle), y + 1.3 * radius * Math.sin(angle));
  }
  context.closePath();
}

/** @param {Camera} camera @param {Scene} scene */
export function stopsInSight(camera, { view, depots }) {
  const all = Array.from({ length: view.size }, (_, place) => place);
  return all.filter((place) => !depots.has(place) && camera.sees(camera.x(place), camera.y(place)));
}

/** @type {Painter} */
export function drawStops(context, camera, scene, chosen) {
  const { view, visits, routes } = scene;
  const radius = stopRadius(camera) * (view.families.length ? 1.15 : 1);
  const [paper, plain] = [token("--canvas"), token("--muted")];
  const palette = Array.from({ length: SERIES }, (_, index) => colour(index));
  const stops = stopsInSight(camera, scene).filter((stop) => !stopValue(view, "status", stop));
  const ends = new Map(
    view.shipments.flatMap((/** @type {number[]} */ [up, down]) => [
      [up, UP],
      [down, DOWN],
    ]),
  );
  context.lineWidth = radius > 3.5 ? 1.5 : 1;
  for (const stop of stops) {
    const [x, y, family, calls] = [camera.x(stop), camera.y(stop), view.family[stop], visits[stop]];
    const skipped = routes.length > 0 && !calls;
    const tone = family >= 0 ? palette[family % SERIES] : calls ? palette[scene.tones[calls[0].route] % SERIES] : plain;
    const dimmed = chosen !== null && !calls?.some(({ route }) => route === chosen);
    context.globalAlpha = dimmed ? 1.5 * DIMMED : skipped ? 0.6 : 1;
    context.fillStyle = tone;
    if (calls && calls.length > 1) drawShared(context, x, y, Math.max(radius * 1.5, 3.5), calls, scene.tones);
    else if (radius < 1.8) context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
    else {
      outline(
        context,
        x,
        y,
        skipped ? 0.75 * radius : radius,
        family < 0 ? ends.get(stop) : Math.floor(family / SERIES),
      );
      context.strokeStyle = skipped ? tone : paper;
      if (!skipped) context.fill();
      if (skipped || radius > 3) context.stroke();
    }
  }
  context.globalAlpha = 1;
  if (chosen !== null) drawOrder(context, camera, scene, chosen);
  for (const stop of stops) {
    if (scene.missing.has(stop) || scene.faulty.has(stop)) drawFault(context, camera, stop, scene.missing.has(stop));
  }
}

/**
 * A customer that routes share: a ringed pie of what each brings.
 * @param {CanvasRenderingContext2D} context @param {number} x @param {number} y @param {number} radius
 * @param {import("./scene.js").Visit[]} calls @param {number[]} tones
 */
function drawShared(context, x, y, radius, calls, tones) {
  const total = calls.reduce((sum, { quantity }) => sum + quantity, 0);
  Object.assign(context, { fillStyle: token("--canvas"), strokeStyle: token("--ink") });
  outline(context, x, y, radius + 2);
  context.fill();
  context.stroke();
  let angle = -TURN / 4;
  for (const { route, quantity } of calls) {
    const share = TURN * (quantity / total || 1 / calls.length);
    context.fillStyle = colour(tones[route]);
    context.beginPath();
    context.moveTo(x, y);
    context.arc(x, y, radius, angle, angle + share);
    context.fill();
    angle += share;
  }
}

/** Numbers the selected route's stops, where there is room. @type {Painter} */
function drawOrder(context, camera, { routes, view, tones }, chosen) {
  if (chosen === null || camera.spacing < 36 || !routes[chosen]) return;
  Object.assign(context, { font: font(10, 700), textAlign: "center", textBaseline: "middle" });
  context.strokeStyle = token("--canvas");
  for (const [position, { index }] of routes[chosen].stops.entries()) {
    const [x, y, tone] = [
      camera.x(index),
      camera.y(index),
      colour(view.family[index] < 0 ? tones[chosen] : view.family[index]),
    ];
    if (!camera.sees(x, y)) continue;
    context.fillStyle = tone;
    outline(context, x, y, NUMBERED_RADIUS);
    context.fill();
    context.stroke();
    context.fillStyle = inkOn(tone);
    context.fillText(String(position + 1), x, y + 0.5, 15);
  }
}

/** A ring where a rule is broken, crossed if the stop is left out. @param {CanvasRenderingContext2D} context @param {Camera} camera @param {number} stop @param {boolean} crossed */
function drawFault(context, camera, stop, crossed) {
  const [x, y, radius] = [camera.x(stop), camera.y(stop), stopRadius(camera) * (crossed ? 1.4 : 2) + 1];
  Object.assign(context, {
    strokeStyle: token("--bad"),
    fillStyle: token("--bad-soft"),
    lineWidth: radius > 5 ? 1.8 : 1,
  });
  outline(context, x, y, radius);
  if (crossed) {
    context.fill();
    for (const slope of [0.42, -0.42]) {
      context.moveTo(x - 0.42 * radius, y - slope * radius);
      context.lineTo(x + 0.42 * radius, y + slope * radius);
    }
  }
  context.stroke();
}

/** @type {Painter} */
export function drawDepots(context, camera, { view, depots, hidden }) {
  const house = new Path2D("M0 -5.500L6 0H4V5H1.300V1.500H-1.300V5H-4V0H-6Z");
  Object.assign(context, { strokeStyle: token("--canvas"), lineWidth: 2 });
  for (const depot of depots) {
    if (hidden.has(depot)) continue;
    const home = !view.fleet.some((/** @type {any} */ vehicle) => vehicle.depot === depot);
    context.save();
    context.translate(camera.x(depot), camera.y(depot));
    if (camera.spacing < 30) context.scale(0.8, 0.8);
    if (home) context.scale(0.8, 0.8);
    context.fillStyle = token(home ? "--muted" : "--ink");
    context.beginPath();
    context.roundRect(-11, -11, 22, 22, home ? 11 : 6);
    context.fill();
    context.stroke();
    context.fillStyle = token("--canvas");
    context.fill(house);
    context.restore();
  }
}

/** The quantities of shared customers and, once there is room, names. None covers another. @type {Painter} */
export function drawCaptions(context, camera, scene, chosen) {
  if (camera.spacing < 30) return;
  const { view, visits, depots } = scene;
  const stops = stopsInSight(camera, scene);
  const shared = stops.filter((stop) => (visits[stop]?.length ?? 0) > 1);
  const onRoute = (/** @type {number} */ stop) =>
    chosen === null || visits[stop]?.some(({ route }) => route === chosen);
  const named =
    camera.spacing > NAME_ROOM
      ? [...[...depots].filter((depot) => !scene.hidden.has(depot)), ...stops.filter(onRoute)]
      : [];
  /** @type {number[][]} */
  const taken = stops.length > 5 * MOST_CAPTIONS ? [] : stops.map((stop) => [camera.x(stop) - 4, camera.y(stop), 8]);
  Object.assign(context, { font: font(11, 500), textAlign: "left", textBaseline: "middle", lineJoin: "round" });
  Object.assign(context, { strokeStyle: token("--canvas"), fillStyle: token("--ink"), lineWidth: 3.5 });
  for (const place of [...new Set([...shared.filter(onRoute), ...named])].slice(0, MOST_CAPTIONS)) {
    const isShared = shared.includes(place);
    const whole = isShared
      ? (visits[place] ?? []).map(({ quantity }) => number(quantity)).join(" + ")
      : view.names[place] || view.ids[place];
    const text = whole.length > LONGEST_CAPTION ? `${whole.slice(0, LONGEST_CAPTION - 1)}…` : whole;
    const [y, width, gap] = [camera.y(place), context.measureText(text).width, isShared || depots.has(place) ? 15 : 11];
    const isFree = (/** @type {number} */ x) =>
      x + width < camera.width &&
      !taken.some(([at, row, span]) => Math.abs(row - y) < 12 && x < at + span && at < x + width);
    const x = [camera.x(place) + gap, camera.x(place) - gap - width].find(isFree);
    if (x === undefined) continue;
    taken.push([x, y, width]);
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
  }
}
