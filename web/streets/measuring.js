/** Keeps the work on its town's streets: its distances after each edit, and the shapes of each plan. */

import { app } from "../app.js";
import { currentPlan, replaceInstance } from "../dispatch/edits.js";
import { say, t } from "../i18n.js";
import { currentScene } from "../routing/scene.js";
import { job, keepHeld, withTown } from "./engine.js";
import { listTowns, pointsOf, townOf } from "./towns.js";

/** @typedef {import("./towns.js").Town} Town */

const QUIET_MS = 1500;

/** @type {AbortController | undefined} */
let tracing;

export function installMeasuring() {
  app.addRefinement(refreshed);
  app.on("result status towns", () => queueMicrotask(trace));
}

/** @param {any} instance @param {Town} town */
async function measured(instance, town) {
  let close = () => {};
  const text = () => t("Measuring along the streets…", "Midiendo por las calles…");
  const slow = setTimeout(() => ({ close } = app.notify(text, { id: "measuring", sticky: true })), QUIET_MS);
  try {
    return await withTown(town, async () => {
      const done = await job("tables", { instance });
      const isNew = Object.values(done.roads.modes).some((mode) => !town.modes.includes(mode));
      if (isNew && town.kept === "browser") await keepHeld(town.part);
      return done;
    });
  } finally {
    clearTimeout(slow);
    close();
  }
}

/** Gives the work a town's distances, as one step to undo. @param {Town} town */
export const measureWork = (town) =>
  replaceInstance(async (instance) => ({ instance: await measured(instance, town) }));

/** A new sheet, on the streets of the town that it lies in, unless it brings its own matrices. @param {any} instance @param {Town} [known] */
export async function onStreets(instance, known) {
  await listTowns();
  const town = known ?? townOf(instance);
  if (!town || instance.distances || instance.durations || !pointsOf(instance).length) return instance;
  try {
    return await measured(instance, town);
  } catch (error) {
    const { message } = /** @type {Error} */ (error);
    const meanwhile = () => t("Meanwhile distances are straight lines.", "Mientras tanto, las distancias son rectas.");
    app.notify(() => `${say(message)} ${meanwhile()}`, { kind: "warning", id: "roads", sticky: true });
    return instance;
  }
}

/** Without its town, an edited instance keeps its estimates and the note that says so. @param {any} instance */
async function refreshed(instance) {
  if (!instance.roads?.map) return instance;
  await listTowns();
  const town = townOf(instance);
  return town && (await app.call("streets.is_stale", { instance })) ? measured(instance, town) : instance;
}

/** Traces the legs that the plan on show lacks. They change no cost, so they make no step to undo. */
async function trace() {
  tracing?.abort();
  const [{ instance, status }, plan] = [app.state, currentPlan()];
  if (!instance?.roads?.map || !plan || status === "solving") return;
  const isStraight = (/** @type {{line: number[]}} */ { line: [u, v, ...rest] }) =>
    rest.length === 2 && (u !== rest[0] || v !== rest[1]);
  const town = currentScene().legs.flat().some(isStraight) && townOf(instance);
  if (!town) return;
  tracing = new AbortController();
  const { signal } = tracing;
  try {
    const legs = await withTown(town, () => job("shapes", { instance, plan }, { signal }));
    if (signal.aborted || app.state.instance !== instance) return;
    if (JSON.stringify(legs) === JSON.stringify(instance.roads.legs)) return;
    app.set({ instance: { ...instance, roads: { ...instance.roads, legs } } });
    app.map.redraw();
  } catch (error) {
    // The page itself reports a Python that did not load, or was replaced.
    if (!signal.aborted && !["load", "crash"].includes(/** @type {any} */ (error).kind)) app.report(error);
  }
}
