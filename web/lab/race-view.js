/** Setting a race up, in the Lab tab, and its curves and table, in the Race tab. */

import { app } from "../app.js";
import { lineChart } from "../chart.js";
import { button, field, numberInput, placeholder, section, table, toggle } from "../components.js";
import { h, oncePerFrame } from "../dom.js";
import { download, fromBase64, stem } from "../files.js";
import { count, number, say, t } from "../i18n.js";
import { emit, on, state } from "../store.js";
import { colour } from "../theme.js";
import { nameOf } from "./methods.js";
import { currentRace, lineUp, meanCurve, RACE_SECONDS, raceTable, setLineUp, startRace } from "./race.js";

/** @typedef {import("./race.js").Race} Race */
/** @typedef {import("./race.js").Run} Run */
/** @typedef {import("./race.js").Entrant} Entrant */

let everySeed = false;

/** @param {number} index */
const swatch = (index) => h("span.swatch", { style: { background: `var(--series-${index % 8})` } });

/** @param {import("./methods.js").Method[]} methods */
export function lineUpSection(methods) {
  const choices = lineUp.choices[state.view.kind];
  const { time, iterations } = state.settings;
  const able = methods.filter(({ name, refuses }) => !refuses && name !== "exhaustive");
  // The click may also have ended the editing of a parameter, so the settings are read only then.
  const addThis = () =>
    setLineUp([...choices, { method: state.settings.method, parameters: state.settings.parameters }]);
  const addAll = () => setLineUp([...choices, ...able.map(({ name }) => ({ method: name, parameters: {} }))]);
  const runs = choices.length * lineUp.seeds;
  const each = iterations
    ? count(iterations, t("iteration", "iteración"), t("iterations", "iteraciones"))
    : `${number(time ?? RACE_SECONDS)} s`;
  const plan = runs
    ? `${count(runs, t("run", "ejecución"), t("runs", "ejecuciones"))} ${t("of", "de")} ${each}, ${t("one at a time.", "de una en una.")}`
    : t(
        "Add methods, or settings of one method, to compare them.",
        "Agregue métodos, o ajustes de uno, para compararlos.",
      );
  /** @param {number | null} value */
  const setSeeds = (value) => {
    lineUp.seeds = value ?? 1;
    emit("line-up");
  };
  const seeds = numberInput({
    value: lineUp.seeds,
    min: 1,
    max: 100,
    step: 1,
    testid: "race-seeds",
    onchange: setSeeds,
  });
  const start = button(t("Start the race", "Iniciar la carrera"), () => app.attempt(startRace), {
    icon: "play",
    disabled: !runs || currentRace()?.running,
    testid: "race-start",
  });
  return section(
    t("Race", "Carrera"),
    h(
      "div.row",
      button(t("This setting", "Este ajuste"), addThis, { icon: "plus", testid: "race-add" }),
      button(t("Every method", "Cada método"), addAll, { icon: "plus", testid: "race-add-all" }),
    ),
    choices.length > 0 && h("ul.entrants", choices.map(entry)),
    h("div.race-start", field(t("Seeds", "Semillas"), seeds), start),
    h("p.hint", plan),
  );
}

/** @param {import("./methods.js").Choice} choice @param {number} index @param {import("./methods.js").Choice[]} all */
function entry(choice, index, all) {
  const name = nameOf(choice);
  const remove = () => setLineUp(all.filter((other) => other !== choice));
  const drop = button(`${t("Remove", "Quitar")} ${name}`, remove, { icon: "close", kind: "quiet", compact: true });
  return h("li", { testid: "entrant" }, swatch(index), h("span.name", name), drop);
}

/** @type {import("../shell/slots.js").Tab} */
export const raceTab = {
  id: "race",
  place: "dock",
  order: 70,
  tall: true,
  label: () => t("Race", "Carrera"),
  when: currentRace,
  watch: ["race", "theme"],
  render(element) {
    const race = /** @type {Race} */ (currentRace());
    const plot = h("div.plot");
    const planless = !race.running && race.entrants.every(({ best }) => !best);
    const refusals = race.entrants.map(
      (one) => one.refusal && h("p.callout.warn", `${nameOf(one)}: ${say(one.refusal)}`),
    );
    element.append(h("div.panes.race", plot, h("div.listing", toolbar(race), standings(race), refusals)));
    if (planless)
      return void plot.append(placeholder("chart", t("No run found a plan.", "Ninguna ejecución halló un plan.")));
    const yLabel = race.measure === "cost" ? t("Cost", "Costo") : t("Longest route", "Ruta más larga");
    const chart = lineChart(plot, { series: curves(race), xLabel: t("Seconds", "Segundos"), yLabel });
    const unsubscribe = on(
      "race-live",
      oncePerFrame(() => plot.isConnected && chart.update(curves(race))),
    );
    return () => {
      unsubscribe();
      chart.destroy();
    };
  },
};

