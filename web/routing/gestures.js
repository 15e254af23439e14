/** The pointer and the keyboard on the map: hovering, selecting one stop or several, and dragging. Panning is left to Leaflet. */

import { h } from "../dom.js";
import { attempt } from "../shell/notices.js";
import { on, state } from "../store.js";
import { token } from "../theme.js";
import { hideTooltip, showTooltip } from "../tooltip.js";
import { routeDetails, stopDetails } from "./details.js";
import { outline, stopRadius, stopsInSight } from "./draw-places.js";
import { routeColour, strokeLegs } from "./draw-routes.js";
import { hooks } from "./map.js";
import { currentScene, legAt, placeAt } from "./scene.js";
import {
  clearSelection,
  selectedStops,
  selectStop,
  stepRoute,
  stepStop,
  toggleRoute,
  toggleStops,
} from "./selection.js";

/** @typedef {import("./map.js").Hit} Hit */

const STOP_REACH = { mouse: 11, finger: 20 };
const LEG_REACH = 14;
const CLICK_SLACK = 5;
/** Where stops are closer than this, a press pans the map, and only the selected stop can be dragged. */
const DRAG_ROOM = 24;
const PAN_STEP = 80;

export class Gestures {
  /** @type {Hit | null} */
  #hover = null;
  /** @type {{hit: Hit, handler?: import("./map.js").Handler, moved: boolean, adding: boolean} | null} */
  #press = null;
  /** @type {PointerEvent | undefined} */
  #pointer;
  #viewport;
  #listening = new AbortController();

