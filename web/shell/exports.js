/** Downloads: the result as JSON at one click, and a menu of every other format. */

import { button } from "../components.js";
import { fill, h, icon } from "../dom.js";
import { download, fromBase64, stem } from "../files.js";
import { language, say, t } from "../i18n.js";
import { runtime } from "../runtime/index.js";
import { on, state } from "../store.js";
import { attempt } from "./notices.js";
import { active, currentStage, slots } from "./slots.js";

/** Downloads the plan as Python writes it. @param {string} format @param {string} [filename] */
export async function exportAs(format, filename = `${stem(state)}.${format}`) {
  const { instance, result } = state;
  const data = await runtime.call("plans.export", { instance, result, format, language: language() });
  download(filename, fromBase64(data));
}

/** @param {string} suffix @param {unknown} document */
function downloadJson(suffix, document) {
  download(`${stem(state)}${suffix}.json`, `${JSON.stringify(document, null, 1)}\n`, "application/json");
}

/** What `--json` prints. The gap to a benchmark's best known cost is an extra, whose failure loses nothing. */
async function downloadResult() {
  const { instance, result, source } = state;
  const rated = result.cost != null && !source.example;
  const gap = rated ? await runtime.call("plans.gap", { instance, result }).catch(() => ({})) : {};
  downloadJson("-result", { ...result, ...gap, messages: result.messages.map(say) });
}

export function addCommonExports() {
  slots.exports.push(
    {
      id: "download-png",
      order: 70,
      label: () => t("Picture (PNG)", "Imagen (PNG)"),
      when: () => currentStage()?.png,
      run() {
        const picture = currentStage()?.png?.();
        picture?.toBlob((blob) => blob && download(`${stem(state)}.png`, blob));
      },
    },
    {
      id: "download-instance",
      order: 90,
      label: () => t("Instance, with your edits (JSON)", "Instancia, con sus cambios (JSON)"),
      when: ({ instance }) => instance,
      run: () => downloadJson("-instance", state.instance),
    },
  );
}

/** @param {HTMLElement} element */
export function exportControls(element) {
  const title = t("Download the result as JSON", "Descargar el resultado como JSON");
  const json = button("JSON", downloadResult, { icon: "download", testid: "download-json", title });
  const menu = h("div.menu", { popover: "auto", id: "export-menu" });
  const opener = h(
    "button.button",
    { type: "button", popovertarget: "export-menu", testid: "export" },
    h("span", t("Export", "Exportar")),
    icon("down"),
  );
  menu.addEventListener("beforetoggle", (/** @type {ToggleEvent} */ event) => {
    if (event.newState !== "open") return;
    const { bottom, right } = opener.getBoundingClientRect();
    const inset = Math.max(Math.min(innerWidth - right, innerWidth - 308), 8);
    Object.assign(menu.style, { top: `${bottom + 6}px`, right: `${inset}px` });
    const items = active(slots.exports).map(({ id, label, run }) => {
      const choose = () => {
        menu.hidePopover();
        attempt(run);
      };
      return button(label(), choose, { kind: "quiet", testid: id });
    });
    fill(menu, items);
  });
  const update = () => {
    json.disabled = !state.result;
    opener.disabled = !state.instance;
  };
  element.append(h("div.joined", json, opener), menu);
  update();
  return on("instance result", update);
}
