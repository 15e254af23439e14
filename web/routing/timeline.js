/** The day from left to right: a row for each route or, when one is selected, for each of its stops. */

import { button, placeholder } from "../components.js";
import { fill, h, oncePerFrame, sharpContext } from "../dom.js";
import { moment, t } from "../i18n.js";
import { plotConvergence } from "../shell/convergence.js";
import { on, state } from "../store.js";
import { font, token } from "../theme.js";
import { hideTooltip, showTooltip } from "../tooltip.js";
import { routeDetails, stopDetails } from "./details.js";
import { routeColour } from "./draw-routes.js";
import { placeName } from "./labels.js";
import { clamp, extent, roundDown } from "./plane.js";
import { currentScene } from "./scene.js";
import { clearSelection, selectStop, toggleRoute } from "./selection.js";

/** @typedef {{label: string, route: number, from: number, to: number, calls: any[]}} Row */
/** @typedef {ReturnType<typeof arrange>} Chart */

const AXIS = 22;
const CLOCK_STEPS = [1, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440];
/** In a route's row, the different windows take turns on this many lines. */
const WINDOW_LINES = 3;

/** @param {HTMLElement} element */
export function renderTimeline(element) {
  const label = t("Timeline. The Visits table lists its times.", "Cronograma. La tabla Visitas enumera sus horas.");
  const [canvas, key] = [h("canvas", { role: "img", "aria-label": label }), h("div.timeline-key")];
  const spacer = h("div", canvas);
  const scroller = h("div.timeline", { tabindex: 0, role: "group", "aria-label": label, testid: "timeline" }, spacer);
  const empty = placeholder("clock", t("Solve to see each route's day.", "Resuelva para ver la jornada de cada ruta."));
  /** @type {Chart | undefined} */
  let chart;
  const [day, cost] = [h("div.day", empty, scroller, key), h("div.plot")];
  element.append(h("div.day-and-cost", day, cost));

  const draw = oncePerFrame(() => {
    if (state.view.kind !== "routing" || !scroller.isConnected) return;
    const scene = currentScene();
    empty.hidden = scene.routes.length > 0;
    scroller.hidden = key.hidden = !empty.hidden;
    if (scroller.hidden) return;
    chart = arrange(scene, scroller.clientWidth, scroller.clientHeight);
    spacer.style.height = `${AXIS + chart.rows.length * chart.pitch}px`;
    paint(sharpContext(canvas, chart.width, chart.height), chart, scroller.scrollTop);
  });

  /** @param {MouseEvent} event */
  function under({ offsetX, offsetY }) {
    const row = chart && offsetY > AXIS && chart.rows[Math.floor((offsetY + scroller.scrollTop - AXIS) / chart.pitch)];
    if (!chart || !row || chart.scene !== currentScene()) return null;
    const { x, scene, detailed } = chart;
    const isUnder = (/** @type {any} */ { index, arrival, start }) =>
      detailed || (offsetX > x(arrival) - 3 && offsetX < x(start + scene.view.service[index]) + 5);
    return { route: row.route, stop: row.calls.findLast(isUnder)?.index };
  }

  canvas.addEventListener("pointermove", (/** @type {PointerEvent} */ event) => {
    const hit = event.pointerType === "touch" ? null : under(event);
    canvas.style.cursor = hit ? "pointer" : "";
    showTooltip(event, hit && (hit.stop === undefined ? routeDetails(hit.route) : stopDetails(hit.stop)));
  });
  canvas.addEventListener("pointerleave", hideTooltip);
  canvas.addEventListener("click", (/** @type {MouseEvent} */ event) => {
    const hit = under(event);
    hideTooltip();
    if (hit?.stop !== undefined) selectStop(hit.stop, hit.route);
    else if (hit) toggleRoute(hit.route);
  });
  scroller.addEventListener("scroll", draw);
  const observer = new ResizeObserver(draw);
  observer.observe(scroller);
  const subscriptions = [
    on("view result selection theme", draw),
    on("selection", () => fill(key, keyEntries())),
    plotConvergence(cost),
  ];
  fill(key, keyEntries());
  draw();
  return () => {
    observer.disconnect();
    hideTooltip();
    for (const unsubscribe of subscriptions) unsubscribe();
  };
}

function keyEntries() {
  const marks = {
    driving: t("Driving", "Viaje"),
    waiting: t("Waiting", "Espera"),
    service: t("Service", "Servicio"),
    window: t("Window", "Ventana"),
  };
  return [
    h(
      "ul.legend",
      Object.entries(marks).map(([kind, name]) => h("li", h(`span.swatch.${kind}`), name)),
    ),
    state.selection.route !== null && button(t("All routes", "Todas las rutas"), clearSelection, { kind: "link" }),
  ];
}

