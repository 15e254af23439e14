/** The main drawing, with its floating tools, and the heading that names what is drawn. */

import { button } from "../components.js";
import { fill, h, region } from "../dom.js";
import { say, t } from "../i18n.js";
import { on, state } from "../store.js";
import { attempt } from "./notices.js";
import { active, CONDITIONS, currentStage, keepPlace, mount, slots } from "./slots.js";

export function installStage() {
  const siteTitle = document.title;
  /** @type {import("./slots.js").Stage | undefined} */
  let shown;
  let unmount = () => {};

  on("view slots", () => {
    if (shown === currentStage()) return;
    shown = currentStage();
    unmount();
    unmount = () => {}; // in case the next one fails
    const element = h("div.stage-content");
    fill(region("drawing"), element);
    document.body.dataset.kind = shown?.kind;
    if (shown) unmount = mount(element, shown);
  });
  on("view source language screen", ({ view, source, screen }) => {
    if (!view) return;
    const own = (source.title && say(source.title)) || view.name || source.filename || t("Untitled", "Sin título");
    const name = screen?.instead ?? own;
    const ours = source.example && [h("span.badge", t("Example", "Ejemplo")), " "];
    const summary = screen?.instead ? t("Not open yet", "Aún sin abrir") : [ours, currentStage()?.summary?.(state)];
    document.title = `${name} · ${siteTitle}`;
    region("stage").setAttribute("aria-label", t("Drawing", "Dibujo"));
    fill(region("heading"), h("h1", { title: name, testid: "name" }, name), h("p", summary), fullPageLink());
  });
  showTools(region("stage-tools"), "stage");
  followScreen();
}

function followScreen() {
  const host = region("screen");
  let unmount = () => {};
  on("screen", ({ screen }) => {
    const hadFocus = host.contains(document.activeElement);
    unmount();
    host.hidden = !screen;
    document.body.dataset.screen = screen ? (screen.instead ? "instead" : "over") : "";
    unmount = screen ? mount(host, screen) : () => {};
    if (hadFocus && !screen) /** @type {HTMLElement} */ (document.querySelector("[data-testid=solve]")).focus();
  });
}

/** Keeps the tools of one place drawn in `host`. @param {HTMLElement} host @param {"stage" | "header"} place */
export function showTools(host, place) {
  let drawnAs = "";
  on(CONDITIONS, () => {
    const tools = active(slots.tools).filter((tool) => (tool.place ?? "stage") === place);
    const look = JSON.stringify(tools.map((tool) => [tool.id, tool.label(), tool.pressed?.()]));
    if (look === drawnAs) return;
    drawnAs = look;
    const restore = keepPlace(host);
    const kind = place === "header" ? "quiet" : undefined;
    fill(
      host,
      tools.map(({ id, label, icon, run, pressed }) =>
        button(label(), () => attempt(run), { icon, kind, testid: id, title: label(), pressed: pressed?.() }),
      ),
    );
    restore();
  });
}

/** Shown only when embedded. */
function fullPageLink() {
  const address = new URL(location.href);
  address.searchParams.delete("embed");
  return h("a.full-page", { href: address, target: "_blank", rel: "noopener" }, t("Open in full", "Abrir completo"));
}
