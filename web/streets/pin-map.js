/** A small map on which one pin is put right: by dragging it, by a click, or with the arrow keys. */

import { divIcon, map as leafletMap, marker } from "leaflet";
import { button } from "../components.js";
import { h, oncePerFrame, sharpContext } from "../dom.js";
import { t } from "../i18n.js";
import { on } from "../store.js";
import { token } from "../theme.js";
import { Backdrop } from "./backdrop.js";
import { credit } from "./parts.js";

/** @typedef {{lat: number, lon: number}} Point */

const CLOSE_UP = 16.5;
const PIN = 30;
const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class PinMap {
  #canvas = h("canvas.map-picture");
  #surface = h("div.map", { testid: "pin-map" });
  /** @type {Backdrop | null} */
  #backdrop = null;
  /** @type {Point[]} */
  #others = [];
  #redraw = oncePerFrame(() => this.#draw());
  /** @type {import("leaflet").Map} */
  #leaflet;
  /** @type {import("leaflet").Marker} */
  #pin;
  #endings;

  /** @param {HTMLElement} host which is on the page @param {import("./towns.js").Town | null} town @param {(point: Point) => void} onMove */
  constructor(host, town, onMove) {
    const zoom = (/** @type {string} */ label, /** @type {string} */ icon, by = 1) =>
      button(label, () => leaflet.zoomIn(by), { icon, compact: true });
    const buttons = h(
      "div.map-buttons",
      zoom(t("Zoom in", "Acercar"), "plus"),
      zoom(t("Zoom out", "Alejar"), "minus", -1),
    );
    host.append(h("div.map-area", this.#surface, buttons), town?.invented ? "" : h("div.map-footer", credit()));
    const leaflet = leafletMap(this.#surface, {
      ...{ zoomControl: false, attributionControl: false, keyboard: false, doubleClickZoom: false },
      ...{ zoomAnimation: false, zoomSnap: 0, minZoom: 2, maxZoom: 20 },
    });
    const [west, south, east, north] = town?.box ?? [0, 0, 0, 0];
    leaflet.setView([(south + north) / 2, (west + east) / 2], 13);
    this.#surface.append(this.#canvas);
    const icon = divIcon({ className: "pin", iconSize: [PIN, PIN], iconAnchor: [PIN / 2, PIN] });
    const pin = marker(leaflet.getCenter(), { icon, draggable: true, autoPan: true }).addTo(leaflet);
    [this.#leaflet, this.#pin] = [leaflet, pin];

    /** @param {import("leaflet").LatLng} where */
    const put = (where) => {
      const { lat, lng } = where.wrap();
      pin.setLatLng(where);
      onMove({ lat: Number(lat.toFixed(6)), lon: Number(lng.toFixed(6)) });
    };
    pin.on("dragend", () => put(pin.getLatLng()));
    leaflet.on("click", ({ latlng }) => put(latlng)).on("move resize", this.#redraw);
    const handle = /** @type {HTMLElement} */ (pin.getElement());
    const label = t(
      "Pin. The arrows move it; with Shift, further.",
      "Marcador. Las flechas lo mueven; con Mayús, más lejos.",
    );
    Object.assign(handle, { ariaLabel: label, role: "application" }).dataset.testid = "pin";
    handle.addEventListener("keydown", (event) => {
      const step = Reflect.get(STEPS, event.key)?.map((/** @type {number} */ way) => way * (event.shiftKey ? 60 : 8));
      if (!step) return;
      event.preventDefault();
      put(leaflet.unproject(leaflet.project(pin.getLatLng()).add(step)));
      leaflet.panInside(pin.getLatLng(), { padding: [PIN, 2 * PIN], animate: false });
    });

    const observer = new ResizeObserver(() => leaflet.invalidateSize({ animate: false }));
    observer.observe(this.#surface);
    const repaint = () => [this.#backdrop?.expire(), this.#redraw()];
    this.#endings = [() => observer.disconnect(), on("theme", repaint), () => leaflet.remove()];
    town?.drawing().then((drawing) => {
      this.#backdrop = new Backdrop(drawing, this.#redraw);
      this.#redraw();
    }, Boolean);
  }

  /** Without a `point`, the pin waits among the `others`. @param {Point | null} point @param {Point[]} others */
  show(point, others) {
    this.#others = others;
    const spots = others.map(({ lat, lon }) => /** @type {[number, number]} */ ([lat, lon]));
    if (point) this.#leaflet.setView([point.lat, point.lon], CLOSE_UP, { animate: false });
    else if (spots.length) this.#leaflet.fitBounds(spots, { maxZoom: CLOSE_UP, padding: [PIN, PIN], animate: false });
    this.#pin.setLatLng(point ? [point.lat, point.lon] : this.#leaflet.getCenter());
    this.#redraw();
  }

  destroy() {
    for (const end of this.#endings.splice(0)) end();
  }

  #draw() {
    if (!this.#endings.length) return;
    const { x: left, y: top } = this.#leaflet.getPixelBounds().getTopLeft();
    const { x: width, y: height } = this.#leaflet.getSize();
    const context = sharpContext(this.#canvas, width, height);
    this.#backdrop?.draw(context, { scale: 256 * 2 ** this.#leaflet.getZoom(), left, top, width, height });
    context.fillStyle = token("--series-0");
    for (const { lat, lon } of this.#others) {
      const { x, y } = this.#leaflet.latLngToContainerPoint([lat, lon]);
      context.beginPath();
      context.arc(x, y, 4, 0, 2 * Math.PI);
      context.fill();
    }
  }
}
