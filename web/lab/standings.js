/** A race's table. Python has worked out every figure and verdict. */

import { app } from "../app.js";
import { button, table } from "../components.js";
import { h } from "../dom.js";
import { aligned, number, say, t } from "../i18n.js";
import { state } from "../store.js";
import { briefName, keyOf, nameOf } from "./methods.js";

/** @typedef {import("./race.js").Entrant} Entrant */

/** @param {number} index */
const shade = (index) => `var(--series-${index % 8})`;
/** @param {number} index */
export const swatch = (index) => h("span.swatch", { style: { background: shade(index) } });

/** @param {import("./race.js").Race} race */
export function standings({ entrants, running }) {
  const values = entrants.flatMap(({ standing }) => standing?.values ?? []);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const digits = low >= 1000 ? 0 : low >= 100 ? 1 : 2;
  const cost = aligned(values, digits);
  /** @param {(standing: Record<string, any>) => unknown} test */
  const any = (test) => entrants.some(({ standing }) => standing && test(standing));
  /** @param {string} label @param {(standing: Record<string, any>, entrant: Entrant) => any} cell */
  const figure = (label, cell) => ({
    label,
    numeric: true,
    cell: (/** @type {Entrant} */ entrant) => (entrant.standing ? cell(entrant.standing, entrant) : "–"),
  });
  /** @param {Record<string, any>} standing @param {Entrant} entrant */
  const best = (standing, { best: plan }) => {
    if (!plan || running) return cost(standing.best);
    const options = { kind: "link", title: t("Show this plan", "Mostrar este plan"), testid: "race-show" };
    return button(cost(standing.best), () => app.attempt(() => app.setPlan(plan)), options);
  };
  /** @param {Record<string, any>} standing */
  const mean = ({ mean, deviation }) => [
    number(mean, digits, digits),
    " ",
    deviation != null && h("span.hint", `± ${number(deviation, digits, digits)}`),
  ];
  /** A dot for each run, on one scale for all. @param {Entrant} entrant @param {number} index */
  const spread = ({ standing }, index) => {
    if (!standing?.solved) return "";
    /** @param {number} value */
    const dot = (value) => h("i", { style: { left: `${high > low ? (100 * (value - low)) / (high - low) : 50}%` } });
    const title = `${cost(standing.best)} – ${cost(standing.worst)}`;
    const attributes = { role: "img", "aria-label": title, title, style: { color: shade(index) } };
    return h("span.spread", attributes, standing.values.map(dot));
  };
  return table({
    caption: t("Standings", "Clasificación"),
    testid: "race-table",
    rows: entrants,
    columns: [
      {
        label: t("Method", "Método"),
        cell: (entrant, index) => h("span.who", swatch(index), briefName(entrant, entrants)),
      },
      { label: t("Verdict", "Veredicto"), cell: (entrant) => verdict(entrant, entrants) },
      figure(t("Mean ± deviation", "Media ± desviación"), mean),
      { label: t("Runs", "Ejecuciones"), cell: spread },
      figure(t("Best", "Mejor"), best),
      any(({ gap }) => gap != null) ? figure(t("Gap %", "Brecha %"), ({ gap }) => number(gap, 2, 2)) : null,
      state.view.objective === "fleet" && figure(t("Vehicles", "Vehículos"), ({ vehicles }) => number(vehicles)),
      any(({ solved, runs }) => solved < runs) &&
        figure(t("Solved", "Resueltas"), ({ solved, runs }) => `${solved}/${runs}`),
    ],
  });
}

/** @param {Entrant} entrant @param {Entrant[]} entrants */
function verdict(entrant, entrants) {
  const { against, difference, won, tied, lost, p, verdict, words } = entrant.standing ?? {};
  const rival = entrants.find((other) => keyOf(other) === against);
  if (!rival) {
    const isRival = entrants.some(({ standing }) => standing?.against === keyOf(entrant));
    return h("span.muted", isRival ? t("the baseline", "la referencia") : "–");
  }
  const title = t(
    `Against ${nameOf(rival)}: won ${won}, tied ${tied}, lost ${lost}`,
    `Frente a ${nameOf(rival)}: ganó ${won}, empató ${tied}, perdió ${lost}`,
  );
  const figures = [
    difference != null && verdict !== "same" && `${difference > 0 ? "+" : ""}${number(difference, 1, 1)}%`,
    ["better", "worse", "unclear"].includes(verdict) &&
      (p < 0.001 ? `p < ${number(0.001, 3)}` : `p = ${number(p, 3, 3)}`),
  ];
  return h(
    "span",
    { title, testid: "race-verdict", dataset: { verdict } },
    h(`span.verdict-${verdict}`, say(words)),
    " ",
    h("span.hint", figures.filter(Boolean).join(", ")),
  );
}
