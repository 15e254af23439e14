/** One-click remedies: swapped coordinates, a demand that fits no vehicle, and more work than fits. */

import { app } from "../app.js";
import { button } from "../components.js";
import { h } from "../dom.js";
import { say, t } from "../i18n.js";
import { change, isRouting } from "./edits.js";

/** @type {Record<string, {label: () => string, run: () => unknown}>} */
const REMEDIES = {
  swap: {
    label: () => t("Swap them", "Intercambiarlas"),
    async run() {
      if (!(await change("swap_axes"))) return;
      const { source } = app.state;
      app.set({ source: { ...source, options: { ...source.options, swap: !source.options?.swap } } });
      app.map.fit();
    },
  },
  most: {
    label: () => t("Plan those that fit", "Planificar las que caben"),
    run: () => app.applyOptions({ serve: "most" }).then(() => app.solve()),
  },
  split: {
    label: () => t("Split deliveries", "Dividir entregas"),
    run: () => app.applyOptions({ split: true }),
  },
};

/** @type {Array<{id: string, message: string}>} */
let traps = [];

export function installOffers() {
  app.on("view", () => findTraps().catch(() => {})); // advice is no reason to raise an error
  app.addRunControl({
    order: 20,
    when: isRouting,
    watch: ["slots", "view", "result", "status"],
    render(element) {
      for (const { id, message } of [...traps, ...tooMuchWork()]) {
        const remedy = button(REMEDIES[id].label(), () => app.attempt(REMEDIES[id].run), { testid: `offer-${id}` });
        element.append(h("div.callout.warn.offer", h("p", say(message)), remedy));
      }
    },
  });
}

async function findTraps() {
  const { view, instance } = app.state;
  traps = [];
  if (!isRouting(app.state) || !(view.geographic || view.features.includes("capacity"))) return;
  const light = view.schematic
    ? instance
    : { ...instance, distances: undefined, durations: undefined, roads: undefined };
  const found = await app.call("board.offers", { instance: light });
  if (app.state.view !== view || found.length === 0) return;
  traps = found;
  app.refresh();
}

function tooMuchWork() {
  const { view, result, status, settings } = app.state;
  if (status !== "done" || result?.status !== "infeasible" || view.serve === "most" || settings.method !== "auto")
    return [];
  return [{ id: "most", message: t("Not every stop can be served.", "No se pueden atender todas las paradas.") }];
}
