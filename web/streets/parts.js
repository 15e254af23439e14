/** What the Roads tab and the screens of addresses share. */

import { app } from "../app.js";
import { button } from "../components.js";
import { fill, h } from "../dom.js";
import { pickFile } from "../files.js";
import { t } from "../i18n.js";

/** @param {string} text @param {string} href */
const link = (text, href) => h("a", { href, target: "_blank", rel: "noopener" }, text);

export function credit() {
  const text = t("© OpenStreetMap contributors", "© colaboradores de OpenStreetMap");
  return link(text, "https://www.openstreetmap.org/copyright");
}

export function whereToDownload() {
  return [
    t("Download your town from ", "Descargue su ciudad de "),
    link("BBBike", "https://extract.bbbike.org/"),
    t(", or your region from ", ", o su región de "),
    link("Geofabrik", "https://download.geofabrik.de/"),
    t(
      ", as an .osm.pbf file. Drop it on this page once: it stays in this browser, and nothing leaves your device.",
      ", como archivo .osm.pbf. Suéltelo en esta página una vez: queda en este navegador y nada sale de su dispositivo.",
    ),
  ];
}

/** @param {string} label @param {string} [kind] */
export function mapPicker(label, kind) {
  async function choose() {
    const file = await pickFile();
    if (file) await app.openFile(file);
  }
  return button(label, () => app.attempt(choose), { icon: "map", kind, testid: "open-map" });
}

/** Shows a bar in `host`, and returns how to move it. @param {HTMLElement} host @param {string} text */
export function progressIn(host, text) {
  const bar = h("div", { style: { width: "0" } });
  const track = h("div.progress", { role: "progressbar", "aria-label": text, "aria-valuenow": 0 }, bar);
  fill(host, h("p", { role: "status", testid: "roads-progress" }, text), track);
  return (/** @type {number} */ share) => {
    bar.style.width = `${100 * share}%`;
    track.setAttribute("aria-valuenow", Math.round(100 * share));
  };
}
