/** Taking stops to another route, by dragging or from a list, with the cost and the broken rules shown first. */

import { app } from "../app.js";
import { button } from "../components.js";
import { h } from "../dom.js";
import { count, number, say, t } from "../i18n.js";
import { routeColour } from "../routing/draw-routes.js";
import { distanceUnit, placeName, routeName, stopValue, vehicleName } from "../routing/labels.js";
import { currentScene } from "../routing/scene.js";
import { selectedStops } from "../routing/selection.js";
import { inTurn } from "../shell/work.js";
import { token } from "../theme.js";
import { currentPlan, isRouting, replaceInstance, vanWord } from "./edits.js";

/**
 * @typedef {{route?: number | null, vehicle?: number | null, position?: number | null}} Target
 * @typedef {{target: Target, between: number[], change: number, broken: string[]}} Outcome
 */

/** The move under the pointer. @type {{key: string, result: any, outcome: Promise<Outcome | null>} | null} */
let asked = null;
/** The legs that it would add. @type {{stop: number, between: number[]} | null} */
let sketch = null;

export function installReassigning() {
  app.map.addHandler({ canDrag: canMove, drag, drop });
  app.map.addLayer({ order: 35, draw: drawSketch });
  app.map.addDetails((/** @type {number[]} */ stops) => (stops.every(canMove) ? controls(stops) : null));
  for (const ending of ["pointerup", "pointercancel", "keydown"]) addEventListener(ending, () => setSketch(null), true);
  app.addRunControl({
    order: 30,
    when: (state) => isRouting(state) && currentPlan() && state.status !== "solving",
    render(element) {
      const title = t(
        "Solve again from this plan, keeping what is locked",
        "Resolver desde este plan, manteniendo lo fijado",
      );
      const options = { icon: "step", testid: "continue", title };
      element.append(button(t("Improve this plan", "Mejorar este plan"), () => app.solve({ start: true }), options));
    },
  });
}

/** @param {number} stop */
function canMove(stop) {
  const { view, status } = app.state;
  return (
    status !== "solving" && currentPlan() !== null && !view.depots.includes(stop) && !stopValue(view, "status", stop)
  );
}

/** The route that visits a stop (of several, the selected one), and where in it. @param {number | null} stop */
function visitOf(stop) {
  const visits = currentScene().visits[stop ?? -1] ?? [];
  const visit = visits.find(({ route }) => route === app.state.selection.route) ?? visits[0];
  return visit ? { route: visit.route, position: visit.call } : null;
}

/** A dragged stop takes along those that are selected with it. @param {number} stop */
function withSelected(stop) {
  return selectedStops().includes(stop) ? [...new Set([stop, ...selectedStops().filter(canMove)])] : [stop];
}

/** @param {string} name @param {number[]} stops @param {object} [more] */
function ask(name, stops, more) {
  const origin = visitOf(stops[0])?.route ?? null;
  return app.call(name, { instance: app.state.instance, plan: currentPlan(), stops, origin, ...more });
}

/** In another route the stop takes its best place; in its own, the leg that it is dropped on. @param {any} hit @returns {Target | null} */
function targetOf({ dragged, stop, leg }) {
  const from = visitOf(dragged);
  const over = (stop !== dragged && visitOf(stop)) || leg;
  if (!over) return null;
  if (!from || over.route !== from.route) return { route: over.route };
  const position = over.position - Number(over.position > from.position);
  return position === from.position ? null : { route: over.route, position };
}

