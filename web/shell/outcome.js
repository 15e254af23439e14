/** The headline figures, and what the reader, the solver and the checker have to say. */

import { button } from "../components.js";
import { fill, h, region } from "../dom.js";
import { count, number, say, t } from "../i18n.js";
import { hasPlan, state } from "../store.js";
import { dialog } from "./dialog.js";
import { currentStage, mount, mountAll, slots } from "./slots.js";
import { checked, leftOut } from "./verdict.js";

const MESSAGES_SHOWN = 2;
const MESSAGES_LISTED = 500;
const OMISSIONS = ["missing", "family-short"];

export function installOutcome() {
  const [head, added, tail] = [h("div"), h("div"), h("div")];
  const watch = ["view", "result", "slots", "status", "expert"];
  region("outcome").append(head, added, tail);
  mount(head, { watch, render: (element) => state.view && fill(element, figures(), messages()) });
  mountAll(added, slots.outcomes);
  mount(tail, {
    watch,
    render: (element) => state.view && fill(element, state.status !== "solving" && checked(state), notes()),
  });
}

function figures() {
  const own = currentStage()?.figures?.(state) ?? [];
  const all = [...own, ...slots.figures.map((figure) => figure(state))].filter((figure) => !!figure);
  const items = all.map(({ label, value, unit, hint }) =>
    h("div", h("dt", label), h("dd", value, unit && h("small", ` ${unit}`)), hint && h("dd.hint", hint)),
  );
  return items.length ? [h("dl.figures", { testid: "figures" }, items)] : [];
}

function messages() {
  const { result, status } = state;
  if (!result?.messages?.length || (status === "solving" && result.cost == null)) return [];
  if (result.status === "infeasible")
    return [callout("bad", t("Why there is no plan", "Por qué no hay plan"), result.messages)];
  /** @type {Array<{rule: string, message: string}>} */
  const violations = result.violations ?? [];
  // Stops that are left out have a tray of their own.
  const broken = result.unserved?.length ? violations.filter(({ rule }) => !OMISSIONS.includes(rule)) : violations;
  if (result.unserved?.length && !broken.length) return [];
  if (broken.length) {
    const title = count(broken.length, t("broken rule", "regla incumplida"), t("broken rules", "reglas incumplidas"));
    return [
      callout(
        "bad",
        title,
        broken.map(({ message }) => message),
      ),
    ];
  }
  if (result.status !== "unknown") return [callout(leftOut(result) ? "warn" : "", "", result.messages)];
  const title = hasPlan(result)
    ? t("The best partial plan", "El mejor plan parcial")
    : t("No plan yet", "Aún no hay plan");
  return [callout("warn", title, result.messages)];
}

/** What the reader assumed. It stays in view until the first plan, and then folds away. */
function notes() {
  const { view, result } = state;
  if (!view.notes?.length) return [];
  const title = count(
    view.notes.length,
    t("note on this file", "nota del archivo"),
    t("notes on this file", "notas del archivo"),
  );
  const list = h("ul", view.notes.map(item));
  return [h("details.callout.warn", { open: !result, testid: "notes" }, h("summary", title), list)];
}

/** @param {string} message */
function item(message) {
  return h("li", say(message));
}

/** @param {string} tone @param {string} title @param {string[]} messages */
function callout(tone, title, messages) {
  const more = messages.length - MESSAGES_SHOWN;
  const showAll = () =>
    dialog({
      title: title || t("Messages", "Mensajes"),
      body: h("ul.stack", messages.slice(0, MESSAGES_LISTED).map(item)),
    });
  return h(
    tone ? `div.callout.${tone}` : "div.callout",
    { testid: "messages" },
    title ? h("strong", title) : null,
    h("ul", messages.slice(0, MESSAGES_SHOWN).map(item)),
    more > 0 && button(t(`and ${number(more)} more`, `y ${number(more)} más`), showAll, { kind: "link" }),
  );
}
