/** Above Solve: only what the sheet leaves out, and the way back to its columns. */

import { app } from "../app.js";
import { button, field, select } from "../components.js";
import { textCell } from "../dispatch/cells.js";
import { replaceInstance } from "../dispatch/edits.js";
import { h } from "../dom.js";
import { count, moment, number, t } from "../i18n.js";
import { openDoubts } from "../shell/verdict.js";
import { review } from "./sheet.js";

/** @typedef {import("./sheet.js").Opened["asked"][number]} Question */

export function installQuestions() {
  app.addQuestion({
    order: 10,
    // Release 1 stored a sheet of stops without saying that it was one.
    when: ({ source, view }) =>
      source.data && (source.sheet || (view.kind === "routing" && /\.(csv|tsv|xlsx)$/i.test(source.filename))),
    watch: ["source", "screen", "instance"],
    render: drawReview,
  });
  app.addQuestion({
    order: 20,
    when: ({ source, view }) => view.kind === "routing" && source.sheet?.asked.length,
    watch: ["view", "source"],
    render: drawQuestions,
  });
  // The published methods plan every stop or none.
  app.on("expert", ({ expert, instance, source, result }) => {
    if (!expert || instance?.serve !== "most" || !source.sheet || result?.unserved?.length) return;
    if (!app.state.view.features.includes("priority")) app.attempt(() => app.applyOptions({ serve: "all" }));
  });
}

/** @param {HTMLElement} element */
function drawReview(element) {
  const { source, screen } = app.state;
  if (screen) return;
  const [doubts, mapped] = [openDoubts(app.state).length, source.sheet?.mapped];
  const open = (/** @type {string} */ label) =>
    button(label, () => app.attempt(review), { kind: "link", testid: "columns" });
  if (doubts) {
    const text = count(doubts, t("open question", "pregunta pendiente"), t("open questions", "preguntas pendientes"));
    element.append(
      h("p.callout.warn.review", `${text} ${t("on this sheet.", "sobre esta hoja.")}`, open(t("Answer", "Responder"))),
    );
  } else {
    const text = mapped ? t("Read as last time.", "Leída como la última vez.") : t("Sheet read.", "Hoja leída.");
    element.append(h("p.hint.review", text, open(t("See the columns", "Ver las columnas"))));
  }
}

/** @param {Question} question @param {string} text */
async function answer(question, text) {
  /** @param {any} instance */
  const make = async (instance) => ({ instance: await app.call("morning.answer", { instance, question, text }) });
  return Boolean(await app.attempt(() => replaceInstance(make)));
}

/** The commonest time among the stops. @param {any} view */
function usualService({ service, depots }) {
  /** @type {Map<number, number>} */
  const uses = new Map();
  for (const [place, time] of service.entries()) if (!depots.includes(place)) uses.set(time, (uses.get(time) ?? 0) + 1);
  return [...uses].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0];
}

/** @param {Question} question @param {any} view @returns {[string, unknown, string?]} its label, answer and placeholder */
function wordingOf({ id, load = 0, name }, view) {
  const [vehicle] = view.fleet;
  if (id === "count") return [t("Vehicles", "Vehículos"), vehicle.count, t("as needed", "sin límite")];
  if (id === "capacity") {
    const limit = load ? vehicle.more_capacity?.[load - 1] : vehicle.capacity;
    const isUnnamed = !name || /^(demanda?|load|carga)$/i.test(name);
    const label = isUnnamed ? t("Capacity", "Capacidad") : t(`${name} per vehicle`, `${name} por vehículo`);
    return [label, limit, t("no limit", "sin límite")];
  }
  if (id === "service") return [t("Minutes per stop", "Minutos por parada"), usualService(view)];
  const start = Math.max(vehicle.open ?? 0, view.open[vehicle.start ?? vehicle.depot] ?? 0);
  return [t("Leave from", "Salida desde"), moment(start, true)];
}

/** Without a street map, times come from a speed. @param {Question} question @param {Record<string, number>} speeds @param {number} speed */
function paceField(question, speeds, speed) {
  const chosen = Object.keys(speeds).find((name) => speeds[name] === speed) ?? "";
  const paces = [
    ["town", t("Town", "Ciudad")],
    ["country", t("Country or city-wide", "Campo o gran ciudad")],
    ...(chosen ? [] : [["", `${number(speed)} km/h`]]),
  ];
  const choose = (/** @type {string} */ name) => name && answer(question, name);
  return field(t("Pace", "Ritmo"), select(paces, chosen, choose, { testid: "fleet-pace" }));
}

/** @param {HTMLElement} element */
function drawQuestions(element) {
  const { view, source } = app.state;
  const { asked = [], recalled = false } = source.sheet ?? {};
  const ofFleet = (/** @type {Question} */ { id }) => id === "count" || id === "capacity";
  const mixed = view.fleet.length > 1;
  const fields = asked
    .filter((question) => !(mixed && ofFleet(question)) && !(question.speeds && view.own_durations))
    .map((question) => {
      if (question.speeds) return paceField(question, question.speeds, view.speed);
      const [label, value, placeholder] = wordingOf(question, view);
      const look = { placeholder, testid: `fleet-${question.id}${question.load || ""}` };
      return field(
        label,
        textCell(label, String(value ?? ""), (text) => answer(question, text), look),
      );
    });
  const fleet = button(t("See the vehicles", "Ver los vehículos"), () => app.showTab("fleet"), { kind: "link" });
  const same = t("Vehicles and times are those of last time.", "Los vehículos y horarios son los de la última vez.");
  element.append(h("div.asked", { testid: "asked" }, fields));
  if (recalled || (mixed && asked.some(ofFleet))) {
    element.append(h("p.hint.review", { testid: "recalled" }, recalled && same, mixed && fleet));
  }
}
