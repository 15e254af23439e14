/** The Thinking tab: whatever the method's trace holds, as charts, a heat map and tables. */

import { lineChart } from "../chart.js";
import { placeholder, select, table } from "../components.js";
import { fill, h, oncePerFrame } from "../dom.js";
import { number, say, t } from "../i18n.js";
import { placeName } from "../routing/labels.js";
import { keepPlace } from "../shell/slots.js";
import { on, state } from "../store.js";
import { colour } from "../theme.js";
import { courseName, pheromoneGrid } from "./grid.js";
import { seen } from "./trace.js";

/** @typedef {import("./trace.js").Trace} Trace */
/** @typedef {{title: string, columns: string[], rows: () => any[][]}} Listing */

/** Series that count something, and so cannot share the costs' axis. */
const APART = ["neighbourhood", "front", "temperature"];

let chosenListing = 0;

/** @type {import("../shell/slots.js").Tab} */
export const thinkingTab = {
  id: "thinking",
  place: "dock",
  order: 60,
  label: () => t("Thinking", "Búsqueda"),
  when: ({ settings }) => settings.trace,
  watch: ["theme"],
  render(element) {
    let [shape, ended] = ["", false];
    let view = build(element, null);

    const update = oncePerFrame(() => {
      if (!element.isConnected || ended) return;
      const trace = seen.latest;
      const now = trace
        ? JSON.stringify([Object.keys(trace), grouped(trace), trace.labels, trace.tables?.length])
        : invitation();
      if (now !== shape) {
        view.destroy();
        [shape, view] = [now, build(element, trace)];
      }
      if (trace) view.update(trace);
    });

    const unsubscribe = on("trace status", update);
    update();
    return () => {
      ended = true;
      unsubscribe();
      view.destroy();
    };
  },
};

/** Lays out the parts that a trace of this shape needs. @param {HTMLElement} element @param {Trace | null} trace */
function build(element, trace) {
  const panes = h("div.panes", { testid: "thinking" });
  fill(element, trace ? [legend(trace), panes] : placeholder("step", invitation()));
  const parts = trace ? [...heatMap(panes, trace), ...charts(panes, trace), ...tables(panes, trace)] : [];
  return {
    /** @param {Trace} latest */
    update(latest) {
      for (const part of parts) part.update(latest);
    },
    destroy() {
      for (const part of parts) part.destroy();
    },
  };
}

function invitation() {
  if (state.status === "solving") return t("Waiting for the first iteration…", "Esperando la primera iteración…");
  if (state.status === "done" && !state.result?.iterations) {
    return t("The search ended before its first iteration.", "La búsqueda terminó antes de su primera iteración.");
  }
  return t(
    "Solve, or take a step, to see inside the method.",
    "Resuelva, o dé un paso, para ver el método por dentro.",
  );
}

/** The keys of the series, by chart: the costs together, then each of the others. @param {Trace} trace */
function grouped({ series = {}, apart = [] }) {
  const keys = Object.keys(series);
  const alone = keys.filter((key) => [...APART, ...apart].includes(key));
  return [keys.filter((key) => !alone.includes(key)), ...alone.map((key) => [key])].filter((group) => group.length);
}

/** @param {Trace} trace */
function legend(trace) {
  const { pheromone_edges, current, pheromone_grid, labels = {} } = trace;
  const lines = grouped(trace).flat();
  const keys = [
    pheromone_edges && [h("i.key-trail"), t("Pheromone, on the map", "Feromona, en el mapa")],
    pheromone_grid && [
      h("i.key-trail"),
      t("Pheromone: a row per term, a column per course", "Feromona: una fila por período, una columna por asignatura"),
    ],
    current && [h("i.key-current"), t("Plan in hand, on the map", "Plan en curso, en el mapa")],
    ...lines.map((key, at) => [h("i.key-line", { style: { background: colour(at) } }), say(labels[key] ?? key)]),
  ].filter((key) => !!key);
  return keys.length > 0 && h("p.keys", ...keys.map((key) => h("span", key)));
}

