/** Mending a day that is under way: what is done, which vehicles are out, a new order, and the changes that follow. */

import { app } from "../app.js";
import { button, field, toggle } from "../components.js";
import { fill, h } from "../dom.js";
import { count, moment, say, t } from "../i18n.js";
import { placeName, routeName, timeOf } from "../routing/labels.js";
import { currentScene } from "../routing/scene.js";
import { currentPlan, dayCall, isRouting, replaceInstance } from "./edits.js";
import { askForOrder } from "./placing.js";

/**
 * What the dialog has been told, which outlasts a visit to the form for a new order.
 * @typedef {{now: string, done: Map<number, boolean>, out: Set<number>}} News `done` holds only the user's own ticks
 */

const MOST_CHANGES_OPEN = 8;
/** Within how long an urgent order is due, unless the user says otherwise. */
const URGENT_MINUTES = 120;

/** @param {string} time as hh:mm */
const minutesOf = (time) => 60 * Number(time.slice(0, 2)) + Number(time.slice(3, 5));

export function installReplanning() {
  app.addTool({
    ...{
      id: "replan",
      icon: "clock",
      order: 65,
      run: () => showDialog({ now: likelyTime(), done: new Map(), out: new Set() }),
    },
    label: () => t("Replan…", "Replanificar…"),
    when: (state) => isRouting(state) && state.view.clock && state.view.depots.length > 0 && currentPlan(),
  });
  app.addOutcome({
    order: 20,
    when: (state) => isRouting(state) && state.status !== "solving" && state.result?.changes,
    watch: ["result"],
    render: renderChanges,
  });
}

/** The time on the wall, if the routes are being driven then; else the first departure. */
function likelyTime() {
  const { view, routes } = currentScene();
  const wall = new Date();
  const minutes = 60 * wall.getHours() + wall.getMinutes();
  const now = (minutes * view.hour) / 60;
  const first = Math.min(...routes.map(({ departure }) => departure));
  return now >= first && routes.some(({ finish }) => finish > now) ? moment(minutes, true) : timeOf(view, first);
}

/** @param {News} news */
function showDialog(news) {
  if (app.state.status === "solving") app.stop();
  const { view, routes, calls } = currentScene();
  const stopsOf = (/** @type {number} */ route) => calls[route].filter(({ reload }) => !reload);
  /** @param {import("../routing/scene.js").Visit} visit */
  function isDone({ index, departure }) {
    return news.done.get(index) ?? departure <= (minutesOf(news.now) * view.hour) / 60;
  }
  /** @param {any} listed @param {number} route */
  function van(listed, route) {
    const setOut = (/** @type {boolean} */ out) => (out ? news.out.add(route) : news.out.delete(route));
    const tick = (/** @type {import("../routing/scene.js").Visit} */ visit) =>
      toggle(`${timeOf(view, visit.start)} ${placeName(view, visit.index)}`, isDone(visit), (done) =>
        news.done.set(visit.index, done),
      );
    return h(
      "fieldset",
      h("legend", routeName(view, listed, route)),
      stopsOf(route).map(tick),
      h(
        "div.out",
        toggle(t("Out of service", "Fuera de servicio"), news.out.has(route), setOut, { testid: "van-out" }),
      ),
    );
  }
  const vans = h("div.vans", routes.map(van));
  const time = h("input", { type: "time", value: news.now, required: true, testid: "now" });
  time.addEventListener("input", () => {
    news.now = time.value;
    if (time.value) fill(vans, routes.map(van));
  });
  const order = () => {
    close();
    askForOrder({
      due: moment(minutesOf(news.now || "00:00") + URGENT_MINUTES, true),
      onAdded: () => showDialog(news),
    });
  };
  const waiting = (app.state.result.unserved ?? []).map((/** @type {any} */ { index }) => placeName(view, index));
  const body = h(
    "div.stack",
    h(
      "div.row.replan-head",
      field(t("It is now", "Hora actual"), time),
      !view.schematic &&
        button(t("Add an urgent order…", "Agregar un pedido urgente…"), order, {
          icon: "plus",
          testid: "urgent-order",
        }),
    ),
    waiting.length > 0 &&
      h(
        "p",
        h("strong", t("To fit in: ", "Por incluir: ")),
        waiting.slice(0, 10).join(", "),
        waiting.length > 10 && "…",
      ),
    h(
      "p.hint",
      t(
        "Tick what is done. Those planned to be over by now are ticked already.",
        "Marque lo que está hecho. Ya están marcadas las que debían haber terminado.",
      ),
    ),
    vans,
  );
  async function run() {
    if (!time.reportValidity()) return false;
    const done = [...routes.keys()]
      .flatMap(stopsOf)
      .filter(isDone)
      .map(({ index }) => index);
    await replaceInstance((instance) => restOfTheDay(instance, news, done));
    app.set({ selection: { route: null, stop: null } });
    app.solve({ start: true });
    return true;
  }
  const actions = [
    { label: t("Replan from this time", "Replanificar desde esta hora"), primary: true, testid: "replan-now", run },
  ];
  const { close } = app.dialog({ title: t("Replan the day", "Replanificar el día"), body, actions, wide: true });
  time.focus();
}

/** @param {any} instance @param {News} news @param {number[]} done */
async function restOfTheDay(instance, { now, out }, done) {
  let day = await dayCall("lock", { instance, plan: currentPlan() }, { stops: [] }); // each route gets a vehicle of its own
  const vehicles = [...out].map((route) => day.plan.routes[route].vehicle);
  day = await dayCall("done", day, { stops: done });
  for (const vehicle of vehicles) {
    const route = day.plan.routes.findIndex((/** @type {any} */ listed) => listed.vehicle === vehicle);
    if (route >= 0) day = await dayCall("take_out", day, { route });
    else day.instance.fleet[vehicle].count = 0;
  }
  return { ...(await dayCall("replan", day, { now })), remarks: [] }; // they are among the notes
}

/** @param {HTMLElement} element */
function renderChanges(element) {
  /** @type {Array<{message: string}>} */
  const changes = app.state.result.changes;
  if (!changes.length)
    return element.append(
      h("p.callout", { testid: "changes" }, t("No stop changes hands.", "Ninguna parada cambia de manos.")),
    );
  const title = count(
    changes.length,
    t("stop changes hands", "parada cambia de manos"),
    t("stops change hands", "paradas cambian de manos"),
  );
  const list = h(
    "ul",
    changes.map(({ message }) => h("li", say(message))),
  );
  element.append(
    h("details.callout", { open: changes.length <= MOST_CHANGES_OPEN, testid: "changes" }, h("summary", title), list),
  );
}
