/** A town on a canvas: water, roads by their class, and names. */

import { Projection } from "leaflet";
import { fromBase64 } from "../files.js";
import { font, token } from "../theme.js";

/**
 * @typedef {{scale: number, left: number, top: number, width: number, height: number}} Frame as a camera's
 * @typedef {{name: string, starts: Int32Array, points: Float64Array, boxes: Float64Array}} Layer on the unit square
 * @typedef {{text: string, kind: string, u: number, v: number, angle: number, length: number}} Label
 * @typedef {ReturnType<typeof decoded>} Drawing
 *
 * @typedef {object} Look
 * @property {string} colour
 * @property {number} metres its width on the ground
 * @property {number} least its width in pixels, however far away
 * @property {number} upTo the most metres to a pixel at which it is drawn
 * @property {number[]} [dash]
 */

/** @type {Record<string, Look>} */
const LOOKS = {
  stream: { colour: "--water", metres: 3, least: 1, upTo: 15 },
  river: { colour: "--water", metres: 14, least: 1.5, upTo: Infinity },
  ferry: { colour: "--road-edge", metres: 0, least: 1, upTo: 80, dash: [5, 4] },
  path: { colour: "--road-edge", metres: 0, least: 1, upTo: 4, dash: [3, 2] },
  service: { colour: "--road", metres: 4, least: 0.8, upTo: 8 },
  street: { colour: "--road", metres: 11, least: 1, upTo: 45 },
  main: { colour: "--main-road", metres: 17, least: 1.8, upTo: Infinity },
  highway: { colour: "--highway", metres: 22, least: 2.4, upTo: Infinity },
};
/** The most metres to a pixel at which a name is written, by its kind. @type {Record<string, number>} */
const NAMED_UP_TO = { city: Infinity, town: 300, village: 60, highway: 12, main: 10, river: 20, street: 6 };
const NAMED_ANYWAY = { line: 2.5, place: 14 };
const WIDEST = 26;
const EDGED_FROM = 2.5;
const NAME_EVERY = 460;
const ABOVE_THE_ROUTE = 8; // which would strike out a name in the middle of its street
const CELL = 12;
const EQUATOR = 2 * Math.PI * 6_378_137;

/** @param {number} lng @param {number} lat */
function onWorld(lng, lat) {
  const { x, y } = Projection.SphericalMercator.project({ lat, lng });
  return [0.5 + x / EQUATOR, 0.5 - y / EQUATOR];
}

/** What `streets.draw` gives, on Leaflet's world. @param {any} sent */
export function decoded({ units, layers, labels }) {
  const integers = (/** @type {string} */ text) => new Int32Array(fromBase64(text).buffer);
  /** @param {any} layer @returns {Layer} */
  function layerOf(layer) {
    const [starts, degrees] = [integers(layer.starts), integers(layer.points)];
    const [points, boxes] = [new Float64Array(degrees.length), new Float64Array(4 * starts.length)];
    for (let line = 0; line + 1 < starts.length; line++) {
      let [west, north, east, south] = [1, 1, 0, 0];
      for (let at = 2 * starts[line]; at < 2 * starts[line + 1]; at += 2) {
        const [u, v] = onWorld(degrees[at] / units, degrees[at + 1] / units);
        [points[at], points[at + 1]] = [u, v];
        [west, north, east, south] = [Math.min(west, u), Math.min(north, v), Math.max(east, u), Math.max(south, v)];
      }
      boxes.set([west, north, east, south], 4 * line);
    }
    return { name: layer.name, starts, points, boxes };
  }
  /** @param {any} label @returns {Label} */
  function labelOf({ text, kind, lon, lat, angle, length }) {
    const [u, v] = onWorld(lon, lat);
    return { text, kind, u, v, angle: (-angle * Math.PI) / 180, length };
  }
  return { layers: /** @type {Layer[]} */ (layers.map(layerOf)), labels: /** @type {Label[]} */ (labels.map(labelOf)) };
}

/** The lines that may be in sight, without the points that fall within a pixel of the last. @param {Layer} layer @param {Frame} frame */
function pathOf({ starts, points, boxes }, { scale, left, top, width, height }) {
  const path = new Path2D();
  const [west, north] = [(left - WIDEST) / scale, (top - WIDEST) / scale];
  const [east, south] = [(left + width + WIDEST) / scale, (top + height + WIDEST) / scale];
  for (let line = 0, box = 0; line + 1 < starts.length; line++, box += 4) {
    if (boxes[box] > east || boxes[box + 1] > south || boxes[box + 2] < west || boxes[box + 3] < north) continue;
    const [first, last] = [2 * starts[line], 2 * starts[line + 1] - 2];
    let penX = points[first] * scale - left;
    let penY = points[first + 1] * scale - top;
    path.moveTo(penX, penY);
    for (let at = first + 2; at <= last; at += 2) {
      const x = points[at] * scale - left;
      const y = points[at + 1] * scale - top;
      if (at < last && Math.abs(x - penX) + Math.abs(y - penY) < 1.5) continue;
      path.lineTo(x, y);
      penX = x;
      penY = y;
    }
  }
  return path;
}

