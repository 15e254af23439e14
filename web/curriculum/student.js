/** For one student: the fewest terms to graduate, and what failing a course would cost. */

import { app } from "../app.js";
import { button, select as dropdown, field, numberInput } from "../components.js";
import { h } from "../dom.js";
import { count, number, say, t } from "../i18n.js";
import { state } from "../store.js";
import { inOrder, setBound } from "./actions.js";

/** The course that the student might fail, by id. @type {string | null} */
let failing = null;
/** The last answer, and what it was asked of. @type {{instance: unknown, failing: string | null, found: any} | null} */
let asked = null;

function ask() {
  return inOrder(async () => {
    const question = { instance: state.instance, failing };
    asked = { ...question, found: null };
    app.refresh();
    try {
      asked = { ...question, found: await app.call("curriculum.graduation", question) };
    } finally {
      if (!asked.found) asked = null;
      app.refresh();
    }
  });
}

/** Marks as passed just the courses of the existing plan's first terms. @param {number} terms */
function passThrough(terms) {
  /** @param {any} draft */
  const change = (draft) => {
    for (const course of draft.courses) if (course.term) course.passed = course.term <= terms;
  };
  return inOrder(() => app.edit(change, { plan: null }));
}

function passedField() {
  const { courses, terms, planned } = state.view;
  const passed = courses.filter((/** @type {any} */ course) => course.passed).length;
  const now = passed ? count(passed, t("course", "asignatura"), t("courses", "asignaturas")) : t("Nothing", "Nada");
  const dated = planned || courses.some((/** @type {any} */ course) => course.term !== null);
  const through = [...Array(dated ? terms : 0).keys()].filter((term) => term || passed);
  const choices = through.map((term) => [
    term,
    term ? t(`All up to term ${term}`, `Todo hasta el período ${term}`) : t("Nothing", "Nada"),
  ]);
  const choose = (/** @type {number | null} */ term) => term !== null && passThrough(term);
  return field(
    t("Passed", "Aprobado"),
    dropdown([[null, now], ...choices], null, choose, { testid: "passed-through" }),
  );
}

/** @param {any} found */
function answer({ fewest_terms: fewest, terms, messages, instance }) {
  const [lead, ...rest] = messages.map(say);
  const courses = new Map(state.view.courses.map((/** @type {any} */ course) => [course.id, course]));
  /** @param {string[]} ids */
  const line = (ids) => {
    const credits = number(ids.reduce((sum, id) => sum + courses.get(id).credits, 0));
    return h("li", h("b", `${credits} cr`), " ", ids.map((id) => courses.get(id).title).join("; "));
  };
  const show = () => inOrder(() => app.edit(instance, { plan: { terms } }));
  return h(
    "div.stack",
    { testid: "graduation" },
    h(
      fewest === null ? "div.callout.bad" : "div.callout",
      h("strong", lead),
      rest.map((/** @type {string} */ text) => h("p", text)),
    ),
    fewest > 0 && h("ol.student-terms", terms.map(line)),
    fewest > 0 &&
      h("div", button(t("Put it on the board", "Llevarlo al tablero"), show, { testid: "show-graduation" })),
  );
}

/** @param {HTMLElement} element */
export function renderStudent(element) {
  const { courses } = state.view;
  if (!courses.some((/** @type {any} */ course) => course.id === failing)) failing = null;
  const current = asked?.instance === state.instance && asked?.failing === failing ? asked : null;
  const most = numberInput({
    ...{ value: state.instance.limits?.max_credits, min: 0, placeholder: "–", testid: "student-credits" },
    onchange: (value) => setBound(null, "max_credits", value),
  });
  const choices = [[null, t("No course", "Ninguna")], ...courses.map((/** @type {any} */ c) => [c.id, c.title])];
  /** @param {string | null} id */
  const choose = (id) => {
    failing = id;
    ask();
  };
  const busy = Boolean(current && !current.found);
  const label = busy ? t("Working…", "Calculando…") : t("Find the fewest terms", "Hallar el mínimo de períodos");
  const hint = t(
    "Term 1 is the student's next. To pass one course, select it on the board.",
    "El período 1 es el próximo del estudiante. Para aprobar una asignatura, elíjala en el tablero.",
  );
  element.append(
    h(
      "div.stack.student",
      h("div.student-fields", passedField(), field(t("Most credits a term", "Máximo de créditos"), most)),
      field(t("What if the student fails", "Y si reprueba"), dropdown(choices, failing, choose, { testid: "failing" })),
      current?.found
        ? answer(current.found)
        : [h("div", button(label, ask, { testid: "graduate", disabled: busy })), h("p.hint", hint)],
    ),
  );
}
