/** Taking a stop to another route, by dragging or from a list, with the cost and the broken rules shown first. */

import { app } from "../app.js";
import { button } from "../components.js";
import { h } from "../dom.js";
import { number, say, t } from "../i18n.js";
import { distanceUnit, placeName, routeName, vehicleName } from "../routing/labels.js";
import { inTurn } from "../shell/work.js";
import { colour, token } from "../theme.js";
import { currentPlan, isRouting } from "./edits.js";
import { isPlacing } from "./placing.js";

/**
 * @typedef {{route?: number | null, vehicle?: number | null, position?: number | null}} Target
 * @typedef {{target: Target, between: number[], plan: any, change: number, broken: string[]}} Outcome
 */

/** The move under the pointer. @type {{key: string, result: any, outcome: Promise<Outcome | null>} | null} */
let asked = null;
/** The legs that it would add. @type {{stop: number, between: number[]} | null} */
let sketch = null;

export function installReassigning() {
  app.map.addHandler({ canDrag: canMove, drag, drop });
  app.map.addLayer({ order: 35, draw: drawSketch });
  app.map.addDetails((/** @type {number} */ stop) => (canMove(stop) ? controls(stop) : null));
  for (const ending of ["pointerup", "pointercancel", "keydown"]) addEventListener(ending, () => setSketch(null), true);
  app.addRunControl({
    order: 30,
    when: (state) => isRouting(state) && currentPlan() && state.status !== "solving",
    render(element) {
      const title = t("Solve again, starting from this plan", "Resolver de nuevo a partir de este plan");
      const options = { icon: "step", testid: "continue", title };
      element.append(button(t("Improve this plan", "Mejorar este plan"), () => app.solve({ start: true }), options));
    },
  });
}

/** @param {number} stop */
function canMove(stop) {
  const { view, status } = app.state;
  return !isPlacing() && status !== "solving" && currentPlan() !== null && !view.depots.includes(stop);
}

/** The route that visits a stop (of several, the selected one), and where in it. @param {number | null} stop */
function visitOf(stop) {
  const { result, selection } = app.state;
  const positions = result.routes.map((/** @type {any} */ route) =>
    route.stops.findIndex((/** @type {any} */ visit) => visit.index === stop),
  );
  const route = positions[selection.route ?? -1] >= 0 ? selection.route : positions.findIndex((at = 0) => at >= 0);
  return route === null || route < 0 ? null : { route, position: positions[route] };
}

/** @param {string} name @param {number} stop @param {object} [more] */
function ask(name, stop, more) {
  const origin = visitOf(stop)?.route ?? null;
  return app.call(name, { instance: app.state.instance, plan: currentPlan(), stop, origin, ...more });
}

/** In another route the stop takes its best place; in its own, the leg that it is dropped on. @param {any} hit @returns {Target | null} */
function targetOf({ dragged, stop, leg }) {
  const from = visitOf(dragged);
  const over = (stop !== dragged && visitOf(stop)) || leg;
  if (!over) return null;
  if (over.route !== from?.route) return { route: over.route };
  const position = over.position - Number(over.position > from?.position);
  return position === from?.position ? null : { route: over.route, position };
}

/** @param {any} hit */
function outcomeAt(hit) {
  const target = targetOf(hit);
  const [key, { result }] = [JSON.stringify([hit.dragged, target]), app.state];
  if (asked?.key !== key || asked.result !== result) {
    // One question at a time, and none about a place that the pointer has already left.
    const run = () => (target && asked?.key === key ? ask("dispatch.move", hit.dragged, { target }) : null);
    asked = { key, result, outcome: Promise.allSettled([asked?.outcome]).then(run) };
  }
  return asked;
}

/** @param {any} hit */
async function drag(hit) {
  const question = outcomeAt(hit);
  const outcome = await question.outcome;
  if (asked !== question) return "";
  setSketch(outcome && { stop: hit.dragged, between: outcome.between });
  if (!outcome) return t("Drop it on a route", "Suéltela sobre una ruta");
  return [`${targetName(outcome.target)}: ${signed(outcome.change)}`, ...outcome.broken.slice(0, 2).map(say)].join(
    "\n",
  );
}

/** @param {any} hit */
function drop(hit) {
  const target = targetOf(hit);
  asked = null;
  setSketch(null);
  if (target) moveTo(hit.dragged, target);
}

