/** Taking in a map file: which part of a large one is wanted, the progress, and what is then done with the town. */

import { app } from "../app.js";
import { button, field } from "../components.js";
import { fill, h } from "../dom.js";
import { number, say, t } from "../i18n.js";
import { closeDialogs } from "../shell/dialog.js";
import { isRefusal } from "../shell/work.js";
import { waiting } from "./addresses.js";
import { alone, job, keepHeld } from "./engine.js";
import { measureWork } from "./measuring.js";
import { progressIn } from "./parts.js";
import { pointsOf, shareIn, titleOf } from "./towns.js";

/** @typedef {import("./towns.js").Town} Town */

/** @param {Blob} blob @param {string} filename */
export async function addMap(blob, filename) {
  closeDialogs();
  app.stop();
  const [body, control] = [h("div.stack.adding", { testid: "adding-map" }), new AbortController()];
  const { signal } = control;
  const actions = [{ label: t("Cancel", "Cancelar"), testid: "map-cancel" }];
  const { close } = app.dialog({ title: filename, body, actions, onClose: () => control.abort() });
  progressIn(body, t("Opening the map…", "Abriendo el mapa…"));

  /** @param {object} wanted @param {string} [part] */
  async function read(wanted, part) {
    const onProgress = progressIn(body, t("Preparing the streets…", "Preparando las calles…"));
    await job("read", wanted, { signal, onProgress });
    progressIn(body, t("Keeping the map…", "Guardando el mapa…"))(1);
    return keepHeld(part);
  }

  /** @type {Town} */
  let town;
  try {
    town = await alone(async () => {
      const name = filename.replace(/(\.osm)?\.\w+$/i, "") || filename;
      const { large } = await app.call("streets.choose", { name, given: true, blob });
      return large ? readPart(body, signal, read) : read({});
    });
  } catch (error) {
    if (signal.aborted) return;
    const kept = t("Your work is as it was.", "Su trabajo sigue como estaba.");
    return fill(body, h("p.callout.bad", { role: "alert" }, `${/** @type {Error} */ (error).message} ${kept}`));
  }
  close();
  await putToUse(town);
}

/** The stops that a map could be cut to: those of a sheet that waits, or of the user's own work. */
function stopsAtHand() {
  const [sheet, { instance, source }] = [waiting(), app.state];
  if (sheet) return { addresses: sheet.addresses };
  return !source.example && pointsOf(instance).length ? { points: pointsOf(instance) } : null;
}

/**
 * Asks which part of a large file is wanted, until one can be read.
 * @param {HTMLElement} body @param {AbortSignal} signal @param {(wanted: object, part?: string) => Promise<Town>} read
 * @returns {Promise<Town>}
 */
async function readPart(body, signal, read) {
  let [query, trouble, towns] = ["", "", /** @type {any[] | null} */ (null)];
  for (;;) {
    const choice = await askForPart(body, signal, { query, trouble, towns });
    trouble = "";
    try {
      if (choice.wanted) return await read(choice.wanted, choice.part);
      query = choice.query ?? "";
      const onProgress = progressIn(body, t("Looking for towns…", "Buscando localidades…"));
      towns = await job("towns", { query }, { signal, onProgress });
    } catch (error) {
      if (/** @type {any} */ (error).kind !== "input") throw error;
      trouble = /** @type {Error} */ (error).message;
    }
  }
}

/**
 * @param {HTMLElement} body @param {AbortSignal} signal @param {{query: string, trouble: string, towns: any[] | null}} sofar
 * @returns {Promise<{wanted?: object, part?: string, query?: string}>}
 */
function askForPart(body, signal, { query, trouble, towns }) {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason));
    const [stops, input] = [stopsAtHand(), h("input", { type: "text", value: query, testid: "town-name" })];
    const onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      resolve({ query: input.value.trim() });
    };
    /** @param {any} found */
    function offer({ name, town, population, lat, lon }) {
      const people = population ? `${number(population)} ${t("inhabitants", "habitantes")} · ` : "";
      const choose = button(name, () => resolve({ wanted: { town }, part: name }), { testid: "town" });
      return h("li.row", choose, h("span.hint", `${people}${lat.toFixed(2)}, ${lon.toFixed(2)}`));
    }
    const around = t("The surroundings of my stops", "Los alrededores de mis paradas");
    const none = t("The map has no town of that name.", "El mapa no tiene una localidad con ese nombre.");
    fill(
      body,
      h("p", t("This map is large. Which part do you need?", "Este mapa es grande. ¿Qué parte necesita?")),
      trouble && h("p.callout.bad", { role: "alert" }, say(trouble)),
      stops &&
        h(
          "div.row",
          button(around, () => resolve({ wanted: stops }), { kind: "primary", testid: "around" }),
        ),
      h(
        "form.row.asking",
        { onsubmit },
        field(stops ? t("Or a town", "O una localidad") : t("Town", "Localidad"), input),
        h("button.button", { testid: "town-search" }, t("Search", "Buscar")),
      ),
      towns && (towns.length ? h("ul.choices", towns.map(offer)) : h("p", { role: "status" }, none)),
    );
    /** @type {HTMLElement} */ (body.querySelector("[data-testid=town]") ?? input).focus();
  });
}

/** @param {Town} town */
async function putToUse(town) {
  const name = titleOf(town);
  if (town.kept === "visit") {
    const full = () =>
      t(
        `The browser's storage is full or blocked, so "${name}" will last only until this page closes. Remove other maps under Roads, or free some space, and add it again.`,
        `El almacenamiento del navegador está lleno o bloqueado, así que "${name}" solo durará hasta cerrar esta página. Quite otros mapas en Caminos o libere espacio, y agréguelo de nuevo.`,
      );
    app.notify(full, { kind: "warning", id: "map-storage", sticky: true });
  }
  const [sheet, { instance, view, source }] = [waiting(), app.state];
  if (sheet) return sheet.retry(town);
  /** @param {() => string} text @param {"success" | "warning"} [kind] */
  const tell = (text, kind = "success") => void app.notify(text, { kind, id: "roads", sticky: kind === "warning" });
  if (source.example || !view?.geographic) {
    return tell(() =>
      t(
        `"${name}" is ready. Now open a sheet of stops in it.`,
        `"${name}" está listo. Abra una hoja con paradas allí.`,
      ),
    );
  }
  if (!shareIn(town, instance)) {
    const en = `"${name}" is ready, but the stops that are open lie outside it. Their distances are as they were.`;
    const es = `"${name}" está listo, pero las paradas abiertas quedan fuera. Sus distancias siguen como estaban.`;
    return tell(() => t(en, es), "warning");
  }
  if ((view.own_distances || view.own_durations) && !instance.roads?.map && !instance.roads?.server) {
    const en = `"${name}" is ready. Your own matrix stays in use, unless you change that under Roads.`;
    return tell(() => t(en, `"${name}" está listo. Su matriz sigue en uso, salvo que lo cambie en Caminos.`));
  }
  try {
    await measureWork(town);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const en = `"${name}" is ready, but the open stops' distances are as they were.`;
    const es = `"${name}" está listo, pero las distancias de las paradas abiertas siguen como estaban.`;
    return tell(() => `${t(en, es)} ${/** @type {Error} */ (error).message}`, "warning");
  }
  tell(() => t(`Distances now follow the streets of "${name}".`, `Las distancias ya siguen las calles de "${name}".`));
}
