/** English and Spanish. Each sentence is written in both where it is used; `<html lang>` holds the choice. */

const REMEMBERED = 60_000;

/** Recent sentences, under both of their wordings. @type {Map<string, string[]>} */
const pairs = new Map();
/** @type {Map<string, Intl.NumberFormat>} */
const formats = new Map();

/** @returns {"en" | "es"} */
export function language() {
  return document.documentElement.lang === "es" ? "es" : "en";
}

/** Remembers sentences, so that `say` can put them in the other language later. @param {string[][]} [texts] */
export function learn(texts = []) {
  for (const pair of texts) {
    for (const wording of pair) {
      pairs.delete(wording);
      pairs.set(wording, pair);
    }
  }
  if (pairs.size <= REMEMBERED) return;
  for (const oldest of [...pairs.keys()].slice(0, pairs.size - REMEMBERED / 2)) pairs.delete(oldest);
}

/** @param {string} en @param {string} es */
export function t(en, es) {
  if (pairs.get(en)?.[1] !== es) learn([[en, es]]);
  return language() === "es" ? es : en;
}

/**
 * A sentence that came from Python or from `t`, in the language of now. Never pass a user's own words.
 * @param {string | {en: string, es?: string} | (() => string)} text
 * @returns {string}
 */
export function say(text) {
  if (typeof text === "function") return text();
  if (typeof text !== "string") return text[language()] ?? text.en;
  return pairs.get(text)?.[language() === "es" ? 1 : 0] ?? text;
}

/** Shows at most `digits` decimals, and at least `least`. @param {number | null | undefined} value */
export function number(value, digits = 2, least = 0) {
  if (value == null || Number.isNaN(value)) return "–";
  const key = `${language()} ${digits} ${least}`;
  const decimals = { maximumFractionDigits: digits, minimumFractionDigits: least };
  const format = formats.get(key) ?? new Intl.NumberFormat(language(), { ...decimals, signDisplay: "negative" });
  formats.set(key, format);
  return format.format(value);
}

/** How to write a column of numbers so that their decimal points line up. @param {number[]} values */
export function aligned(values, digits = 2) {
  const least = values.every(Number.isInteger) ? 0 : digits;
  return (/** @type {number} */ value) => number(value, digits, least);
}

/** A time: minutes as hh:mm with a `clock`, else a number. @param {number | null | undefined} value */
export function moment(value, clock = false) {
  if (value == null || !clock) return number(value, 1);
  const minutes = Math.round(value);
  return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

/** A length of time: "3 h 05" with a `clock`, else a number. @param {number} value */
export function duration(value, clock = false) {
  if (!clock) return number(value, 1);
  const minutes = Math.round(value);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${String(minutes % 60).padStart(2, "0")}`;
}

/** "1 stop", "2 stops". @param {number} amount @param {string} one @param {string} many */
export function count(amount, one, many) {
  return `${number(amount)} ${amount === 1 ? one : many}`;
}