/** @param {CanvasRenderingContext2D} context @param {Drawing} drawing @param {Frame} frame */
export function paintTown(context, { layers, labels }, frame) {
  const latitude = Math.atan(Math.sinh((0.5 - (frame.top + frame.height / 2) / frame.scale) * 2 * Math.PI));
  const perPixel = (EQUATOR * Math.cos(latitude)) / frame.scale;
  context.save();
  context.fillStyle = token("--land");
  context.fillRect(0, 0, frame.width, frame.height);
  context.fillStyle = token("--water");
  for (const layer of layers) if (layer.name === "water") context.fill(pathOf(layer, frame), "evenodd");

  const lines = layers
    .filter(({ name }) => perPixel <= LOOKS[name]?.upTo)
    .map((layer) => {
      const look = LOOKS[layer.name];
      return {
        ...look,
        path: pathOf(layer, frame),
        width: Math.min(Math.max(look.metres / perPixel, look.least), WIDEST),
      };
    });
  /** @param {Path2D} path @param {string} colour @param {number} lineWidth @param {number[]} [dash] */
  function stroke(path, colour, lineWidth, dash = []) {
    const [lineCap, lineJoin] = lineWidth > 3 ? ["round", "round"] : ["butt", "bevel"];
    Object.assign(context, { strokeStyle: token(colour), lineWidth, lineCap, lineJoin });
    context.setLineDash(dash);
    context.stroke(path);
  }
  const roads = lines.filter(({ colour, dash }) => colour !== "--water" && !dash);
  for (const line of lines) if (!roads.includes(line)) stroke(line.path, line.colour, line.width, line.dash);
  // All the edges go first, so that roads run into each other. A thin street is all edge.
  for (const { path, width } of roads) stroke(path, "--road-edge", width + (width < EDGED_FROM ? 0 : 1.5));
  for (const { path, colour, width } of roads)
    if (width >= EDGED_FROM || colour !== "--road") stroke(path, colour, width);
  writeNames(context, labels, frame, perPixel);
  context.restore();
}

/** In their order, leaving out any that would touch an earlier one. @param {CanvasRenderingContext2D} context @param {Label[]} labels @param {Frame} frame @param {number} perPixel */
function writeNames(context, labels, { scale, left, top, width, height }, perPixel) {
  /** @type {Set<number>} */
  const taken = new Set();
  context.setLineDash([]);
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round", lineWidth: 3 });
  Object.assign(context, { fillStyle: token("--map-name"), strokeStyle: token("--land") });

  /** @param {Label} label @param {number} x @param {number} y @param {number} size */
  function write({ text, kind, angle }, x, y, size) {
    const cells = [];
    for (let along = -size / 2 - CELL; along <= size / 2 + CELL; along += CELL / 2) {
      const [column, row] = [x + along * Math.cos(angle), y + along * Math.sin(angle)].map((at) =>
        Math.round(at / CELL),
      );
      cells.push(column * 4096 + row);
    }
    if (cells.some((cell) => taken.has(cell))) return false;
    for (const cell of cells) for (const beside of [0, 1, -1, 4096, -4096]) taken.add(cell + beside);
    context.save();
    context.translate(x, y);
    context.rotate(angle);
    const above = kind in LOOKS && kind !== "river" ? -ABOVE_THE_ROUTE : 0;
    context.strokeText(text, 0, above);
    context.fillText(text, 0, above);
    context.restore();
    return true;
  }

  for (const label of labels) {
    const isLine = label.kind in LOOKS;
    if (perPixel > (NAMED_UP_TO[label.kind] ?? NAMED_ANYWAY[isLine ? "line" : "place"])) continue;
    const [x, y, room] = [label.u * scale - left, label.v * scale - top, label.length / perPixel];
    const reach = room / 2 + 60;
    if (x < -reach || y < -reach || x > width + reach || y > height + reach) continue;
    if (isLine && room < 4 * label.text.length) continue;
    context.font = isLine ? font(10.5, 500) : font(["city", "town"].includes(label.kind) ? 14 : 12, 650);
    const size = context.measureText(label.text).width;
    const spare = Math.max((room - size) / 2, 0);
    // A long street is named again and again. Where the spot is taken, the name slides along.
    const repeats = Math.floor(spare / NAME_EVERY);
    for (let repeat = -repeats; repeat <= repeats; repeat++) {
      [0, 0.7, -0.7, 1.4, -1.4].some((shift) => {
        const along = repeat * NAME_EVERY + shift * size;
        const [atX, atY] = [x + along * Math.cos(label.angle), y + along * Math.sin(label.angle)];
        if (atX < -size || atY < -size || atX > width + size || atY > height + size) return true;
        return Math.abs(along) <= spare && write(label, atX, atY, size);
      });
    }
  }
}
