import assert from "node:assert/strict";
import { afterEach, test } from "node:test";
import { aligned, count, duration, learn, moment, number, say, t } from "../../web/i18n.js";
import { html } from "./page.js";

afterEach(() => Object.assign(html, { lang: "en" }));

test("a sentence follows the language, also one that was written before the switch", () => {
  const written = t("Stop", "Parada");
  learn([["Too heavy.", "Pesa demasiado."]]);
  html.lang = "es";
  assert.deepEqual([written, "Too heavy.", "Bakery"].map(say), ["Parada", "Pesa demasiado.", "Bakery"]);
  assert.equal(say({ en: "Only English" }), "Only English");
});

test("numbers follow the language, and have no negative zero", () => {
  assert.deepEqual([number(12345.678), number(-0.001), number(null), number(Number.NaN)], ["12,345.68", "0", "–", "–"]);
  html.lang = "es";
  assert.equal(number(12345.678), "12.345,68");
});

test("a column has decimals in every row or in none", () => {
  assert.deepEqual([aligned([1, 2])(2), aligned([1, 2.5])(2)], ["2", "2.00"]);
});

test("times round to the minute without showing a sixtieth", () => {
  assert.deepEqual([moment(539.6, true), moment(5, true), moment(5.25)], ["09:00", "00:05", "5.3"]);
  assert.deepEqual([duration(59.4, true), duration(59.6, true), duration(185, true)], ["59 min", "1 h 00", "3 h 05"]);
});

test("only one is singular", () => {
  assert.deepEqual([count(0, "stop", "stops"), count(1, "stop", "stops")], ["0 stops", "1 stop"]);
});
