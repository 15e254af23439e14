/** Short messages in a corner. Errors and those with actions stay until they are dismissed. */

import { button } from "../components.js";
import { fill, h, icon, region } from "../dom.js";
import { say, t } from "../i18n.js";
import { on } from "../store.js";

const SHOWN_MS = 6000;
const MOST = 3;
const ICONS = { info: "info", success: "check", warning: "warning", error: "warning" };

/** @type {Map<string, () => void>} how to close each notice, oldest first */
const shown = new Map();

/**
 * A notice replaces an earlier one with the same `id`, or else the same text.
 * @param {string | (() => string)} text
 * @param {{kind?: keyof typeof ICONS, id?: string, sticky?: boolean,
 *   actions?: Array<{label: string | (() => string), run: () => unknown}>}} [options]
 */
export function notify(text, { kind = "info", id = say(text), sticky = kind === "error", actions = [] } = {}) {
  shown.get(id)?.();
  if (shown.size >= MOST) [...shown.values()][0]();
  const element = h(`div.notice.${kind}`, { role: kind === "error" ? "alert" : null, testid: "notice" });

  function draw() {
    const choices = actions.map(({ label, run }) =>
      button(say(label), () => {
        close();
        attempt(run);
      }),
    );
    fill(
      element,
      icon(ICONS[kind]),
      h("div.stack", h("p", say(text)), choices.length > 0 && h("div.row", choices)),
      button(t("Dismiss", "Descartar"), close, { icon: "close", kind: "quiet", compact: true }),
    );
  }

  function close() {
    if (shown.get(id) === close) shown.delete(id);
    unsubscribe();
    element.remove();
  }

  const unsubscribe = on("language", draw);
  shown.set(id, close);
  draw();
  // Everything outside a modal dialog is inert and dimmed, so a notice raised from one is shown inside it.
  (document.querySelector("dialog[open] .dialog-notices") ?? region("notices")).append(element);
  if (!sticky && !actions.length) setTimeout(close, SHOWN_MS);
  return { close };
}

/** Shows an error's message. @param {any} error */
export function report(error) {
  if (error instanceof TypeError || error instanceof ReferenceError) console.error(error);
  notify(error?.message ?? String(error), { kind: "error", id: "error" });
}

/** Runs an action, and reports its failure. @template T @param {() => T | Promise<T>} action */
export async function attempt(action) {
  shown.get("error")?.();
  try {
    return await action();
  } catch (error) {
    report(error);
    return undefined;
  }
}
