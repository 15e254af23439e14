/** The ticks that drivers send back, as a link that is opened or pasted. */

import { app } from "../app.js";
import { currentPlan, isRouting, replaceInstance } from "../dispatch/edits.js";
import { addStyles, h } from "../dom.js";
import { language, t } from "../i18n.js";

const MARK = "#done=";

export function install() {
  addStyles(new URL("./driver.css", import.meta.url));
  const fromAddress = () => {
    if (!location.hash.startsWith(MARK) || !app.state.view) return;
    const link = location.hash;
    history.replaceState(history.state, "", location.pathname + location.search);
    app.attempt(() => receiveTicks(link));
  };
  addEventListener("hashchange", fromAddress);
  app.on("view", () => setTimeout(fromAddress)); // once the restored work has its plan too
}

/** Shows whose ticks these are, and when they were sent, before anything changes. @param {string} text */
export async function receiveTicks(text) {
  const { instance, view } = app.state;
  const ticks = isRouting(app.state) && currentPlan() && (await app.call("drivers.ticks", { instance, text }));
  if (!ticks || (ticks.unknown && !ticks.stops.length)) {
    const en = "These ticks belong to another plan. Open that plan from Recent, and paste the link again.";
    throw new Error(t(en, "Estas marcas son de otro plan. Ábralo desde Recientes y pegue el enlace otra vez."));
  }
  /** @type {{stops: number[], unknown: number}} */
  const { stops, unknown } = ticks;
  const sent = new Date(ticks.sent * 60_000).toLocaleString(language(), { dateStyle: "medium", timeStyle: "short" });
  const body = h(
    "div.stack",
    h("p", t(`Sent on ${sent}. Done: ${stops.length}.`, `Enviado el ${sent}. Hechas: ${stops.length}.`)),
    h("p", stops.map((stop) => view.names[stop] || view.ids[stop]).join(" · ")),
    unknown > 0 && h("p.hint", t(`${unknown} more are not in this plan.`, `Otras ${unknown} no están en este plan.`)),
  );
  const mark = () =>
    replaceInstance((instance) =>
      app.call("day.done", { instance, plan: currentPlan(), stops, word: t("Van", "Furgoneta") }),
    );
  const actions = [
    { label: t("Mark as done", "Marcar como hechas"), primary: true, testid: "accept-ticks", run: mark },
  ];
  app.dialog({ title: t("A driver's progress", "Avance de un conductor"), body, actions });
}
