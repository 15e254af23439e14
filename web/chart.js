/** Charts, drawn by uPlot in the page's colours. */

import uPlot from "uplot";
import { h } from "./dom.js";
import { number } from "./i18n.js";
import { colour, font, token } from "./theme.js";

const PICKING_REACH = 24;

/** @typedef {{label: string, points: number[][], colour?: string}} Series points are [x, y], by rising x */

/**
 * A chart that fills `host`, or is 180 pixels high where the host has no height of its own.
 * Each value holds until the next, as a best cost does.
 * @param {HTMLElement} host
 * @param {{series: Series[], xLabel?: string, yLabel?: string}} options
 */
export function lineChart(host, { series, xLabel = "", yLabel = "" }) {
  const frame = host.appendChild(h("div.chart"));
  /** @type {uPlot | null} */
  let plot = null;
  let drawnAs = "";

  function size() {
    const legend = frame.querySelector("table")?.offsetHeight ?? 0;
    return { width: Math.max(frame.clientWidth, 100), height: Math.max(frame.clientHeight - legend, 80) };
  }

  /** @param {Series[]} lines */
  function update(lines) {
    const look = JSON.stringify([token("--ink"), lines.map((line) => [line.label, line.colour])]);
    if (plot && look === drawnAs) return plot.setData(aligned(lines));
    drawnAs = look;
    plot?.destroy();
    plot = new uPlot({ ...size(), ...appearance(lines, xLabel, yLabel) }, aligned(lines), frame);
    describe(plot, `${yLabel} / ${xLabel}`);
    plot.setSize(size());
  }

  const observer = new ResizeObserver(() => plot?.setSize(size()));
  observer.observe(frame);
  update(series);
  return {
    update,
    destroy() {
      observer.disconnect();
      plot?.destroy();
      frame.remove();
    },
  };
}

/** @param {Series[]} lines @returns {uPlot.AlignedData} */
function aligned(lines) {
  const tables = lines.map(({ points }) => [points.map(([x]) => x), points.map(([, y]) => y)]);
  return tables.length ? uPlot.join(/** @type {uPlot.AlignedData[]} */ (tables)) : [[]];
}

/** @param {string} [xLabel] @param {string} [yLabel] @returns {uPlot.Axis[]} */
function axes(xLabel, yLabel) {
  /** @type {uPlot.Axis} */
  const axis = {
    stroke: token("--muted"),
    font: font(11),
    labelFont: font(11, 600),
    labelSize: 16,
    grid: { stroke: token("--line"), width: 1 },
    ticks: { show: false },
    values: (_, splits) => splits.map((split) => number(split, 4)),
  };
  /** @type {uPlot.Axis.Size} */
  const widest = (_, labels) => 16 + 7 * Math.max(3, ...(labels ?? []).map((label) => label.length));
  return [
    { ...axis, size: 24, label: xLabel },
    { ...axis, size: widest, space: 24, label: yLabel },
  ];
}

/** @param {Series[]} lines @param {string} xLabel @param {string} yLabel */
function appearance(lines, xLabel, yLabel) {
  /** @type {uPlot.Series.Value} */
  const value = (_, amount) => number(amount);
  return {
    scales: { x: { time: false } },
    cursor: { y: false },
    legend: { show: lines.length > 1 },
    axes: axes(xLabel, yLabel),
    series: [
      { label: xLabel, value },
      ...lines.map((line, index) => ({
        label: line.label,
        stroke: line.colour ?? colour(index),
        width: 2,
        spanGaps: true,
        paths: uPlot.paths.stepped?.({ align: 1 }),
        points: { show: false },
        value,
      })),
    ],
  };
}

/**
 * Points to pick from, in a chart that fills `host`. Returns how to remove it.
 * @param {HTMLElement} host
 * @param {{points: number[][], picked: number, label: string, onpick: (index: number) => unknown}} options
 */
export function scatterChart(host, { points, picked, label, onpick }) {
  const frame = host.appendChild(h("div.chart"));
  const size = () => ({ width: Math.max(frame.clientWidth, 100), height: Math.max(frame.clientHeight, 80) });
  const [x, y] = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]).sort((a, b) => a - b);
    const [low, high] = [values[0], values[values.length - 1]];
    const slack = (high - low) / (axis ? 7 : 16) || 1;
    return { time: false, range: /** @type {[number, number]} */ ([low - slack, high + slack]) };
  });
  /** @param {uPlot} chart @param {number[]} point @param {boolean} [onCanvas] */
  const spot = (chart, point, onCanvas) =>
    ["x", "y"].map((scale, axis) => chart.valToPos(point[axis], scale, onCanvas));

  /** @param {uPlot} chart */
  function draw(chart) {
    const { ctx: context } = chart;
    for (const index of [...points.keys(), picked].filter((known) => known >= 0)) {
      const [left, top] = spot(chart, points[index], true);
      context.fillStyle = index === picked ? token("--accent") : colour(0);
      Object.assign(context, {
        strokeStyle: token(index === picked ? "--ink" : "--surface"),
        lineWidth: 1.5 * uPlot.pxRatio,
      });
      context.beginPath();
      context.arc(left, top, (index === picked ? 7 : 5) * uPlot.pxRatio, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    }
  }

  /** The point by the pointer, or -1. @param {MouseEvent} event */
  function nearest({ offsetX, offsetY }) {
    const gaps = points
      .map((point) => spot(plot, point))
      .map(([left, top]) => Math.hypot(left - offsetX, top - offsetY));
    return gaps.indexOf(gaps.reduce((least, gap) => Math.min(least, gap), PICKING_REACH));
  }

  const look = {
    scales: { x, y },
    axes: axes(),
    legend: { show: false },
    cursor: { show: false },
    hooks: { draw: [draw] },
  };
  const plot = new uPlot(
    { ...size(), ...look, series: [{}, { paths: () => null, points: { show: false } }] },
    [x.range, y.range],
    frame,
  );
  describe(plot, label);
  plot.over.addEventListener("click", (event) => nearest(event) >= 0 && onpick(nearest(event)));
  plot.over.addEventListener("mousemove", (event) => {
    plot.over.style.cursor = nearest(event) >= 0 ? "pointer" : "";
  });
  const observer = new ResizeObserver(() => plot.setSize(size()));
  observer.observe(frame);
  return () => {
    observer.disconnect();
    plot.destroy();
  };
}

/** @param {uPlot} plot @param {string} label */
function describe({ ctx: { canvas } }, label) {
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", label);
}