/** @param {number} stop @param {Target} target */
function moveTo(stop, target) {
  return app.attempt(async () => {
    const { result } = app.state;
    const outcome = await ask("dispatch.move", stop, { target });
    if (app.state.result === result) await accept(stop, outcome);
  });
}

/** @param {number} stop @param {Outcome} outcome */
async function accept(stop, { plan, change, broken }) {
  await app.setPlan(plan);
  const { view, result } = app.state;
  const route = visitOf(stop)?.route ?? null;
  if (app.state.selection.stop === stop) app.set({ selection: { route, stop } });
  const where = () => (route === null ? t("left out", "sin visitar") : routeName(view, result.routes[route], route));
  const text = () =>
    [`${placeName(view, stop)} → ${where()}: ${signed(change)}.`, ...broken.slice(0, 1).map(say)].join(" ");
  app.notify(text, { id: "moved", kind: broken.length ? "warning" : "success" });
}

/** A change of cost, in kilometres where that is what a plan costs. @param {number} change */
function signed(change) {
  const { view } = app.state;
  const priced = view.features.includes("vehicle-costs") || view.features.includes("optional");
  const amount = `${change < -0.005 ? "−" : "+"}${number(Math.abs(change))}`;
  return priced || !distanceUnit(view) ? `${t("cost", "costo")} ${amount}` : `${amount} ${distanceUnit(view)}`;
}

/** @param {Target} target */
function targetName({ route, vehicle }) {
  const { view, result } = app.state;
  if (route != null) return routeName(view, result.routes[route], route);
  if (vehicle == null) return t("Leave it out", "Dejarla sin visitar");
  return [t("A new route", "Una ruta nueva"), vehicleName(view, { vehicle })].filter(Boolean).join(" · ");
}

/** @param {typeof sketch} next */
function setSketch(next) {
  if (sketch === next) return;
  sketch = next;
  app.map.redraw();
}

/** @param {CanvasRenderingContext2D} context @param {any} camera */
function drawSketch(context, camera) {
  if (!sketch) return;
  context.save();
  context.beginPath();
  for (const place of sketch.between) {
    context.moveTo(camera.x(place), camera.y(place));
    context.lineTo(camera.x(sketch.stop), camera.y(sketch.stop));
  }
  context.setLineDash([6, 4]);
  Object.assign(context, { strokeStyle: token("--ink"), lineWidth: 2 });
  context.stroke();
  context.restore();
}

/** The buttons on a selected stop's card. @param {number} stop */
function controls(stop) {
  const visit = visitOf(stop);
  /** @param {string} label @param {string} icon @param {number} step */
  function shift(label, icon, step) {
    if (!visit) return null;
    const position = visit.position + step;
    const disabled = !app.state.result.routes[visit.route].stops[position];
    return button(label, () => moveTo(stop, { route: visit.route, position }), { icon, compact: true, disabled });
  }
  return h(
    "div.row",
    button(t("Move to…", "Pasar a…"), () => showMoves(stop), { icon: "swap", testid: "move-stop" }),
    shift(t("Visit earlier", "Visitar antes"), "up", -1),
    shift(t("Visit later", "Visitar después"), "down", 1),
  );
}

/** Lists every route that a stop could go to, the best first. @param {number} stop */
export function showMoves(stop) {
  return app.attempt(async () => {
    /** @type {Outcome[]} */
    const outcomes = await inTurn(() => ask("dispatch.moves", stop)); // a running solve ends first
    /** @param {Outcome} outcome */
    function choice(outcome) {
      const { target, change, broken } = outcome;
      const onclick = () => {
        close();
        app.attempt(() => accept(stop, outcome));
      };
      const own = target.route != null && target.route === visitOf(stop)?.route;
      return h(
        "button.card.move-choice",
        { type: "button", onclick, testid: "move-choice" },
        h(
          "strong",
          target.route != null && h("span.swatch", { style: { background: colour(target.route) } }),
          targetName(target) + (own ? t(", at a better place", ", en mejor posición") : ""),
        ),
        h("b", signed(change)),
        broken.length === 0 && h("span.fine", t("No new rule is broken.", "No incumple ninguna regla más.")),
        broken.slice(0, 2).map((message) => h("span.broken", say(message))),
      );
    }
    const name = placeName(app.state.view, stop);
    const body = h("div.stack", outcomes.map(choice));
    const { close } = app.dialog({ title: t(`Move ${name} to…`, `Pasar ${name} a…`), body });
    body.querySelector("button")?.focus();
  });
}
