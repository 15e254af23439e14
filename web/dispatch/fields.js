/** The columns of the tables of stops and vehicles, made from Python's table of fields, and the way to add one. */

import { app } from "../app.js";
import { button, field as labelled, select } from "../components.js";
import { h } from "../dom.js";
import { say, t } from "../i18n.js";
import { choiceName } from "../routing/details.js";
import { distanceUnit, inMinutes, placeName, timeOf } from "../routing/labels.js";
import { textCell, tickCell } from "./cells.js";
import { change } from "./edits.js";

/**
 * @typedef {"stop_fields" | "vehicle_fields"} Table
 * @typedef {{en: string, es: string}} Words
 * @typedef {{key: string, name: string, type: string, unit: string, choices: string[], default: any, label: Words,
 *   meaning: Words, values?: any[]}} Field
 */

/** Lengths of time that are written as hours and minutes. */
const LONG = ["shift", "max_driving"];
/** Those that the page sets as the day goes on, which are not offered. */
const UNOFFERED = ["type", "loaded", "sequence", "sealed", "usual"];

/** Columns stay once they have been shown, even if their last value is erased. @type {Record<Table, Map<string, Field>>} */
const shown = { stop_fields: new Map(), vehicle_fields: new Map() };

export function forgetColumns() {
  for (const columns of Object.values(shown)) columns.clear();
}

/** @param {Table} table @returns {Field[]} */
export function fieldsOf(table) {
  const [{ view }, columns] = [app.state, shown[table]];
  for (const [key, field] of columns) {
    const gone = field.type === "loads" && Number(key.split(":")[1] ?? 0) >= view.loads.length;
    const replaced = ["open", "close", "window"].includes(key) && table === "stop_fields" && field.values;
    if (gone || replaced) columns.delete(key);
    else columns.set(key, { ...field, values: undefined });
  }
  const before = new Map(columns);
  columns.clear();
  for (const field of view[table]) columns.set(field.key, field);
  for (const [key, field] of before) if (!columns.has(key)) columns.set(key, field);
  return [...columns.values()];
}

/** Its label, with its unit. @param {Field} field */
export function titleOf({ name, type, label }) {
  const { view } = app.state;
  if (distanceUnit(view) && name === "distance_cost") return t("Cost per km", "Costo por km");
  const minutes = type === "duration" && inMinutes(view) && (view.clock && LONG.includes(name) ? "h:mm" : "min");
  const seconds = type === "duration" && view.hour === 3600 && !LONG.includes(name) && "s";
  const unit = minutes || seconds || (name === "max_distance" && distanceUnit(view));
  return unit ? `${say(label)} (${unit})` : say(label);
}

/** A value as it would be typed; blank at its default. @param {Field} field @param {any} value @returns {string} */
export function textOf(field, value) {
  const { view } = app.state;
  if (value === undefined || value === field.default) return "";
  if (value === null) return "∞";
  const time = (/** @type {number | null} */ at) => (at === null ? "" : view.clock ? timeOf(view, at) : String(at));
  if (field.type === "words") return value.join("; ");
  if (field.type === "windows") return value.map((/** @type {number[]} */ span) => span.map(time).join("-")).join("; ");
  return field.type === "time" || LONG.includes(field.name) ? time(value) : String(value);
}

/** What a blank cell means. @param {Field} field @param {Table} table */
function blankOf(field, table) {
  if (field.type === "windows") return table === "vehicle_fields" ? "13:00-15:00" : "";
  if (table === "stop_fields") return "";
  return field.default === null
    ? t("no limit", "sin límite")
    : typeof field.default === "number" && field.default
      ? String(field.default)
      : "";
}

/** Where a vehicle may be based, start or end. @param {Field} field @param {number | null} value */
function placeChoices({ name }, value) {
  const { view } = app.state;
  const places = [...new Set([...view.depots, value ?? -1])].filter((place) => place >= 0);
  const named = places.map((place) => [place, placeName(view, place)]);
  const nowhere = name === "start" ? t("Its first stop", "Su primera parada") : t("Its last stop", "Su última parada");
  return name === "depot" ? named : [["", t("Its depot", "Su depósito")], ["none", nowhere], ...named];
}

/**
 * The control for one cell.
 * @param {Table} table @param {Field} field @param {number} row @param {string} who the row's name
 * @param {(value: any) => Promise<boolean>} save
 */
export function cellOf(table, field, row, who, save) {
  const [label, value] = [`${say(field.label)}: ${who}`, field.values?.[row]];
  const named = { "aria-label": label, className: "cell" };
  if (field.type === "switch") return tickCell(label, Boolean(value), save);
  if (field.type === "place")
    return select(placeChoices(field, value), value === -1 ? "none" : (value ?? ""), save, named);
  if (field.type === "choice") {
    const choices = field.choices.filter((choice) => choice || field.name !== "type");
    return select(
      choices.map((choice) => [choice, choiceName(choice)]),
      value ?? "",
      save,
      named,
    );
  }
  const size =
    field.name === "name" || field.type === "windows"
      ? "wide"
      : ["text", "words"].includes(field.type) || table === "vehicle_fields"
        ? "medium"
        : "narrow";
  return textCell(label, textOf(field, value), save, {
    size,
    placeholder: field.name === "name" ? who : blankOf(field, table),
  });
}

/** @param {Table} table */
export function addRuleButton(table) {
  const options = { icon: "plus", testid: table === "stop_fields" ? "add-stop-rule" : "add-vehicle-rule" };
  return button(t("Add a rule…", "Agregar una regla…"), () => app.attempt(() => offerRules(table)), options);
}

/** @param {Table} table */
async function offerRules(table) {
  /** @type {Field[]} */
  const all = (await app.call("board.columns", { instance: app.state.instance }))[table];
  const unused = all.filter(({ key, name }) => !shown[table].has(key) && !UNOFFERED.includes(name));
  /** @param {Field} field */
  function add(field) {
    const together = field.name === "break" ? [field.key, field.key.replace("break", "break_window")] : [field.key];
    for (const each of all.filter(({ key }) => together.includes(key))) shown[table].set(each.key, each);
    close();
    app.refresh();
    const cells = `.editor-table tbody [aria-label^="${CSS.escape(say(field.label))}: "]`;
    setTimeout(() => /** @type {HTMLElement | null} */ (document.querySelector(cells))?.focus(), 50);
  }
  /** @param {Field} field */
  const card = (field) =>
    h(
      "button.card",
      { type: "button", testid: `rule-${field.key}`, onclick: () => add(field) },
      h("strong", say(field.label)),
      h("span", say(field.meaning)),
    );
  const name = h("input", { type: "text", placeholder: t("pallets", "palés"), testid: "load-name" });
  /** @param {Event} event */
  async function addLoad(event) {
    event.preventDefault();
    if (!(await change("add_load", { name: name.value }))) return;
    const key = `demand:${app.state.view.loads.length - 1}`;
    const { stop_fields: fields } = await app.call("board.columns", { instance: app.state.instance });
    shown.stop_fields.set(
      key,
      fields.find((/** @type {Field} */ field) => field.key === key),
    );
    close();
    app.refresh();
  }
  const body = h(
    "div.stack",
    h("div.rule-cards", unused.filter((field) => field.name !== "break_window").map(card)),
    h(
      "form.row.new-load",
      { onsubmit: addLoad },
      labelled(t("Another kind of load", "Otro tipo de carga"), name),
      h("button.button", t("Add", "Agregar")),
    ),
  );
  const { close } = app.dialog({ title: t("Add a rule", "Agregar una regla"), body, wide: true });
  body.querySelector("button")?.focus();
}
