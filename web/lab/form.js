/** A method's parameter form, generated from its declaration. */

import { field, numberInput, select, toggle } from "../components.js";
import { h } from "../dom.js";
import { say } from "../i18n.js";

/**
 * @param {import("./methods.js").Parameter[]} parameters
 * @param {Record<string, any>} values those that differ from their defaults
 * @param {(name: string, value: unknown) => void} onchange gets undefined for a return to the default
 */
export function parameterForm(parameters, values, onchange) {
  const rows = parameters.map((parameter) => {
    const { name } = parameter;
    /** @param {unknown} value */
    const change = (value) => onchange(name, value === null || value === parameter.default ? undefined : value);
    return h(name in values ? "div.parameter.changed" : "div.parameter", control(parameter, values[name], change));
  });
  return h("div.parameters", rows);
}

/** @param {import("./methods.js").Parameter} parameter @param {any} given @param {(value: unknown) => void} change */
function control({ name, type, default: usual, help, low, high, choices }, given, change) {
  const [label, value, testid] = [name.replaceAll("_", " "), given ?? usual, `parameter-${name}`];
  if (type === "bool") return [toggle(label, value, change, { testid }), h("p.hint", say(help))];
  if (choices.length) {
    const options = choices.map((choice) => [choice, choice]);
    return field(label, select(options, value, change, { testid }), say(help));
  }
  if (type === "str") {
    const input = h("input", { type: "text", value, testid, spellcheck: "false" });
    input.addEventListener("change", () => change(input.value.trim()));
    return field(label, input, say(help));
  }
  const step = type === "int" ? 1 : "any";
  const input = numberInput({ value, min: low, max: high, step, placeholder: String(usual), testid, onchange: change });
  return field(label, input, say(help));
}
