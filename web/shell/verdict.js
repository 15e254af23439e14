/** What may be said of a plan: whether it is whole, which rules it was checked against, and which columns it was not. */

import { h } from "../dom.js";
import { count, language, say, t } from "../i18n.js";

const RULES_IN_A_LINE = 3;

/** How many required stops a result leaves out. @param {any} result */
export function leftOut(result) {
  const unserved = (result.unserved ?? []).map((/** @type {{index: number}} */ stop) => stop.index);
  return new Set([...unserved, ...(result.missing ?? [])]).size;
}

/** Whether an instance's notes still hold a doubt, which a change to the fleet may settle. @param {any} instance @param {string} question */
export function stillDoubts({ notes = [] }, question) {
  const start = question.slice(0, 40); // its end may name a flag, which the page is not shown
  return notes.some((/** @type {any} */ { en, es }) => en?.startsWith(start) || es?.startsWith(start));
}

/** @param {import("../store.js").State} state */
export const openDoubts = ({ instance, source }) =>
  source.sheet?.doubts.filter((question) => stillDoubts(instance, question)) ?? [];

/**
 * The status line after a solve. It is green only for a whole plan of a sheet that left no question open.
 * @param {import("../store.js").State} state
 * @returns {{text: string, tone: "good" | "warn"}}
 */
export function verdict(state) {
  const { result } = state;
  const warn = (/** @type {string} */ text) => ({ text, tone: /** @type {const} */ ("warn") });
  if (result.status === "infeasible") return warn(t("No plan can exist.", "No puede existir un plan."));
  if (result.cost == null) return warn(t("No full plan was found.", "No se halló un plan completo."));
  if (leftOut(result)) {
    const stops = count(
      leftOut(result),
      t("stop is left out", "parada queda sin atender"),
      t("stops are left out", "paradas quedan sin atender"),
    );
    return warn(`${t("Incomplete", "Incompleto")}: ${stops}.`);
  }
  if (openDoubts(state).length) {
    return warn(t("Done, but the sheet has open questions.", "Listo, pero la hoja tiene preguntas pendientes."));
  }
  if (stillDoubts(state.instance, "Addresses that were placed with doubt")) {
    return warn(t("Done, but some addresses are in doubt.", "Listo, pero hay direcciones dudosas."));
  }
  const proved = t("Optimal, and proved.", "Óptimo, y demostrado.");
  return { text: result.status === "optimal" ? proved : t("Done, and checked.", "Listo y verificado."), tone: "good" };
}

/** The rules that the plan on show keeps, and the columns that no rule reads. @param {import("../store.js").State} state */
export function checked({ view, result }) {
  if (result?.cost == null || result.violations?.length) return null;
  /** @type {string[]} */
  const keys = result.rules ?? view.features;
  const rules = keys.filter((key) => view.feature_names[key]).map((key) => say(view.feature_names[key]));
  /** @type {Array<{header: string, field: string | null}>} */
  const columns = result.columns ?? [];
  const unread = [...new Set(columns.filter(({ field }) => !field).map(({ header }) => `“${header}”`))];
  if (view.kind === "routing" && !result.rules) return null; // a stored plan, until it is checked again
  const list = (/** @type {string[]} */ items) => `${new Intl.ListFormat(language()).format(items)}.`;
  const many = t(`Checked against ${rules.length + 1} rules`, `Verificado con ${rules.length + 1} reglas`);
  const once = view.kind === "routing" ? t("the visits", "las visitas") : t("the terms", "los períodos");
  return h(
    "div.checked",
    { testid: "checked" },
    rules.length > RULES_IN_A_LINE
      ? h("details", h("summary", many), list([once, ...rules]))
      : h("p", h("strong", t("Checked: ", "Verificado: ")), list([once, ...rules])),
    unread.length > 0 &&
      h("p", h("strong", t("Not checked, only carried along: ", "Sin verificar, solo se copia: ")), list(unread)),
  );
}
