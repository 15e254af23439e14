/** A solve, from the button to its result. */

import { runtime } from "../runtime/index.js";
import { hasPlan, NO_SELECTION, set, state } from "../store.js";
import { opened } from "./opening.js";
import { idle, inTurn, remember, selectionIn } from "./work.js";

/** @type {ReturnType<typeof runtime.solve> | null} */
let job = null;
/** Ends the latest solve, whether it is running or still waiting for its turn. */
let halt = () => {};

export const currentJob = () => job;
export const stop = () => halt();

/**
 * Solves with the settings, and resolves when the solve has ended. A failure goes to the status.
 * @param {Record<string, any>} [overrides] options of `runtime.solve`; `start: true` goes on from the plan on show
 */
export async function solve(overrides = {}) {
  let stopped = false;
  const end = () => {
    stopped = true;
    job?.stop();
  };
  halt = end;
  await opened();
  await inTurn(() => (stopped || !state.instance || state.screen?.instead ? undefined : search(overrides)), end);
}

/** @param {Record<string, any>} overrides */
async function search({ start, ...overrides }) {
  const { time, iterations, race: _, ...settings } = { ...state.settings, ...overrides };
  const limit = iterations && !overrides.time ? { iterations } : { time, open_ended: true };
  const from = start === true ? (hasPlan(state.result) ? state.result : undefined) : start;
  const before = state.result;

  /** @param {any} result @param {number} seconds @param {boolean} [last] */
  function shown(result, seconds, last = false) {
    if (!result || result === state.result || !(last || hasPlan(result))) return {};
    if (state.result === before) remember();
    const isNew = result.cost != null && (last || result.cost !== state.history.at(-1)?.[1]);
    const history = isNew ? [...state.history, [seconds, result.cost]] : state.history;
    return { result, history, selection: selectionIn(result) };
  }

  try {
    job = runtime.solve({ instance: state.instance, ...settings, ...limit, start: from }, (progress) =>
      set({ progress, ...shown(progress.result, progress.seconds) }),
    );
    set({ status: "solving", screen: null, failure: null, history: [], progress: null, selection: NO_SELECTION });
    const result = await job.done;
    job = null;
    const ending = result ? { status: /** @type {const} */ ("done") } : idle();
    set({ ...shown(result && { ...result }, result?.seconds, true), progress: null, ...ending });
  } catch (error) {
    job = null;
    set({ status: "error", failure: /** @type {Error} */ (error).message, progress: null });
  }
}
