/** The methods' declarations, as Python gives them for the open problem. */

import { app } from "../app.js";
import { emit, state } from "../store.js";

/**
 * @typedef {{name: string, type: "bool" | "int" | "float" | "str", default: any, help: string, low: number | null,
 *   high: number | null, choices: string[]}} Parameter
 * @typedef {{name: string, title: string, summary: string, refuses: string | null, parameters: Parameter[]}} Method
 * @typedef {{method: string, parameters: Record<string, any>}} Choice a method, and what differs from its defaults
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

/** @param {Choice} choice */
export function nameOf(choice) {
  return `${choice.method} ${settingOf(choice)}`.trim();
}
