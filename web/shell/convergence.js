/** How the best cost fell during the last solve. */

import { lineChart } from "../chart.js";
import { placeholder, table } from "../components.js";
import { fill, h } from "../dom.js";
import { number, t } from "../i18n.js";
import { on, state } from "../store.js";
import { token } from "../theme.js";

/** @type {import("./slots.js").Tab} */
export const convergenceTab = {
  id: "convergence",
  place: "dock",
  order: 30,
  label: () => t("Convergence", "Convergencia"),
  when: ({ view, history }) => view.kind === "routing" || history.length > 2,
  watch: ["theme", "status", "open"],
  render(element) {
    const [plot, rows] = [h("div.plot"), h("div.plot-table")];
    const empty = placeholder("chart", t("Solve, and watch the cost fall.", "Resuelva y vea cómo baja el costo."));
    const labels = { xLabel: t("Seconds", "Segundos"), yLabel: t("Cost", "Costo") };
    /** @type {ReturnType<typeof lineChart> | undefined} */
    let chart;
    element.append(empty, h("div.plot-and-table", { testid: "convergence" }, plot, rows));

    function draw() {
      const { history, progress } = state;
      const last = history.at(-1);
      empty.hidden = Boolean(last);
      plot.parentElement.hidden = !last;
      if (!last) return;
      const points = progress?.seconds > last[0] ? [...history, [progress.seconds, last[1]]] : history;
      const series = [{ label: t("Best cost", "Mejor costo"), points, colour: token("--accent") }];
      if (chart) chart.update(series);
      else chart = lineChart(plot, { series, ...labels });
    }

    function list() {
      const columns = [labels.xLabel, labels.yLabel].map((label, axis) => ({
        label,
        numeric: true,
        cell: (/** @type {number[]} */ point) => number(point[axis]),
      }));
      fill(
        rows,
        table({ caption: t("Improvements", "Mejoras"), columns, rows: state.history.toReversed(), pageSize: 50 }),
      );
    }

    const subscriptions = [on("history progress", draw), on("history", list)];
    draw();
    list();
    return () => {
      for (const unsubscribe of subscriptions) unsubscribe();
      chart?.destroy();
    };
  },
};
