/** Pause and Step, under Solve, with a reminder of the lab's settings. */

import { app } from "../app.js";
import { button } from "../components.js";
import { h } from "../dom.js";
import { count, t } from "../i18n.js";
import { emit, on, state } from "../store.js";

/** @type {import("../shell/slots.js").Panel} */
export const controls = {
  when: ({ settings: { trace, method, iterations, parameters } }) =>
    trace || method !== "auto" || iterations || Object.keys(parameters).length,
  watch: ["status", "settings", "pause"],
  render(element) {
    const { method, iterations, parameters } = state.settings;
    const paused = Boolean(app.job?.paused);
    const reminder = [
      method + (Object.keys(parameters).length ? "*" : ""),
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
  if (app.job?.paused) app.job.resume();
  else app.job?.pause();
  emit("pause");
}

/** With no solve under way, begins one, paused. */
async function step() {
  if (app.job) {
    app.job.step();
    return emit("pause");
  }
  const forget = on("status", () => {
    if (!app.job) return;
    forget();
    app.job.step();
  });
  await app.solve({ paused: true });
  forget();
}
