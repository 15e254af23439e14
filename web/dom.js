/** Building elements. Strings always become text, never markup. */

export { icon } from "./icons.js";

const PROPERTIES = new Set(["value", "checked", "selected", "indeterminate", "className", "textContent", "htmlFor"]);

/**
 * `h("button.primary", {onclick, testid: "solve"}, "Solve")`. The attributes may be left out.
 * Children may be nested in arrays; null, undefined and false are skipped.
 * @param {string} selector a tag and its classes
 * @param {...any} children
 * @returns {any} the element
 */
export function h(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag || "div");
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  fill(element, children);
  for (const [name, value] of Object.entries(attributes)) assign(element, name, value);
  if (classes.length) element.classList.add(...classes);
  return element;
}

/** Replaces an element's children, which are given as to `h`. @param {Element} element @param {...any} children */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(9).filter((child) => child != null && child !== false));
}

/** @param {HTMLElement} element @param {string} name @param {any} value */
function assign(element, name, value) {
  if (value == null) return;
  if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
  else if (name === "testid") element.dataset.testid = value;
  else if (name === "dataset") Object.assign(element.dataset, value);
  else if (name === "style") setStyles(element, value);
  else if (PROPERTIES.has(name)) Object.assign(element, { [name]: value });
  else if (typeof value === "boolean" && !name.startsWith("aria-")) element.toggleAttribute(name, value);
  else element.setAttribute(name, value);
}

/** @param {HTMLElement} element @param {Record<string, string>} styles */
function setStyles(element, styles) {
  for (const [name, value] of Object.entries(styles)) {
    if (name.includes("-")) element.style.setProperty(name, value);
    else Object.assign(element.style, { [name]: value });
  }
}

/** One of the regions in index.html. @param {string} id */
export function region(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {URL | string} address of a style sheet */
export function addStyles(address) {
  document.head.append(h("link", { rel: "stylesheet", href: address }));
}

/** Whether a key press or a paste belongs to a field or a dialog. @param {Event} event */
export function isTyping({ target }) {
  const fields = "input:not([type=file], [type=checkbox], [type=radio]), textarea, [contenteditable], dialog";
  return target instanceof Element && target.closest(fields) !== null;
}

/**
 * Sizes a canvas for the screen's pixel density, and returns its cleared context, which draws in CSS pixels.
 * @param {HTMLCanvasElement} canvas @param {number} width @param {number} height
 */
export function sharpContext(canvas, width, height, density = devicePixelRatio) {
  const [across, down] = [Math.round(width * density), Math.round(height * density)];
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.reset();
  context.scale(density, density);
  return context;
}

/** Wraps a function so that any number of calls runs it once, before the next paint. @param {() => void} run */
export function oncePerFrame(run) {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      run();
    });
  };
}
