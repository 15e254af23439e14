/** Leaflet pans, zooms and fetches tiles; two canvases over it hold the plan and, above, what the pointer is on. */

import { map as leafletMap, tileLayer } from "leaflet";
import { h, oncePerFrame, region, sharpContext } from "../dom.js";
import { on, state } from "../store.js";
import { isDark } from "../theme.js";
import { drawGrid } from "./draw-routes.js";
import { drawLayers, hooks } from "./map.js";
import { cameraOn, clamp, planeOf } from "./plane.js";
import { currentScene } from "./scene.js";

/** @typedef {import("./plane.js").Camera} Camera */

const TILE = 256;
/** With more places than this, a moving map slides its last picture, and is drawn again when it rests. */
const SLIDES_ABOVE = 1500;
const SLIDING_MARGIN = 240;
const REST_MS = 200;

export class Viewport {
  /** Draws on the upper canvas, which costs nothing unless it is asked for. @type {(camera: Camera, canvas: () => CanvasRenderingContext2D) => void} */
  drawOverlay = () => {};
  redraw = oncePerFrame(() => this.#draw());
  redrawOverlay = oncePerFrame(() => this.#drawOverlay());

  #picture = h("canvas.map-picture");
  #overlay = h("canvas.map-overlay");
  /** The camera of the last picture. @type {Camera | null} */
  #drawnBy = null;
  #view = state.view;
  #fitted = true;
  #moving = false;
  #rest = 0;
  /** @type {{source: import("./map.js").Tiles, layer: import("leaflet").TileLayer} | null} */
  #tiles = null;
  #endings;

  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
    this.leaflet = leafletMap(element, {
      ...{ zoomControl: false, attributionControl: false, keyboard: false, trackResize: false, boxZoom: false },
      ...{ zoomAnimation: false, zoomSnap: 0, wheelPxPerZoomLevel: 70, wheelDebounceTime: 16, minZoom: 0, maxZoom: 22 },
      inertia: !matchMedia("(prefers-reduced-motion: reduce)").matches,
    });
    element.append(this.#picture, this.#overlay);
    this.leaflet.on("move", () => this.#move());
    const observer = new ResizeObserver(() => this.#resize());
    for (const box of [element, region("stage-tools")]) observer.observe(box);
    this.fit();
    this.#endings = [
      () => observer.disconnect(),
      on("open", () => this.#showing && this.fit()),
      on("view", () => this.#showing && this.#follow()),
      on("view result selection theme language map", () => this.redraw()),
    ];
  }

  get #showing() {
    return hooks.viewport === this && state.view?.kind === "routing";
  }

  destroy() {
    for (const end of this.#endings) end();
    clearTimeout(this.#rest);
    this.leaflet.remove();
  }

  camera(margin = 0) {
    const { x: left, y: top } = this.leaflet.getPixelBounds().getTopLeft();
    const { x: width, y: height } = this.leaflet.getSize();
    return cameraOn(planeOf(this.#view), {
      scale: TILE * 2 ** this.leaflet.getZoom(),
      left,
      top,
      width,
      height,
      margin,
    });
  }

  fit() {
    this.#view = state.view;
    const { left, right, top, bottom, span } = planeOf(this.#view);
    const { x: width, y: height } = this.leaflet.getSize();
    const tools = region("stage-tools").offsetHeight;
    const room = (/** @type {number} */ pixels) => Math.max(pixels - 2 * clamp(pixels / 16, 16, 40), 50);
    const [across, down] = [right - left, bottom - top].map((side) => Math.max(side, span / 3));
    const scale = Math.min(room(width) / across, room(height - tools) / down);
    this.#look((left + right) / 2, (top + bottom - tools / scale) / 2, scale);
    this.#fitted = true;
    this.#settle();
  }

  /** @param {number} place */
  reveal(place) {
    const camera = this.camera();
    const [x, y] = [camera.x(place), camera.y(place)];
    if (x > 20 && y > 20 && x < camera.width - 20 && y < camera.height - 20) return;
    this.leaflet.panBy([x - camera.width / 2, y - camera.height / 2], { animate: false });
  }

  /** @param {number} u @param {number} v @param {number} scale */
  #look(u, v, scale) {
    this.leaflet.setView(this.leaflet.unproject([u * TILE, v * TILE], 0), Math.log2(scale / TILE), { animate: false });
  }

  /** After an edit, the same coordinates stay on the same spot, unless the places are now somewhere else altogether. */
  #follow() {
    const [before, old, plane] = [this.camera(), this.#view, planeOf(state.view)];
    const [[u, v], [nextU]] = [0, 1].map((px) => {
      const [x, y] = before.unproject(before.width / 2 + px, before.height / 2);
      return plane.toWorld(x, y);
    });
    const near =
      u > plane.left - plane.span &&
      u < plane.right + plane.span &&
      v > plane.top - plane.span &&
      v < plane.bottom + plane.span;
    if (!near || old.geographic !== state.view.geographic || state.view.schematic) return this.fit();
    this.#view = state.view;
    if (!old.geographic) this.#look(u, v, 1 / (nextU - u));
  }

  #resize() {
    if (!this.#showing) return;
    const fitted = this.#fitted;
    this.leaflet.invalidateSize({ animate: false });
    if (fitted) this.fit();
    else this.#settle();
    this.#draw();
  }

  #move() {
    [this.#fitted, this.#moving] = [false, true];
    clearTimeout(this.#rest);
    this.#rest = setTimeout(() => this.#settle(), REST_MS);
    this.redraw();
  }

  #settle() {
    clearTimeout(this.#rest);
    this.#moving = false;
    this.redraw();
  }

  #draw() {
    if (!this.#showing) return;
    this.#showTiles();
    const slides = this.#view.size > SLIDES_ABOVE;
    const camera = this.camera(slides ? SLIDING_MARGIN : 0);
    if (!camera.width || !camera.height) return;
    if (!(slides && this.#moving && this.#drawnBy)) {
      const { width, height, margin } = camera;
      const context = sharpContext(this.#picture, width + 2 * margin, height + 2 * margin);
      context.translate(margin, margin);
      drawLayers(
        context,
        camera,
        currentScene(),
        state.selection.route,
        hooks.streets || this.#tiles ? [] : [{ order: 0, draw: drawGrid }],
      );
      this.#drawnBy = camera;
    }
    const { left, top, margin, scale } = this.#drawnBy ?? camera;
    const ratio = camera.scale / scale;
    const [x, y] = [(left - margin) * ratio - camera.left, (top - margin) * ratio - camera.top];
    this.#picture.style.transform = `translate(${x}px, ${y}px) scale(${ratio})`;
    this.#drawOverlay();
  }

  #drawOverlay() {
    if (!this.#showing) return;
    const camera = this.camera();
    let used = false;
    this.drawOverlay(camera, () => {
      used = true;
      return sharpContext(this.#overlay, camera.width, camera.height);
    });
    this.#overlay.hidden = !used;
  }

  #showTiles() {
    this.element.classList.toggle("dark", isDark());
    const source = this.#view.geographic ? hooks.tiles : null;
    if (source === (this.#tiles?.source ?? null)) return;
    this.#tiles?.layer.remove();
    this.#tiles = source && {
      source,
      layer: tileLayer(source.url, { maxNativeZoom: 19, maxZoom: 22, referrerPolicy: "origin", updateWhenIdle: true })
        .once("tileerror", () => source.onError?.())
        .addTo(this.leaflet),
    };
  }
}
