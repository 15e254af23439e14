/** Modal dialogs. The browser's own element traps the focus, closes on Escape and gives the focus back. */

import { button } from "../components.js";
import { h, region } from "../dom.js";
import { say, t } from "../i18n.js";
import { attempt } from "./notices.js";

/**
 * @typedef {{label: string | (() => string), primary?: boolean, testid?: string, run?: () => unknown}} Choice
 *   the dialog closes after `run`, unless it returns false or fails
 */

/**
 * @param {{title: string | (() => string), body: Node, wide?: boolean, actions?: Choice[], onClose?: () => unknown}} options
 * @returns {{close: () => void, element: HTMLDialogElement}}
 */
export function dialog({ title, body, wide = false, actions = [], onClose }) {
  const close = () => element.close();
  const notices = h("div.dialog-notices", { "aria-live": "polite" });
  const choices = actions.map(({ label, primary, testid, run }) => {
    const choose = () => attempt(async () => (await run?.()) === false || close());
    return button(say(label), choose, { kind: primary ? "primary" : undefined, testid });
  });
  const element = h(
    wide ? "dialog.wide" : "dialog",
    { "aria-label": say(title) },
    h(
      "div.dialog-head",
      h("h2", say(title)),
      button(t("Close", "Cerrar"), close, { icon: "close", kind: "quiet", compact: true }),
    ),
    h("div.dialog-body", { tabindex: 0 }, body),
    notices,
    choices.length > 0 && h("div.dialog-actions", choices),
  );
  element.addEventListener("mousedown", (/** @type {Event} */ event) => event.target === element && close());
  element.addEventListener("close", () => {
    region("notices").append(...notices.children);
    element.remove();
    onClose?.();
  });
  document.body.append(element);
  element.showModal();
  return { close, element };
}

export function closeDialogs() {
  for (const element of document.querySelectorAll("dialog")) element.close();
}
