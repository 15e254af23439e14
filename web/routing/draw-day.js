/** The timeline's drawing: a row for each route or, when one is selected, for each of its stops and reloads. */

import { t } from "../i18n.js";
import { state } from "../store.js";
import { font, token } from "../theme.js";
import { routeColour } from "./draw-routes.js";
import { capacityOf, loadsOf, placeName, routeName, stopValue, timeOf, windowsOf } from "./labels.js";
import { clamp, extent, roundDown } from "./plane.js";

/**
 * @typedef {import("./scene.js").Visit} Visit
 * @typedef {{label: string, route: number, from: number, to: number, calls: Visit[]}} Row
 * @typedef {ReturnType<typeof arrange>} Chart
 */

export const AXIS = 22;
const CLOCK_STEPS = [1, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440];
/** In a route's row, the different windows take turns on this many lines. */
const WINDOW_LINES = 3;

/** Whether the load goes up as well as down, and so is worth a curve. @param {any} view */
export function loadVaries(view) {
  return (
    ["collections", "shipments", "reloads"].some((feature) => view.features.includes(feature)) &&
    loadsOf(view).length > 0
  );
}

/** @param {import("./scene.js").Scene} scene @param {number} width @param {number} height */
export function arrange(scene, width, height) {
  const { view, routes } = scene;
  const chosen = state.selection.route ?? -1;
  const detailed = chosen in routes;
  const shown = detailed ? [routes[chosen]] : routes;
  /** @param {Visit} call @param {number} at @param {Visit[]} calls @returns {Row} */
  const stopRow = (call, at, calls) => ({
    label: call.reload ? t("Reload", "Recarga") : `${call.position + 1}. ${placeName(view, call.index)}`,
    from: calls[at - 1]?.departure ?? routes[chosen].departure,
    to: at === calls.length - 1 ? routes[chosen].finish : call.start,
    ...{ route: chosen, calls: [call] },
  });
  /** @param {any} listed @param {number} route @returns {Row} */
  const routeRow = (listed, route) => ({
    ...{ label: routeName(view, listed, route), route, calls: scene.calls[route] },
    ...{ from: listed.departure, to: listed.finish },
  });
  const rows = detailed ? scene.calls[chosen].map(stopRow) : routes.map(routeRow);
  const [first, last] = extent(shown.flatMap(({ departure, finish }) => [departure, finish]));
  const slack = 0.03 * (last - first) || 1;
  const [early, late] = [first - slack, last + slack];
  const longest = rows.reduce((most, { label }) => Math.max(most, label.length), 0);
  const gutter = clamp(7 * longest + 10, 64, clamp(width / 4, 100, 170));
  const x = (/** @type {number} */ time) =>
    gutter + ((clamp(time, early, late) - early) / (late - early)) * (width - gutter);
  const pitch = clamp(Math.floor((height - AXIS) / rows.length), detailed ? 16 : 19, detailed ? 36 : 44);
  return { scene, rows, detailed, width, height, early, late, gutter, pitch, x };
}

/** @param {CanvasRenderingContext2D} context @param {Chart} chart @param {number} scrolled @param {Row | null} lit where a stop would be dropped */
export function paint(context, chart, scrolled, lit) {
  const { rows, pitch, width, height, early, late, gutter, x, scene } = chart;
  const [least, minute] = [((late - early) * 64) / (width - gutter), scene.view.hour / 60];
  const steps = scene.view.clock ? CLOCK_STEPS.map((minutes) => minutes * minute) : [];
  const step = steps.find((span) => span >= least) ?? roundDown(2.5 * least);
  Object.assign(context, { font: font(11), textBaseline: "middle", textAlign: "center" });
  for (let time = Math.ceil(Math.max(early, 0) / step) * step; step > 0 && time < late; time += step) {
    context.fillStyle = token("--line");
    context.fillRect(Math.round(x(time)), AXIS - 4, 1, height);
    context.fillStyle = token("--muted");
    if (x(time) < width - 16) context.fillText(timeOf(scene.view, time), x(time), 9);
  }
  context.rect(0, AXIS, width, height);
  context.clip();
  context.textAlign = "left";
  const first = Math.floor(scrolled / pitch);
  rows.slice(first, first + Math.ceil(height / pitch) + 1).forEach((row, offset) => {
    const top = AXIS + (first + offset) * pitch - scrolled;
    if (row.label === lit?.label || (chart.detailed && row.calls[0].index === state.selection.stop)) {
      Object.assign(context, { fillStyle: token("--accent"), globalAlpha: 0.1 });
      context.fillRect(0, top, width, pitch);
    }
    paintRow(context, chart, row, top);
  });
}

