/** The places where areas plug in, and the rule by which what they put there is drawn again. */

import { h } from "../dom.js";
import { emit, on, state } from "../store.js";

/**
 * @typedef {import("../store.js").State} State
 * @typedef {{order?: number, when?: (state: State) => unknown}} Placed lower orders come first; the default is 50
 * @typedef {Placed & {watch?: string[], render: (element: HTMLElement) => unknown}} Panel `render` gets an emptied
 *   element when it is shown, and when the language or a watched key changes; it may return a clean-up function
 * @typedef {Panel & {id: string, label: () => string, place?: "side" | "dock", tall?: boolean}} Tab
 * @typedef {{label: string, value: string, unit?: string, hint?: string}} Figure
 * @typedef {Panel & {kind: string, png?: () => HTMLCanvasElement, figures?: (state: State) => Figure[],
 *   summary?: (state: State) => string}} Stage
 * @typedef {Placed & {id: string, label: () => string, run: () => unknown, icon?: string, kind?: string}} Action
 * @typedef {Action & {pressed?: () => boolean, place?: "stage" | "header"}} Tool
 * @typedef {Placed & {title: () => string, render: (element: HTMLElement, close: () => void) => unknown}} Shelf
 * @typedef {import("./opening.js").OpenedFile} OpenedFile
 */

export const slots = {
  stages: /** @type {Stage[]} */ ([]),
  tabs: /** @type {Tab[]} */ ([]),
  solveOptions: /** @type {Panel[]} */ ([]),
  questions: /** @type {Panel[]} */ ([]),
  outcomes: /** @type {Panel[]} */ ([]),
  runControls: /** @type {Panel[]} */ ([]),
  tools: /** @type {Tool[]} */ ([]),
  exports: /** @type {Action[]} */ ([]),
  openActions: /** @type {Action[]} */ ([]),
  shelves: /** @type {Shelf[]} */ ([]),
  figures: /** @type {Array<(state: State) => Figure | null>} */ ([]),
  fileHooks: /** @type {Array<(file: File) => unknown>} */ ([]),
  refinements: /** @type {Array<(instance: any) => Promise<any>>} */ ([]),
  openHooks: /** @type {Array<(file: OpenedFile) => unknown>} */ ([]),
  openRescues: /** @type {Array<(file: OpenedFile, error: any) => unknown>} */ ([]),
  addressSteps: /** @type {Array<(step: import("../importing/sheet.js").AddressStep) => unknown>} */ ([]),
  startups: /** @type {Array<() => unknown>} */ ([]),
};

/** The topics on which a `when` may change its mind. */
export const CONDITIONS = "slots instance view result settings source selection status history language expert";

/** While solving, panels are drawn at most this often, in milliseconds. */
const LIVE_INTERVAL = 300;

/** @template T @param {T[]} slot @returns {(entry: T) => void} */
export function adder(slot) {
  return (entry) => {
    slot.push(entry);
    emit("slots");
  };
}

/** The entries that apply now, in order. @template {Placed} T @param {T[]} slot */
export function active(slot) {
  const applies = (/** @type {T} */ entry) => !entry.when || (state.view && entry.when(state));
  return slot.filter(applies).sort((a, b) => (a.order ?? 50) - (b.order ?? 50));
}

export function currentStage() {
  return slots.stages.find((stage) => stage.kind === state.view?.kind);
}

/**
 * Keeps a panel drawn in `element` until the returned function is called. A redraw keeps the focus and the scroll,
 * and waits while the user is pressing or typing in the panel.
 * @param {HTMLElement} element @param {Panel} panel
 */
export function mount(element, panel) {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  /** @type {unknown} */
  let cleanUp;
  let [stale, pressing, typing, drawnAt, timer] = [false, false, false, 0, 0];

  function draw() {
    if (!stale || pressing || typing || listening.signal.aborted) return;
    if (panel.when && !(state.view && panel.when(state))) return;
    [stale, drawnAt] = [false, performance.now()];
    const restore = keepPlace(element);
    if (typeof cleanUp === "function") cleanUp();
    element.replaceChildren();
    cleanUp = panel.render(element);
    restore();
  }

  function schedule() {
    clearTimeout(timer);
    const wait = state.status === "solving" ? drawnAt + LIVE_INTERVAL - performance.now() : 0;
    if (wait > 0 || pressing) timer = setTimeout(draw, wait);
    else queueMicrotask(draw);
  }

  /** @param {EventTarget} target @param {string} events @param {(event: Event) => unknown} note */
  function listen(target, events, note) {
    for (const name of events.split(" ")) target.addEventListener(name, note, options);
  }

  listen(element, "pointerdown", () => (pressing = true));
  listen(window, "pointerup pointercancel blur", (event) => {
    if (!pressing || (event.type === "blur" && event.target !== window)) return;
    pressing = false;
    setTimeout(draw);
  });
  listen(element, "input", (event) => (typing = /** @type {HTMLInputElement} */ (event.target).type !== "search"));
  listen(element, "change focusout", () => {
    typing = false;
    setTimeout(draw);
  });
  const unsubscribe = on(["language", ...(panel.watch ?? [])].join(" "), () => {
    stale = true;
    schedule();
  });
  const unwatch = on("status", schedule);
  stale = true;
  draw();
  return () => {
    listening.abort();
    unsubscribe();
    unwatch();
    if (typeof cleanUp === "function") cleanUp();
    element.replaceChildren();
  };
}

/** Notes the focus and the scrolling in `root`, and returns how to give them to its next content. @param {Element} root */
export function keepPlace(root) {
  /** @param {Element} element @returns {number[]} */
  const pathTo = (element) => {
    const parent = element.parentElement;
    return element === root || !parent ? [] : [...pathTo(parent), [...parent.children].indexOf(element)];
  };
  /** @param {number[]} path */
  const follow = (path) => path.reduce((element, index) => element?.children[index], root);
  const focused = root.contains(document.activeElement) ? document.activeElement : null;
  const focusPath = focused ? pathTo(focused) : [];
  const scrolled = [root, ...root.querySelectorAll(".table-scroll")].filter((box) => box.scrollTop || box.scrollLeft);
  const scrolls = scrolled.map((box) => ({ path: pathTo(box), left: box.scrollLeft, top: box.scrollTop }));
  return () => {
    for (const { path, left, top } of scrolls) follow(path)?.scrollTo(left, top);
    if (!focused || root.contains(document.activeElement)) return;
    const heir = focused.isConnected ? focused : follow(focusPath);
    if (heir instanceof HTMLElement) heir.focus({ preventScroll: true });
  };
}

/** Keeps every panel of a slot that applies drawn in `host`. Returns how to stop. @param {HTMLElement} host @param {Panel[]} slot */
export function mountAll(host, slot) {
  /** @type {Map<Panel, {element: HTMLElement, unmount: () => void}>} */
  const mounted = new Map();

  /** @param {Panel[]} wanted */
  function show(wanted) {
    for (const [panel, { element, unmount }] of mounted) {
      if (wanted.includes(panel)) continue;
      unmount();
      element.remove();
      mounted.delete(panel);
    }
    wanted.forEach((panel, position) => {
      if (mounted.has(panel)) return;
      const element = host.insertBefore(h("div.slot"), host.children[position] ?? null);
      mounted.set(panel, { element, unmount: mount(element, panel) });
    });
  }

  const unsubscribe = on(CONDITIONS, () => show(active(slot)));
  show(active(slot));
  return () => {
    unsubscribe();
    show([]);
  };
}
