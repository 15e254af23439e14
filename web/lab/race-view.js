/** The Race tab: curves, standings and downloads. */

import { app } from "../app.js";
import { lineChart } from "../chart.js";
import { button, placeholder, toggle } from "../components.js";
import { h, oncePerFrame } from "../dom.js";
import { download, fromBase64, stem } from "../files.js";
import { count, language, say, t } from "../i18n.js";
import { emit, on, state } from "../store.js";
import { colour } from "../theme.js";
import { keyOf, nameOf } from "./methods.js";
import { currentRace, meanCurve } from "./race.js";
import { standings } from "./standings.js";

/** @typedef {import("./race.js").Race} Race */
/** @typedef {import("./race.js").Run} Run */

const PNG_DENSITY = 2;

let everySeed = false;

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
    const faults = race.entrants.map((one) => one.fault && h("p.callout.warn", `${nameOf(one)}: ${say(one.fault)}`));
    const notes = race.notes.map((note) => h("p.hint", say(note)));
    element.append(h("div.panes.race", h("div.listing", toolbar(race), standings(race), notes, faults), plot));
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
function curves({ entrants, seeds }, apart = everySeed) {
  const end = Math.max(...entrants.flatMap(({ runs }) => runs.map(({ points }) => points.at(-1)?.[0] ?? 0)));
  /** A run that ended early, as with a proof, keeps its cost to the end of the chart. @param {Run} run */
  const held = ({ points, outcome }) => {
    const [x, y] = points.at(-1) ?? [end];
    return outcome && x < end ? [...points, [end, y]] : points;
  };
  return entrants.flatMap((entrant, index) => {
    const [label, stroke] = [nameOf(entrant), colour(index)];
    if (apart)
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
  /** @param {string} label @param {string} testid @param {string} ending @param {() => Promise<Blob>} make */
  const saver = (label, testid, ending, make) =>
    button(label, () => app.attempt(async () => download(`${stem(state)}-${ending}`, await make())), {
      icon: "download",
      kind: "quiet",
      disabled: !race.outcomes.length,
      testid,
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
    h(
      "div.row",
      saver(t("Table", "Tabla"), "race-download", "race.csv", () => csv(race, false)),
      saver(t("Runs", "Ejecuciones"), "race-runs", "runs.csv", () => csv(race, true)),
      saver("SVG", "race-svg", "race.svg", () => svg(race)),
      saver("PNG", "race-png", "race.png", () => svg(race).then(rasterised)),
    ),
  );
}

/** Entrant by entrant. @param {Race} race */
const outcomesOf = ({ entrants }) => entrants.flatMap(({ runs }) => runs.flatMap(({ outcome }) => outcome ?? []));

/** @param {Race} race @param {boolean} everyRun */
async function csv(race, everyRun) {
  const file = await app.call("lab.table", { runs: outcomesOf(race), every_run: everyRun });
  return new Blob([fromBase64(file)], { type: "text/csv" });
}

/** @param {Race} race */
async function svg(race) {
  const means = curves(race, false);
  const file = await app.call("lab.figure", {
    runs: outcomesOf(race),
    names: Object.fromEntries(race.entrants.map((one) => [keyOf(one), nameOf(one)])),
    curves: Object.fromEntries(race.entrants.map((one, at) => [keyOf(one), means[at].points])),
    language: language(),
  });
  return new Blob([fromBase64(file)], { type: "image/svg+xml" });
}

/** @param {Blob} figure */
async function rasterised(figure) {
  const image = h("img", { src: URL.createObjectURL(figure) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = new OffscreenCanvas(PNG_DENSITY * image.width, PNG_DENSITY * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
