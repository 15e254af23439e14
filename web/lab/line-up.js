/** Who runs in the next race. It is one of the settings, so a project, a link and recent work all keep it. */

import { app } from "../app.js";
import { button, field, numberInput, section, select } from "../components.js";
import { h } from "../dom.js";
import { count, number, say, t } from "../i18n.js";
import { listExamples, openExample } from "../shell/gallery.js";
import { isRefusal } from "../shell/work.js";
import { configure, emit, MOST_SEEDS, on, state } from "../store.js";
import { briefName, keyOf, nameOf } from "./methods.js";
import { currentRace, startRace } from "./race.js";
import { swatch } from "./standings.js";

/** @typedef {import("../store.js").Choice} Choice */
/** @typedef {import("../store.js").LineUp} LineUp */
/** @typedef {import("./methods.js").Method} Method */
/** @typedef {{example: import("../shell/gallery.js").Example, title: any, iterations: number | null,
 *   race: LineUp}} ReadyMade */

/** Ten seeds allow a verdict on up to 25 comparisons. @type {LineUp} */
const EMPTY = { version: 1, entrants: [], seeds: 10, time: 1 };

/** The line-up that was last set here, as opposed to one that came with the work. @type {LineUp | null} */
let own = null;
/** @type {ReadyMade[]} */
let readyMade = [];
/** @type {Promise<unknown> | undefined} */
let listing;

const lineUp = () => state.settings.race ?? EMPTY;

/** @param {Partial<LineUp>} changes */
export function setLineUp(changes) {
  const { entrants, ...effort } = { ...lineUp(), ...changes };
  own = { ...effort, entrants: [...new Map(entrants.map((choice) => [keyOf(choice), choice])).values()] };
  configure({ race: own });
}

export function followLineUp() {
  on("open", ({ settings: { race, method } }) => {
    if (race?.entrants.length && race !== own) {
      setLineUp(race);
      app.set({ expert: true });
      app.showTab("lab");
    }
    for (const name of new Set([method, ...lineUp().entrants.map((choice) => choice.method)])) vet(name);
    if (method !== "auto") app.attempt(() => giveWay(method));
  });
  on("explore", () =>
    app.attempt(async () => {
      await listReadyMade();
      if (readyMade.length && state.source.unasked) await openReadyMade(readyMade[0]);
    }),
  );
}

/** A link or a file may name any method. One that is not ours is taken out, with Python's reason. @param {string} method */
async function vet(method) {
  if (method === "auto") return;
  const { instance, view } = state;
  try {
    await app.call("lab.validate", { kind: view.kind, method, parameters: {} });
  } catch (error) {
    if (!isRefusal(error) || instance !== state.instance) return;
    if (state.settings.method === method) configure({ method: "auto", parameters: {} });
    if (state.settings.race) setLineUp({ entrants: lineUp().entrants.filter((choice) => choice.method !== method) });
    const lead = () => t("A method was refused, and left out.", "Se rechazó un método, y se dejó fuera.");
    const reason = /** @type {Error} */ (error).message;
    app.notify(() => `${lead()} ${say(reason)}`, { kind: "error", id: "method", sticky: true });
  }
}

/** The method of the last problem gives way to auto where it cannot solve the one just opened. @param {string} method */
async function giveWay(method) {
  const { instance, view } = state;
  /** @type {Method[]} */
  const all = await app.call("lab.methods", { kind: view.kind, features: view.features });
  const isUnfit = all.some(({ name, races }) => name === method && !races);
  if (!isUnfit || instance !== state.instance || method !== state.settings.method) return;
  configure({ method: "auto", parameters: {}, iterations: null, trace: false });
  app.notify(() =>
    t(
      `Method ${method} cannot handle this problem, so auto takes its place.`,
      `El método ${method} no admite este problema, así que lo sustituye auto.`,
    ),
  );
}

/** Without a connection there are none, and the rest of the lab works. */
function listReadyMade() {
  listing ??= listExamples().then(
    (examples) => {
      readyMade = examples.flatMap((example) =>
        (example.races ?? []).map(({ title, iterations = null, ...race }) => ({ example, title, iterations, race })),
      );
      emit("line-up");
    },
    () => {},
  );
  return listing;
}

/** @param {ReadyMade} chosen */
async function openReadyMade({ example, iterations, race }) {
  if (!(await openExample(example))) return emit("line-up");
  const { method, parameters } = race.entrants.find((choice) => choice.method !== "auto") ?? race.entrants[0];
  configure({ method, parameters, iterations, trace: true });
  setLineUp(race);
  app.set({ expert: true });
}

