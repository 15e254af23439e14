/**
 * From an instance's coordinates to the screen. Places are first put on Leaflet's world, a unit square: by Web Mercator
 * if they are on the Earth, else scaled into a patch at its middle. A camera then scales and shifts that square.
 */

const PATCH = 2 ** -8;
const FURTHEST_LATITUDE = 85.0511;
const EQUATOR_KM = 40_075.017;
const RADIANS = Math.PI / 180;

/** @typedef {{toWorld: (x: number, y: number) => number[], fromWorld: (u: number, v: number) => number[]}} Projection */
/** @typedef {ReturnType<typeof makePlane>} Plane */
/** @typedef {ReturnType<typeof cameraOn>} Camera */

/** @type {WeakMap<object, Plane>} */
const planes = new WeakMap();

/** The least and the greatest. @param {Iterable<number>} values */
export function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return [low, high];
}

/** @param {number} value @param {number} low @param {number} high */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/** The greatest of 1, 2, 5, 10, 20… that is at most `value`. @param {number} value */
export function roundDown(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((digit) => digit * power <= value) ?? 1);
}

/** @param {any} view @returns {Projection} */
function mercator(view) {
  const width = (/** @type {number[]} */ [west, east]) => east - west;
  const eastward = (/** @type {number} */ longitude) => (longitude < 0 ? longitude + 360 : longitude);
  const straddles = width(extent(view.x.map(eastward))) + 180 < width(extent(view.x)); // the 180th meridian
  return {
    toWorld: (x, y) => [
      0.5 + (straddles ? eastward(x) : x) / 360,
      0.5 - Math.atanh(Math.sin(clamp(y, -FURTHEST_LATITUDE, FURTHEST_LATITUDE) * RADIANS)) / (2 * Math.PI),
    ],
    fromWorld: (u, v) => [(u - Math.floor(u)) * 360 - 180, Math.atan(Math.sinh((0.5 - v) * 2 * Math.PI)) / RADIANS],
  };
}

/** @param {any} view @returns {Projection} */
function flat(view) {
  const [[west, east], [south, north]] = [extent(view.x), extent(view.y)];
  const [midX, midY, scale] = [
    (west + east) / 2,
    (south + north) / 2,
    PATCH / (Math.max(east - west, north - south) || 10),
  ];
  return {
    toWorld: (x, y) => [0.5 + (x - midX) * scale, 0.5 - (y - midY) * scale],
    fromWorld: (u, v) => [midX + (u - 0.5) / scale, midY - (v - 0.5) / scale],
  };
}

/** @param {any} view */
function makePlane(view) {
  const projection = view.geographic ? mercator(view) : flat(view);
  const [u, v] = [new Float64Array(view.size), new Float64Array(view.size)];
  for (let place = 0; place < view.size; place++)
    [u[place], v[place]] = projection.toWorld(view.x[place], view.y[place]);
  const [[left, right], [top, bottom]] = [extent(u), extent(v)];
  const span = Math.max(right - left, bottom - top) || (view.geographic ? 2 ** -15 : PATCH);
  // The usual gap between neighbours sizes the marks. It is taken from the bulk of the places, so that one far away,
  // as a mistyped one is, does not make the rest look sparse.
  const [across, down] = [u, v].map((values) => {
    const [sorted, tenth] = [values.toSorted(), Math.floor(view.size / 10)];
    return (sorted[view.size - 1 - tenth] - sorted[tenth]) / 0.7;
  });
  const spacing = Math.min(Math.max(across, down) || span, span) / Math.sqrt(view.size);
  return { ...projection, u, v, left, right, top, bottom, span, spacing };
}

/** @param {any} view */
export function planeOf(view) {
  const plane = planes.get(view) ?? makePlane(view);
  planes.set(view, plane);
  return plane;
}

/**
 * @param {Plane} plane
 * @param {{scale: number, left: number, top: number, width: number, height: number, margin?: number}} frame in CSS
 *   pixels: the world's size, the screen's corner on it, the screen's size, and how far beyond the screen to draw
 */
export function cameraOn(plane, { scale, left, top, width, height, margin = 0 }) {
  return {
    ...{ scale, left, top, width, height, margin },
    /** The usual gap between neighbours, in pixels. */
    spacing: plane.spacing * scale,
    x: (/** @type {number} */ place) => plane.u[place] * scale - left,
    y: (/** @type {number} */ place) => plane.v[place] * scale - top,
    /** @param {number} x @param {number} y */
    project(x, y) {
      const [u, v] = plane.toWorld(x, y);
      return [u * scale - left, v * scale - top];
    },
    /** @param {number} px @param {number} py */
    unproject: (px, py) => plane.fromWorld((px + left) / scale, (py + top) / scale),
    /** @param {number} px @param {number} py */
    sees: (px, py) => px > -margin - 12 && py > -margin - 12 && px < width + margin + 12 && py < height + margin + 12,
  };
}

/** A round distance and its length on the screen; null where the picture has no scale. @param {any} view @param {Camera} camera */
export function scaleBar(view, camera) {
  const PIXELS = 110;
  if (view.schematic || (!view.geographic && (view.own_distances || ["geo", "att"].includes(view.metric)))) return null;
  const [[west, latitude], [east]] = [0, 1].map((px) => camera.unproject(px, camera.height / 2));
  const perPixel = view.geographic ? (EQUATOR_KM * Math.cos(latitude * RADIANS)) / camera.scale : east - west;
  if (!(perPixel > 0)) return null;
  const distance = roundDown(PIXELS * perPixel);
  const [amount, unit] = !view.geographic ? [distance, ""] : distance < 1 ? [distance * 1000, "m"] : [distance, "km"];
  return { amount, unit, pixels: distance / perPixel };
}
