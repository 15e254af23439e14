/** Which tab may write to which piece of work. */

import { SITE } from "./storage.js";

const HANDOVER_MS = 1000; // for the page that a reload replaces to let go

/** @typedef {{id: string, release: () => void}} Claim */

/** The work that this tab last showed, which outlasts a reload. @returns {string | null} */
export function ownWork() {
  try {
    return sessionStorage.getItem(SITE);
  } catch {
    return null;
  }
}

/** @param {string} id */
export function noteOwnWork(id) {
  try {
    sessionStorage.setItem(SITE, id);
  } catch {
    // A reload then shows the latest work of any tab.
  }
}

/** The right to write to `id` or, if another tab has it, to a new id. @param {string} [id] @returns {Promise<Claim>} */
export async function claim(id) {
  // Without locks, as on plain http, a tab writes only to work that it had before.
  const release = id && (navigator.locks ? await lock(id) : id === ownWork() && (() => {}));
  if (id && release) return { id, release };
  const fresh = [...crypto.getRandomValues(new Uint32Array(3))].map((part) => part.toString(36)).join("-");
  return { id: fresh, release: (await lock(fresh)) ?? (() => {}) };
}

/** Resolves to how to let go, or to null. @param {string} id @returns {Promise<(() => void) | null>} */
function lock(id) {
  return new Promise((resolve) => {
    const hold = () => new Promise((release) => resolve(() => release(null)));
    const request = navigator.locks?.request(SITE + id, { signal: AbortSignal.timeout(HANDOVER_MS) }, hold);
    (request ?? Promise.reject()).catch(() => resolve(null));
  });
}
