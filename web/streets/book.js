/** The address book: the user's corrections, which outrank the map from then on. */

import { app } from "../app.js";
import { encoded } from "../dispatch/edits.js";
import { download, fromBase64, pickFile } from "../files.js";
import { count, t } from "../i18n.js";
import { emit } from "../store.js";
import { changeStoredBook, storedBook } from "./storage.js";

/** @typedef {import("./storage.js").Entry} Entry */

/** Those that the browser would not keep, which serve for this visit. Changes are told under "book". @type {Entry[]} */
let unkept = [];

/** @param {Entry} entry */
export const keyOf = ({ address, postcode, town }) => JSON.stringify([address, postcode, town]);

/** Of two entries for one address the later stands, in its own place: Python lets it outrank other spellings. @param {Entry[]} entries */
function distinct(entries) {
  const keys = entries.map(keyOf);
  const last = new Map(keys.map((key, at) => [key, at]));
  return entries.filter((_, at) => last.get(keys[at]) === at);
}

export const book = async () => distinct([...(await storedBook().catch(() => [])), ...unkept]);

/** @param {Entry[]} entries */
export async function addToBook(entries) {
  if (!entries.length) return;
  try {
    await changeStoredBook((old) => distinct([...old, ...unkept, ...entries]));
    unkept = [];
  } catch {
    unkept.push(...entries);
    const text = () =>
      t(
        "The browser's storage is full or blocked, so your corrections will last only until this page closes.",
        "El almacenamiento del navegador está lleno o bloqueado: sus correcciones solo durarán hasta cerrar esta página.",
      );
    const actions = [{ label: () => t("Export the address book", "Exportar la libreta"), run: exportBook }];
    app.notify(text, { kind: "warning", id: "book", actions });
  }
  emit("book");
}

/** @param {string[]} address text, postcode and town @param {{lat: number, lon: number}} point @returns {Entry} */
export const entryOf = ([address, postcode, town], { lat, lon }) => ({ address, postcode, town, lat, lon });

/** @param {string} key */
export async function removeFromBook(key) {
  const others = (/** @type {Entry[]} */ entries) => entries.filter((entry) => keyOf(entry) !== key);
  unkept = others(unkept);
  await changeStoredBook(others).catch(() => {});
  emit("book");
}

export async function emptyBook() {
  unkept = [];
  await changeStoredBook(() => []).catch(() => {});
  emit("book");
}

export async function exportBook() {
  const data = await app.call("streets.export_book", { book: await book() });
  download(t("address-book.csv", "libreta-de-direcciones.csv"), fromBase64(data), "text/csv");
}

/** Resolves to whether a file was taken in. */
export async function importBook() {
  const file = await pickFile();
  if (!file) return false;
  const entries = await app.call("streets.merge_book", { book: [], data: await encoded(file) });
  await addToBook(entries);
  const text = () =>
    count(
      entries.length,
      t("address was added.", "dirección agregada."),
      t("addresses were added.", "direcciones agregadas."),
    );
  app.notify(text, { kind: "success" });
  return true;
}
