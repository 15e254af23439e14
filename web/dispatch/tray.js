/** The stops that a plan leaves out, each with its reason and the changes that would fit it in. */

import { app } from "../app.js";
import { button } from "../components.js";
import { fill, h } from "../dom.js";
import { count, number, say, t } from "../i18n.js";
import { placeName, stopValue } from "../routing/labels.js";
import { selectStop } from "../routing/selection.js";
import { currentPlan, isRouting, replaceInstance } from "./edits.js";
import { showMoves } from "./reassigning.js";

/** @typedef {{kind: string, label: string}} Remedy */

const PAGE = 3;

let listed = PAGE;
/** By result, and then by stop. @type {WeakMap<object, Map<number, Promise<Remedy[]>>>} */
const known = new WeakMap();

/** @returns {Array<{index: number, reason: string}>} */
const unserved = () => app.state.result?.unserved ?? [];

export function installTray() {
  app.addOutcome({
    order: 10,
    when: (state) => isRouting(state) && state.status !== "solving" && unserved().length > 0,
    watch: ["view", "result", "slots"],
    render,
  });
  app.on("result", () => {
    listed = PAGE;
  });
}

/** @param {HTMLElement} element */
function render(element) {
  const { view } = app.state;
  const urgency = (/** @type {{index: number}} */ { index }) => stopValue(view, "priority", index) ?? 0;
  const stops = unserved().toSorted((a, b) => urgency(b) - urgency(a));
  const shown = stops.slice(0, listed);
  const remedies = remediesOf(shown.map(({ index }) => index));
  const more = () => {
    listed *= 3;
    app.refresh();
  };
  const rest = number(stops.length - listed);
  const title = count(
    stops.length,
    t("stop is left out", "parada sin atender"),
    t("stops are left out", "paradas sin atender"),
  );
  element.append(
    h(
      "details.callout.warn.tray",
      { open: true, testid: "tray" },
      h("summary", title),
      h(
        "ul",
        shown.map((stop) => entry(stop, remedies.get(stop.index))),
      ),
      stops.length > listed && button(t(`and ${rest} more`, `y ${rest} más`), more, { kind: "link" }),
    ),
  );
}

/** Asks Python about those of `stops` that it has not been asked about. @param {number[]} stops */
function remediesOf(stops) {
  const { instance, result } = app.state;
  const remedies = known.get(result) ?? new Map();
  known.set(result, remedies);
  const unasked = stops.filter((stop) => !remedies.has(stop));
  const reply =
    unasked.length && app.call("board.remedies", { instance, plan: { routes: result.routes }, stops: unasked });
  for (const [at, stop] of unasked.entries()) {
    remedies.set(
      stop,
      Promise.resolve(reply).then(
        (lists) => lists[at],
        () => [],
      ),
    ); // advice is no reason to raise an error
  }
  return remedies;
}

/** @param {{index: number, reason: string}} stop @param {Promise<Remedy[]>} remedies */
function entry({ index, reason }, remedies) {
  const name = placeName(app.state.view, index);
  const offers = h("div.row", { role: "group", "aria-label": name, "aria-busy": true });
  const byHand = currentPlan() && button(t("Move to…", "Pasar a…"), () => showMoves([index]), { kind: "quiet" });
  remedies.then((found) => {
    const offer = (/** @type {Remedy} */ { kind, label }) =>
      button(say(label), () => app.attempt(() => accept(index, kind)), { testid: `remedy-${kind}` });
    fill(offers, found.map(offer), byHand);
    offers.removeAttribute("aria-busy");
  });
  return h(
    "li",
    button(name, () => selectStop(index), { kind: "link" }),
    h("p", say(reason)),
    offers,
  );
}

/** @param {number} stop @param {string} kind */
async function accept(stop, kind) {
  const before = unserved().length;
  /** @param {any} instance */
  const make = (instance) =>
    app.call("board.remedy", { instance, plan: { routes: app.state.result.routes }, stop, kind });
  if (!(await replaceInstance(make))) return;
  const fitted = before - unserved().length;
  const text = () =>
    `${count(fitted, t("stop was fitted in", "parada incluida"), t("stops were fitted in", "paradas incluidas"))}.`;
  app.notify(text, { id: "moved", kind: unserved().length ? "info" : "success" });
  /** @type {HTMLElement | null} */ (document.querySelector("[data-testid=continue]"))?.focus();
}
