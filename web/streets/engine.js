/** Python's side of the streets. It holds one town and one job at a time, so all who need it take turns. */

import { app } from "../app.js";
import { fromBase64 } from "../files.js";
import { addTown } from "./towns.js";

/**
 * @typedef {import("./towns.js").Town} Town
 * @typedef {{signal?: AbortSignal, onProgress?: (share: number) => unknown}} Watch
 */

/** @type {Promise<unknown>} */
let queue = Promise.resolve();
/** The id of the town that Python was last given. @type {string | null} */
let held = null;

/** @template T @param {() => Promise<T>} work */
export function alone(work) {
  const turn = queue.then(work);
  queue = turn.catch(() => {});
  return turn;
}

/** Runs one of the jobs of page/streets.py to its end. @param {string} name @param {object} args @param {Watch} [watch] */
export async function job(name, args, { signal, onProgress } = {}) {
  signal?.throwIfAborted();
  await app.call(`streets.${name}`, args);
  for (;;) {
    const { done, progress, value } = await app.call("streets.step");
    if (done) return value;
    if (signal?.aborted) await app.call("streets.cancel");
    signal?.throwIfAborted();
    onProgress?.(progress);
  }
}

/** Runs `work` while Python holds this town, or none. @template T @param {Town | null} town @param {() => Promise<T>} work */
export function withTown(town, work) {
  return alone(async () => {
    // A worker that was replaced has lost its town.
    if (held !== (town?.id ?? null) || (town && !(await app.call("streets.about")))) {
      held = null;
      await app.call("streets.forget");
      if (town) await app.call("streets.choose", { name: town.name, given: true, blob: await town.file() });
      if (town) await job("read", {});
      held = town?.id ?? null;
    }
    return work();
  });
}

/** Puts the town that Python now holds among the user's. @param {string} [part] */
export async function keepHeld(part) {
  held = null;
  const { name, box, modes, invented } = await app.call("streets.about");
  const [bytes, chunks] = [await app.call("streets.save"), /** @type {BlobPart[]} */ ([])];
  for (let chunk = await app.call("streets.saved"); chunk; chunk = await app.call("streets.saved")) {
    chunks.push(fromBase64(chunk));
  }
  const summary = { id: `${name} ${box}`, name, part, box, modes, invented, bytes, savedAt: Date.now() };
  const town = await addTown(summary, new Blob(chunks), await app.call("streets.draw"));
  held = town.id;
  return town;
}
