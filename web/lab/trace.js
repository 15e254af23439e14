/** What the method has told of its inner state during the last solve. The topic "trace" announces news. */

import { app } from "../app.js";
import { emit, on, state } from "../store.js";

/**
 * @typedef {object} Trace
 * @property {Record<string, number | null>} [series] figures of this iteration
 * @property {Record<string, string>} [labels] of the series
 * @property {string[]} [apart] series in a unit of their own
 * @property {number[][]} [current] the routes that the method is working on
 * @property {number[][]} [pheromone_edges] [from, to, level from 0 to 1], strongest first
 * @property {number[][]} [pheromone_grid] levels from 0 to 1, by course and term
 * @property {Array<{title: string, columns: string[], rows: any[][]}>} [tables]
 */

/** A long history is thinned to half of this. */
const MOST_SAMPLES = 2000;

/** @type {{latest: Trace | null, samples: Array<{iteration: number, series: Record<string, number | null>}>}} */
export const seen = { latest: null, samples: [] };

export function followTrace() {
  /** @type {typeof app.job} */
  let followed = null;
  on("status", () => {
    if (followed === app.job) return;
    if (app.job) forget();
    else if (state.status === "done") note(followed?.trace, state.result.iterations);
    followed = app.job;
  });
  on("progress", ({ progress }) => progress && note(progress.trace, progress.iterations));
  on("instance", forget);
  on("settings", ({ settings }) => {
    app.job?.setTrace(settings.trace);
    if (!settings.trace) forget();
  });
}

function forget() {
  if (!seen.latest) return;
  Object.assign(seen, { latest: null, samples: [] });
  emit("trace");
}

/** @param {Trace | null | undefined} trace @param {number} iteration */
function note(trace, iteration) {
  if (!trace || trace === seen.latest || !Object.keys(trace).length || !state.settings.trace) return;
  seen.latest = trace;
  if (seen.samples.at(-1)?.iteration === iteration) seen.samples.pop();
  if (seen.samples.length >= MOST_SAMPLES) seen.samples = seen.samples.filter((_, at) => at % 2 === 0);
  if (trace.series) seen.samples.push({ iteration, series: trace.series });
  emit("trace");
}
