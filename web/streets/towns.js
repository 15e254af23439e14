/** The towns at hand: those that the user has added, and those that the site carries. None of this needs Python. */

import { t } from "../i18n.js";
import { emit } from "../store.js";
import { deleteTown, storedPart, storedTowns, storeTown } from "./storage.js";

/**
 * @typedef {import("./storage.js").Summary & {
 *   kept: "site" | "browser" | "visit", example?: boolean, file: () => Promise<Blob>, drawing: () => Promise<any>,
 * }} Town an `example`'s town serves only the instance that was made on it: ours is invented, and lies over a real one
 */

/** The share of an instance's places that must lie in a town for it to be used unasked. */
const MOST = 0.8;

/** The user's come first, the newest of them first. Changes are told under "towns". @type {Town[]} */
let all = [];
/** @type {Promise<unknown> | undefined} */
let listed;

/** @param {string} file in instances/ */
async function hosted(file) {
  const response = await fetch(`instances/${file}`).catch(() => null);
  if (response?.ok) return response;
  const en = "The site's street map could not be downloaded. Check the connection and try again.";
  throw new Error(t(en, "No se pudo descargar el mapa de calles del sitio. Revise la conexión e inténtelo de nuevo."));
}

/** @returns {Promise<Town[]>} */
async function siteTowns() {
  return (await (await hosted("towns/index.json")).json()).map((/** @type {Town} */ summary) => ({
    ...summary,
    kept: "site",
    file: async () => (await hosted(`towns/${summary.id}.town`)).blob(),
    drawing: async () => (await hosted(`towns/${summary.id}.json`)).json(),
  }));
}

/** @param {import("./storage.js").Summary} summary @returns {Town} */
function fromStorage(summary) {
  /** @param {"file" | "drawing"} name */
  async function part(name) {
    const found = await storedPart(name, summary.id).catch(() => null);
    if (found) return found;
    drop(summary.id);
    const en = `The street map "${summary.name}" is no longer in this browser. Add its file again.`;
    throw new Error(t(en, `El mapa de calles "${summary.name}" ya no está en este navegador. Agréguelo de nuevo.`));
  }
  return { ...summary, kept: "browser", file: () => part("file"), drawing: () => part("drawing") };
}

/** @param {Town[]} towns */
function replace(towns) {
  all = towns;
  emit("towns");
}

/** @param {string} id */
const drop = (id) => replace(all.filter((town) => town.id !== id));

/** Resolves once the towns are known. With storage blocked there are none of the user's. */
export function listTowns() {
  listed ??= Promise.all([storedTowns().catch(() => []), siteTowns().catch(() => [])]).then(([own, ours]) =>
    replace([...own.map(fromStorage), ...ours]),
  );
  return listed;
}

export const realTowns = () => all.filter((town) => !town.example);

/** @param {Town} town */
export const titleOf = ({ name, part }) => (part ? `${part} (${name})` : name);

/** @param {any} instance @returns {number[][]} the longitude and latitude of each place that has them */
export function pointsOf(instance) {
  /** @type {any[]} */
  const places = instance?.places ?? [];
  return places.filter(({ lon, lat }) => Number.isFinite(lon + lat)).map(({ lon, lat }) => [lon, lat]);
}

/** The share of an instance's places that lie in a town. @param {Town} town @param {any} instance */
export function shareIn({ box: [west, south, east, north] }, instance) {
  const points = pointsOf(instance);
  return points.filter(([x, y]) => x >= west && x <= east && y >= south && y <= north).length / (points.length || 1);
}

/** The town that an instance was measured on, or else one that it lies in. @param {any} instance */
export function townOf(instance) {
  const ranked = all.map((town) => ({ town, share: shareIn(town, instance) })).sort((a, b) => b.share - a.share);
  const own = ranked.find(({ town, share }) => share > 0 && town.name === instance.roads?.map);
  return (own ?? ranked.find(({ town, share }) => share >= MOST && !town.example))?.town;
}

/**
 * Adds a town, or replaces the one with its id. If the browser cannot keep it, it serves for this visit.
 * @param {import("./storage.js").Summary} summary @param {Blob} file @param {any} drawing
 */
export async function addTown(summary, file, drawing) {
  await listTowns();
  /** @type {Town} */
  const town = await storeTown(summary, file, drawing).then(
    () => fromStorage(summary),
    () => ({ ...summary, kept: "visit", file: async () => file, drawing: async () => drawing }),
  );
  replace([town, ...all.filter(({ id }) => id !== town.id)]);
  return town;
}

/** @param {Town} town */
export async function removeTown({ id, kept }) {
  if (kept === "browser") await deleteTown(id);
  drop(id);
}
