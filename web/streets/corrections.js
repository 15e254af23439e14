/** A stop that was placed from its address, and is then moved, corrects the address book. Undo takes that back. */

import { app } from "../app.js";
import { t } from "../i18n.js";
import { addToBook, book, entryOf, keyOf, removeFromBook } from "./book.js";
import { located } from "./placing.js";

/** @typedef {import("./pin-map.js").Point} Point */
/** @typedef {Map<string, {point: Point, entry?: import("./storage.js").Entry}>} Origins by address: where it first stood, and what the book then said */

/** @param {Point} a @param {Point} b */
const isSame = (a, b) => a.lat === b.lat && a.lon === b.lon;

/** Whether all of the work's positions came from its sheet's addresses. @param {any} instance */
export function isFromAddresses({ comment, roads }) {
  /** @type {string[]} */
  const fields = (comment?.fates ?? []).map((/** @type {any} */ { field }) => field ?? "");
  const has = (/** @type {RegExp} */ name) => fields.some((field) => name.test(field));
  return (roads?.credit || roads?.map) && has(/address$/) && !has(/(lat|coordinates)$/);
}

/** The text, postcode and town that a place was found by, if any. @param {any} instance @param {any} place */
function addressOf(instance, place) {
  /** @type {Map<string, string>} */
  const headers = new Map((instance.comment?.fates ?? []).map((/** @type {any} */ fate) => [fate.field, fate.header]));
  const cell = (/** @type {string} */ field) => String(place.columns?.[headers.get(field) ?? ""] ?? "").trim();
  const end = place.type === "drop" && headers.has("drop_address") ? "drop_" : "";
  // An address that names its stop has no column of its own.
  const hasColumn = instance.places.some((/** @type {any} */ { columns }) => columns?.[headers.get("address") ?? ""]);
  const text = hasColumn || end ? cell(`${end}address`) : place.name;
  const town = cell(headers.has(`${end}town`) ? `${end}town` : "town");
  const address = [`${text} ${cell(`${end}house`)}`.trim(), cell(`${end}postcode`), town];
  const isSought = isFromAddresses(instance) || (headers.has("address") && located.has(`${address}`));
  return text && isSought ? address : null;
}

/** @param {string[]} address @param {Point} from @param {Point} to @param {Origins} origins */
async function correct(address, from, to, origins) {
  const entry = entryOf(address, to);
  const key = keyOf(entry);
  const origin = origins.get(key) ?? { point: from, entry: (await book()).find((each) => keyOf(each) === key) };
  origins.set(key, origin);
  const isBack = isSame(origin.point, to);
  if (!isBack) await addToBook([entry]);
  else await (origin.entry ? addToBook([origin.entry]) : removeFromBook(key));
  const [name] = address;
  const text = () =>
    isBack
      ? t(`Your address book is as it was for “${name}”.`, `Su libreta quedó como estaba para “${name}”.`)
      : t(`Your address book will remember where “${name}” is.`, `Su libreta recordará dónde queda “${name}”.`);
  app.notify(text, { id: "correction" });
}

export function installCorrections() {
  let last = { instance: app.state.instance, source: app.state.source };
  /** @type {Origins} */
  let origins = new Map();
  /** @type {Promise<unknown>} */
  let queue = Promise.resolve();
  app.on("view source", ({ instance, view, source }) => {
    const [before, isSameWork] = [last.instance?.places, last.source === source];
    last = { instance, source };
    if (!isSameWork) origins = new Map();
    if (!isSameWork || source.example || !view?.geographic || before?.length !== instance.places.length) return;
    const moved = [...before.keys()].filter((at) => !isSame(before[at], instance.places[at]));
    if (moved.length !== 1) return; // many move when the axes are swapped, which corrects no address
    const [from, to, own] = [before[moved[0]], instance.places[moved[0]], origins];
    const address = from.id === to.id && addressOf(instance, to);
    if (address) queue = queue.then(() => correct(address, from, to, own)).catch(app.report);
  });
}
