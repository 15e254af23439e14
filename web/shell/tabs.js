/** The two sets of tabs: beside the drawing, and in the dock under it. Only the chosen tab of each is drawn. */

import { button } from "../components.js";
import { fill, h, region } from "../dom.js";
import { language, t } from "../i18n.js";
import { emit, on } from "../store.js";
import { active, CONDITIONS, keepPlace, mount, slots } from "./slots.js";

/** The tab that the user last chose in each place; the first one stands in while it does not apply. */
const chosen = { side: "", dock: "" };

/** @param {string} id */
export function showTab(id) {
  const place = slots.tabs.find((tab) => tab.id === id)?.place ?? "side";
  chosen[place] = id;
  if (place === "dock" && region("dock").dataset.size === "closed") region("dock").dataset.size = "normal";
  emit("slots");
}

/** @param {"side" | "dock"} place */
export function installTabs(place) {
  const host = region(place);
  const list = h("div.tabs", { role: "tablist", onkeydown: moveWithArrows });
  const sizes = h("div.row");
  const body = h("div.tab-body");
  /** @type {import("./slots.js").Tab | undefined} */
  let shown;
  let unmount = () => {};
  let drawnAs = "";
  host.append(h("div.tab-bar", list, sizes), body);

  function update() {
    const tabs = active(slots.tabs).filter((tab) => (tab.place ?? "side") === place);
    const closed = host.dataset.size === "closed";
    const current = tabs.find((tab) => tab.id === chosen[place]) ?? tabs[0];
    const look = JSON.stringify([current?.id, host.dataset.size, tabs.map((tab) => [tab.id, tab.label()]), language()]);
    if (look === drawnAs) return;
    drawnAs = look;
    host.hidden = !current;
    host.classList.toggle("tall", Boolean(current?.tall));
    host.setAttribute("aria-label", place === "side" ? t("Plan", "Plan") : t("Details", "Detalles"));
    const restore = keepPlace(host);
    fill(
      list,
      tabs.map((tab) => tabButton(tab, tab === current)),
    );
    if (place === "dock") fill(sizes, sizeButtons(host));
    restore();
    const tab = /** @type {HTMLElement | null} */ (list.querySelector("[aria-selected=true]"));
    if (tab) list.scrollLeft = tab.offsetLeft - list.offsetLeft - (list.clientWidth - tab.offsetWidth) / 2;
    if (shown === (closed ? undefined : current)) return;
    shown = closed ? undefined : current;
    unmount();
    const panel = shown && h("div.tab-panel", { role: "tabpanel", tabindex: 0, "aria-labelledby": `tab-${shown.id}` });
    fill(body, panel);
    unmount = shown ? mount(panel, shown) : () => {};
  }

  on(CONDITIONS, update);
  update();
}

/** @param {import("./slots.js").Tab} tab @param {boolean} selected */
function tabButton({ id, label }, selected) {
  const attributes = { id: `tab-${id}`, testid: `tab-${id}`, tabindex: selected ? 0 : -1, "aria-selected": selected };
  return h("button", { type: "button", role: "tab", ...attributes, onclick: () => showTab(id) }, label());
}

/** @param {KeyboardEvent} event */
function moveWithArrows(event) {
  const tabs = [.../** @type {HTMLElement} */ (event.currentTarget).querySelectorAll("button")];
  const here = tabs.indexOf(/** @type {HTMLButtonElement} */ (event.target));
  const there = { ArrowLeft: here - 1, ArrowRight: here + 1, Home: 0, End: -1 }[event.key];
  if (there === undefined) return;
  event.preventDefault();
  const tab = tabs.at(there % tabs.length);
  tab?.focus();
  tab?.click();
}

/** @param {HTMLElement} dock */
function sizeButtons(dock) {
  const sizes = ["closed", "normal", "tall"];
  const now = sizes.indexOf(dock.dataset.size ?? "normal");
  /** @param {string} label @param {string} icon @param {number} step */
  const resizer = (label, icon, step) => {
    const resize = () => {
      dock.dataset.size = sizes[now + step] ?? sizes[now];
      emit("slots");
    };
    const control = button(label, resize, { icon, kind: "quiet", compact: true });
    control.setAttribute("aria-disabled", String(!sizes[now + step]));
    return control;
  };
  return [resizer(t("Enlarge", "Ampliar"), "up", 1), resizer(t("Shrink", "Reducir"), "down", -1)];
}
