/** The tables under the board: courses and bounds to edit, and metrics to read. */

import { app } from "../app.js";
import { button, select as dropdown, field, numberInput, table } from "../components.js";
import { h } from "../dom.js";
import { number, t } from "../i18n.js";
import { state } from "../store.js";
import { addCourse, inOrder, pass, removeCourse, select, selected, setBound, setCell } from "./actions.js";
import { courseName, shownCourses } from "./scene.js";

/** @typedef {import("../table.js").Column<number>} Column */

const PAGE = 50;
let metricOrder = "complexity";

/** A refused entry stays in its cell, marked, to be corrected. @param {string} name @param {string} label @param {number} size @returns {Column} */
function typedColumn(name, label, size) {
  /** @param {number} index */
  function cell(index) {
    const course = state.view.courses[index];
    const isTerm = name === "term" || name === "pinned";
    const value = isTerm ? (course[name] === null ? "" : course[name] + 1) : (course.cells[name] ?? course[name]);
    const input = h("input", { value, size, "aria-label": `${label}: ${course.id}`, testid: `${name}-${index}` });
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

/** @param {HTMLElement} element */
export function renderCourses(element) {
  const { courses, degrees } = state.view;
  const [passed, remove] = [t("Passed", "Aprobada"), t("Remove", "Quitar")];
  /** @type {Array<Column | false>} */
  const columns = [
    typedColumn("id", "Id", 6),
    typedColumn("name", t("Name", "Nombre"), 20),
    typedColumn("credits", t("Credits", "Créditos"), 3),
    typedColumn("prerequisites", t("Prerequisites", "Prerrequisitos"), 14),
    typedColumn("corequisites", t("Co-requisites", "Correquisitos"), 7),
    typedColumn("strict", t("Same term as", "Junto con"), 7),
    typedColumn("offered", t("Offered", "Se dicta"), 7),
    degrees.length > 0 && typedColumn("degrees", t("Degrees", "Carreras"), 14),
    degrees.length > 0 && typedColumn("undesired", t("Undesired", "No deseados"), 7),
    typedColumn("term", t("Old term", "Período previo"), 2),
    typedColumn("pinned", t("Pinned to", "Fijada en"), 2),
    {
      label: passed,
      cell: (index) =>
        h("input", {
          type: "checkbox",
          checked: courses[index].passed,
          "aria-label": `${passed}: ${courses[index].id}`,
          onchange: (/** @type {any} */ event) => pass(index, event.target.checked),
        }),
    },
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
    'Write prerequisites like "A; B or C", and terms like "autumn" or "1-4".',
    'Escriba los prerrequisitos como "A; B o C" y los períodos como "otoño" o "1-4".',
  );
  const add = button(t("Add a course", "Agregar asignatura"), addCourse, { icon: "plus", testid: "add-course" });
  const picked = (/** @type {number} */ index) => index === selected();
  const caption = t("Courses", "Asignaturas");
  const grid = table({ caption, testid: "course-table", rows: shownCourses(), columns, pageSize: PAGE, picked });
  grid.classList.add("course-editor");
  element.append(h("div.row", { style: { "--control": "28px" } }, add, h("p.hint", hint)), grid);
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
  element.append(table({ caption, rows, columns: [{ label: t("Term", "Período"), cell: name }, ...columns] }));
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

/** @param {Record<string, unknown>} options */
const apply = (options) => inOrder(() => app.applyOptions(options));

/** The number of terms and the aim, which stand under Solve. @param {HTMLElement} element */
export function renderAim(element) {
  const { terms, objective, planned } = state.view;
  const aims = [
    ["balance", t("Lowest peak, most even", "Menor pico, más parejo")],
    ["moves", t("Lowest peak, fewest moves", "Menor pico, menos cambios")],
    ["repair", t("Move as few as possible", "Mover lo menos posible")],
  ];
  const onchange = (/** @type {number | null} */ value) => apply({ terms: value });
  const count = numberInput({ value: terms, min: 1, step: 1, required: true, testid: "terms", onchange });
  const choices = planned || objective !== "balance" ? aims : aims.slice(0, 1);
  const aim = dropdown(choices, objective, (value) => apply({ objective: value }), { testid: "objective" });
  element.append(h("div.curriculum-aim", field(t("Aim", "Objetivo"), aim), field(t("Terms", "Períodos"), count)));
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
