/** Remembers today's fleet, answers and drivers, and offers tomorrow's customers their usual driver. */

import { app } from "../app.js";
import { button } from "../components.js";
import { replaceInstance } from "../dispatch/edits.js";
import { h } from "../dom.js";
import { number, t } from "../i18n.js";
import { memorise, recall } from "./memory.js";

/** How many of the open sheet's stops have a usual driver, and who they were when it was opened. */
let regulars = { count: 0, known: {} };
/** What was last remembered, so that other changes cost nothing. @type {{day?: string, result?: any}} */
let noted = {};

/** The key of the user's own sheet of stops, if that is what is open. */
function ownKey() {
  const { source, view } = app.state;
  return view?.kind === "routing" && !source.example ? source.sheet?.key : undefined;
}

/** @param {string} key */
const driversOf = async (key) => (await recall()).find((usual) => usual.key === key)?.drivers ?? {};

export function installTomorrow() {
  // What is remembered is a convenience, and no reason to raise an error.
  const quietly = (/** @type {() => Promise<void>} */ run) => () => queueMicrotask(() => run().catch(() => {}));
  app.on("open", () => {
    regulars = { count: 0, known: {} };
    // Looking at old work, or at a sheet, must not replace what was learnt since.
    noted = { day: dayOf(app.state.view), result: app.state.result };
    app.refresh();
  });
  app.on("open", quietly(findRegulars));
  app.on("view status", quietly(noteDay));
  app.on("result status", quietly(noteDrivers));
  app.addRunControl({ order: 15, when: () => regulars.count, render: drawOffer });
}

/** @param {any} view */
const dayOf = ({ fleet, depots = [], open, service, speed }) =>
  JSON.stringify([fleet, depots.map((/** @type {number} */ depot) => open[depot]), service, speed]);

async function noteDay() {
  const { view, instance, source, status } = app.state;
  const key = ownKey();
  // A day that is being replanned has vehicles out, or on their way.
  if (!key || status === "solving" || view.features.includes("status")) return;
  if (noted.day === dayOf(view) && status !== "done") return;
  noted.day = dayOf(view);
  await memorise(key, { day: await app.call("morning.remember", { instance, asked: source.sheet?.asked }) });
}

async function noteDrivers() {
  const { instance, result, status } = app.state;
  const key = ownKey();
  if (!key || status === "solving" || result?.cost == null || result === noted.result) return;
  const isChange = status === "done" || result.method === "manual";
  noted.result = result;
  if (!isChange) return;
  const known = await driversOf(key);
  await memorise(key, {
    drivers: await app.call("morning.drivers", { instance, plan: { routes: result.routes }, known }),
  });
}

async function findRegulars() {
  const { instance, result } = app.state;
  const key = ownKey();
  const known = key && !result ? await driversOf(key) : {};
  if (!Object.keys(known).length) return;
  const count = await app.call("morning.regulars", { instance, known });
  if (ownKey() !== key) return;
  regulars = { count, known };
  app.refresh();
}

/** @param {HTMLElement} element */
function drawOffer(element) {
  const { count, known } = regulars;
  async function keep() {
    await replaceInstance(async (instance) => ({
      instance: await app.call("morning.keep_drivers", { instance, known }),
      plan: null,
    }));
    regulars = { count: 0, known };
    app.refresh();
    await app.solve();
  }
  const text = t(`${number(count)} stops have a usual driver.`, `${number(count)} paradas tienen conductor habitual.`);
  const label = t("Solve keeping them", "Resolver conservándolos");
  element.append(
    h(
      "div.callout.offer",
      h("p", text),
      button(label, () => app.attempt(keep), { testid: "offer-usual" }),
    ),
  );
}
