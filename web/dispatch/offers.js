/** One-click remedies: swapped coordinates, a demand that fits no vehicle, uneven work. */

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
  split: {
    label: () => t("Split deliveries", "Dividir entregas"),
    run: () => app.applyOptions({ split: true }),
  },
  share: {
    label: () => t("Share the work", "Repartir el trabajo"),
    async run() {
      await app.applyOptions({ objective: "longest" });
      await app.solve();
    },
  },
};

/** @type {Array<{id: string, message: string}>} */
let traps = [];

export function installOffers() {
  app.on("view", () => findTraps().catch(() => {})); // advice is no reason to raise an error
  app.addRunControl({
    order: 20,
    when: isRouting,
    watch: ["slots", "status", "view", "result"],
    render(element) {
      for (const { id, message } of [...traps, ...unevenWork()]) {
        const remedy = button(REMEDIES[id].label(), () => app.attempt(REMEDIES[id].run), { testid: `offer-${id}` });
        element.append(h(traps.length ? "div.callout.warn.offer" : "div.callout.offer", h("p", say(message)), remedy));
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

/** The shortest plan often leaves some drivers with little or nothing to do. */
function unevenWork() {
  const { view, result, status, source } = app.state;
  if (!source.sheet || status !== "done" || result?.cost == null || view.objective !== "distance") return [];
  const counts = view.fleet.map((/** @type {any} */ vehicle) => vehicle.count ?? Number.POSITIVE_INFINITY);
  const [used, owned] = [result.vehicles, counts.reduce((/** @type {number} */ sum, count = 0) => sum + count)];
  if (!Number.isFinite(owned)) return [];
  if (used < owned) {
    const en = `The cheapest plan uses ${used} of your ${owned} vehicles.`;
    return [{ id: "share", message: t(en, `El plan más barato usa ${used} de sus ${owned} vehículos.`) }];
  }
  const uneven = result.routes.some((/** @type {any} */ route) => route.duration < result.longest / 2);
  const message = t("One route takes over twice as long as another.", "Una ruta dura más del doble que otra.");
  return uneven ? [{ id: "share", message }] : [];
}
