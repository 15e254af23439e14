/** Hands each driver their own route: as a code to scan, a link or a file. */

import { encode } from "uqr";
import { app } from "../app.js";
import { button, field } from "../components.js";
import { currentPlan } from "../dispatch/edits.js";
import { h } from "../dom.js";
import { download, fromBase64 } from "../files.js";
import { language, t } from "../i18n.js";
import { copyable } from "../shell/copyable.js";
import { receiveTicks } from "./index.js";

/** @typedef {{title: string, stops: number, fragment: string, name: string, file: string}} Sheet */

const MOST_IN_A_CODE = 2953; // bytes, in the largest QR code

export async function showPhoneSheets() {
  const site = location.origin + location.pathname;
  const asked = { instance: app.state.instance, plan: currentPlan(), site, language: language() };
  /** @type {Sheet[]} */
  const sheets = await app.call("drivers.sheets", asked);
  const isLocal = ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);
  const about = t(
    "Each holds one route, with its names and phone numbers, and goes through no server.",
    "Cada una contiene una sola ruta, con sus nombres y teléfonos, y no pasa por ningún servidor.",
  );
  const local = t(
    " This copy of Hormiga runs on your computer, so a phone cannot open its links: send the files.",
    " Esta copia de Hormiga corre en su equipo, así que un teléfono no abre sus enlaces: envíe los archivos.",
  );
  const ticks = h("input", { type: "text", testid: "ticks-link" });
  ticks.addEventListener("input", () => {
    if (/\.z\b/.test(ticks.value)) app.attempt(() => receiveTicks(ticks.value).then(shown.close));
  });
  ticks.addEventListener("change", () => /\.z\b/.test(ticks.value) || app.attempt(() => receiveTicks(ticks.value)));
  const body = h(
    "div.stack",
    h("p.hint", about, isLocal && local),
    sheets.map((sheet, index) => handOut(sheet, new URL("driver.html", site) + sheet.fragment, index)),
    field(t("A driver sent their progress? Paste the link", "¿Un conductor envió su avance? Pegue el enlace"), ticks),
  );
  const shown = app.dialog({ title: t("Send to drivers' phones", "Enviar a los teléfonos"), body });
}

/** Only one is open at a time, so that a camera finds one code. @param {Sheet} sheet @param {string} link @param {number} index */
function handOut({ title, stops, name, file }, link, index) {
  const save = () => download(name, fromBase64(file), "text/html");
  const long = t(
    "Too long for a code. Send the link or the file.",
    "No cabe en un código. Envíe el enlace o el archivo.",
  );
  const count = h("span.hint", t(`Stops: ${stops}`, `Paradas: ${stops}`));
  const place = h("div.code");
  const element = h(
    "details.phone-sheet",
    { name: "phone-sheet", open: index === 0 },
    h("summary", title, count),
    place,
    copyable(t("Link", "Enlace"), link, "phone-link"),
    button(t("Download as a file", "Descargar como archivo"), save, { icon: "download", testid: "phone-file" }),
  );
  const draw = () => place.replaceChildren(link.length > MOST_IN_A_CODE ? h("p.hint", long) : code(link));
  element.addEventListener("toggle", draw, { once: true });
  return element;
}

/** @param {string} link */
function code(link) {
  const { size, data } = encode(link, { ecc: "L", border: 4 });
  const canvas = h("canvas", { width: size, height: size, role: "img", "aria-label": t("QR code", "Código QR") });
  const pixels = data.flat().flatMap((dark) => (dark ? [0, 0, 0, 255] : [255, 255, 255, 255]));
  canvas.getContext("2d").putImageData(new ImageData(new Uint8ClampedArray(pixels), size), 0, 0);
  canvas.style.width = `${size * Math.max(3, Math.floor(360 / size))}px`;
  return canvas;
}
