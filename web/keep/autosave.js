/** Saves each change to the browser's storage, and brings the work back. */

import { app } from "../app.js";
import { t } from "../i18n.js";
import { isRefusal } from "../shell/work.js";
import { forgetLink } from "./link.js";
import { previewOf, redescribe, saveProject, usableSettings, viewIn } from "./project.js";
import { isCleared, MOST_KEPT, read, remove, summaries, write } from "./storage.js";
import { claim, noteOwnWork, ownWork } from "./tabs.js";

/** @typedef {import("../store.js").State} State */

const WHILE_SOLVING_MS = 1000;
const LARGEST_KEPT_SOURCE = 5 * 2 ** 20; // the opened file's own bytes, which let its columns be mapped again

/** One piece of work, from its opening to the opening of the next. */
class Keeper {
  /** @param {string} [id] of the stored work that was opened */
  constructor(id) {
    this.claim = claim(id);
    this.shownId = id;
    this.seen = { ...app.state };
    /** @type {State | null} */
    this.unsaved = id || app.state.source.unasked ? null : this.seen;
    /** @type {State | null} */
    this.stored = null;
    this.timer = 0;
    this.save();
  }

  /** Checking a plan replaces it with an equal one, which is no change. */
  noticeChange() {
    const now = { ...app.state };
    if (isCatchingUp(now, this.seen)) return;
    if (now.instance !== this.seen.instance || essence(now) !== essence(this.seen)) this.unsaved = now;
    else if (this.unsaved || now.history !== this.seen.history) this.unsaved = now;
    this.seen = now;
    if (now.status !== "solving") this.save();
    else this.timer ||= setTimeout(() => this.save(), WHILE_SOLVING_MS);
  }

  async save() {
    const state = this.unsaved;
    clearTimeout(this.timer);
    [this.timer, this.unsaved] = [0, null];
    if (!state) return;
    const { id } = await this.claim;
    const isFirst = !this.stored;
    try {
      // Asked before the write, and not awaited, since the page may be closing.
      if (!isFirst) isCleared().then((cleared) => cleared && warnOfClearing(true), Boolean);
      const sameInstance = this.stored?.instance === state.instance && this.stored?.view === state.view;
      this.stored = state;
      await write(summaryOf(id, state), instanceRecord(state), planRecord(state), sameInstance);
      this.saved(id);
      if (isFirst) await remove((await summaries()).slice(MOST_KEPT).map((summary) => summary.id));
    } catch (error) {
      this.stored = null;
      this.unsaved ??= this.seen;
      warn(error);
    }
  }

  /** A browser that is short of room may clear the storage of a page that is open. */
  async saveIfCleared() {
    if (!this.shownId || !(await isCleared().catch(warn))) return;
    [this.stored, this.unsaved] = [null, this.seen];
    warnOfClearing(true);
    await this.save();
  }

  /** @param {string} id */
  saved(id) {
    warning?.close();
    warning = null;
    if (this !== keeper) return;
    if (this.shownId !== id) forgetLink();
    this.shownId = id;
    noteOwnWork(id);
  }

  async close() {
    await this.save();
    (await this.claim).release();
  }
}

/** @type {Keeper | null} */
let keeper = null;
/** The id of each stored instance that is being opened. @type {WeakMap<object, string>} */
const restored = new WeakMap();
/** @type {{close: () => void} | null} */
let warning = null;

export const shownWork = () => keeper?.shownId;

/** Forgets the work on show, which turned out to be unusable. */
export async function discardShown() {
  const unusable = keeper;
  keeper = null;
  await unusable?.close();
  if (unusable) await remove([(await unusable.claim).id]).catch(() => {});
}

export function startAutosave() {
  app.on("open", ({ instance }) => {
    keeper?.close();
    keeper = new Keeper(restored.get(instance));
  });
  // Deferred, because "open" comes after the changes that it makes, and those belong to the new work.
  app.on("instance result settings status", () => queueMicrotask(() => keeper?.noticeChange()));
  addEventListener("pagehide", () => keeper?.save());
  document.addEventListener("visibilitychange", () => (document.hidden ? keeper?.save() : keeper?.saveIfCleared()));
  addEventListener("focus", () => keeper?.saveIfCleared());
}

