/**
 * Work in IndexedDB. Each piece is three records, written in one transaction: `summary/ID` for the list,
 * `instance/ID`, which is large and seldom changes, and `plan/ID`, which changes throughout a solve.
 */

import { createStore, delMany, getMany, promisifyRequest } from "idb-keyval";

/** @typedef {{id: string, version: number, savedAt: number, title: string, kind: string, cost: number | null}} Summary */

export const STORED_VERSION = 1;
export const MOST_KEPT = 50;
const PARTS = ["summary", "instance", "plan"];

// Sites that share an origin, as a user's GitHub Pages do, each have their own work.
export const SITE = `hormiga:${new URL(".", location.href).pathname}`;

/** @type {import("idb-keyval").UseStore | undefined} */
let opened;

/** @type {import("idb-keyval").UseStore} */
async function store(mode, use) {
  try {
    opened ??= createStore(SITE, "work");
    return await opened(mode, use);
  } catch (error) {
    opened = undefined; // the connection may be what failed, as when the user clears the site's data
    throw error;
  }
}

/** The newest first. Work that a later release stored is left alone. @returns {Promise<Summary[]>} */
export async function summaries() {
  /** @type {Summary[]} */
  const all = await store("readonly", (work) =>
    promisifyRequest(work.getAll(IDBKeyRange.bound("summary/", "summary0"))),
  );
  return all.filter(({ version }) => version <= STORED_VERSION).sort((a, b) => b.savedAt - a.savedAt);
}

/** The instance and plan records as one object, or null. @param {string} id */
export async function read(id) {
  const [instance, plan] = await getMany([`instance/${id}`, `plan/${id}`], store);
  return instance && plan ? { ...instance, ...plan } : null;
}

/** @param {Summary} summary @param {object} instance @param {object} plan @param {boolean} sameInstance */
export function write(summary, instance, plan, sameInstance) {
  const { id } = summary;
  return store("readwrite", (work) => {
    const { transaction } = work;
    const putInstance = () => work.put(instance, `instance/${id}`);
    // Another tab may have deleted this work meanwhile.
    if (sameInstance) promisifyRequest(work.count(`instance/${id}`)).then((found) => found || putInstance(), Boolean);
    else putInstance();
    work.put(plan, `plan/${id}`);
    work.put(summary, `summary/${id}`);
    if (!sameInstance) transaction.commit(); // now, in case the page is closing
    return promisifyRequest(transaction);
  });
}

/** @param {string[]} ids */
export function remove(ids) {
  return delMany(
    ids.flatMap((id) => PARTS.map((part) => `${part}/${id}`)),
    store,
  );
}
