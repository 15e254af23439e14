/**
 * Work in IndexedDB. Each piece is three records, written in one transaction: `summary/ID` for the list,
 * `instance/ID`, which is large and seldom changes, and `plan/ID`, which changes throughout a solve. Beside them
 * are `usual/KEY`, which the import screen remembers, and `kept`, which tells deleting from clearing.
 */

import { createStore, delMany, getMany, promisifyRequest, set, update } from "idb-keyval";

/** @typedef {{id: string, version: number, savedAt: number, title: string, kind: string, cost: number | null}} Summary */

/** A piece of work has its instance's version. */
const STORED_VERSION = 2;
const USUAL_VERSION = 1;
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

/** @param {string} part */
const under = (part) => IDBKeyRange.bound(`${part}/`, `${part}0`);

/** Whether nothing has ever been stored, or the browser has cleared it all. */
export async function isCleared() {
  const count = () => store("readonly", (work) => promisifyRequest(work.count()));
  return (await count().catch(count)) === 0; // clearing may also have closed the connection
}

/** The newest first. Work that a later release stored is left alone. @returns {Promise<Summary[]>} */
export async function summaries() {
  /** @type {Summary[]} */
  const all = await store("readonly", (work) => promisifyRequest(work.getAll(under("summary"))));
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
export async function remove(ids) {
  if (!ids.length) return;
  await set("kept", true, store);
  await delMany(
    ids.flatMap((id) => PARTS.map((part) => `${part}/${id}`)),
    store,
  );
}

/** Each has a record of its own, so that two tabs do not overwrite each other's. The newest first. */
export async function usuals() {
  /** @type {Array<{key: string, version: number, savedAt: number} & Record<string, any>>} */
  const all = await store("readonly", (work) => promisifyRequest(work.getAll(under("usual"))));
  return all.filter(({ version }) => version <= USUAL_VERSION).sort((a, b) => b.savedAt - a.savedAt);
}

/** Changes some fields of what is remembered under a key. @param {string} key @param {object} fields */
export async function keepUsual(key, fields) {
  const stamp = { key, version: USUAL_VERSION, savedAt: Date.now() };
  await update(`usual/${key}`, (old) => ({ ...old, ...fields, ...stamp }), store);
  await forgetUsuals((await usuals()).slice(MOST_KEPT));
}

/** @param {Array<{key: string}>} records */
export function forgetUsuals(records) {
  return delMany(
    records.map(({ key }) => `usual/${key}`),
    store,
  );
}
