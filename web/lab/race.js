/** A race: every entrant on every seed, one run at a time on one core. The plan on show is left as it is. */

import { app } from "../app.js";
import { region } from "../dom.js";
import { stem } from "../files.js";
import { inTurn } from "../shell/work.js";
import { emit, state } from "../store.js";
import { keyOf, settingOf } from "./methods.js";

/**
 * @typedef {Record<string, any>} Outcome a row of `hormiga bench`
 * @typedef {{points: number[][], outcome?: Outcome}} Run points are [seconds, cost]; no outcome yet: live
 * @typedef {import("../store.js").Choice & {runs: Run[], standing: Record<string, any> | null, best: any,
 *   fault: string | null, refused: boolean}} Entrant
 * @typedef {{instance: any, entrants: Entrant[], seeds: number[], limit: {time?: number, iterations?: number},
 *   measure: string, outcomes: Outcome[], notes: string[], done: number, running: boolean, stop: () => void}} Race
 */

/** @type {Race | null} */
let race = null;

/** The last race, while its instance is the open one. The topics "race" and "race-live" announce its progress. */
export const currentRace = () => (race?.instance === state.instance ? race : null);

/**
 * Anything else that needs the solver, or changes the instance, stops it.
 * @param {import("../store.js").LineUp} lineUp
 */
export function startRace({ entrants, seeds, time }) {
  const { iterations, seed } = state.settings;
  const name = state.view.name || stem(state);
  let stopped = false;
  /** @type {{stop: () => void} | null} */
  let job = null;
  /** @type {Race} */
  const own = {
    instance: state.instance,
    entrants: entrants.map((choice) => ({
      ...choice,
      runs: [],
      standing: null,
      best: null,
      fault: null,
      refused: false,
    })),
    seeds: Array.from({ length: seeds }, (_, offset) => seed + offset),
    limit: iterations ? { iterations } : { time },
    measure: "cost",
    outcomes: [],
    notes: [],
    done: 0,
    running: true,
    stop() {
      stopped = true;
      job?.stop();
    },
  };

  /** @param {Entrant} entrant @param {number} seed @param {{instance: any, mark: string | null}} terms */
  async function runOnce(entrant, seed, { instance, mark }) {
    const { method, parameters } = entrant;
    /** @type {Run} */
    const run = { points: [] };
    /** @param {any} result @param {number} seconds */
    const plot = (result, seconds) => result?.cost != null && extend(run.points, seconds, result[own.measure]);
    entrant.runs.push(run);
    try {
      const request = { instance, method, parameters, seed, workers: 1, ...own.limit };
      const solving = app.runtime.solve(request, ({ result, seconds }) => {
        plot(result, seconds);
        emit("race-live");
      });
      job = solving;
      const result = await solving.done;
      if (stopped || !result) return; // a run that was cut short would be unfair to count
      plot(result, result.seconds);
      await record(own, entrant, run, result, { name, mark });
    } catch (error) {
      Object.assign(entrant, { refused: true, fault: /** @type {Error} */ (error).message });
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
      const terms = await app.call("lab.terms", { instance: own.instance });
      own.measure = terms.measure;
      for (const seed of own.seeds) {
        for (const entrant of own.entrants) {
          if (!stopped && !entrant.refused) await runOnce(entrant, seed, terms);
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

/**
 * @param {Race} race @param {Entrant} entrant @param {Run} run @param {any} result
 * @param {{name: string, mark: string | null}} instance its name, and the mark of its best-known value
 */
async function record(race, entrant, run, result, { name, mark }) {
  const { routes, front, terms, unvisited, ...figures } = result;
  const { time, iterations } = race.limit;
  const asked = { instance: name, parameters: settingOf(entrant), time_limit: time, iteration_limit: iterations };
  const scored = await app.call("lab.score", { earlier: race.outcomes, result: { ...figures, ...asked }, mark });
  run.outcome = scored.outcome;
  race.outcomes.push(scored.outcome);
  race.notes = scored.notes;
  entrant.fault ??= scored.outcome.message;
  if (scored.leads) entrant.best = result;
  for (const one of race.entrants)
    one.standing = scored.standings.find((/** @type {any} */ { name }) => name === keyOf(one));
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
