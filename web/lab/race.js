/** A race: every entrant on every seed, one run at a time on one core. The plan on show is left as it is. */

import { app } from "../app.js";
import { region } from "../dom.js";
import { inTurn } from "../shell/work.js";
import { emit, state } from "../store.js";
import { nameOf, settingOf } from "./methods.js";

/**
 * @typedef {import("./methods.js").Choice} Choice
 * @typedef {{points: number[][], outcome?: Record<string, any>}} Run points are [seconds, cost]; no outcome yet: live
 * @typedef {Choice & {runs: Run[], summary: Record<string, any> | null, best: any, refusal: string | null}} Entrant
 * @typedef {{instance: any, entrants: Entrant[], seeds: number[], limit: {time?: number, iterations?: number},
 *   measure: string, done: number, running: boolean, stop: () => void}} Race
 */

/** Who runs in the next race, by kind of problem. The topic "line-up" announces changes. */
export const lineUp = { seeds: 3, choices: /** @type {Record<string, Choice[]>} */ ({ routing: [], curriculum: [] }) };

/** With no limit in the settings, since a race needs the same one for all. */
export const RACE_SECONDS = 10;

/** @type {Race | null} */
let race = null;

/** The last race, while its instance is the open one. The topics "race" and "race-live" announce its progress. */
export const currentRace = () => (race?.instance === state.instance ? race : null);

/** @param {Choice[]} choices */
export function setLineUp(choices) {
  lineUp.choices[state.view.kind] = [...new Map(choices.map((choice) => [nameOf(choice), choice])).values()];
  emit("line-up");
}

/** Runs the line-up. Anything else that needs the solver, or changes the instance, stops it. */
export function startRace() {
  const { time, iterations, seed } = state.settings;
  let stopped = false;
  /** @type {{stop: () => void} | null} */
  let job = null;
  /** @type {Race} */
  const own = {
    instance: state.instance,
    entrants: lineUp.choices[state.view.kind].map((choice) => ({
      ...choice,
      runs: [],
      summary: null,
      best: null,
      refusal: null,
    })),
    seeds: Array.from({ length: lineUp.seeds }, (_, offset) => seed + offset),
    limit: iterations ? { iterations } : { time: time ?? RACE_SECONDS },
    measure: "cost",
    done: 0,
    running: true,
    stop() {
      stopped = true;
      job?.stop();
    },
  };

  /** @param {Entrant} entrant @param {number} seed @param {string | null} mark of the best-known value */
  async function runOnce(entrant, seed, mark) {
    const { method, parameters } = entrant;
    /** @type {Run} */
    const run = { points: [] };
    /** @param {any} result @param {number} seconds */
    const plot = (result, seconds) => result?.cost != null && extend(run.points, seconds, result[own.measure]);
    entrant.runs.push(run);
    try {
      const request = { instance: own.instance, method, parameters, seed, workers: 1, ...own.limit };
      const solving = app.runtime.solve(request, ({ result, seconds }) => {
        plot(result, seconds);
        emit("race-live");
      });
      job = solving;
      const result = await solving.done;
      if (stopped || !result) return; // a run that was cut short would be unfair to count
      plot(result, result.seconds);
      await record(entrant, run, result, mark);
    } catch (error) {
      entrant.refusal = /** @type {Error} */ (error).message;
    } finally {
      entrant.runs = entrant.runs.filter(({ outcome }) => outcome);
    }
  }

  async function runAll() {
    race = own;
    emit("race", "line-up", "slots");
    app.showTab("race");
    region("dock").scrollIntoView({ block: "nearest" }); // on a phone it lies below the fold
    try {
      const { measure, mark } = await app.call("lab.terms", { instance: own.instance });
      own.measure = measure;
      for (const seed of own.seeds) {
        for (const entrant of own.entrants) {
          if (!stopped && !entrant.refusal) await runOnce(entrant, seed, mark);
          if (stopped) return;
          own.done += 1;
          emit("race");
        }
      }
    } finally {
      own.running = false;
      emit("race", "line-up");
    }
  }

  return inTurn(runAll, own.stop);
}

/** Adds a point to a curve; a level stretch keeps only its ends. @param {number[][]} points @param {number} x @param {number} y */
function extend(points, x, y) {
  const level = points.length > 1 && points.slice(-2).every((point) => point[1] === y);
  if (level || (points.at(-1)?.[0] ?? -1) >= x) points.pop();
  points.push([x, y]);
}

/** @param {Entrant} entrant @param {Run} run @param {any} result @param {string | null} mark */
async function record(entrant, run, result, mark) {
  const { routes, front, terms, unvisited, ...figures } = result;
  const earlier = entrant.runs.flatMap(({ outcome }) => outcome ?? []);
  const { outcome, summary, leads } = await app.call("lab.score", { earlier, result: figures, mark });
  run.outcome = outcome;
  entrant.summary = summary;
  if (leads) entrant.best = result;
}

/** The race as a CSV file: a row per entrant, or per run. @param {Race} race @param {boolean} everyRun @param {string} instance */
export function raceTable({ entrants, limit }, everyRun, instance) {
  const common = { instance, time_limit: limit.time, iteration_limit: limit.iterations };
  const groups = entrants.map((entrant) =>
    entrant.runs.flatMap(({ outcome }) => (outcome ? { ...outcome, ...common, parameters: settingOf(entrant) } : [])),
  );
  return app.call("lab.table", { entrants: groups.filter((runs) => runs.length), every_run: everyRun });
}

/** The mean of step curves, from the moment at which all have a value. @param {number[][][]} curves */
export function meanCurve(curves) {
  const steps = curves.flatMap((points, curve) => points.map(([x, y]) => ({ x, y, curve })));
  /** @type {Map<number, number>} */
  const held = new Map();
  /** @type {number[][]} */
  const mean = [];
  for (const { x, y, curve } of steps.sort((a, b) => a.x - b.x)) {
    held.set(curve, y);
    if (held.size === curves.length) extend(mean, x, [...held.values()].reduce((a, b) => a + b) / held.size);
  }
  return mean;
}
