/** A document as a URL fragment: `#share=1.` and its JSON, compressed with zlib, in URL-safe base64. */

import { fromBase64, toBase64 } from "../files.js";
import { t } from "../i18n.js";

export const MOST_CHARACTERS = 32_000;
const MOST_UNPACKED_BYTES = 4 * 2 ** 20;
const VERSION = 1;
const PREFIX = "#share=";

export const hasLink = () => location.hash.startsWith(PREFIX);

/** Takes the link out of the address, so that a reload shows the work as it is by then. */
export function forgetLink() {
  if (hasLink()) history.replaceState(history.state, "", location.pathname + location.search);
}

/** @param {unknown} document @returns {Promise<string | null>} the fragment, or null if it would be too long */
export async function pack(document) {
  const json = new Blob([JSON.stringify(document)]);
  if (json.size > MOST_UNPACKED_BYTES) return null;
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const letters = toBase64(new Uint8Array(packed)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  // Mail and chat programs leave a final "-" or "_" out of a link, so it ends in a letter.
  const fragment = `${PREFIX}${VERSION}.${letters}.z`;
  return fragment.length <= MOST_CHARACTERS ? fragment : null;
}

/** @param {string} fragment @returns {Promise<any>} */
export async function unpack(fragment) {
  // Wrapping a link adds blanks and line ends, which the browser has escaped.
  const body = fragment.slice(PREFIX.length).replace(/%(20|09|0A|0D)/gi, "");
  const [, version, letters] = /^(\d+)\.([\w-]*)/.exec(body) ?? [];
  if (Number(version) > VERSION) throw tooNew();
  if (body.length > MOST_CHARACTERS) throw oversized();
  const json = await inflate(letters).catch(() => Promise.reject(damaged()));
  if (json === null) throw oversized();
  try {
    return JSON.parse(json);
  } catch {
    throw damaged();
  }
}

/** The text, or null as soon as it is known to be too long. zlib's checksum finds any damage. @param {string} letters */
async function inflate(letters) {
  const packed = new Blob([fromBase64(letters.replaceAll("-", "+").replaceAll("_", "/"))]);
  const reader = packed.stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks = [];
  for (let size = 0; size <= MOST_UNPACKED_BYTES; ) {
    const { done, value } = await reader.read();
    if (done) return new Blob(chunks).text();
    chunks.push(value);
    size += value.length;
  }
  await reader.cancel();
  return null;
}

export function damaged() {
  const en = "This link is damaged or cut short. Copy all of it, or ask its sender for the project file.";
  const es = "Este enlace está dañado o incompleto. Cópielo entero, o pida el archivo del proyecto a quien lo envió.";
  return new Error(t(en, es));
}

function oversized() {
  const en = "This link is too large to open. Ask its sender for the project file.";
  return new Error(t(en, "Este enlace es demasiado grande. Pida el archivo del proyecto a quien lo envió."));
}

function tooNew() {
  const en = "This link was made by a newer Hormiga. Reload the page to update it, and open the link again.";
  return new Error(t(en, "Este enlace es de un Hormiga más reciente. Recargue la página y ábralo de nuevo."));
}
