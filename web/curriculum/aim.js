/** What to solve for: the aim, the number of terms, the limit on moves, and the calendar. */

import { app } from "../app.js";
import { button, select as dropdown, field, numberInput } from "../components.js";
import { h } from "../dom.js";
import { t } from "../i18n.js";
import { state } from "../store.js";
import { apply, inOrder } from "./actions.js";

function aims() {
  const { objective, planned, levelled } = state.view;
  /** @type {Array<[string, string, boolean]>} */
  const all = [
    [
      "near",
      planned
        ? t("Lowest peak, near this plan", "Menor pico, cerca del plan")
        : t("Lowest peak, by course level", "Menor pico, por nivel"),
      levelled,
    ],
    ["balance", t("Lowest peak, most even", "Menor pico, más parejo"), true],
    ["moves", t("Lowest peak, fewest moves", "Menor pico, menos cambios"), planned],
    ["repair", t("Only mend broken rules", "Solo corregir incumplimientos"), planned],
  ];
  return all.filter(([aim, , offered]) => offered || aim === objective);
}

/** Offered where the file has spare columns of numbers. */
function secondLoad() {
  const { second_choices: columns, second_name: chosen } = state.view;
  if (!columns.length || (chosen && !columns.includes(chosen))) return null;
  const choices = [
    ["none", t("Nothing else", "Nada más")],
    ...columns.map((/** @type {string} */ name) => [name, name]),
  ];
  const control = dropdown(choices, chosen || "none", (name) => apply({ second_load: name }), {
    testid: "second-load",
  });
  return field(t("After credits, balance", "Tras los créditos, equilibrar"), control);
}

/** These stand under Solve. @param {HTMLElement} element */
export function renderAim(element) {
  const { terms, objective } = state.view;
  const onchange = (/** @type {number | null} */ value) => apply({ terms: value });
  const count = numberInput({ value: terms, min: 1, step: 1, required: true, testid: "terms", onchange });
  const aim = dropdown(aims(), objective, (value) => apply({ objective: value }), { testid: "objective" });
  element.append(h("div.curriculum-aim", field(t("Aim", "Objetivo"), aim), field(t("Terms", "Períodos"), count)));
}

/** What holds for the whole plan, above the bounds on each term. */
export function planLimits() {
  const { planned, max_moves: most } = state.view;
  const limit = numberInput({
    ...{ value: most, min: 0, step: 1, placeholder: "–", testid: "max-moves" },
    onchange: (value) => inOrder(() => app.edit((draft) => Object.assign(draft, { max_moves: value }))),
  });
  return h("div.plan-limits", planned && field(t("Most courses to move", "Máximo de cambios"), limit), secondLoad());
}

/** @param {HTMLElement} element */
export function renderSummers(element) {
  const terms = state.view.seeming_summers.map((/** @type {number} */ term) => term + 1).join(", ");
  const question = t(
    `Terms ${terms} are much lighter than the rest. Are they summers?`,
    `Los períodos ${terms} son mucho más livianos. ¿Son veranos?`,
  );
  const keep = button(t("Keep them light", "Mantenerlos livianos"), () => apply({ light_terms: terms }), {
    testid: "light-terms",
  });
  element.append(h("div.callout.warn.summers", h("p", question), keep));
}

/** @param {HTMLElement} element */
export function renderCalendar(element) {
  /** @type {Record<string, string>} */
  const names = {
    autumn: t("autumn", "otoño"),
    winter: t("winter", "invierno"),
    spring: t("spring", "primavera"),
    summer: t("summer", "verano"),
  };
  const now = state.view.calendar.join(",");
  const years = ["autumn,spring", "autumn,winter,spring", "autumn,spring,summer", "autumn,winter,spring,summer"];
  const rotations = years.flatMap((year) =>
    year.split(",").map((_, start, seasons) => [...seasons.slice(start), ...seasons.slice(0, start)].join(",")),
  );
  const choices = [...new Set([...rotations, now])].map((year) => [
    year,
    year.replace(/\w+/g, (/** @type {string} */ season) => names[season]).replaceAll(",", ", "),
  ]);
  const control = dropdown(choices, now, (calendar) => apply({ calendar }), { testid: "calendar" });
  const hint = t("For courses offered in one season only.", "Para asignaturas que se dictan en una sola estación.");
  element.append(field(t("Seasons, from term 1", "Estaciones, desde el período 1"), control, hint));
}