/** @param {import("./scene.js").Scene} scene @param {number} width @param {number} height */
function arrange(scene, width, height) {
  const { view, routes } = scene;
  const chosen = state.selection.route ?? -1;
  const detailed = chosen in routes;
  const shown = detailed ? [routes[chosen]] : routes;
  /** @param {any} call @param {number} position @param {any[]} calls @returns {Row} */
  const stopRow = (call, position, calls) => {
    const previous = calls[position - 1];
    const from = previous ? previous.start + view.service[previous.index] : routes[chosen].departure;
    const to = position === calls.length - 1 ? routes[chosen].finish : call.start;
    return { label: `${position + 1}. ${placeName(view, call.index)}`, route: chosen, from, to, calls: [call] };
  };
  /** @param {any} route @param {number} index @returns {Row} */
  const routeRow = ({ departure, finish, stops }, index) => {
    return { label: `${t("Route", "Ruta")} ${index + 1}`, route: index, from: departure, to: finish, calls: stops };
  };
  /** @type {Row[]} */
  const rows = detailed ? routes[chosen].stops.map(stopRow) : routes.map(routeRow);
  const [first, last] = extent(shown.flatMap(({ departure, finish }) => [departure, finish]));
  const slack = 0.03 * (last - first) || 1;
  const [early, late] = [first - slack, last + slack];
  const gutter = detailed ? clamp(width / 4, 100, 170) : 64;
  const x = (/** @type {number} */ time) =>
    gutter + ((clamp(time, early, late) - early) / (late - early)) * (width - gutter);
  const pitch = clamp(Math.floor((height - AXIS) / rows.length), detailed ? 16 : 19, 36);
  return { scene, rows, detailed, width, height, early, late, gutter, pitch, x };
}

/** @param {CanvasRenderingContext2D} context @param {Chart} chart @param {number} scrolled */
function paint(context, chart, scrolled) {
  const { rows, pitch, width, height, early, late, gutter, x, scene } = chart;
  const least = ((late - early) * 64) / (width - gutter);
  const step = (scene.view.clock && CLOCK_STEPS.find((minutes) => minutes >= least)) || roundDown(2.5 * least);
  Object.assign(context, { font: font(11), textBaseline: "middle", textAlign: "center" });
  for (let time = Math.ceil(Math.max(early, 0) / step) * step; step > 0 && time < late; time += step) {
    context.fillStyle = token("--line");
    context.fillRect(Math.round(x(time)), AXIS - 4, 1, height);
    context.fillStyle = token("--muted");
    if (x(time) < width - 16) context.fillText(moment(time, scene.view.clock), x(time), 9);
  }
  context.rect(0, AXIS, width, height);
  context.clip();
  context.textAlign = "left";
  const first = Math.floor(scrolled / pitch);
  rows.slice(first, first + Math.ceil(height / pitch) + 1).forEach((row, offset) => {
    paintRow(context, chart, row, AXIS + (first + offset) * pitch - scrolled);
  });
}

/** @param {CanvasRenderingContext2D} context @param {Chart} chart @param {Row} row @param {number} top */
function paintRow(
  context,
  { scene, detailed, pitch, gutter, width, early, late, x },
  { label, route, from, to, calls },
  top,
) {
  const { view } = scene;
  const tone = routeColour(scene, route);
  const [middle, thickness] = detailed ? [top + pitch / 2, pitch - 6] : [top + pitch * 0.3, pitch * 0.38];
  /** @param {number} start @param {number} end @param {number} y @param {number} size @param {string} fillStyle */
  const bar = (start, end, y, size, fillStyle, globalAlpha = 1) => {
    Object.assign(context, { fillStyle, globalAlpha });
    context.fillRect(x(start), y - size / 2, Math.max(x(end) - x(start), 2), size);
  };
  if (detailed && calls[0].index === state.selection.stop) {
    Object.assign(context, { fillStyle: token("--accent"), globalAlpha: 0.1 });
    context.fillRect(0, top, width, pitch);
  }
  bar(from, to, middle, 2, tone);
  const bounds = calls.map(({ index }) => [view.open[index], view.close[index] ?? Infinity]);
  const limiting = bounds.filter(([open, close]) => open > 0 || close < Infinity);
  const windows = [...new Map(limiting.map((pair) => [String(pair), pair])).values()];
  for (const [turn, [open, close]] of windows.entries()) {
    const line = detailed ? middle : top + pitch * (0.6 + 0.11 * (turn % WINDOW_LINES));
    bar(open, close, line, detailed ? thickness : 1.5, tone, 0.22);
    for (const end of [open, close])
      if (end > early && end < late) bar(end, end, line, detailed ? thickness : 4, tone, 0.6);
  }
  for (const { index, arrival, start } of calls) {
    if (start > arrival) bar(arrival, start, middle, 4, token("--faint"));
    bar(start, start + view.service[index], middle, thickness, scene.faulty.has(index) ? token("--bad") : tone);
  }
  Object.assign(context, { fillStyle: token("--ink"), globalAlpha: 1, font: font(11.5) });
  let text = label.slice(0, 40);
  while (context.measureText(text).width > gutter - 8) text = `${text.slice(0, -2)}…`;
  context.fillText(text, 0, middle + 0.5);
}
