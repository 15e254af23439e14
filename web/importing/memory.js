/** What is remembered of sheets, under their headers: how to read them, their fleet, and who drives to whom. */

import { keepUsual, usuals } from "../keep/storage.js";

/**
 * @typedef {object} Usual
 * @property {string} key
 * @property {Record<string, any>} [options] how the sheet is read
 * @property {any} [day] the fleet and the answers, from `morning.remember`
 * @property {Record<string, string>} [drivers] by customer
 */

const READING = ["kind", "columns", "decimal", "swap", "depot", "credits", "outside"];

// An embedded page leaves the reader's own storage alone.
const isEmbedded = () => document.documentElement.classList.contains("embed");

/** The latest first. Autosave is the one to report blocked storage. @returns {Promise<Usual[]>} */
export const recall = async () => (isEmbedded() ? [] : usuals().catch(() => []));

/** @param {string} key @param {Partial<Usual>} fields */
export async function memorise(key, fields) {
  if (!isEmbedded()) await keepUsual(key, fields).catch(() => {});
}

/** The options that say how to read any sheet with these headers. @param {Record<string, any>} options */
export const readingIn = (options) =>
  Object.fromEntries(Object.entries(options).filter(([name, value]) => READING.includes(name) && value != null));
