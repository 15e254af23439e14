/** A link or a piece of code in a field, with a button that copies it. */

import { button, field } from "../components.js";
import { h } from "../dom.js";
import { t } from "../i18n.js";
import { notify } from "./notices.js";

/** @param {string} label @param {string} value @param {string} testid @param {string} [kind] */
export function copyable(label, value, testid, kind) {
  const input = h("input", { type: "text", readonly: true, value, testid, onfocus: () => input.select() });
  async function copy() {
    try {
      await navigator.clipboard.writeText(value);
      notify(t("Copied.", "Copiado."), { kind: "success", id: "copy" });
    } catch {
      input.focus();
      notify(t("Press Ctrl+C or ⌘C to copy.", "Pulse Ctrl+C o ⌘C para copiar."), { id: "copy" });
    }
  }
  const action = button(t("Copy", "Copiar"), copy, { icon: "copy", kind, testid: `${testid}-copy` });
  return h("div.copyable", field(label, input), action);
}