/** @param {HTMLElement} panes @param {Trace} trace */
function heatMap(panes, trace) {
  if (!trace.pheromone_grid) return [];
  const { update, destroy } = pheromoneGrid(panes.appendChild(h("div.heat-map")));
  return [{ update: (/** @type {Trace} */ latest) => update(latest.pheromone_grid ?? []), destroy }];
}

/** @param {HTMLElement} panes @param {Trace} trace */
function charts(panes, trace) {
  const groups = grouped(trace);
  /** @param {string} key */
  const line = (key) => ({
    label: say(trace.labels?.[key] ?? key),
    colour: colour(groups.flat().indexOf(key)),
    points: seen.samples.flatMap(({ iteration, series }) => (series[key] == null ? [] : [[iteration, series[key]]])),
  });
  return groups.map((group) => {
    const host = panes.appendChild(h("div.plot"));
    const chart = lineChart(host, { series: group.map(line), xLabel: t("Iteration", "Iteración") });
    return { update: () => chart.update(group.map(line)), destroy: chart.destroy };
  });
}

/** One table at a time, with a menu of the others. @param {HTMLElement} panes @param {Trace} trace */
function tables(panes, trace) {
  const choices = listings(trace).map(({ title }, at) => [at, title]);
  if (!choices.length) return [];
  if (chosenListing >= choices.length) chosenListing = 0;
  const body = h("div.listing-body");

  /** @param {Trace} latest */
  function update(latest) {
    const { title, columns, rows } = listings(latest)[chosenListing];
    const cells = rows();
    const restore = keepPlace(body);
    const described = columns.map((label, at) => ({
      label,
      numeric: typeof cells[0]?.[at] === "number",
      cell: (/** @type {any[]} */ row) => (typeof row[at] === "string" ? row[at] : number(row[at])),
    }));
    fill(body, table({ caption: title, columns: described, rows: cells, pageSize: 25, testid: "trace-table" }));
    restore();
  }

  /** @param {number} at */
  function choose(at) {
    chosenListing = at;
    update(seen.latest ?? trace);
  }

  const menu = select(choices, chosenListing, choose, { "aria-label": t("Table", "Tabla"), testid: "trace-tables" });
  panes.append(h("div.listing", menu, body));
  return [{ update, destroy() {} }];
}

/** @param {any[]} row of a method's table, whose words come from Python */
const translated = (row) => row.map((cell) => (cell && typeof cell === "string" ? say(cell) : cell));

/** The method's own tables, then the figures behind each drawing. @param {Trace} trace @returns {Listing[]} */
function listings({ tables: own = [], series, labels = {}, pheromone_edges: edges, pheromone_grid: grid }) {
  const [pheromone, keys] = [t("Pheromone", "Feromona"), Object.keys(series ?? {})];
  return [
    ...own.map(({ title, columns, rows }) => ({
      title: say(title),
      columns: columns.map(say),
      rows: () => rows.map(translated),
    })),
    edges && {
      title: pheromone,
      columns: [t("From", "De"), t("To", "A"), t("Level", "Nivel")],
      rows: () => edges.map(([from, to, level]) => [placeName(state.view, from), placeName(state.view, to), level]),
    },
    series && {
      title: t("By iteration", "Por iteración"),
      columns: [t("Iteration", "Iteración"), ...keys.map((key) => say(labels[key] ?? key))],
      rows: () =>
        seen.samples.toReversed().map((sample) => [sample.iteration, ...keys.map((key) => sample.series[key])]),
    },
    grid && {
      title: pheromone,
      columns: [t("Course", "Asignatura"), ...grid[0].map((_, term) => `${term + 1}`)],
      rows: () => grid.map((levels, course) => [courseName(course), ...levels]),
    },
  ].filter((listing) => !!listing);
}
