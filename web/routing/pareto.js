/** The non-dominated plans, as a plot of any two objectives and as a table. Picking one draws it. */

import { scatterChart } from "../chart.js";
import { placeholder, select, table } from "../components.js";
import { h } from "../dom.js";
import { aligned, duration, t } from "../i18n.js";
import { inTurn } from "../shell/work.js";
import { emit, NO_SELECTION, set, state } from "../store.js";
import { distanceUnit, inMinutes } from "./labels.js";

const OBJECTIVES = /** @type {const} */ (["vehicles", "distance", "time", "profit"]);

/** @typedef {(typeof OBJECTIVES)[number]} Objective */

/** The axes that the user chose. @type {{x?: Objective, y?: Objective}} */
const axes = {};

/** Every plan of a front has passed the checker, so it is shown as it is. @param {any} plan */
function pick(plan) {
  const { instance } = state;
  return inTurn(() => {
    const { result } = state;
    if (instance !== state.instance || !result) return;
    const status = plan.cost === result.cost ? result.status : "feasible";
    set({ result: { ...result, ...plan, status }, selection: NO_SELECTION });
  });
}

/** Whether the plans trade this objective against distance. @param {any[]} front @param {Objective} objective */
function competes(front, objective) {
  const sign = objective === "profit" ? -1 : 1;
  const shortest = front.reduce((best, plan) => (plan.distance < best.distance ? plan : best));
  return front.some((plan) => sign * plan[objective] < sign * shortest[objective]);
}

/** @param {HTMLElement} element */
export function renderPareto(element) {
  const { view, result } = state;
  /** @type {any[]} */
  const front = result?.front ?? [];
  if (!front.length) {
    const en = "Solve to see the plans that trade vehicles, distance, time and profit.";
    return element.append(
      placeholder(
        "chart",
        t(en, "Resuelva para ver los planes que compensan vehículos, distancia, tiempo y ganancia."),
      ),
    );
  }
  const unit = (/** @type {string} */ name) => name && ` (${name})`;
  const names = {
    vehicles: t("Vehicles", "Vehículos"),
    distance: t("Distance", "Distancia") + unit(distanceUnit(view)),
    time: t("Time", "Tiempo") + unit(inMinutes(view) ? "min" : ""),
    profit: t("Profit", "Ganancia"),
  };
  const rival = /** @type {Objective[]} */ (["time", "profit", "vehicles"]).find((objective) =>
    competes(front, objective),
  );
  const shown = { x: axes.x ?? "distance", y: axes.y ?? rival ?? "time" };
  const picked = front.findIndex((plan) => OBJECTIVES.every((objective) => plan[objective] === result[objective]));
  const choices = OBJECTIVES.map((objective) => /** @type {const} */ ([objective, names[objective]]));
  /** @param {"x" | "y"} axis @param {string} label */
  const chooser = (axis, label) => {
    const choose = (/** @type {Objective} */ objective) => {
      axes[axis] = objective;
      emit("axes");
    };
    return select(choices, shown[axis], choose, { "aria-label": label, testid: `pareto-${axis}` });
  };
  const written = Object.fromEntries(OBJECTIVES.map((key) => [key, aligned(front.map((plan) => plan[key]))]));
  const columns = [
    { label: t("Plan", "Plan"), cell: (/** @type {any} */ _, index = 0) => String(index + 1) },
    ...OBJECTIVES.map((objective) => ({
      label: objective === "time" ? t("Time", "Tiempo") : names[objective],
      numeric: true,
      cell: (/** @type {any} */ plan) =>
        objective === "time" ? duration(plan.time, inMinutes(view)) : written[objective](plan[objective]),
    })),
  ];
  const caption = t("Non-dominated plans", "Planes no dominados");
  const plot = h("div.plot", { testid: "pareto" });
  const chosen = [
    chooser("y", t("Vertical axis", "Eje vertical")),
    t("against", "frente a"),
    chooser("x", t("Horizontal axis", "Eje horizontal")),
  ];
  element.append(
    h(
      "div.plot-and-table",
      h("div.pareto", h("div.row", chosen), plot),
      h("div.plot-table", table({ caption, columns, rows: front, picked, onpick: pick, testid: "front" })),
    ),
  );
  const points = front.map((plan) => [plan[shown.x], plan[shown.y]]);
  return scatterChart(plot, { points, picked, label: caption, onpick: (index) => pick(front[index]) });
}
