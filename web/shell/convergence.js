/** How the best cost fell during the last solve. */

import { lineChart } from "../chart.js";
import { placeholder, table } from "../components.js";
import { fill, h } from "../dom.js";
import { aligned, t } from "../i18n.js";
import { on, state } from "../store.js";
import { token } from "../theme.js";

const labels = () => ({ xLabel: t("Seconds", "Segundos"), yLabel: t("Cost", "Costo") });

/** Keeps the chart drawn in `host`, which is hidden until there is a solve. Returns how to stop. @param {HTMLElement} host */
export function plotConvergence(host) {
  /** @type {ReturnType<typeof lineChart> | undefined} */
  let chart;

  function draw() {
    const { history, progress, status } = state;
    const last = history.at(-1);
    host.hidden = !last && status !== "solving";
    if (host.hidden) return;
    const points = last && progress?.seconds > last[0] ? [...history, [progress.seconds, last[1]]] : history;
    const series = [{ label: t("Best cost", "Mejor costo"), points, colour: token("--accent") }];
    if (chart) chart.update(series);
    else chart = lineChart(host, { series, ...labels() });
  }

  const unsubscribe = on("history progress status theme", draw);
  draw();
  return () => {
    unsubscribe();
    chart?.destroy();
  };
}

/** @type {import("./slots.js").Tab} */
export const convergenceTab = {
  id: "convergence",
  place: "dock",
  order: 12,
  label: () => t("Convergence", "Convergencia"),
  when: ({ view, history, expert }) => expert && (view.kind === "routing" || history.length > 2),
  render(element) {
    const [plot, rows] = [h("div.plot"), h("div.plot-table")];
    const both = h("div.plot-and-table", { testid: "convergence" }, plot, rows);
    const empty = placeholder("chart", t("Solve, and watch the cost fall.", "Resuelva y vea cómo baja el costo."));
    element.append(empty, both);

    function list() {
      both.hidden = !state.history.length;
      empty.hidden = !both.hidden;
      const changes = state.history.filter(([, cost], index) => cost !== state.history[index - 1]?.[1]);
      const written = [0, 1].map((axis) => aligned(state.history.map((point) => point[axis])));
      const columns = Object.values(labels()).map((label, axis) => ({
        label,
        numeric: true,
        cell: (/** @type {number[]} */ point) => written[axis](point[axis]),
      }));
      fill(rows, table({ caption: t("Improvements", "Mejoras"), columns, rows: changes.toReversed(), pageSize: 50 }));
    }

    list();
    const endings = [on("history", list), plotConvergence(plot)];
    return () => {
      for (const end of endings) end();
    };
  },
};
