/** The `hormiga-project` document, of which a file, a link and the browser's own copy are all made. */

import { app } from "../app.js";
import { download, stem, toBase64 } from "../files.js";
import { say, t } from "../i18n.js";
import { MOST_SEEDS } from "../store.js";

export const FORMAT = "hormiga-project";

/**
 * Links and stored work carry the view, so that they are drawn before Python is up. Raise this number when the page
 * can no longer draw the views and results of earlier releases: those then wait for Python.
 */
const VIEW_SHAPE = 2;

/** @param {any} value */
export const isObject = (value) => value?.constructor === Object;
/** @param {any} value @param {number} least */
const isWhole = (value, least) => Number.isSafeInteger(value) && value >= least;

/** @param {any} value */
const isPositive = (value) => Number.isFinite(value) && value > 0;
/** @param {any} value */
const isChoice = (value) => typeof value?.method === "string" && isObject(value.parameters);
/** @param {any} race */
const isLineUp = (race) =>
  race?.version === 1 &&
  Array.isArray(race.entrants) &&
  race.entrants.every(isChoice) &&
  isWhole(race.seeds, 1) &&
  race.seeds <= MOST_SEEDS &&
  isPositive(race.time);

/** @type {Record<string, (value: any) => boolean>} */
const SETTINGS = {
  time: (value) => value === null || isPositive(value),
  iterations: (value) => value === null || isWhole(value, 1),
  workers: (value) => isWhole(value, 1) && value <= app.runtime.maxWorkers,
  seed: (value) => isWhole(value, 0),
  method: (value) => typeof value === "string",
  parameters: isObject,
  race: isLineUp,
};

/** The settings that are worth keeping and that the page's forms can show. @param {any} settings */
export function usableSettings(settings) {
  const usable = Object.keys(SETTINGS).filter((key) => SETTINGS[key](settings?.[key]));
  return {
    iterations: null,
    parameters: {},
    race: null,
    ...Object.fromEntries(usable.map((key) => [key, settings[key]])),
  };
}

/** @param {any} history @returns {number[][]} */
export function usableHistory(history) {
  const isPoint = (/** @type {any} */ point) => Array.isArray(point) && [point[0], point[1]].every(Number.isFinite);
  return Array.isArray(history) ? history.filter(isPoint) : [];
}

/** It has its instance's version. @param {import("../store.js").State} state */
export function projectOf({ instance, settings, result, history }) {
  return {
    format: FORMAT,
    version: instance.version ?? 1,
    settings: usableSettings(settings),
    instance,
    result,
    history,
  };
}

/** @param {import("../store.js").State} state */
export function previewOf({ view }) {
  return { shape: VIEW_SHAPE, view };
}

/** The view in a preview, if this release can draw it. @param {any} preview @param {any} instance */
export function viewIn(preview, instance) {
  const drawable = preview?.shape === VIEW_SHAPE && Array.isArray(preview.view?.features);
  return drawable && preview.view.kind === instance.kind ? preview.view : undefined;
}

/** Replaces a view that was stored or sent with Python's own. @param {any} instance */
export async function redescribe(instance) {
  const { view } = await app.call("problems.describe", { instance });
  if (app.state.instance === instance && JSON.stringify(view) !== JSON.stringify(app.state.view)) app.set({ view });
}

export function saveProject() {
  const name = `${stem(app.state).replace(/\.hormiga$/, "")}.hormiga.json`;
  download(name, `${JSON.stringify(projectOf(app.state))}\n`, "application/json");
}

/** Takes over a file that is a project. @param {import("../shell/opening.js").OpenedFile} file */
export async function openProject({ name, data, options, signal }) {
  // Without its zero bytes, UTF-16 can be searched too.
  const textOf = (/** @type {Uint8Array} */ bytes) =>
    new TextDecoder().decode(bytes.subarray(0, 4).includes(0) ? bytes.filter(Boolean) : bytes);
  if (!/^\W*\{/.test(textOf(data.subarray(0, 256)))) return false;
  if (!/"format"\s*:\s*"hormiga-project"/.test(textOf(data))) return false;
  const { fault, settings, history, ...work } = await app.call("projects.open", { data: toBase64(data), options });
  signal.throwIfAborted();
  const kept = { settings: usableSettings(settings), history: work.result ? usableHistory(history) : [] };
  await app.load({ ...work, ...kept, source: { filename: name } });
  if (fault) {
    const lead = () => t("The project was opened without its plan.", "El proyecto se abrió sin su plan.");
    app.notify(() => `${lead()} ${say(fault)}`, { kind: "warning", sticky: true });
  }
  return true;
}
