/** The one tooltip, which follows the pointer over a canvas. What it says is in a table as well. */

import { fill, h } from "./dom.js";

const GAP = 16;
const element = h("div.tooltip", { hidden: true, role: "tooltip", testid: "tooltip" });

/** @param {{clientX: number, clientY: number}} pointer @param {any} content as for `h`; nothing hides the tooltip */
export function showTooltip({ clientX, clientY }, content) {
  element.hidden = !content;
  if (!content) return;
  if (!element.isConnected) document.querySelector("main")?.append(element);
  fill(element, content);
  /** @param {number} at @param {number} size @param {number} room */
  const beside = (at, size, room) => `${Math.max(at + GAP + size < room ? at + GAP : at - GAP - size, 4)}px`;
  element.style.left = beside(clientX, element.offsetWidth, innerWidth);
  element.style.top = beside(clientY, element.offsetHeight, innerHeight);
}

export function hideTooltip() {
  element.hidden = true;
}
