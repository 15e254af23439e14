/** One sheet's addresses, on their way from words to positions. */

import { app } from "../app.js";
import { toBase64 } from "../files.js";
import { book } from "./book.js";
import { job, withTown } from "./engine.js";
import { onStreets } from "./measuring.js";
import { listTowns, realTowns } from "./towns.js";

/**
 * @typedef {import("./towns.js").Town} Town
 * @typedef {{lon: number | null, lat: number | null, quality: string, how: string, label: string, doubt: string | null,
 *   candidates: Match[]}} Match as `streets.locate` gives it
 */

/** How the note on addresses that nobody has checked begins. */
export const UNCHECKED = { en: "Addresses that were placed with doubt", es: "Direcciones ubicadas con dudas" };

/** What a geocoder has said in this visit, so that no address is sent twice. @type {Map<string, Match>} */
export const geocoded = new Map();

/** The addresses that have stood for a position in this visit. @type {Set<string>} */
export const located = new Set();

/** @param {Match} match */
export const isSure = ({ lon, doubt }) => lon !== null && !doubt;

/** The places that some words might mean. @param {Town | null} town @param {string} text @returns {Promise<Match[]>} */
export async function search(town, text) {
  if (!town) return [];
  const asked = { addresses: [[text, "", ""]], book: await book() };
  const [match] = await withTown(town, () => job("locate", asked));
  return [match, ...match.candidates].filter(({ lon }) => lon !== null);
}

export class Placing {
  /** Each has its text, postcode and town. @type {string[][]} */
  addresses = [];
  /** @type {Match[]} */
  matches = [];
  /** @type {Town | null} */
  town = null;

  /** @param {import("../importing/sheet.js").AddressStep} step */
  constructor({ sheet, proceed }) {
    this.sheet = sheet;
    this.proceed = proceed;
  }

  get #reading() {
    const { data, name, options } = this.sheet.file;
    return { data: toBase64(data), filename: name, options };
  }

  /** Whether some addresses have had nothing to look them up in, or the maps at hand know none of them. */
  get needsMap() {
    const sought = this.addresses.filter((_, at) => this.matches[at].quality !== "book");
    const unasked = sought.filter((address) => !geocoded.has(`${address}`));
    return unasked.length > 0 && (!this.town || this.matches.every(({ lon }) => lon === null));
  }

  async list() {
    this.addresses = await app.call("streets.addresses", this.#reading);
  }

  /** In the given town, or else in the one that knows the most of them. @param {Town} [given] @param {AbortSignal} [signal] */
  async locate(given, signal) {
    await listTowns();
    const [{ addresses }, entries] = [this, await book()];
    const towns = given ? [given] : realTowns();
    let best = -1;
    for (const town of towns.length ? towns : [null]) {
      /** @type {Match[]} */
      const matches = await withTown(town, () => job("locate", { addresses, book: entries }, { signal }));
      const sought = matches.filter(({ quality }) => quality !== "book");
      const score = sought.filter(isSure).length + sought.filter(({ lon }) => lon !== null).length / 10;
      if (score > best) [best, this.town, this.matches] = [score, town, matches];
      if (score >= 0.9 * sought.length) break;
    }
    this.matches = this.matches.map((match, at) => (match.lon === null && geocoded.get(`${addresses[at]}`)) || match);
  }

  /** Opens the sheet. Rows that are still unplaced go to the import screen, to be reworded or left out. */
  async finish() {
    const placed = this.matches.map(({ lon, lat }, at) => {
      const address = this.addresses[at];
      located.add(`${address}`);
      return { address, lon, lat, invented: Boolean(this.town?.invented) && !geocoded.has(`${address}`) };
    });
    const found = await app.call("streets.inspect", { ...this.#reading, placed });
    if (!found.instance) return found;
    const unchecked = this.addresses.filter((_, at) => this.matches[at].doubt).map(([text]) => text);
    const list = unchecked.join("; ");
    const note = { en: `${UNCHECKED.en}, and not checked: ${list}.`, es: `${UNCHECKED.es}, y sin revisar: ${list}.` };
    if (unchecked.length) found.instance.notes = [...(found.instance.notes ?? []), note];
    // A town that placed none of them may not be theirs, as when all came from the book.
    const isTheirs = this.matches.some((match) => match.quality !== "book" && isSure(match));
    return { ...found, instance: await onStreets(found.instance, (isTheirs && this.town) || undefined) };
  }
}
