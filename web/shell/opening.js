/** Opening a file: by picker, by drop or by paste. A file that cannot be read leaves the work as it was. */

import { h, icon, isTyping } from "../dom.js";
import { toBase64 } from "../files.js";
import { t } from "../i18n.js";
import { runtime } from "../runtime/index.js";
import { set } from "../store.js";
import { closeDialogs } from "./dialog.js";
import { slots } from "./slots.js";
import { inTurn, load } from "./work.js";

/** @typedef {{name: string, data: Uint8Array, options: Record<string, any>, example?: boolean}} OpenedFile */
/** @typedef {File | {name: string, data: Uint8Array, example?: boolean}} GivenFile */

// Python has the same limit, but a larger file must be refused before it is read into memory.
const LARGEST_FILE_MB = 100;

/** @type {Promise<unknown>} */
let reading = Promise.resolve();
let latest = 0;

/** Resolves once the file that is being read, if any, is open or refused. */
export const opened = () => reading;

export function chooseFile() {
  /** @type {HTMLElement} */ (document.querySelector("[data-testid=open]")).click();
}

/**
 * Resolves to whether the file was opened. Why it was not goes to the status.
 * @param {GivenFile} file
 * @param {Record<string, any>} [options] as the command line's
 * @returns {Promise<boolean>}
 */
export function openFile(file, options = {}) {
  const attempt = read(file, options, ++latest);
  reading = attempt;
  return attempt;
}

/** @param {GivenFile} given @param {Record<string, any>} options @param {number} ticket */
async function read(given, options, ticket) {
  const { name } = given;
  const example = "example" in given;
  set({ status: "loading", failure: null });
  await inTurn(() => set({ status: "loading" }));
  /** @type {OpenedFile | null} */
  let file = null;
  try {
    file = { name, data: await bytesOf(given), options, example };
    if (await anyHandles(slots.openHooks, file)) return settle(ticket);
    await runtime.start();
    if (ticket === latest) set({ status: "loading" }); // the example may have been drawn while Python loaded
    const work = await runtime.call("problems.open", { data: toBase64(file.data), filename: name, options });
    if (ticket !== latest) return false;
    await load({ ...work, source: { filename: name, data: file.data, options, example } });
    return true;
  } catch (error) {
    if (ticket !== latest) return false;
    set({ status: "error", failure: /** @type {Error} */ (error).message });
    if (file) await anyHandles(slots.openRescues, file, error);
    return false;
  }
}

/** Ends the "loading" status after a hook, which may have opened a dialog and loaded nothing. @param {number} ticket */
function settle(ticket) {
  if (ticket === latest) set({ status: "ready" });
  return true;
}

/** @param {Array<(...args: any[]) => unknown>} hooks @param {...unknown} args */
export async function anyHandles(hooks, ...args) {
  for (const hook of hooks) if (await hook(...args)) return true;
  return false;
}

/** @param {File | {data: Uint8Array}} file */
async function bytesOf(file) {
  if (!(file instanceof File)) return file.data;
  if (file.size > LARGEST_FILE_MB * 2 ** 20) {
    const en = `"${file.name}" is larger than ${LARGEST_FILE_MB} MB, the most that Hormiga reads. Open a smaller file.`;
    const es = `"${file.name}" supera los ${LARGEST_FILE_MB} MB que Hormiga puede leer. Abra un archivo más pequeño.`;
    throw new Error(t(en, es));
  }
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    const en = `"${file.name}" could not be read. Choose a file, not a folder, and check that it is still there.`;
    throw new Error(t(en, `No se pudo leer "${file.name}". Elija un archivo, no una carpeta, y compruebe que existe.`));
  }
}

/** Makes the whole window a target for dropped files, and for pasted files and cells. */
export function acceptDropAndPaste() {
  const veil = document.body.appendChild(h("div.drop-veil", { hidden: true }));
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (veil.hidden) veil.replaceChildren(icon("upload"), t("Drop to open", "Suelte para abrir"));
    veil.hidden = false;
  });
  addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) veil.hidden = true;
  });
  addEventListener("drop", (event) => {
    veil.hidden = true;
    const file = event.dataTransfer?.files[0];
    if (file && !event.defaultPrevented) take(event, file);
  });
  addEventListener("paste", (event) => {
    const inGallery = event.target instanceof Element && event.target.matches(".gallery, .gallery :not(input)");
    if (event.defaultPrevented || (isTyping(event) && !inGallery)) return;
    // Spreadsheets put a picture of the cells on the clipboard too, so text comes first.
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const pasted = { name: t("Pasted data", "Datos pegados"), data: new TextEncoder().encode(text) };
    const file = /[\n\t{]/.test(text) ? pasted : (event.clipboardData?.files[0] ?? (text.trim() && pasted));
    if (file) take(event, file);
  });
}

/** @param {Event} event @param {Parameters<typeof openFile>[0]} file */
function take(event, file) {
  event.preventDefault();
  closeDialogs();
  openFile(file);
}
