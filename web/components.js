/** The controls that every area shares. */

import { h, icon } from "./dom.js";

export { table } from "./table.js";

let identities = 0;

/**
 * With `compact`, only the icon shows, and the label is its name and tooltip.
 * @param {string} label
 * @param {(event: MouseEvent) => unknown} run
 * @param {{icon?: string, kind?: string, testid?: string, compact?: boolean, disabled?: boolean, title?: string,
 *   pressed?: boolean}} [options] `kind` is "primary", "quiet" or "danger"
 * @returns {HTMLButtonElement}
 */
export function button(label, run, { icon: picture, kind, testid, compact, disabled, title, pressed } = {}) {
  return h(
    ["button.button", kind, compact && "compact"].filter(Boolean).join("."),
    {
      type: "button",
      onclick: run,
      testid,
      disabled,
      title: title ?? (compact ? label : null),
      "aria-pressed": pressed,
    },
    picture && icon(picture),
    h(compact ? "span.visually-hidden" : "span.label", label),
  );
}

/** @param {string} label @param {HTMLElement} control @param {string | null} [hint] @returns {HTMLElement} */
export function field(label, control, hint) {
  const id = `hint-${identities++}`;
  if (hint) control.setAttribute("aria-describedby", id);
  return h("div.field", h("label", h("span", label), control), hint ? h("p.hint", { id }, hint) : null);
}

/**
 * A blank gives null. A value out of range is pointed out, and not passed on.
 * @param {{value?: number | null, min?: number | null, max?: number | null, step?: number | string,
 *   placeholder?: string, testid?: string, required?: boolean, disabled?: boolean, "aria-label"?: string,
 *   onchange?: (value: number | null) => unknown}} options
 * @returns {HTMLInputElement}
 */
export function numberInput({ value, step = "any", onchange, ...attributes }) {
  const input = h("input", { type: "number", step, ...attributes, value: value ?? "" });
  input.addEventListener("change", () => {
    if (input.reportValidity()) onchange?.(input.value === "" ? null : input.valueAsNumber);
  });
  return input;
}

/**
 * @template T
 * @param {ReadonlyArray<readonly [T, string]> | any[][]} choices values and their labels
 * @param {T} chosen
 * @param {(value: T) => unknown} onchange
 * @param {Record<string, unknown>} [attributes]
 * @returns {HTMLSelectElement}
 */
export function select(choices, chosen, onchange, attributes = {}) {
  const options = choices.map(([value, label]) => h("option", { value, selected: value === chosen }, label));
  const element = h("select", attributes, options);
  element.addEventListener("change", () => onchange(choices[element.selectedIndex][0]));
  return element;
}

/**
 * @param {string} label @param {boolean} checked @param {(checked: boolean) => unknown} onchange
 * @param {Record<string, unknown>} [attributes]
 * @returns {HTMLElement}
 */
export function toggle(label, checked, onchange, attributes = {}) {
  const input = h("input", { type: "checkbox", checked, ...attributes, onchange: () => onchange(input.checked) });
  return h("label.toggle", input, h("span", label));
}

/** @param {string} title @param {...any} children @returns {HTMLElement} */
export function section(title, ...children) {
  return h("section.section", h("h2", title), children);
}

/** What a panel says while it has nothing to show. @param {string} picture @param {string} text */
export function placeholder(picture, text) {
  return h("div.placeholder", icon(picture), h("p", text));
}