/** @param {CanvasRenderingContext2D} context @param {Chart} chart @param {Row} row @param {number} top */
function paintRow(context, chart, { label, route, from, to, calls }, top) {
  const { scene, detailed, pitch, gutter, early, late, x } = chart;
  const [view, listed, tone] = [scene.view, scene.routes[route], routeColour(scene, route)];
  const [middle, thickness] = detailed ? [top + pitch / 2, pitch - 6] : [top + pitch * 0.3, pitch * 0.38];
  /** @param {number} start @param {number} end @param {number} y @param {number} size @param {string} fillStyle */
  const bar = (start, end, y, size, fillStyle, globalAlpha = 1) => {
    Object.assign(context, { fillStyle, globalAlpha });
    context.fillRect(x(start), y - size / 2, Math.max(x(end) - x(start) - 0.5, 2), size);
  };
  const { open, close } = view.fleet[listed.vehicle];
  if (open > early) bar(early, open, top + pitch / 2, pitch, token("--line"), 0.6);
  if ((close ?? late) < late) bar(close, late, top + pitch / 2, pitch, token("--line"), 0.6);
  bar(from, to, middle, 2, tone);

  const stops = calls.filter(({ reload }) => !reload);
  const curve = !detailed && loadVaries(view);
  const windows = new Map(stops.flatMap(({ index }) => windowsOf(view, index)).map((pair) => [String(pair), pair]));
  for (const [turn, [opens, closes]] of curve ? [] : [...windows.values()].entries()) {
    const line = detailed ? middle : top + pitch * (0.6 + 0.11 * (turn % WINDOW_LINES));
    if (opens < late && (closes ?? late) > early)
      bar(opens, closes ?? late, line, detailed ? thickness : 1.5, tone, 0.22);
    for (const end of [opens, closes ?? late]) {
      if (end > early && end < late) bar(end, end, line, detailed ? thickness : 4, tone, 0.6);
    }
  }
  if (curve) {
    const steps = [{ departure: from, on_board: listed.on_board }, ...calls];
    const shares = fullness(scene, listed);
    for (const [at, { departure, on_board = [] }] of steps.entries()) {
      const size = shares(on_board) * pitch * 0.36;
      bar(departure, steps[at + 1]?.departure ?? to, top + pitch * 0.92 - size / 2, size, tone, 0.22);
    }
  }
  for (const { index, arrival, start, departure, reload } of calls) {
    if (start > arrival) bar(arrival, start, middle, 4, token("--faint"));
    const serving = stopValue(view, "setup", index) ? Math.max(start, departure - view.service[index]) : start;
    if (serving > start) bar(start, serving, middle, thickness, tone, 0.5);
    bar(
      serving,
      departure,
      middle,
      thickness,
      reload ? token("--ink") : scene.faulty.has(index) ? token("--bad") : tone,
    );
  }
  for (const { start, duration, on_duty } of listed.breaks ?? []) {
    if (!on_duty || start < from - 1e-6 || start >= to) continue;
    bar(start, start + duration, middle, thickness, token("--muted"));
    context.fillStyle = token("--surface");
    context.fillRect(x(start) + 1, middle - thickness / 2 + 1, x(start + duration) - x(start) - 2.5, thickness - 2);
  }
  Object.assign(context, { fillStyle: token("--ink"), globalAlpha: 1, font: font(11.5) });
  let text = label.slice(0, 40);
  while (context.measureText(text).width > gutter - 8) text = `${text.slice(0, -2)}…`;
  context.fillText(text, 0, middle + 0.5);
}

/** How full a route's vehicle is with some amounts, from 0 to 1. @param {import("./scene.js").Scene} scene @param {any} route */
function fullness({ view }, { vehicle, peak = [] }) {
  const limits = [...view.loads.keys()].map((load) => Math.max(capacityOf(view, vehicle, load) ?? 0, peak[load]));
  return (/** @type {number[]} */ amounts) => Math.max(0, ...amounts.map((amount, load) => amount / limits[load] || 0));
}
