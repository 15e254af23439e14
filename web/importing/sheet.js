/** Opening a sheet. A clean one opens at once; any other comes to the import screen, where it is read again and again. */

import { app } from "../app.js";
import { fromBase64, toBase64 } from "../files.js";
import { count, say, t } from "../i18n.js";
import { CallError } from "../runtime/index.js";
import { isExploring } from "../shell/doors.js";
import { anyHandles } from "../shell/opening.js";
import { slots } from "../shell/slots.js";
import { stillDoubts } from "../shell/verdict.js";
import { commit, inTurn, refined } from "../shell/work.js";
import { memorise, readingIn, recall } from "./memory.js";
import { offerToAdd } from "./refusal.js";
import { screenOf } from "./screen.js";

/**
 * @typedef {import("../shell/opening.js").OpenedFile} OpenedFile
 *
 * @typedef {object} Opened what the work keeps of its sheet
 * @property {string} key under which it is remembered
 * @property {string[]} doubts the questions that it left open
 * @property {number[]} omitted the lines that were left out
 * @property {Array<{id: string, load?: number, name?: string, speeds?: Record<string, number>}>} asked
 * @property {boolean} [recalled] whether the fleet or the answers are those of another day
 * @property {boolean} [mapped] whether it was read as an earlier sheet with its headers was
 *
 * @typedef {object} Sheet
 * @property {OpenedFile} file
 * @property {any} found Python's account of it, from `dispatch.inspect`
 * @property {string} key
 * @property {number[]} omitted
 * @property {boolean} mapped
 * @property {boolean} isOpen whether the work on show came from it
 * @property {(changes: Record<string, any>) => Promise<boolean>} reread with other options
 * @property {(cells: object[], omit: Array<{line: number}>) => Promise<boolean>} mend
 *
 * @typedef {object} AddressStep
 * @property {Sheet} sheet
 * @property {(found: any) => Promise<void>} proceed goes on with `found`, as `dispatch.inspect` gives it once the
 *   addresses are placed; `{...sheet.found, instance, failure: null}` will do
 */

/** These may be large, and are spared a second reading. */
const BENCHMARK = /\.(g?vrp|[ag]?tsp)$/i;

/** @param {Pick<OpenedFile, "name" | "data">} file @param {Record<string, any>} options */
async function inspect({ name, data }, options) {
  const instance = hasOwnStops() ? app.state.instance : null;
  const found = await app.call("dispatch.inspect", { data: toBase64(data), filename: name, options, instance });
  if (found?.kind !== "fleet" || instance) return found;
  const failure = t(
    "This sheet lists vehicles. Open the sheet of stops first, and then this one.",
    "Esta hoja contiene vehículos. Abra primero la hoja de paradas y luego esta.",
  );
  return { ...found, failure, instance: null, faults: [], doubts: [] };
}

const hasOwnStops = () => app.state.view?.kind === "routing" && !app.state.source.unasked;

/** Takes over a file that is a sheet. @param {OpenedFile} file */
export async function openSheet(file) {
  if (BENCHMARK.test(file.name)) return false;
  const found = await inspect(file, file.options);
  if (!found) return false;
  const key = file.earlier?.key ?? found.signature;
  const sheet = file.earlier || file.example ? sheetOf(file, found, key) : await asLastTime(file, found, key);
  file.signal.throwIfAborted();
  const mayBeAddition = ["stops", "matrix"].includes(found.kind) && !found.located;
  if (!file.earlier && mayBeAddition && (await offerToAdd(file, sheet))) return true;
  const step = { sheet, proceed: (/** @type {any} */ placed) => proceedLater(sheetOf(sheet.file, placed, key, sheet)) };
  if (!(sheet.found.kind === "stops" && (await anyHandles(slots.addressSteps, step)))) await proceed(sheet);
  return true;
}

/** Reads a sheet as the last one with its headers was, unless that now fails. @param {OpenedFile} file @param {any} found @param {string} key */
async function asLastTime(file, found, key) {
  const { depot, ...usual } = (await recall()).find((each) => each.key === key)?.options ?? {};
  let sheet = sheetOf(file, found, key);
  /** @param {Record<string, any>} remembered */
  async function tryWith(remembered) {
    const options = { ...remembered, ...sheet.file.options };
    const again = await inspect(file, options);
    if (again && (!again.failure || sheet.found.failure))
      sheet = sheetOf({ ...file, options }, again, key, { mapped: true });
  }
  if (Object.keys(usual).length) await tryWith(usual);
  if (depot && sheet.found.depot_assumed) await tryWith({ depot }); // a depot that the sheet marks comes first
  return sheet;
}

/** @param {OpenedFile} file @param {any} found @param {string} key @param {Partial<Sheet>} [earlier] @returns {Sheet} */
function sheetOf(file, found, key, earlier = file.earlier) {
  const { omitted = [], mapped = false, isOpen = false } = earlier ?? {};
  /** @param {Uint8Array} data @param {Record<string, any>} options @param {number[]} [lines] */
  const again = (data, options, lines = []) => {
    const known = { key, mapped, isOpen, omitted: [...omitted, ...lines] };
    return app.openFile({ name: file.name, data, example: file.example, earlier: known }, options);
  };
  /** Changes made in quick succession add up. @type {Record<string, any>} */
  let options = file.options;
  return {
    ...{ file, found, key, omitted, mapped, isOpen },
    reread(changes) {
      const columns = changes.columns && { columns: withColumns(options.columns, changes.columns) };
      options = { ...options, ...changes, ...columns };
      return again(file.data, options);
    },
    async mend(cells, omit) {
      const data = await app.call("dispatch.mend", { data: toBase64(file.data), cells, omit });
      return again(
        fromBase64(data),
        options,
        omit.map(({ line }) => line),
      );
    },
  };
}

