/** Everything that changes the instance or the plan. Changes take turns, pass through Python, and can be undone. */

import { runtime } from "../runtime/index.js";
import { emit, hasPlan, NO_SELECTION, set, state } from "../store.js";
import { report } from "./notices.js";
import { slots } from "./slots.js";

/** @typedef {Pick<import("../store.js").State, "instance" | "view" | "result" | "source" | "history">} Snapshot */

const UNDO_STEPS = { most: 50, least: 5 };
/** Large instances keep fewer steps, so that these hold about this many numbers between them. */
const UNDO_NUMBERS = 10_000_000;
const NUMBERS_PER_PLACE = 50;

/** @type {Snapshot[]} */
const past = [];
/** @type {Snapshot[]} */
const future = [];
/** @type {Promise<unknown>} */
let queue = Promise.resolve();
/** Ends the running solve, which holds the turn. @type {(() => void) | null} */
let interrupt = null;

/**
 * Runs `change` once those before it have ended. A solve passes `onInterrupt`, and gives way to the next change.
 * @template T
 * @param {() => T | Promise<T>} change
 * @param {() => void} [onInterrupt]
 * @returns {Promise<T>}
 */
export function inTurn(change, onInterrupt) {
  interrupt?.();
  interrupt = onInterrupt ?? null;
  const turn = queue.then(change);
  queue = turn.catch(() => {});
  return turn;
}

/** @returns {Snapshot} */
function snapshot() {
  const { instance, view, result, source, history } = state;
  return { instance, view, result, source, history };
}

/** Marks the present as a step to which Undo returns. */
export function remember() {
  if (!state.instance) return;
  past.push(snapshot());
  const places = state.instance.places?.length ?? 0;
  const numbers = places * (NUMBERS_PER_PLACE + (state.instance.distances ? 2 * places : 0));
  const steps = Math.min(Math.max(UNDO_NUMBERS / numbers, UNDO_STEPS.least), UNDO_STEPS.most);
  while (past.length > steps) past.shift();
  future.length = 0;
}

export const canUndo = () => past.length > 0;
export const canRedo = () => future.length > 0;
export const undo = () => inTurn(() => travel(past, future));
export const redo = () => inTurn(() => travel(future, past));

/** @param {Snapshot[]} from @param {Snapshot[]} to */
function travel(from, to) {
  const step = from.pop();
  if (!step) return;
  to.push(snapshot());
  set({ ...step, selection: NO_SELECTION, ...idle() });
}

/** The status of a page that is waiting for its user. @returns {Partial<import("../store.js").State>} */
export function idle() {
  return { status: "ready", failure: null };
}

/**
 * Starts new work. With a `view` it is drawn at once, and its plan is checked when Python is up.
 * Unless it is `trusted`, as this browser's own saved work is, a plan loses its claim to be optimal.
 * @param {{instance: any, view?: any, result?: any, settings?: Partial<import("../store.js").Settings>,
 *   source?: import("../store.js").State["source"], history?: number[][], trusted?: boolean,
 *   screen?: import("../store.js").Screen | null}} work
 */
export function load({
  instance,
  view,
  result = null,
  settings,
  source,
  history = [],
  trusted = false,
  screen = null,
}) {
  return inTurn(async () => {
    const checked = !view;
    if (!view) {
      ({ view } = await runtime.call("problems.describe", { instance }));
      result = await verified(instance, result, trusted);
    }
    past.length = future.length = 0;
    const method = state.view && state.view.kind !== view.kind ? { method: "auto", parameters: {}, race: null } : {};
    set({
      ...{ instance, view, result, history, source: source ?? { filename: "" }, selection: NO_SELECTION },
      screen,
      settings: { ...state.settings, ...method, ...settings },
      ...idle(),
    });
    emit("open");
    if (!checked && result) verifyLater(instance, result, trusted);
  });
}

/** @param {any} instance @param {any} result @param {boolean} trusted */
async function verified(instance, result, trusted) {
  if (hasPlan(result)) return runtime.call("plans.check", { instance, plan: result, trusted });
  return trusted ? result : null;
}

/** @param {any} instance @param {any} result @param {boolean} trusted */
async function verifyLater(instance, result, trusted) {
  const isShown = () => state.instance === instance && state.result === result;
  try {
    const checked = await verified(instance, result, trusted);
    if (isShown()) set({ result: checked });
  } catch (error) {
    if (!isRefusal(error) || !isShown()) return;
    set({ result: null });
    report(error);
  }
}

/** Whether Python turned the input down, as opposed to failing. @param {any} error */
export function isRefusal(error) {
  return error?.kind === "input";
}

/**
 * Changes the instance; rejects, changing nothing, if Python refuses it. The plan is checked against the new
 * instance, unless `plan` replaces it (null drops it).
 * @param {((draft: any) => unknown) | object} change mutates a copy of the instance, or is the new instance
 * @param {{plan?: any}} [options]
 */
export function edit(change, { plan } = {}) {
  return inTurn(async () => {
    const instance = typeof change === "function" ? structuredClone(state.instance) : change;
    if (typeof change === "function") change(instance);
    const { view } = await runtime.call("problems.describe", { instance });
    await commit(instance, view, plan);
  });
}

/** Changes the rules as the command line's options would. @param {Record<string, unknown>} options */
export function applyOptions(options) {
  return inTurn(async () => {
    const { instance, view } = await runtime.call("problems.configure", { instance: state.instance, options });
    await commit(instance, view, undefined);
  });
}

/** The instance as the areas complete it. @param {any} instance */
export async function refined(instance) {
  let done = instance;
  for (const refine of slots.refinements) done = await refine(done);
  return done;
}

/** @param {any} draft @param {any} itsView @param {any} plan */
export async function commit(draft, itsView, plan) {
  const instance = await refined(draft);
  const view = instance === draft ? itsView : (await runtime.call("problems.describe", { instance })).view;
  let result = null;
  if (plan) result = await runtime.call("plans.check", { instance, plan });
  else if (plan === undefined && hasPlan(state.result)) {
    const { routes, terms } = state.result;
    // A plan that names a place or a vehicle that is gone is dropped; Undo brings it back.
    result = await runtime.call("plans.check", { instance, plan: { routes, terms } }).catch((error) => {
      if (!isRefusal(error)) throw error;
      return null;
    });
  }
  remember();
  const selection = view.size === state.view.size ? selectionIn(result) : NO_SELECTION;
  set({ instance, view, result, history: [], selection, ...idle() });
}

/** Replaces the plan with the checker's account of `plan`. @param {any} plan `{routes}` or `{terms}` */
export function setPlan(plan) {
  return inTurn(async () => {
    const result = await runtime.call("plans.check", { instance: state.instance, plan });
    remember();
    set({ result, history: [], selection: selectionIn(result), ...idle() });
  });
}

/** The selection, less a route that the new result lacks. @param {any} result */
export function selectionIn(result) {
  const { route, stop } = state.selection;
  return route === null || result?.routes?.[route] ? state.selection : { route: null, stop };
}
