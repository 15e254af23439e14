/** Line charts, drawn by uPlot in the page's colours. */

import uPlot from "uplot";
import { h } from "./dom.js";
import { number } from "./i18n.js";
import { colour, font, token } from "./theme.js";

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
    const legend = frame.querySelector(".u-legend")?.offsetHeight || 26;
    return { width: Math.max(frame.clientWidth, 100), height: Math.max(frame.clientHeight - legend, 80) };
  }

  /** @param {Series[]} lines */
  function update(lines) {
    const look = JSON.stringify([token("--ink"), lines.map((line) => [line.label, line.colour])]);
    if (plot && look === drawnAs) return plot.setData(aligned(lines));
    drawnAs = look;
    plot?.destroy();
    plot = new uPlot({ ...size(), ...appearance(lines, xLabel, yLabel) }, aligned(lines), frame);
    plot.ctx.canvas.setAttribute("role", "img");
    plot.ctx.canvas.setAttribute("aria-label", `${yLabel} / ${xLabel}`);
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

/** @param {Series[]} lines @param {string} xLabel @param {string} yLabel */
function appearance(lines, xLabel, yLabel) {
  /** @type {uPlot.Axis} */
  const axis = {
    stroke: token("--muted"),
    font: font(11),
    labelFont: font(11, 600),
    labelSize: 16,
    grid: { stroke: token("--line"), width: 1 },
    ticks: { show: false },
    values: (_, splits) => splits.map((split) => number(split)),
  };
  /** @type {uPlot.Series.Value} */
  const value = (_, amount) => number(amount);
  /** @type {uPlot.Axis.Size} */
  const widest = (_, labels) => 16 + 7 * Math.max(3, ...(labels ?? []).map((label) => label.length));
  return {
    scales: { x: { time: false } },
    cursor: { y: false },
    axes: [
      { ...axis, size: 24, label: xLabel },
      { ...axis, size: widest, label: yLabel },
    ],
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
