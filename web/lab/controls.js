/** Pause and Step, under Solve, with a reminder of the lab's settings. */

import { app } from "../app.js";
import { button } from "../components.js";
import { h } from "../dom.js";
import { count, t } from "../i18n.js";
import { emit, on, state } from "../store.js";

/** @type {import("../shell/slots.js").Panel} */
export const controls = {
  order: 12, // ahead of the controls that a solve hides, so that Step stays under the pointer
  when: ({ settings: { trace, method, iterations, parameters } }) =>
    trace || method !== "auto" || iterations || Object.keys(parameters).length,
  watch: ["status", "settings", "pause"],
  render(element) {
    const { method, iterations, parameters } = state.settings;
    const paused = Boolean(app.job?.paused);
    const { preset, ...changes } = parameters;
    const reminder = [
      method + (Object.keys(changes).length ? "*" : ""),
      preset,
      iterations && count(iterations, t("iteration", "iteración"), t("iterations", "iteraciones")),
    ];
    element.append(
      h(
        "div.row",
        button(paused ? t("Resume", "Seguir") : t("Pause", "Pausa"), togglePause, {
          icon: paused ? "play" : "pause",
          disabled: state.status !== "solving",
          testid: "pause",
        }),
        button(t("Step", "Paso"), step, { icon: "step", testid: "step" }),
        button(reminder.filter(Boolean).join(" · "), () => app.showTab("lab"), {
          kind: "link",
          title: t("Change in the lab", "Cambiar en el laboratorio"),
        }),
      ),
    );
  },
};

function togglePause() {
  target = 0;
  if (app.job?.paused) app.job.resume();
  else app.job?.pause();
  emit("pause");
}

/** The iteration that single steps are heading for, since a long iteration takes several. */
let target = 0;

export function followSteps() {
  on("status", () => {
    if (!app.job) target = 0;
    else if (target) app.job.step();
  });
  on("progress", ({ progress }) => {
    if (progress && app.job?.paused && progress.iterations < target) app.job.step();
    else if (progress) target = 0;
  });
}

/** Takes one iteration. With no solve under way, begins one, paused. */
function step() {
  const underWay = target > 0;
  target = Math.max(target, state.progress?.iterations ?? 0) + 1;
  if (underWay) return;
  if (app.job) app.job.step();
  else app.solve({ paused: true });
  emit("pause");
}
