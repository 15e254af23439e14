/** The screen for a sheet of addresses when no map knows them: add one, or name a geocoder. */

import { app } from "../app.js";
import { button, field } from "../components.js";
import { fill, h } from "../dom.js";
import { count, number, t } from "../i18n.js";
import { frame, wayBack } from "../importing/screen.js";
import { addToBook, entryOf, importBook } from "./book.js";
import { mapPicker, progressIn, whereToDownload } from "./parts.js";
import { geocoded, isSure } from "./placing.js";
import { request, serverAddress } from "./requests.js";
import { realTowns, titleOf } from "./towns.js";

/** @typedef {import("./placing.js").Placing} Placing */

const EXAMPLE = "https://geocoder.example.org";

/** The server last typed in this visit. There is no default. */
let typed = "";

/** @param {Placing} placing @param {() => Promise<unknown>} retry */
export function needsMap(placing, retry) {
  const unplaced = () =>
    placing.addresses.filter((address, at) => placing.matches[at].lon === null && !geocoded.has(`${address}`));
  return (/** @type {HTMLElement} */ element) => {
    const amount = count(unplaced().length, t("address", "dirección"), t("addresses", "direcciones"));
    const tried = realTowns().map(titleOf).join(", ");
    const lead = tried
      ? t(
          `None of this sheet's ${amount} is on the maps at hand (${tried}).`,
          `Los mapas disponibles (${tried}) no tienen las ${amount} de esta hoja.`,
        )
      : t(
          `This sheet has ${amount} to place. A street map places them, and gives real distances and times.`,
          `Esta hoja tiene ${amount} por ubicar. Un mapa de calles las ubica y da distancias y tiempos reales.`,
        );
    const without = t(
      "Without a map, distances are straight lines and times are rough. The positions can then come from:",
      "Sin mapa, las distancias son líneas rectas y los tiempos, aproximados. Las posiciones pueden venir de:",
    );
    const fromBook = () => app.attempt(async () => (await importBook()) && retry());
    const columns = () => placing.proceed(placing.sheet.found);
    frame(
      element,
      t("Add a map of your town", "Agregue un mapa de su ciudad"),
      [wayBack()],
      h(
        "div.stack.needs-map",
        { testid: "needs-map" },
        h("p", lead),
        h("p", whereToDownload()),
        h("div.row", mapPicker(t("Choose the map file…", "Elegir el archivo del mapa…"), "primary")),
        h("p.hint", without),
        h(
          "div.row",
          button(t("A geocoder…", "Un geocodificador…"), () => askGeocoder(unplaced, retry), { testid: "geocoder" }),
          button(t("An address book…", "Una libreta de direcciones…"), fromBook, { testid: "open-book" }),
          button(t("Other columns", "Otras columnas"), columns, { testid: "sheet-columns" }),
        ),
      ),
    );
  };
}

/** @param {() => string[][]} unplaced @param {() => Promise<unknown>} retry */
function askGeocoder(unplaced, retry) {
  const input = h("input", { type: "url", value: typed, testid: "geocoder-server" });
  const [progress, control] = [h("div.stack"), new AbortController()];
  let running = false;
  async function run() {
    if (running) return false;
    typed = serverAddress(input.value, EXAMPLE).href;
    running = true;
    try {
      await geocode(typed, unplaced(), progressIn(progress, t("Asking…", "Consultando…")), control.signal);
    } catch (error) {
      if (control.signal.aborted) return true;
      throw error;
    } finally {
      running = false;
      fill(progress);
    }
    setTimeout(() => app.attempt(retry));
    return true;
  }
  const size = number(unplaced().length);
  const sent = t(
    `These ${size} addresses, with their postcodes and towns, will be sent to the server below, one a second. Names, quantities and times are not sent. Those that it is sure of go into your address book, and are not sent again.`,
    `Estas ${size} direcciones, con su código postal y su localidad, se enviarán al servidor de abajo, una por segundo. No se envían nombres, cantidades ni horarios. Las que halle con certeza van a su libreta y no se envían de nuevo.`,
  );
  const hint = t(
    "Nominatim, or Photon if it ends in /api. Read its usage policy first.",
    "Nominatim, o Photon si termina en /api. Lea antes sus condiciones de uso.",
  );
  app.dialog({
    title: t("A geocoder", "Un geocodificador"),
    body: h("div.stack", h("p", sent), field(t("Its address", "Su dirección"), input, hint), progress),
    actions: [
      { label: t("Cancel", "Cancelar"), testid: "geocoder-cancel" },
      { label: t("Send the addresses", "Enviar las direcciones"), primary: true, testid: "geocoder-send", run },
    ],
    onClose: () => control.abort(),
  });
}

/** @param {string} server @param {string[][]} addresses @param {(share: number) => void} onProgress @param {AbortSignal} signal */
async function geocode(server, addresses, onProgress, signal) {
  for (const [at, address] of addresses.entries()) {
    onProgress(at / addresses.length);
    const { url, pause } = await app.call("streets.geocoder_request", { server, address });
    const { status, reply } = await request(url, 1000 * pause, signal);
    if (status !== 200) {
      const en = `The geocoder refused (HTTP ${status}). Check its address and its usage policy, or try again later.`;
      throw new Error(
        t(
          en,
          `El geocodificador se negó (HTTP ${status}). Revise su dirección y sus condiciones, o inténtelo más tarde.`,
        ),
      );
    }
    const match = await app.call("streets.geocoder_match", { reply, address });
    geocoded.set(`${address}`, match);
    if (isSure(match)) await addToBook([entryOf(address, match)]);
  }
}