export function readyMadeRaces() {
  listReadyMade();
  if (!readyMade.length) return null;
  const keys = (/** @type {LineUp} */ { entrants }) => entrants.map(keyOf).join();
  const shown = readyMade.findIndex(
    ({ example, race }) => example.file === state.source.filename && keys(race) === keys(lineUp()),
  );
  const choices = [[-1, t("Choose one…", "Elija una…")], ...readyMade.map(({ title }, at) => [at, say(title)])];
  /** @param {number} at */
  const open = (at) => at >= 0 && app.attempt(() => openReadyMade(readyMade[at]));
  const menu = select(choices, shown, open, { testid: "ready-made" });
  return h(
    "div.ready-made",
    field(t("Example race", "Carrera de ejemplo"), menu),
    shown >= 0 && starter(t("Race", "Competir"), "ready-start"),
  );
}

/** @param {string} label @param {string} testid */
function starter(label, testid) {
  return button(label, () => app.attempt(() => startRace(lineUp())), {
    icon: "play",
    disabled: !lineUp().entrants.length || currentRace()?.running,
    testid,
  });
}

/** @param {Method[]} methods */
export function lineUpSection(methods) {
  const { entrants, seeds, time } = lineUp();
  const able = methods.filter(({ name, races }) => races && name !== "exhaustive");
  /** @param {Choice[]} more */
  const add = (more) => setLineUp({ entrants: [...lineUp().entrants, ...more] });
  // The click may also have ended the editing of a parameter, so the settings are read only then.
  const addThis = () => add([{ method: state.settings.method, parameters: state.settings.parameters }]);
  const addAll = () => add(able.map(({ name }) => ({ method: name, parameters: {} })));
  const seedsInput = numberInput({
    ...{ value: seeds, min: 1, max: MOST_SEEDS, step: 1, testid: "race-seeds" },
    onchange: (value) => setLineUp({ seeds: value ?? EMPTY.seeds }),
  });
  const timeInput = numberInput({
    ...{ value: time, min: 0.01, max: 86_400, disabled: Boolean(state.settings.iterations), testid: "race-time" },
    onchange: (value) => setLineUp({ time: value ?? EMPTY.time }),
  });
  return section(
    t("Race", "Carrera"),
    h(
      "div.row",
      button(t("This setting", "Este ajuste"), addThis, { icon: "plus", testid: "race-add" }),
      button(t("Every method", "Cada método"), addAll, { icon: "plus", testid: "race-add-all" }),
    ),
    entrants.length > 0 && h("ul.entrants", entrants.map(entry)),
    h(
      "div.race-start",
      field(t("Seeds", "Semillas"), seedsInput),
      field(t("Seconds", "Segundos"), timeInput),
      starter(t("Start the race", "Iniciar la carrera"), "race-start"),
    ),
    h("p.hint", { testid: "race-plan" }, plan()),
  );
}

export function mechanismsButton() {
  return button(t("What does each mechanism add?", "¿Qué aporta cada mecanismo?"), () => app.attempt(testMechanisms), {
    icon: "chart",
    title: t("Races this method against itself", "Hace competir a este método consigo mismo"),
    testid: "race-mechanisms",
  });
}

async function testMechanisms() {
  const { method, parameters } = state.settings;
  setLineUp({ entrants: await app.call("lab.ablations", { kind: state.view.kind, method, parameters }) });
  await startRace(lineUp());
}

function plan() {
  const [{ entrants, seeds, time }, { iterations }] = [lineUp(), state.settings];
  if (!entrants.length)
    return t(
      "Add methods, or settings of one method, to compare them.",
      "Agregue métodos, o ajustes de uno, para compararlos.",
    );
  const runs = count(entrants.length * seeds, t("run", "ejecución"), t("runs", "ejecuciones"));
  const each = iterations
    ? count(iterations, t("iteration", "iteración"), t("iterations", "iteraciones"))
    : `${number(time)} s`;
  const all =
    state.view.serve === "most" ? t(" Each must serve every stop.", " Cada una debe atender todas las paradas.") : "";
  return `${runs} ${t("of", "de")} ${each}, ${t("one at a time.", "de una en una.")}${all}`;
}

/** @param {Choice} choice @param {number} index @param {Choice[]} all */
function entry(choice, index, all) {
  const name = nameOf(choice);
  const remove = () => setLineUp({ entrants: all.filter((other) => other !== choice) });
  const drop = button(`${t("Remove", "Quitar")} ${name}`, remove, { icon: "close", kind: "quiet", compact: true });
  return h("li", { testid: "entrant" }, swatch(index), h("span.name", briefName(choice, all)), drop);
}
