/** What surrounds the board: the choice of degree above it, and below it the key or the selected course. */

import { button, select as dropdown } from "../components.js";
import { h } from "../dom.js";
import { count, number, say, t } from "../i18n.js";
import { state } from "../store.js";
import { look, nudge, pass, pin, pinAndSolve } from "./actions.js";
import { courseName, isDraft, PASSED, shownDegree, shownPlan } from "./scene.js";

/** @typedef {import("./scene.js").Card} Card */

/** The control, and a key that changes when it has to be drawn again. */
export function degreePicker() {
  const names = state.view.degrees.map((/** @type {any} */ degree) => degree.name);
  const choices = [...names.entries(), [null, t("All courses", "Todas las asignaturas")]];
  const control = dropdown(choices, shownDegree(), (degree) => look({ degree }), { testid: "degree" });
  return {
    key: JSON.stringify([names, shownDegree()]),
    element: names.length > 0 && h("label.row", h("span.muted", t("Degree", "Carrera")), control),
  };
}

export function legend() {
  const { features, planned } = state.view;
  const draft = t(
    "Not solved yet: each course stands as early as it can go.",
    "Aún sin resolver: cada asignatura está lo antes posible.",
  );
  if (isDraft()) return h("p.muted", draft);
  const entries = [
    [true, "before", t("Prerequisite", "Prerrequisito")],
    [features.includes("alternatives"), "either", t("One of", "Uno de")],
    [features.includes("corequisites"), "corequisite", t("Co-requisite", "Correquisito")],
    [features.includes("strict"), "strict", t("Same term", "Mismo período")],
    [planned && shownPlan().moved.length, "moved", t("Moved", "Movida")],
  ];
  const items = entries.map(([used, kind, label]) => (used ? h("span", h(`i.key.${kind}`), label) : null));
  const hint = t("Select a course, or drag it to another term", "Elija una asignatura o arrástrela a otro período");
  return h("div.board-key", items, h("span.tip", hint));
}

/** @param {Card} card */
function facts({ course, term }) {
  const { credits, pinned, earned, term: home } = state.view.courses[course];
  const where = term === PASSED ? t("passed", "aprobada") : t("in no term", "sin período");
  return [
    count(credits, t("credit", "crédito"), t("credits", "créditos")),
    term < 0 ? where : `${t("term", "período")} ${number(term + 1)}`,
    term >= 0 && home !== null && home !== term && t(`was ${home + 1}`, `era ${home + 1}`),
    pinned !== null && t("pinned", "fijada"),
    earned && t(`after ${number(earned)} credits`, `tras ${number(earned)} créditos`),
  ]
    .filter(Boolean)
    .join(", ");
}

/** Why it moved, what could fill it, and what the catalogue asks besides. @param {Card} card */
function remarks({ course }) {
  const { id, note } = state.view.courses[course];
  const { changes = [], electives = {} } = shownPlan();
  const reason = changes.find((/** @type {any} */ change) => change.id === id)?.reason;
  const elective = state.view.electives.find((/** @type {any} */ each) => each.id === electives[id])?.title;
  return [
    reason && say(reason),
    elective && t(`Could be ${elective}.`, `Podría ser ${elective}.`),
    note && t(`Catalogue: ${note}`, `Catálogo: ${note}`),
  ].filter(Boolean);
}

/** A card in words, with the rules that it breaks. @param {Card} card */
export function describe(card) {
  const faults = (shownPlan().violations ?? []).filter((/** @type {any} */ fault) => fault.course === card.course);
  const sentences = faults.map((/** @type {any} */ fault) => say(fault.message));
  return [`${courseName(card.course)}: ${facts(card)}.`, ...sentences, ...remarks(card)].join(" ");
}

/** @param {Card} card */
export function courseCard(card) {
  const { course, term } = card;
  const { pinned, passed } = state.view.courses[course];
  /** @param {string} label @param {number} step @param {string} side */
  const mover = (label, step, side) =>
    button(label, () => nudge(course, step), { icon: side, compact: true, testid: `move-${side}` });
  const placing = !passed && [
    mover(t("A term earlier", "Un período antes"), -1, "left"),
    mover(t("A term later", "Un período después"), 1, "right"),
    term >= 0 && button(t("Pin", "Fijar"), () => pin(course), { testid: "pin", pressed: pinned !== null }),
    term >= 0 && button(t("Pin and re-solve", "Fijar y resolver"), () => pinAndSolve(course), { testid: "pin-solve" }),
  ];
  return h(
    "div.board-course",
    { testid: "course" },
    h("p", h("strong", courseName(course)), " ", h("span.muted", [`${facts(card)}.`, ...remarks(card)].join(" "))),
    h(
      "div.row",
      placing,
      button(t("Passed", "Aprobada"), () => pass(course, !passed), { testid: "passed", pressed: passed }),
    ),
  );
}
