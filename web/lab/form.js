/** A method's parameter form, generated from its declaration. */

import { field, numberInput, select, toggle } from "../components.js";
import { h } from "../dom.js";
import { say } from "../i18n.js";

/**
 * @param {import("./methods.js").Method} method
 * @param {Record<string, any>} values the `preset`, and those that differ from it
 * @param {(name: string, value: unknown) => void} onchange gets undefined for a return to the preset's value
 */
export function parameterForm({ parameters, mechanisms }, values, onchange) {
  const given = { ...values, ...mechanisms.find(({ name }) => name === values.without)?.off };
  const rows = parameters.map((parameter) => {
    const { name, default: tuned, published } = parameter;
    const usual = values.preset === "published" ? published : tuned;
    /** @param {unknown} value */
    const change = (value) => onchange(name, value === null || value === usual ? undefined : value);
    return h(
      name in given ? "div.parameter.changed" : "div.parameter",
      control(parameter, given[name] ?? usual, usual, change),
      tuned !== published && h("p.hint.presets", `tuned: ${tuned} · published: ${published}`),
    );
  });
  return h("div.parameters", rows);
}

/**
 * @param {import("./methods.js").Parameter} parameter @param {any} value @param {any} usual
 * @param {(value: unknown) => void} change
 */
function control({ name, type, help, low, high, choices }, value, usual, change) {
  const [label, testid] = [name.replaceAll("_", " "), `parameter-${name}`];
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