/** Opens this tab's own work or else the latest, and resolves to whether there was any. */
export async function restoreLatest({ replace = false } = {}) {
  const all = await summaries().catch(warn);
  if (ownWork() && (await isCleared().catch(warn))) {
    noteOwnWork("");
    warnOfClearing(false);
  }
  const latest = all?.find(({ id }) => id === ownWork()) ?? all?.[0];
  if (latest && (replace || !app.state.instance)) await restore(latest.id);
  return Boolean(replace ? latest : app.state.instance);
}

/** @param {string} id */
export async function restore(id) {
  const work = await read(id);
  if (!work) throw new Error(t("This work has been deleted.", "Este trabajo fue eliminado."));
  const { instance, preview, settings } = work;
  restored.set(instance, id);
  await app.load({ ...work, view: viewIn(preview, instance), settings: usableSettings(settings), trusted: true });
  if (navigator.locks) noteOwnWork(id);
  redescribe(instance).catch((error) => isRefusal(error) && app.report(error));
}

/**
 * Whether a new solve is still above the cost of the plan before it, which a crash should then not lose.
 * @param {State} now @param {State} before
 */
function isCatchingUp({ status, view, result }, before) {
  const costDecides = !["fleet", "longest"].includes(view.objective);
  return status === "solving" && costDecides && (before.result?.cost ?? Infinity) < (result?.cost ?? Infinity);
}

/** @param {State} state */
function essence({ settings, result }) {
  const visits = (/** @type {any} */ route) => route.stops?.map((/** @type {any} */ stop) => stop.index);
  const plan = result && [result.cost, result.status, result.routes?.map?.(visits), result.terms, result.front?.length];
  return JSON.stringify([usableSettings(settings), plan]);
}

/** @param {string} id @param {State} state */
function summaryOf(id, { instance, view, source, result }) {
  const version = instance.version ?? 1;
  const title = String(view.name || source.filename);
  return { id, version, savedAt: Date.now(), title, kind: view.kind, cost: result?.cost ?? null };
}

/** @param {State} state */
function instanceRecord(state) {
  const { filename, example, unasked, sheet, data, options } = state.source;
  const source = {
    filename,
    example,
    unasked,
    sheet,
    ...(data && data.length <= LARGEST_KEPT_SOURCE && { data, options }),
  };
  return { instance: state.instance, preview: previewOf(state), source };
}

/** @param {State} state */
function planRecord({ settings, result, history }) {
  return { settings: usableSettings(settings), result, history };
}

/** @param {boolean} stillOpen whether the work on show has outlived the storage */
function warnOfClearing(stillOpen) {
  const lost = () =>
    t(
      "The browser has cleared this site's storage, and your recent work with it.",
      "El navegador borró el almacenamiento de este sitio, y con él sus trabajos recientes.",
    );
  const way = () =>
    stillOpen
      ? t(
          "What is open is safe: save its project file.",
          "Lo que está abierto sigue aquí: guarde su archivo de proyecto.",
        )
      : t("Open your sheet or project file again.", "Abra de nuevo su hoja o su archivo de proyecto.");
  const actions = stillOpen ? [savingAction()] : [];
  app.notify(() => `${lost()} ${way()}`, { kind: "warning", id: "cleared", sticky: true, actions });
}

const savingAction = () => ({ label: t("Save the project file", "Guardar el archivo del proyecto"), run: saveProject });

/** Says once, until saving works again, that it does not. @param {any} error @returns {undefined} */
function warn(error) {
  const full = t(
    "The browser's storage is full, so your work is not being kept. Delete some recent work, or save a project file.",
    "El almacenamiento del navegador está lleno y su trabajo no se está guardando. Elimine trabajos recientes o guarde un archivo de proyecto.",
  );
  const blocked = t(
    "The browser's storage is blocked, so your work will not survive a reload. Save a project file to keep it.",
    "El almacenamiento del navegador está bloqueado y su trabajo se perderá al recargar. Guarde un archivo de proyecto para conservarlo.",
  );
  const text = error?.name === "QuotaExceededError" ? full : blocked;
  warning ??= app.notify(text, { kind: "warning", id: "storage", actions: [savingAction()] });
}
