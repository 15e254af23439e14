/** The bar at the top: opening, undoing, exporting, language and theme. */

import { button } from "../components.js";
import { h, icon, isTyping, region } from "../dom.js";
import { language, t } from "../i18n.js";
import { prefer } from "../preferences.js";
import { emit, on } from "../store.js";
import { isDark, watchAppearance } from "../theme.js";
import { exportControls } from "./exports.js";
import { showGallery } from "./gallery.js";
import { showHelp } from "./help.js";
import { openFile } from "./opening.js";
import { mount } from "./slots.js";
import { showTools } from "./stage.js";
import { canRedo, canUndo, redo, undo } from "./work.js";

export function installHeader() {
  const [opening, history, tools, exporting, preferences] = [
    "opening",
    "history",
    "tools",
    "exporting",
    "preferences",
  ].map((name) => h(`div.row.${name}`));
  region("file-actions").append(opening, history);
  region("page-actions").append(tools, exporting, preferences);
  const picker = filePicker();
  mount(opening, { render: (element) => element.append(...openingControls(picker)) });
  mount(history, { render: historyControls });
  mount(exporting, { render: exportControls });
  mount(preferences, { watch: ["theme"], render: (element) => element.append(...preferenceControls()) });
  showTools(tools, "header");
  watchAppearance(() => emit("theme"));
  addEventListener("keydown", (event) => {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.defaultPrevented || isTyping(event)) return;
    const action = { z: event.shiftKey ? redo : undo, y: redo, o: () => picker.click() }[key];
    if (!action) return;
    event.preventDefault();
    action();
  });
}

/** @returns {HTMLInputElement} */
function filePicker() {
  const input = h("input.visually-hidden", { type: "file", testid: "open" });
  input.addEventListener("change", () => {
    const [file] = input.files;
    if (file) openFile(file);
    input.value = ""; // so that the same file, once corrected, can be chosen again
  });
  return input;
}

/** @param {HTMLInputElement} picker */
function openingControls(picker) {
  return [
    h("label.button", icon("open"), h("span.label", t("Open file", "Abrir archivo")), picker),
    button(t("Examples", "Ejemplos"), () => showGallery(), { icon: "gallery", kind: "quiet", testid: "gallery" }),
  ];
}

/** @param {HTMLElement} element */
function historyControls(element) {
  const look = { kind: "quiet", compact: true };
  const back = button(t("Undo", "Deshacer"), undo, { ...look, icon: "undo", testid: "undo" });
  const forward = button(t("Redo", "Rehacer"), redo, { ...look, icon: "redo", testid: "redo" });
  const update = () => {
    back.disabled = !canUndo();
    forward.disabled = !canRedo();
  };
  element.append(back, forward);
  update();
  return on("instance result status", update);
}

function preferenceControls() {
  const other = language() === "es" ? "en" : "es";
  const speak = () => {
    document.documentElement.lang = other;
    prefer("lang", other);
    emit("language");
  };
  const theme = isDark() ? "light" : "dark";
  const paint = () => {
    document.documentElement.dataset.theme = theme;
    prefer("theme", theme);
    emit("theme");
  };
  const name = other === "es" ? "Español" : "English";
  const look = { kind: "quiet", compact: true };
  const themeLabel = isDark() ? t("Light theme", "Tema claro") : t("Dark theme", "Tema oscuro");
  return [
    h(
      "button.button.quiet.compact",
      {
        type: "button",
        lang: other,
        title: name,
        "aria-label": `${other.toUpperCase()}, ${name}`,
        testid: "language",
        onclick: speak,
      },
      other.toUpperCase(),
    ),
    button(themeLabel, paint, { ...look, icon: isDark() ? "sun" : "moon", testid: "theme" }),
    button(t("Help", "Ayuda"), showHelp, { ...look, icon: "help", testid: "help" }),
  ];
}
