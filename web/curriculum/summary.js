/** The plan in figures and tables: beside the board, and on paper. */

import { app } from "../app.js";
import { button, section, table } from "../components.js";
import { h } from "../dom.js";
import { count, number, say, t } from "../i18n.js";
import { hasPlan, state } from "../store.js";
import { look, save, select, selected } from "./actions.js";
import { picture, pictureTitle } from "./paint.js";
import { courseName, isDraft, loadsOf, shownCourses, shownDegree, shownPlan, termsOf } from "./scene.js";

const FAULTS_SHOWN = 20;

export function headline() {
  const { size, terms, credits, degrees } = state.view;
  return [
    count(size, t("course", "asignatura"), t("courses", "asignaturas")),
    count(terms, t("term", "período"), t("terms", "períodos")),
    degrees.length
      ? count(degrees.length, t("degree", "carrera"), t("degrees", "carreras"))
      : count(credits, t("credit", "crédito"), t("credits", "créditos")),
  ].join(" · ");
}

/** @param {number} value */
const wasText = (value) => t(`was ${number(value)}`, `era ${number(value)}`);

/** @returns {import("../shell/slots.js").Figure[]} */
export function figures() {
  const { view, result } = state;
  const plan = shownPlan();
  if (isDraft()) return [];
  const solved = plan === result;
  /** @param {string} key */
  const compared = (key) => {
    return {
      value: number(plan[key] ?? (view.degrees.length ? null : plan.peak)),
      hint: !view.planned ? undefined : solved ? wasText(view.opening[key]) : t("in the file", "en el archivo"),
    };
  };
  const label = view.degrees.length ? t("Cost", "Costo") : t("Peak load", "Carga máxima");
  return [
    { label, ...compared("cost") },
    solved && result.bound != null && { label: t("Lower bound", "Cota inferior"), value: number(result.bound) },
    plan.second_loads && {
      label: view.second_name || t("Second load", "Segunda carga"),
      value: number(Math.max(...plan.second_loads)),
      hint: view.planned && solved ? wasText(Math.max(...view.opening.second_loads)) : undefined,
    },
    { label: t("Deviation", "Desviación"), ...compared("spread") },
    solved && view.planned && { label: t("Moved", "Movidas"), value: number(plan.moved.length) },
    view.degrees.length > 0 && { label: t("Undesired", "No deseados"), value: number(plan.undesired.length) },
  ].filter((figure) => !!figure);
}

function termTable() {
  const plan = shownPlan();
  const [terms, loads, courses] = [termsOf(plan), loadsOf(plan), shownCourses()];
  const before = state.view.planned && plan !== state.view.opening && loadsOf(state.view.opening);
  /** @param {number} term */
  const names = (term) => courses.filter((course) => terms[course] === term).map(courseName);
  return table({
    caption: t("Courses by term", "Asignaturas por período"),
    testid: "term-table",
    rows: [...plan.terms.keys()],
    columns: [
      { label: t("Term", "Período"), cell: (term) => number(term + 1) },
      before && { label: t("Before", "Antes"), numeric: true, cell: (term) => number(before[term]) },
      { label: t("Load", "Carga"), numeric: true, cell: (term) => number(loads[term]) },
      plan.second_loads && {
        label: state.view.second_name || t("Second load", "Segunda carga"),
        numeric: true,
        cell: (term) => number(plan.second_loads[term]),
      },
      { label: t("Courses", "Asignaturas"), cell: (term) => h("span.course-list", names(term).join("; ")) },
    ],
  });
}

function movedTable() {
  const changes = new Map((shownPlan().changes ?? []).map((/** @type {any} */ change) => [change.id, change]));
  const changeOf = (/** @type {number} */ course) => /** @type {any} */ (changes.get(state.view.courses[course].id));
  const rows = shownCourses()
    .filter(changeOf)
    .sort((a, b) => changeOf(a).from - changeOf(b).from);
  if (!rows.length) return null;
  const caption = t("Changes", "Cambios");
  /** @type {Array<import("../table.js").Column<number>>} */
  const columns = [
    {
      label: t("Course, and why", "Asignatura y motivo"),
      cell: (course) => h("span.change", courseName(course), h("small", say(changeOf(course).reason))),
    },
    {
      label: t("Term", "Período"),
      numeric: true,
      cell: (course) => `${changeOf(course).from} → ${changeOf(course).to}`,
    },
  ];
  const picked = (/** @type {number} */ course) => course === selected();
  const report = button(reportLabel(), () => app.attempt(saveReport), { testid: "report" });
  const list = table({ caption, testid: "moved-table", rows, columns, onpick: select, picked });
  return section(caption, list, h("div", report));
}

export const reportLabel = () => t("Report for a committee", "Informe para una comisión");
export const saveReport = () => save("html", "-report.html");

function degreeTable() {
  const caption = t("Degrees", "Carreras");
  /** @type {any[]} */
  const rows = shownPlan().degrees;
  /** @type {Array<import("../table.js").Column<any>>} */
  const columns = [
    { label: t("Degree", "Carrera"), cell: ({ name }) => name },
    { label: t("Loads", "Cargas"), cell: ({ loads }) => loads.map((/** @type {number} */ x) => number(x)).join(" · ") },
    { label: t("Imbalance", "Desequilibrio"), numeric: true, cell: ({ imbalance }) => number(imbalance) },
  ];
  const onpick = (/** @type {unknown} */ _, degree = 0) => look({ degree });
  return rows && table({ caption, testid: "degree-table", rows, columns, onpick, picked: shownDegree() });
}

function existingFaults() {
  const { planned, opening } = state.view;
  if (!planned || !opening.violations.length) return null;
  const rules = count(opening.violations.length, t("rule", "regla"), t("rules", "reglas"));
  const items = opening.violations.slice(0, FAULTS_SHOWN).map((/** @type {any} */ v) => h("li", say(v.message)));
  return h(
    "details.callout.bad",
    { open: !hasPlan(state.result), testid: "existing-faults" },
    h("summary", t(`The file's plan breaks ${rules}`, `El plan del archivo incumple ${rules}`)),
    h("ul", items, opening.violations.length > FAULTS_SHOWN && h("li", "…")),
  );
}

/** @param {HTMLElement} element */
export function renderTerms(element) {
  element.append(h("div.stack.curriculum-terms", existingFaults(), degreeTable(), movedTable(), termTable()));
}

/** While the browser prints, the page holds just the picture, in light colours, and the plan's table. */
export function preparePrint() {
  const { dataset } = document.documentElement;
  const { theme } = dataset;
  dataset.theme = "light";
  const canvas = picture();
  if (theme) dataset.theme = theme;
  else delete dataset.theme;
  canvas.removeAttribute("style");
  canvas.setAttribute("aria-label", pictureTitle());
  const facts = [headline(), ...figures().map(({ label, value }) => `${label}: ${value}`)].join(" · ");
  const faults = isDraft() ? [] : (shownPlan().violations ?? []);
  const broken = faults.map((/** @type {any} */ fault) => h("li", say(fault.message)));
  const page = h("div.printed-curriculum", canvas, h("p", facts), h("ul", broken), termTable());
  document.body.append(page);
  addEventListener("afterprint", () => page.remove(), { once: true });
}
