/** The editable cells of the stops and fleet tables. What is typed goes to Python as text. */

import { h } from "../dom.js";

/**
 * Enter and the vertical arrows move along the column, and Escape takes back what was typed.
 * @param {string} label @param {string} value
 * @param {(text: string) => Promise<boolean>} save resolves to whether the text was accepted
 * @param {{size?: "wide" | "medium" | "narrow", placeholder?: string, testid?: string}} [options]
 * @returns {HTMLInputElement}
 */
export function textCell(label, value, save, { size = "narrow", placeholder, testid } = {}) {
  const attributes = { type: "text", value, placeholder, testid, autocomplete: "off", spellcheck: "false" };
  const input = h(`input.cell.${size}`, { ...attributes, "aria-label": label, onfocus: () => input.select() });
  input.addEventListener("change", async () => input.setAttribute("aria-invalid", String(!(await save(input.value)))));
  input.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
    if (event.key === "Escape") {
      input.value = value;
      input.removeAttribute("aria-invalid");
    }
    const cell = input.closest("td");
    const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!cell || !step || event.ctrlKey || event.metaKey) return;
    const row = cell.parentElement;
    const next = row.parentElement.rows[row.sectionRowIndex + step]?.cells[cell.cellIndex].querySelector("input");
    if (!next) return;
    event.preventDefault();
    next.focus();
  });
  return input;
}

/** @param {string} label @param {boolean} checked @param {(checked: boolean) => Promise<boolean>} save */
export function tickCell(label, checked, save) {
  const input = h("input", { type: "checkbox", checked, "aria-label": label });
  input.addEventListener("change", async () => {
    if (!(await save(input.checked))) input.checked = checked;
  });
  return input;
}
