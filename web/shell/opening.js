/** Opening a file: by picker, by drop or by paste. A file that cannot be read leaves the work as it was. */

import { h, icon, isTyping } from "../dom.js";
import { toBase64 } from "../files.js";
import { t } from "../i18n.js";
import { runtime } from "../runtime/index.js";
import { set, state } from "../store.js";
import { closeDialogs } from "./dialog.js";
import { slots } from "./slots.js";
import { idle, inTurn, load } from "./work.js";

/**
 * @typedef {object} Marks
 * @property {boolean} [example] it is one of ours
 * @property {any} [earlier] what the import screen knew of it, when it is read again
 *
 * @typedef {File | ({name: string, data: Uint8Array} & Marks)} GivenFile
 * @typedef {{name: string, data: Uint8Array, options: Record<string, any>, signal: AbortSignal} & Marks} OpenedFile
 *   once `signal` is aborted, a hook must change nothing
 */

// Python has the same limit, but a larger file must be refused before it is read into memory.
const LARGEST_FILE_MB = 100;
/** A reading that another replaces is left to end by itself, unless it has taken longer than a restart would. */
const LONG_READING_MS = 3000;

/** @type {Promise<unknown>} */
let reading = Promise.resolve();
/** The reading under way, and since when Python has had it. @type {{control: AbortController, since?: number} | null} */
let current = null;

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
  if (file instanceof File && slots.fileHooks.some((hook) => hook(file))) return Promise.resolve(true);
  abandon(LONG_READING_MS);
  const mine = { control: new AbortController() };
  const abandoned = new Promise((resolve) => mine.control.signal.addEventListener("abort", () => resolve(false)));
  current = mine;
  const attempt = Promise.race([read(file, options, mine), abandoned]);
  reading = attempt;
  return attempt;
}

/** Gives up the file that is being read. The work stays as it was. */
export function stopReading() {
  if (!current) return;
  abandon(0);
  set({ reading: null, ...idle() });
}

/** Python cannot be asked to stop in the middle of a call, so it is replaced. @param {number} patience in ms */
function abandon(patience) {
  if (current?.since !== undefined && performance.now() - current.since >= patience) runtime.interrupt();
  current?.control.abort();
  current = null;
}

/** @param {GivenFile} given @param {Record<string, any>} options @param {NonNullable<typeof current>} mine */
async function read(given, options, mine) {
  const { name } = given;
  const { signal } = mine.control;
  set({ status: "loading", failure: null, reading: name });
  /** @type {OpenedFile | null} */
  let file = null;
  try {
    await inTurn(() => signal.aborted || set({ status: "loading" })); // a solve gives way first
    file = { ...given, name, data: await bytesOf(given), options, signal };
    await runtime.start();
    signal.throwIfAborted();
    set({ status: "loading" }); // the example may have been drawn while Python loaded
    mine.since = performance.now();
    if (!(await anyHandles(slots.openHooks, file))) await openAsItIs(file);
    signal.throwIfAborted();
    if (state.status === "loading") set({ status: "ready" }); // a hook may have loaded nothing
    return true;
  } catch (error) {
    if (signal.aborted) return false;
    set({ status: "error", failure: /** @type {Error} */ (error).message });
    await anyHandles(slots.openRescues, file ?? { name, data: new Uint8Array(), options, signal }, error);
    return false;
  } finally {
    if (current === mine) {
      current = null;
      set({ reading: null });
    }
  }
}

/** @param {OpenedFile} file */
async function openAsItIs({ name: filename, data, options, example, signal }) {
  signal.throwIfAborted();
  const work = await runtime.call("problems.open", { data: toBase64(data), filename, options });
  signal.throwIfAborted();
  await load({ ...work, source: { filename, data, options, example } });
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
