/** The methods' declarations, as Python gives them for the open problem. */

import { app } from "../app.js";
import { say, t } from "../i18n.js";
import { emit, state } from "../store.js";

/**
 * @typedef {{name: string, type: "bool" | "int" | "float" | "str", default: any, published: any, help: string,
 *   low: number | null, high: number | null, choices: string[]}} Parameter
 * @typedef {{name: string, title: string, off: Record<string, any>}} Mechanism
 * @typedef {{name: string, title: string, summary: string, refuses: string | null, races: boolean, presets: string[],
 *   parameters: Parameter[], mechanisms: Mechanism[]}} Method
 * @typedef {import("../store.js").Choice} Choice
 */

/** @type {{asked: string, methods: Method[] | null}} */
let known = { asked: "", methods: null };

/** Null until Python has answered, which the topic "methods" announces. */
export function methods() {
  const { kind, features } = state.view;
  const asked = JSON.stringify([kind, features]);
  if (asked !== known.asked) {
    known = { asked, methods: null };
    app.call("lab.methods", { kind, features }).then(
      (found) => {
        if (asked !== known.asked) return;
        known = { asked, methods: found };
        emit("methods");
      },
      (error) => {
        known = { asked: "", methods: null };
        app.report(error);
      },
    );
  }
  return known.methods;
}

/** Parameters as `--set` takes them. @param {Choice} choice */
export function settingOf({ parameters }) {
  const pairs = Object.entries(parameters).map(([name, value]) => `${name}=${value}`);
  return pairs.sort().join(" ");
}

/** What Python calls an entrant. @param {Choice} choice */
export function keyOf(choice) {
  return `${choice.method} ${settingOf(choice)}`.trim();
}

/** An entrant in words. @param {Choice} choice */
export function nameOf({ method, parameters: { preset, without, ...parameters } }) {
  const mechanism = known.methods?.find(({ name }) => name === method)?.mechanisms.find(({ name }) => name === without);
  const lacking = mechanism ? say(mechanism.title).replace(/^./, (first) => first.toLowerCase()) : without;
  const words = [method, preset, settingOf({ method, parameters }), without && `${t("without", "sin")} ${lacking}`];
  return words.filter(Boolean).join(" ");
}

/** Beside its whole method, an entrant is named only by the mechanism that it lacks. @param {Choice} choice @param {Choice[]} all */
export function briefName(choice, all) {
  const { without, ...parameters } = choice.parameters;
  const whole = { method: choice.method, parameters };
  const isClear = without && keyOf(all[0]) === keyOf(whole);
  return isClear ? nameOf(choice).slice(nameOf(whole).length + 1) : nameOf(choice);
}
