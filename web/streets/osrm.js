/** Road distances, times and shapes from the server that the user has agreed to, kept in the instance. */

import { app } from "../app.js";
import { currentPlan, replaceInstance } from "../dispatch/edits.js";
import { t } from "../i18n.js";
import { ask, Refusal } from "./requests.js";

const BLOCKS = [100, 50, 25, 10]; // places on each side of a table; a server that finds one too big gets the next

/** The server that may be asked for shapes. Consent is not stored: a saved or shared instance asks nobody. @type {string | null} */
let agreed = null;
/** @type {AbortController | null} */
let drawing = null;
/** Replies to the last download, so that one that failed or was cancelled goes on from where it stopped. */
const received = new Map();

export const isDrawingRoads = () => agreed !== null && app.state.instance?.roads?.server === agreed;

export function followPlans() {
  app.on("result status", drawRoads);
  app.on("open", () => allowShapes(null));
}

/** @param {string | null} server */
export function allowShapes(server) {
  agreed = server;
  app.refresh();
  drawRoads();
}

/**
 * Gives the instance the server's matrices. Until the last reply is in, nothing changes.
 * @param {string} server @param {AbortSignal} signal @param {(done: number, total: number) => void} onProgress
 */
export async function fetchMatrices(server, signal, onProgress) {
  const { instance, view } = app.state;
  for (const block of BLOCKS) {
    /** @type {string[]} */
    const addresses = await app.call("roads.tables", { instance, block });
    const replies = [];
    try {
      for (const address of addresses) {
        onProgress(replies.length, addresses.length);
        if (!received.has(server + address)) received.set(server + address, await ask(server, address, signal));
        replies.push(received.get(server + address));
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error.code === "TooBig" && block !== BLOCKS.at(-1)) continue;
      if (error.code !== "NoSegment") throw error;
      const address = addresses[replies.length];
      throw new Error(await app.call("roads.no_segment", { instance, address, reply: error.reply }));
    }
    received.clear();
    const changed = await app.call("roads.with_tables", { instance, server, replies, block });
    return replaceInstance(async () => (signal.aborted || app.state.view !== view ? null : { instance: changed }));
  }
  return false;
}

/** Fetches the shapes that the plan on show lacks. They change no cost, so they make no step to undo. */
async function drawRoads() {
  drawing?.abort();
  const [server, plan, { view, status }] = [agreed, currentPlan(), app.state];
  if (!server || !plan || !isDrawingRoads() || status === "solving") return;
  drawing = new AbortController();
  const { signal } = drawing;
  try {
    for (const { address, points } of await app.call("roads.routes", { instance: app.state.instance, plan })) {
      const legs = await app.call("roads.legs", { points, reply: await ask(server, address, signal) });
      if (signal.aborted || app.state.view !== view) return;
      const { instance } = app.state;
      const all = [...(instance.roads.legs ?? []), ...legs];
      const distinct = new Map(all.map((leg) => [`${leg.from} ${leg.to}`, leg]));
      app.set({ instance: { ...instance, roads: { ...instance.roads, legs: [...distinct.values()] } } });
      app.map.redraw();
    }
  } catch (error) {
    if (signal.aborted) return;
    allowShapes(null);
    const { message } = /** @type {Error} */ (error);
    const kept = () =>
      t(
        "Routes are drawn straight; their distances are still by road.",
        "Las rutas se dibujan rectas; sus distancias siguen siendo por carretera.",
      );
    app.notify(() => `${message} ${kept()}`, { kind: "warning", id: "roads", sticky: true });
  }
}
