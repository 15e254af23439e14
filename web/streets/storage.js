/**
 * Towns and the address book in IndexedDB. A town is three records, written in one transaction: `town/ID` for the list,
 * `file/ID`, which is Python's stored form, and `drawing/ID`. They have a database of their own, beside the work's.
 */

import { createStore, delMany, get, promisifyRequest, setMany, update } from "idb-keyval";
import { SITE } from "../keep/storage.js";

/**
 * @typedef {object} Summary
 * @property {string} id
 * @property {string} name as an instance's `roads.map` gives it
 * @property {string} [part] the town that was cut from a larger map
 * @property {number[]} box west, south, east and north
 * @property {string[]} modes those that are prepared
 * @property {boolean} [invented] none of it comes from OpenStreetMap
 * @property {number} bytes
 * @property {number} [savedAt]
 *
 * @typedef {{address: string, postcode: string, town: string, lat: number, lon: number}} Entry
 */

const VERSION = 1;

/** @type {import("idb-keyval").UseStore | undefined} */
let opened;

/** An embedded page leaves the reader's own storage alone. @type {import("idb-keyval").UseStore} */
async function store(mode, use) {
  if (document.documentElement.classList.contains("embed")) throw new DOMException("", "SecurityError");
  try {
    opened ??= createStore(`${SITE}:streets`, "streets");
    return await opened(mode, use);
  } catch (error) {
    opened = undefined;
    throw error;
  }
}

/** The newest first. What a later release stored is left alone. @returns {Promise<Summary[]>} */
export async function storedTowns() {
  const range = IDBKeyRange.bound("town/", "town0");
  const all = await store("readonly", (records) => promisifyRequest(records.getAll(range)));
  return all.filter(({ version }) => version <= VERSION).sort((a, b) => b.savedAt - a.savedAt);
}

/** @param {"file" | "drawing"} part @param {string} id */
export const storedPart = (part, id) => get(`${part}/${id}`, store);

/** @param {Summary} summary @param {Blob} file @param {object} drawing */
export function storeTown(summary, file, drawing) {
  const parts = { town: { ...summary, version: VERSION }, file, drawing };
  return setMany(
    Object.entries(parts).map(([part, value]) => [`${part}/${summary.id}`, value]),
    store,
  );
}

/** @param {string} id */
export const deleteTown = (id) => delMany([`town/${id}`, `file/${id}`, `drawing/${id}`], store);

/** @param {any} record @returns {Entry[]} */
const entriesOf = (record) => (record?.version <= VERSION ? record.entries : []);

export const storedBook = async () => entriesOf(await get("book", store));

/** Reads and writes in one transaction, so that two tabs lose none of each other's. @param {(book: Entry[]) => Entry[]} change */
export function changeStoredBook(change) {
  return update(
    "book",
    (old) => (old?.version > VERSION ? old : { version: VERSION, entries: change(entriesOf(old)) }),
    store,
  );
}