/**
 * The `columns` option, in which a column's new fate replaces its old one.
 * @param {Record<string, string | null> | null | undefined} old @param {Record<string, string | null>} changes
 */
function withColumns(old, changes) {
  /** @param {[string, string | null]} entry */
  const column = ([key, header]) => (header && key.startsWith("fleet.") ? `fleet.${header}` : (header ?? key));
  const changed = new Set(Object.entries(changes).map(column));
  return {
    ...Object.fromEntries(Object.entries(old ?? {}).filter((entry) => !changed.has(column(entry)))),
    ...changes,
  };
}

/** For a step that outlasts the reading, whose failure no longer goes to the status by itself. @param {Sheet} sheet */
async function proceedLater(sheet) {
  try {
    await proceed({ ...sheet, file: { ...sheet.file, signal: new AbortController().signal } });
  } catch (error) {
    app.set({ status: "error", failure: /** @type {Error} */ (error).message });
  }
}

/** @param {Sheet} sheet */
async function proceed(sheet) {
  const { file, found, key } = sheet;
  if (!found.instance) {
    app.set({ screen: { ...screenOf(sheet), instead: file.name } });
    throw new CallError("input", found.failure ? say(found.failure) : badRows(found.faults));
  }
  if (file.earlier && !file.example) await memorise(key, { options: readingIn(file.options) });
  const { instance: draft, ...facts } = await prepared(sheet);
  const instance = await refined(draft);
  const { view } = await app.call("problems.describe", { instance });
  const { name: filename, data, options, example, signal } = file;
  const left = unsettled(found, instance);
  const needsEyes =
    Boolean(file.earlier) || left.doubts.length > 0 || (found.depot_assumed && view.geographic && !example);
  const screen = needsEyes ? screenOf(sheetOf(file, left, key, { ...sheet, isOpen: true })) : null;
  if (found.kind === "fleet") return takeFleet(instance, view, screen);
  // One without choices can only be read, so it is not held against the plan.
  const asked = left.doubts.filter((/** @type {any} */ doubt) => doubt.choices.length);
  const doubts = asked.map((/** @type {any} */ doubt) => doubt.question);
  const kept = { key, doubts, omitted: sheet.omitted, mapped: sheet.mapped, ...facts };
  const source = { filename, data, options, example, sheet: kept };
  signal.throwIfAborted();
  if (!sheet.isOpen || view.kind !== app.state.view.kind) return app.load({ instance, view, source, screen });
  await inTurn(() => commit(instance, view, null));
  app.set({ source, screen });
}

/** Stops get the answers of their last reading, or of their depot's last day. @param {Sheet} sheet */
async function prepared({ found: { kind, instance }, file, isOpen, omitted }) {
  if (kind === "fleet" || instance.kind !== "routing") return { instance, asked: [] };
  const { view, source, settings } = app.state;
  const before = isOpen &&
    view.kind === "routing" && { instance: app.state.instance, asked: source.sheet?.asked ?? [] };
  const memories = before || file.example ? [] : (await recall()).map(({ day }) => day).filter(Boolean);
  const most = !isExploring() && settings.method === "auto" && !file.options.serve;
  return app.call("morning.prepare", { instance, before: before || null, memories, most, omitted });
}

/** Without the doubts that a remembered fleet has settled. @param {any} found @param {any} instance */
function unsettled(found, instance) {
  const doubts = found.doubts.filter((/** @type {any} */ { question }) => stillDoubts(instance, question));
  return { ...found, doubts };
}

/** @param {any} instance @param {any} view @param {import("../store.js").Screen | null} screen */
async function takeFleet(instance, view, screen) {
  await inTurn(() => commit(instance, view, null));
  app.set({ screen });
  if (!screen) app.showTab("fleet");
  app.notify(() => t("These vehicles are now the fleet.", "Estos vehículos son ahora la flota."), { id: "fleet" });
}

/** @param {Array<{sheet: string, line: number, cause: string}>} faults */
function badRows(faults) {
  const rows = new Set(faults.map(({ sheet, line }) => `${line} ${sheet}`)).size;
  const lead = count(
    rows,
    t("row cannot be read", "fila no se puede leer"),
    t("rows cannot be read", "filas no se pueden leer"),
  );
  return `${lead}. ${t("Line", "Línea")} ${faults[0].line}: ${say(faults[0].cause)}`;
}

/** Shows the import screen for the work on show, changing nothing. @returns {Promise<void>} */
export async function review() {
  const { source } = app.state;
  const { filename: name, data = new Uint8Array(), options = {}, example } = source;
  const file = { name, data, options, example, signal: new AbortController().signal };
  const found = await inspect(file, options);
  if (!found || app.state.source.data !== data) return;
  if (app.state.source !== source) return review(); // its options changed meanwhile
  const key = source.sheet?.key ?? found.signature;
  const sheet = sheetOf(file, unsettled(found, app.state.instance), key, { ...source.sheet, isOpen: true });
  // Its addresses were placed by a step, and the columns are what the user has come to see.
  if (found.addresses) sheet.found = { ...sheet.found, failure: null };
  app.set({ screen: screenOf(sheet) });
}
