/** The tables under the board: courses and bounds to edit, and metrics to read. */

import { app } from "../app.js";
import { button, select as dropdown, numberInput, table } from "../components.js";
import { h } from "../dom.js";
import { number, say, t } from "../i18n.js";
import { state } from "../store.js";
import { addCourse, inOrder, listed, pass, removeCourse, select, selected, setBound, setCell } from "./actions.js";
import { planLimits } from "./aim.js";
import { courseName, shownCourses } from "./scene.js";

/** @typedef {import("../table.js").Column<number>} Column */
/** @typedef {{name: string, type: string, label: string, shown: boolean}} Field */

const PAGE = 50;
let metricOrder = "complexity";

/** Columns that no course uses yet, which the user has asked for. @type {Set<string>} */
const added = new Set();
/** In letters. @type {Record<string, number>} */
const WIDTHS = { id: 8, name: 20, prerequisites: 14, note: 20, degrees: 14, options: 14, number: 3, term: 2 };

/** A refused entry stays in its cell, marked, to be corrected. @param {Field} field @returns {Column} */
function columnOf({ name, type, label: text }) {
  const [label, courses] = [say(text), listed()];
  /** @param {number} index */
  function cell(index) {
    const { id, cells, passed } = courses[index];
    const named = { "aria-label": `${label}: ${id}`, testid: `${name}-${index}` };
    if (type === "flag") {
      const onchange = (/** @type {any} */ event) => pass(index, event.target.checked);
      return h("input", { type: "checkbox", checked: passed, ...named, onchange });
    }
    const input = h("input", { value: cells[name] ?? "", size: WIDTHS[name] ?? WIDTHS[type] ?? 7, ...named });
    const save = () =>
      setCell(index, name, input.value).catch((error) => {
        input.setAttribute("aria-invalid", "true");
        throw error;
      });
    input.addEventListener("change", () => inOrder(save));
    return input;
  }
  return { label, cell };
}

/** @param {Field[]} hidden */
function columnAdder(hidden) {
  const label = t("Add a column…", "Agregar columna…");
  /** @param {string} name */
  const add = (name) => {
    added.add(name);
    app.refresh();
  };
  const choices = [["", label], ...hidden.map(({ name, label }) => [name, say(label)])];
  return hidden.length > 0 && dropdown(choices, "", add, { "aria-label": label, testid: "add-column" });
}

/** @param {HTMLElement} element */
export function renderCourses(element) {
  /** @type {Field[]} */
  const fields = state.view.fields;
  const [courses, remove] = [listed(), t("Remove", "Quitar")];
  const shown = fields.filter(({ name, shown }) => shown || added.has(name));
  /** @type {Column[]} */
  const columns = [
    ...shown.map(columnOf),
    {
      label: remove,
      cell(index) {
        const { id } = courses[index];
        const options = { icon: "trash", kind: "quiet", compact: true, testid: `remove-${index}` };
        return button(`${remove}: ${id}`, () => removeCourse(id), options);
      },
    },
  ];
  const hint = t(
    'Write prerequisites like "A; B or C; junior standing", and terms like "autumn" or "1-4".',
    'Escriba los prerrequisitos como "A; B o C; 60 créditos" y los períodos como "otoño" o "1-4".',
  );
  const add = button(t("Add a course", "Agregar asignatura"), addCourse, { icon: "plus", testid: "add-course" });
  const picked = (/** @type {number} */ index) => index === selected();
  const caption = t("Courses", "Asignaturas");
  const rows = [...shownCourses(), ...[...courses.keys()].slice(state.view.size)];
  const grid = table({ caption, testid: "course-table", rows, columns, pageSize: PAGE, picked });
  grid.classList.add("course-editor");
  const adder = columnAdder(fields.filter((each) => !shown.includes(each)));
  element.append(h("div.row.course-tools", add, adder, h("p.hint", hint)), grid);
  queueMicrotask(() => {
    const [box, row] = [grid.querySelector(".table-scroll"), grid.querySelector("tr.picked")];
    if (!box || !row || grid.contains(document.activeElement)) return;
    box.scrollTop += row.getBoundingClientRect().top - box.getBoundingClientRect().top - 2 * row.clientHeight;
  });
}

/** @param {HTMLElement} element */
export function renderBounds(element) {
  const { limits = {}, term_limits: own = [] } = state.instance;
  const labels = {
    min_credits: t("Fewest credits", "Mínimo de créditos"),
    max_credits: t("Most credits", "Máximo de créditos"),
    min_courses: t("Fewest courses", "Mínimo de asignaturas"),
    max_courses: t("Most courses", "Máximo de asignaturas"),
  };
  /** @param {number | null} term */
  const name = (term) => (term === null ? t("Every term", "Todos") : `${t("Term", "Período")} ${term + 1}`);
  const columns = Object.entries(labels).map(([key, label]) => ({
    label,
    cell: (/** @type {number | null} */ term) =>
      numberInput({
        value: (term === null ? limits : own.find((/** @type {any} */ each) => each.term === term + 1))?.[key],
        min: 0,
        step: key.endsWith("courses") ? 1 : "any",
        placeholder: String((term === null ? null : limits[key]) ?? "–"),
        "aria-label": `${label}: ${name(term)}`,
        testid: `${key}-${term === null ? "all" : term + 1}`,
        onchange: (value) => setBound(term, key, value),
      }),
  }));
  const rows = [null, ...state.view.bounds.keys()];
  const caption = t("Bounds on each term", "Límites de cada período");
  element.append(
    planLimits(),
    table({ caption, rows, columns: [{ label: t("Term", "Período"), cell: name }, ...columns] }),
  );
}

/** @param {HTMLElement} element */
export function renderMetrics(element) {
  const { courses, metrics } = state.view;
  const all = [
    [
      "blocking",
      t("Blocking factor", "Factor de bloqueo"),
      t("Courses that depend on it", "Asignaturas que dependen de ella"),
    ],
    ["delay", t("Delay factor", "Factor de demora"), t("Its longest chain", "Su cadena más larga")],
    ["centrality", t("Centrality", "Centralidad"), t("Summed chains through it", "Suma de cadenas que la cruzan")],
    ["complexity", t("Complexity", "Complejidad"), t("Blocking plus delay", "Bloqueo más demora")],
  ];
  /** @param {string} key */
  const sortBy = (key) => {
    metricOrder = key;
    app.refresh();
  };
  const totals = all.map(([key, label, title]) =>
    button(`${label}: ${number(metrics[key])}`, () => sortBy(key), { title, pressed: key === metricOrder }),
  );
  /** @type {Column[]} */
  const columns = all.map(([key, label]) => ({ label, numeric: true, cell: (c) => number(courses[c].metrics[key]) }));
  element.append(
    h("div.row", { testid: "metric-totals" }, h("span.muted", t("In total", "En total")), totals),
    table({
      caption: t("Metrics by course", "Métricas por asignatura"),
      testid: "metric-table",
      rows: [...shownCourses()].sort((a, b) => courses[b].metrics[metricOrder] - courses[a].metrics[metricOrder]),
      columns: [{ label: t("Course", "Asignatura"), cell: courseName }, ...columns],
      onpick: select,
      picked: (/** @type {number} */ course) => course === selected(),
    }),
  );
}
