/** The page's state, and who is told when it changes. Values are replaced, never changed in place. */

/**
 * @typedef {object} Settings
 * @property {number | null} time seconds, used when `iterations` is null; with neither, as long as the search gains
 * @property {number | null} iterations
 * @property {number} workers
 * @property {number} seed
 * @property {string} method
 * @property {Record<string, any>} parameters
 * @property {boolean} trace whether the method reports its inner state
 * @property {LineUp | null} race the next one in the lab
 *
 * @typedef {{method: string, parameters: Record<string, any>}} Choice a method, and what differs from its defaults;
 *   `preset` and `without` are among the parameters
 * @typedef {{version: 1, entrants: Choice[], seeds: number, time: number}} LineUp
 *
 * @typedef {object} Source where the work came from
 * @property {string} filename
 * @property {Uint8Array} [data]
 * @property {Record<string, any>} [options]
 * @property {any} [title] the gallery's
 * @property {boolean} [example] it is one of ours, not the user's
 * @property {boolean} [unasked] it is the example that a first visit draws
 * @property {import("./importing/sheet.js").Opened} [sheet] it came through the import screen
 *
 * @typedef {object} Screen something that takes the drawing's place for a while
 * @property {(element: HTMLElement) => unknown} render
 * @property {string[]} [watch]
 * @property {{data: Uint8Array}} [file] the one that it is about
 * @property {string} [instead] the name of a file that is not open yet: the work is then hidden, and cannot be solved
 *
 * @typedef {object} State
 * @property {any} instance the `hormiga-instance` document, which is the instance of record
 * @property {any} view Python's description of it, for drawing
 * @property {any} result a `hormiga-result` document, or null
 * @property {Settings} settings
 * @property {Source & Record<string, any>} source
 * @property {{route: number | null, stop: number | null, stops?: number[]}} selection
 * @property {"loading" | "ready" | "solving" | "done" | "error"} status
 * @property {string | null} failure what went wrong, while the status is "error"
 * @property {number[][]} history [seconds, cost] at each improvement of the last solve
 * @property {any} progress the running solve's last report, or null
 * @property {boolean} expert whether methods, seeds, bounds and rounding are on show
 * @property {Screen | null} screen
 * @property {string | null} reading the name of the file that is being read
 */

export const MOST_SEEDS = 100;
export const NO_SELECTION = { route: null, stop: null };

/** @type {State} */
export const state = {
  instance: null,
  view: null,
  result: null,
  settings: {
    time: null,
    iterations: null,
    workers: 1,
    seed: 0,
    method: "auto",
    parameters: {},
    trace: false,
    race: null,
  },
  source: { filename: "" },
  selection: NO_SELECTION,
  status: "loading",
  failure: null,
  history: [],
  progress: null,
  expert: false,
  screen: null,
  reading: null,
};

/** @type {Set<{topics: string[], listener: (state: State) => unknown}>} */
const subscriptions = new Set();

/**
 * Listens to keys of the state, and to "open", "language" and "theme". Returns the way to stop listening.
 * @param {string} topics separated by spaces
 * @param {(state: State) => unknown} listener
 */
export function on(topics, listener) {
  const subscription = { topics: topics.split(" "), listener };
  subscriptions.add(subscription);
  return () => void subscriptions.delete(subscription);
}

/** Calls each listener of any of `changed` once. One that fails does not stop the rest. @param {...string} changed */
export function emit(...changed) {
  for (const { topics, listener } of [...subscriptions]) {
    try {
      if (topics.some((topic) => changed.includes(topic))) listener(state);
    } catch (error) {
      reportError(error);
    }
  }
}

/** @param {Partial<State>} changes */
export function set(changes) {
  const changed = Object.entries(changes).filter(([key, value]) => Reflect.get(state, key) !== value);
  Object.assign(state, changes);
  emit(...changed.map(([key]) => key));
}

/** @param {Partial<Settings>} changes */
export function configure(changes) {
  set({ settings: { ...state.settings, ...changes } });
}

/** Whether a result has routes or terms, valid or not. @param {any} result */
export function hasPlan(result) {
  return Boolean(result && (result.cost != null || result.routes?.length || result.terms?.length));
}