  /** @param {import("./viewport.js").Viewport} viewport */
  constructor(viewport) {
    this.#viewport = viewport;
    const { element } = viewport;
    const options = { signal: this.#listening.signal, capture: true };
    element.addEventListener("pointerdown", (event) => this.#down(event), options);
    element.addEventListener("pointermove", (event) => this.#press || this.#point(event), options);
    element.addEventListener("pointerleave", () => this.#press || this.#end(), options);
    element.addEventListener("wheel", () => this.#press || this.#end(), { ...options, passive: true });
    element.addEventListener("keydown", (event) => this.#key(event), options);
    addEventListener("pointermove", (event) => this.#drag(event), options);
    addEventListener("pointerup", (event) => this.#up(event), options);
    addEventListener("pointercancel", () => this.#end(), options);
    this.#listening.signal.onabort = on("view", () => this.#end());
  }

  destroy() {
    this.#listening.abort();
    hideTooltip();
  }

  /** @param {number[]} point @returns {Hit} */
  #hitAt([px, py], reach = STOP_REACH.mouse) {
    const [scene, camera] = [currentScene(), this.#viewport.camera()];
    const [x, y] = camera.unproject(px, py);
    const stop = placeAt(scene, camera, [px, py], reach, state.selection.stop ?? -1);
    return { x, y, px, py, stop, leg: legAt(scene, camera, [px, py], LEG_REACH) };
  }

  /** @param {PointerEvent} event */
  #pointOf({ clientX, clientY }) {
    const { left, top } = this.#viewport.element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /** @param {PointerEvent} event */
  #hit(event) {
    return this.#hitAt(this.#pointOf(event), event.pointerType === "touch" ? STOP_REACH.finger : STOP_REACH.mouse);
  }

  /** @param {PointerEvent} event */
  #point(event) {
    if (event.pointerType === "touch" || event.buttons) return;
    const hit = this.#hit(event);
    const details = hit.stop !== null ? stopDetails(hit.stop) : hit.leg && routeDetails(hit.leg.route);
    const cursor = hooks.handlers.findLast((handler) => handler.cursor)?.cursor;
    this.#viewport.element.style.cursor = cursor ?? (details ? "pointer" : "");
    this.#hover = hit;
    showTooltip(event, details);
    this.#viewport.redrawOverlay();
  }

  /** @param {PointerEvent} event */
  #down(event) {
    this.#end();
    if (event.button !== 0 || !event.isPrimary) return;

    const hit = this.#hit(event);
    const { stop } = hit;
    const roomy = event.pointerType !== "touch" && this.#viewport.camera().spacing > DRAG_ROOM;
    const held =
      stop !== null && (roomy || selectedStops().includes(stop) || hooks.handlers.some(({ cursor }) => cursor));
    const adding = hooks.selecting || event.shiftKey || event.ctrlKey || event.metaKey;
    const handler = held && !adding ? hooks.handlers.findLast(({ canDrag }) => canDrag?.(stop)) : undefined;
    if (handler || adding) this.#viewport.leaflet.dragging.disable();
    this.#press = { hit, handler, moved: false, adding };
  }

  /** @param {PointerEvent} event */
  async #drag(event) {
    const press = this.#press;
    if (!press || !event.isPrimary) return;
    const [px, py] = this.#pointOf(event);
    press.moved ||= Math.hypot(px - press.hit.px, py - press.hit.py) > CLICK_SLACK;
    if (press.moved && press.adding) {
      this.#hover = { ...press.hit, px, py, stop: null, leg: null };
      this.#viewport.redrawOverlay();
    }
    if (!press.moved || !press.handler || press.hit.stop === null) return;
    const hit = { ...this.#hit(event), dragged: press.hit.stop };
    [this.#hover, this.#pointer] = [hit, event];
    this.#viewport.redrawOverlay();
    const text = await press.handler.drag?.(hit);
    if (this.#hover?.dragged === undefined || text === "") return;
    showTooltip(this.#pointer ?? event, typeof text === "string" && h("p", text));
  }

  /** @param {PointerEvent} event */
  #up(event) {
    if (!this.#press) return;
    const { hit, handler, moved, adding } = this.#press;
    const dragged = hit.stop;
    this.#end();
    if (adding) this.#add(hit, moved ? this.#pointOf(event) : null);
    else if (!moved) this.#click(hit);
    else if (handler && dragged !== null) attempt(() => handler.drop?.({ ...this.#hit(event), dragged }));
  }

  /** Selects one more stop, or those in the box from `hit` to `corner`. @param {Hit} hit @param {number[] | null} corner */
  #add({ px, py, stop }, corner) {
    const camera = this.#viewport.camera();
    const isInside = (/** @type {number} */ place) =>
      corner &&
      (camera.x(place) - px) * (camera.x(place) - corner[0]) <= 0 &&
      (camera.y(place) - py) * (camera.y(place) - corner[1]) <= 0;
    const places = stopsInSight(camera, currentScene()).filter((place) => (corner ? isInside(place) : place === stop));
    if (places.length) toggleStops(places);
  }

  #end() {
    this.#press = this.#hover = null;
    this.#viewport.leaflet.dragging.enable();
    this.#viewport.redrawOverlay();
    hideTooltip();
  }

  /** @param {Hit} hit */
  #click(hit) {
    if (hooks.handlers.findLast(({ click }) => click?.(hit))) return;
    if (hit.stop !== null) selectStop(hit.stop);
    else if (hit.leg) toggleRoute(hit.leg.route);
    else clearSelection();
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const { leaflet } = this.#viewport;
    const pan = (/** @type {number} */ x, /** @type {number} */ y) => () => {
      const step = event.shiftKey ? PAN_STEP / 8 : PAN_STEP;
      leaflet.panBy([x * step, y * step], { animate: false });
    };
    const middle = leaflet.getSize().divideBy(2);
    const action = {
      ...{ ArrowLeft: pan(-1, 0), ArrowRight: pan(1, 0), ArrowUp: pan(0, -1), ArrowDown: pan(0, 1) },
      ...{ "+": () => leaflet.zoomIn(), "=": () => leaflet.zoomIn(), "-": () => leaflet.zoomOut() },
      ...{ ".": () => stepStop(1), ",": () => stepStop(-1), PageDown: () => stepRoute(1), PageUp: () => stepRoute(-1) },
      0: () => this.#viewport.fit(),
      Enter: () => this.#click(this.#hitAt([middle.x, middle.y], STOP_REACH.finger)),
      " ": () => state.selection.stop !== null && toggleStops([state.selection.stop], state.selection.stops ?? []),
      Escape: () => this.#press || clearSelection(),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key !== "Escape") event.preventDefault();
    action();
    this.#end();
  }

  /** Whether `draw` has anything to show. */
  get lit() {
    return this.#hover !== null || state.selection.stop !== null;
  }

  /** Lights what the pointer is on, and the selected stop. @param {CanvasRenderingContext2D} context @param {import("./plane.js").Camera} camera */
  draw(context, camera) {
    const [scene, hover, radius] = [currentScene(), this.#hover, stopRadius(camera)];
    const dragged = hover?.dragged;
    const stop = dragged ?? hover?.stop ?? null;
    Object.assign(context, { lineJoin: "round", lineCap: "round" });
    if (hover?.leg && (dragged !== undefined || stop === null) && scene.legs[hover.leg.route]) {
      const { route, position } = hover.leg;
      Object.assign(context, { strokeStyle: routeColour(scene, route), lineWidth: 8, globalAlpha: 0.3 });
      strokeLegs(
        context,
        camera,
        scene.legs[route].filter((leg) => dragged === undefined || leg.position === position),
      );
    }
    /** @param {number} place @param {number} size */
    const ring = (place, size) => {
      outline(context, camera.x(place), camera.y(place), size);
      context.stroke();
    };
    Object.assign(context, { strokeStyle: token("--ink"), fillStyle: token("--ink"), lineWidth: 1, globalAlpha: 0.7 });
    const family = scene.view.family[stop ?? state.selection.stop ?? -1] ?? -1;
    for (let place = 0; family >= 0 && place < scene.view.size; place++) {
      if (scene.view.family[place] === family) ring(place, radius + 4);
    }
    Object.assign(context, { lineWidth: 2, globalAlpha: 1 });
    if (state.selection.stop !== null) ring(state.selection.stop, radius + 8);
    for (const place of [...(state.selection.stops ?? []), ...(stop === null ? [] : [stop])]) ring(place, radius + 5);
    if (hover && this.#press?.adding) {
      const { px, py } = this.#press.hit;
      context.setLineDash([5, 4]);
      context.strokeRect(px, py, hover.px - px, hover.py - py);
    }
    if (!hover || dragged === undefined) return;
    outline(context, hover.px, hover.py, 6);
    context.fill();
    context.setLineDash([2, 5]);
    context.beginPath();
    context.moveTo(camera.x(dragged), camera.y(dragged));
    context.lineTo(hover.px, hover.py);
    context.stroke();
  }
}