/** @param {any} hit */
function outcomeAt(hit) {
  const target = targetOf(hit);
  const [key, { result }] = [JSON.stringify([hit.dragged, target]), app.state];
  if (asked?.key !== key || asked.result !== result) {
    // One question at a time, and none about a place that the pointer has already left.
    const run = () => (target && asked?.key === key ? ask("board.move", withSelected(hit.dragged), { target }) : null);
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
  if (target) moveTo(withSelected(hit.dragged), target);
}

/** @param {number[]} stops */
function namesOf(stops) {
  return stops.length === 1
    ? placeName(app.state.view, stops[0])
    : count(stops.length, t("stop", "parada"), t("stops", "paradas"));
}

/** A dispatcher's move is locked, so that solving keeps it. @param {number[]} stops @param {Target} target */
export function moveTo(stops, target) {
  const seen = app.state.result;
  return app.attempt(async () => {
    /** @type {any} */
    let made = null;
    await replaceInstance(async () => {
      const word = app.state.expert ? null : vanWord();
      made = app.state.result === seen ? await ask("board.take", stops, { target, word }) : null;
      return made;
    });
    if (!made) return;
    const [{ view, result, selection }, [stop]] = [app.state, stops];
    const route = visitOf(stop)?.route ?? null;
    if (selection.stop === stop && stops.length === 1) app.set({ selection: { route, stop } });
    const where = () => (route === null ? t("left out", "sin visitar") : routeName(view, result.routes[route], route));
    const locks = () => ({
      stops: t("Locked there.", "Fijada allí."),
      order: t("Its order is locked.", "Su orden queda fijado."),
    });
    const text = () =>
      [
        `${namesOf(stops)} → ${where()}: ${signed(made.change)}.`,
        Reflect.get(locks(), made.locked),
        ...made.broken.slice(0, 1).map(say),
      ].join(" ");
    app.notify(text, { id: "moved", kind: made.broken.length ? "warning" : "success" });
  });
}

/** A change of cost, in kilometres where that is what a plan costs. @param {number} change */
function signed(change) {
  const { view } = app.state;
  const priced = view.features.some((/** @type {string} */ feature) => /cost|optional/.test(feature));
  const amount = `${change < -0.005 ? "−" : "+"}${number(Math.abs(change))}`;
  return priced || !distanceUnit(view) ? `${t("cost", "costo")} ${amount}` : `${amount} ${distanceUnit(view)}`;
}

/** @param {Target} target */
function targetName({ route, vehicle }) {
  const { view, result } = app.state;
  if (route != null) return routeName(view, result.routes[route], route);
  if (vehicle == null) return t("Leave it out", "Dejarla sin visitar");
  if (view.fleet[vehicle].count === 1 && view.fleet[vehicle].name)
    return `${vehicleName(view, { vehicle })} (${t("idle", "sin usar")})`;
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

/** The buttons on the card of the selected stops. @param {number[]} stops */
function controls(stops) {
  const visit = stops.length === 1 && visitOf(stops[0]);
  /** @param {string} label @param {string} icon @param {number} step */
  function shift(label, icon, step) {
    if (!visit) return null;
    const position = visit.position + step;
    const disabled = !currentScene().calls[visit.route][position];
    return button(label, () => moveTo(stops, { route: visit.route, position }), { icon, compact: true, disabled });
  }
  return h(
    "div.row",
    button(t("Move to…", "Pasar a…"), () => showMoves(stops), { icon: "swap", testid: "move-stop" }),
    shift(t("Visit earlier", "Visitar antes"), "up", -1),
    shift(t("Visit later", "Visitar después"), "down", 1),
  );
}

/** Lists every route that stops could go to, the best first. @param {number[]} stops */
export function showMoves(stops) {
  return app.attempt(async () => {
    /** @type {Outcome[]} */
    const outcomes = await inTurn(() => ask("board.moves", stops)); // a running solve ends first
    /** @param {Outcome} outcome */
    function choice(outcome) {
      const { target, change, broken } = outcome;
      const onclick = () => {
        close();
        moveTo(stops, target);
      };
      const own = target.route != null && stops.every((stop) => target.route === visitOf(stop)?.route);
      return h(
        "button.card.move-choice",
        { type: "button", onclick, testid: "move-choice" },
        h(
          "strong",
          target.route != null &&
            h("span.swatch", { style: { background: routeColour(currentScene(), target.route) } }),
          targetName(target) + (own ? t(", at a better place", ", en mejor posición") : ""),
        ),
        h("b", signed(change)),
        broken.length === 0 && h("span.fine", t("No new rule is broken.", "No incumple ninguna regla más.")),
        broken.slice(0, 2).map((message) => h("span.broken", say(message))),
      );
    }
    const name = namesOf(stops);
    const body = h("div.stack", outcomes.map(choice));
    const { close } = app.dialog({ title: t(`Move ${name} to…`, `Pasar ${name} a…`), body });
    body.querySelector("button")?.focus();
  });
}
