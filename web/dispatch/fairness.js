/** Fair shares by hours or by stops, and what they cost against the cheapest plan. */

import { app } from "../app.js";
import { field, select } from "../components.js";
import { h } from "../dom.js";
import { number, t } from "../i18n.js";
import { distanceUnit, spanOf } from "../routing/labels.js";
import { isDispatch } from "../routing/summary.js";
import { currentPlan, isRouting } from "./edits.js";

const FAIR = ["longest", "even"];
const UNCOMPARED = ["objective", "version", "options", "notes"];

/** The cheapest plan seen for each instance, whatever its objective. @type {WeakMap<object, {result?: any}>} */
const cheapest = new WeakMap();
/** @type {any} */
let previous = null;

export function installFairness() {
  app.on("instance result", remember);
  app.addFigure(price);
  app.addOutcome({
    order: 30,
    when(state) {
      if (!isRouting(state) || !isDispatch(state) || !currentPlan()) return false;
      const vehicles = state.view.fleet.reduce(
        (/** @type {number} */ sum, /** @type {any} */ { count }) => sum + (count ?? Infinity),
        0,
      );
      return vehicles > 1 && vehicles < Infinity && ["distance", ...FAIR].includes(state.view.objective);
    },
    watch: ["view", "result", "status"],
    render,
  });
}

/** @param {import("../store.js").State} state */
function remember({ instance, view, result }) {
  if (view?.kind !== "routing") return;
  if (!cheapest.has(instance)) {
    /** @param {string} key */
    const isKept = (key) => UNCOMPARED.includes(key) || JSON.stringify(instance[key]) === JSON.stringify(previous[key]);
    const same =
      previous && previous.objective !== instance.objective && Object.keys({ ...previous, ...instance }).every(isKept);
    cheapest.set(instance, (same && cheapest.get(previous)) || {});
  }
  previous = instance;
  if (view.objective === "distance" && result?.cost != null) Object.assign(cheapest.get(instance) ?? {}, { result });
}

/** @param {import("../store.js").State} state */
function price({ instance, view, result }) {
  const before = cheapest.get(instance)?.result;
  if (!FAIR.includes(view.objective) || !before?.cost || result?.cost == null) return null;
  if (before.unserved?.length !== result.unserved?.length) return null; // they do not do the same work
  const [extra, unit] = [result.cost - before.cost, before.cost === before.distance ? distanceUnit(view) : ""];
  const signed = (/** @type {number} */ value) => `${value < 0 ? "−" : "+"}${number(Math.abs(value), 1)}`;
  return {
    label: t("Cost of fairness", "Costo de la equidad"),
    value: signed(extra),
    unit,
    hint: `${signed((100 * extra) / before.cost)} %`,
  };
}

/** @param {HTMLElement} element */
function render(element) {
  const { view, result, status } = app.state;
  const ways = Object.entries({
    distance: t("The cheapest way", "Al menor costo"),
    longest: t("Fairly, by hours", "Parejo, por horas"),
    even: t("Fairly, by stops", "Parejo, por paradas"),
  });
  /** @param {string} objective */
  const share = (objective) => app.attempt(() => app.applyOptions({ objective }).then(() => app.solve()));
  /** @param {(route: any) => number} measure @param {(value: number) => string} write */
  const range = (measure, write) => {
    const values = result.routes.map(measure);
    return [...new Set([Math.min(...values), Math.max(...values)].map(write))].join(" – ");
  };
  const stops = range((route) => route.stops.length, String);
  const hours = range(
    ({ departure, finish }) => finish - departure,
    (time) => spanOf(view, time),
  );
  const owned = view.fleet.reduce((/** @type {number} */ sum, /** @type {any} */ { count }) => sum + count, 0);
  const idle =
    owned > result.routes.length
      ? ` ${t("Idle vehicles", "Vehículos sin usar")}: ${owned - result.routes.length}.`
      : "";
  const hint =
    result.routes.length > 0 && status !== "solving"
      ? `${t("Each", "Cada uno")}: ${stops} ${t("stops", "paradas")}, ${hours}.${idle}`
      : "\u00a0";
  element.append(
    h(
      "div.shares",
      field(
        t("Share the work", "Repartir el trabajo"),
        select(ways, view.objective, share, { testid: "share-work" }),
        hint,
      ),
    ),
  );
}
