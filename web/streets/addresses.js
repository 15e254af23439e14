/** A sheet of stops meets the streets: its addresses are placed, with the user's help if need be, and it is measured. */

import { app } from "../app.js";
import { button } from "../components.js";
import { h } from "../dom.js";
import { t } from "../i18n.js";
import { isFromAddresses } from "./corrections.js";
import { onStreets } from "./measuring.js";
import { isSure, Placing, UNCHECKED } from "./placing.js";

/** @typedef {import("../importing/sheet.js").AddressStep} AddressStep */

/** The sheet whose screen was last shown. @type {{screen: object, placing: Placing} | null} */
let shown = null;
/** Addresses that the user has seen and left as they were. They do not stop a second reading of their sheet. */
const passed = new Set();
/** The file whose addresses the user has asked to see. @type {Uint8Array | undefined} */
let wanted;

/** The sheet that is on the screen for want of its addresses, if any. */
export function waiting() {
  const placing = shown && shown.screen === app.state.screen && shown.placing;
  if (!placing) return null;
  return {
    addresses: placing.addresses,
    retry: (/** @type {import("./towns.js").Town} */ town) => retry(placing, town),
  };
}

export function installAddresses() {
  app.addAddressStep(takeSheet);
  app.addQuestion({
    order: 15,
    when: ({ view, source }) => view.geographic && !source.example,
    watch: ["view", "source", "screen"],
    render: drawCaveat,
  });
}

/** @param {AddressStep} step */
async function takeSheet(step) {
  const { found, file } = step.sheet;
  if (found.instance) {
    const instance = await onStreets(found.instance);
    file.signal.throwIfAborted();
    if (instance !== found.instance) await step.proceed({ ...found, instance });
    return instance !== found.instance;
  }
  if (!found.tables[0]?.fields.some((/** @type {string | null} */ key) => key?.endsWith("address"))) return false;
  const placing = new Placing(step);
  await placing.list();
  if (!placing.addresses.length) return false;
  await placing.locate(undefined, file.signal);
  await decide(placing, () => !file.signal.aborted);
  return true;
}

/** @param {Placing} placing @param {import("./towns.js").Town} [town] */
async function retry(placing, town) {
  const { screen } = app.state;
  await placing.locate(town);
  await decide(placing, () => app.state.screen === screen);
}

/** Opens the sheet, or shows what stands in the way. @param {Placing} placing @param {() => boolean} isWanted */
async function decide(placing, isWanted) {
  const { file } = placing.sheet;
  const isAsked = wanted === file.data;
  const open = placing.addresses.filter((_, at) => !isSure(placing.matches[at]));
  wanted = undefined;
  if (!isAsked && open.every((address) => file.earlier && passed.has(`${address}`))) return finish(placing, isWanted);
  const stays = () => app.state.screen === screen;
  function done() {
    for (const address of open) passed.add(`${address}`);
    return finish(placing, stays);
  }
  const render = placing.needsMap
    ? (await import("./needs-map.js")).needsMap(placing, () => retry(placing))
    : (await import("./review.js")).review(placing, done);
  const screen = { render, instead: file.name, file };
  if (!isWanted()) return;
  shown = { screen, placing };
  app.set({ screen });
}

/** @param {Placing} placing @param {() => boolean} isWanted */
async function finish(placing, isWanted) {
  const found = await placing.finish();
  if (isWanted()) await placing.proceed(found);
}

/** Reads the work's sheet again, and stops at its addresses. */
function seeAddresses() {
  const { filename: name, data = new Uint8Array(), options, sheet } = app.state.source;
  wanted = data;
  return app.openFile({ name, data, earlier: { ...sheet, isOpen: true } }, options);
}

/** One line above Solve, on what the distances and the positions are worth. @param {HTMLElement} element */
function drawCaveat(element) {
  const { instance, view, screen, source } = app.state;
  if (screen) return;
  const see = (/** @type {string} */ label) =>
    source.data && source.sheet && button(label, seeAddresses, { kind: "link", testid: "see-addresses" });
  /** @type {{en?: string} | undefined} */
  const note = instance.notes?.find((/** @type {any} */ { en }) => en?.startsWith(UNCHECKED.en));
  if (note) {
    const text = t("Some addresses are in doubt.", "Hay direcciones dudosas.");
    element.append(h("p.callout.warn.review", { testid: "unchecked" }, text, see(t("Check them", "Revisarlas"))));
  } else if (isFromAddresses(instance)) {
    element.append(
      h("p.hint.review", t("Addresses placed.", "Direcciones ubicadas."), see(t("See where", "Ver dónde"))),
    );
  }
  if (view.own_distances || view.own_durations) return;
  const add = button(t("Use real streets", "Usar calles reales"), () => app.showTab("roads"), { kind: "link" });
  const text = t("Straight lines, so times are rough.", "Líneas rectas: tiempos aproximados.");
  element.append(h("p.hint.review", { testid: "straight-caveat" }, text, add));
}