/** Each entrant's mean over its finished runs, or its live run until there is one; or every run. @param {Race} race */
function curves({ entrants, seeds }) {
  const end = Math.max(...entrants.flatMap(({ runs }) => runs.map(({ points }) => points.at(-1)?.[0] ?? 0)));
  /** A run that ended early, as with a proof, keeps its cost to the end of the chart. @param {Run} run */
  const held = ({ points, outcome }) => {
    const [x, y] = points.at(-1) ?? [end];
    return outcome && x < end ? [...points, [end, y]] : points;
  };
  return entrants.flatMap((entrant, index) => {
    const [label, stroke] = [nameOf(entrant), colour(index)];
    if (everySeed)
      return entrant.runs.map((run, at) => ({ label: `${label} #${seeds[at]}`, colour: stroke, points: held(run) }));
    const finished = entrant.runs.filter(({ outcome, points }) => outcome && points.length);
    return {
      label,
      colour: stroke,
      points: meanCurve((finished.length ? finished : entrant.runs).map(held)),
    };
  });
}

/** @param {Race} race */
function toolbar(race) {
  const total = race.entrants.length * race.seeds.length;
  const disabled = !race.entrants.some(({ summary }) => summary);
  /** @param {boolean} everyRun */
  const save = (everyRun) => () =>
    app.attempt(async () => {
      const file = fromBase64(await raceTable(race, everyRun, state.view.name || stem(state)));
      download(`${stem(state)}-${everyRun ? "runs" : "race"}.csv`, file, "text/csv");
    });
  /** @param {boolean} wanted */
  const showSeeds = (wanted) => {
    everySeed = wanted;
    emit("race");
  };
  const progress = `${race.done} / ${count(total, t("run", "ejecución"), t("runs", "ejecuciones"))}`;
  return h(
    "div.row",
    h("strong", { testid: "race-progress", dataset: { running: race.running } }, progress),
    race.running && button(t("Stop", "Detener"), race.stop, { icon: "stop", testid: "race-stop" }),
    toggle(t("Every seed", "Cada semilla"), everySeed, showSeeds, { testid: "race-every-seed" }),
    button(t("Table", "Tabla"), save(false), { icon: "download", kind: "quiet", disabled, testid: "race-download" }),
    button(t("Runs", "Ejecuciones"), save(true), { icon: "download", kind: "quiet", disabled, testid: "race-runs" }),
  );
}

/** @param {Race} race */
function standings({ entrants, running }) {
  /** @param {string} label @param {string} key */
  const figure = (label, key) => ({
    label,
    numeric: true,
    cell: (/** @type {Entrant} */ { summary }) => number(summary?.[key]),
  });
  /** @param {string} key */
  const any = (key) => entrants.some(({ summary }) => summary?.[key] != null);
  /** @param {Entrant} entrant */
  const best = ({ best, summary }) => {
    if (!best || running) return number(summary?.best);
    const title = t("Show this plan", "Mostrar este plan");
    return button(number(summary?.best), () => app.attempt(() => app.setPlan(best)), {
      kind: "link",
      title,
      testid: "race-show",
    });
  };
  return table({
    caption: t("Standings", "Clasificación"),
    testid: "race-table",
    rows: entrants,
    columns: [
      { label: t("Method", "Método"), cell: (entrant, index) => [swatch(index), " ", nameOf(entrant)] },
      { label: t("Best", "Mejor"), numeric: true, cell: best },
      figure(t("Mean", "Media"), "mean"),
      figure(t("Deviation", "Desviación"), "deviation"),
      any("gap") && figure(t("Gap %", "Brecha %"), "gap"),
      state.view.objective === "fleet" && figure(t("Vehicles", "Vehículos"), "vehicles"),
      {
        label: t("Solved", "Resueltas"),
        numeric: true,
        cell: ({ summary }) => (summary ? `${summary.solved}/${summary.runs}` : "–"),
      },
    ],
  });
}
