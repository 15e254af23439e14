/** The day from left to right. A visit is dragged to another row as a stop is dragged on the map. */

import { button, placeholder } from "../components.js";
import { fill, h, oncePerFrame, sharpContext } from "../dom.js";
import { t } from "../i18n.js";
import { plotConvergence } from "../shell/convergence.js";
import { attempt } from "../shell/notices.js";
import { on, state } from "../store.js";
import { hideTooltip, showTooltip } from "../tooltip.js";
import { routeDetails, stopDetails } from "./details.js";
import { AXIS, arrange, loadVaries, paint } from "./draw-day.js";
import { hooks } from "./map.js";
import { currentScene } from "./scene.js";
import { clearSelection, selectStop, toggleRoute } from "./selection.js";
import { isDispatch } from "./summary.js";

const CLICK_SLACK = 5;

/** @param {HTMLElement} element */
export function renderTimeline(element) {
  const label = t("Timeline. The Visits table lists its times.", "Cronograma. La tabla Visitas enumera sus horas.");
  const [canvas, key] = [h("canvas", { role: "img", "aria-label": label }), h("div.timeline-key")];
  const spacer = h("div", canvas);
  const scroller = h("div.timeline", { tabindex: 0, role: "group", "aria-label": label, testid: "timeline" }, spacer);
  const empty = placeholder("clock", t("Solve to see each route's day.", "Resuelva para ver la jornada de cada ruta."));
  /** @type {import("./draw-day.js").Chart | undefined} */
  let chart;
  /** @type {{at: PointerEvent, stop?: number, moved: boolean, over: import("./draw-day.js").Row | null} | null} */
  let press = null;
  const cost = isDispatch(state) ? null : h("div.plot");
  element.append(h("div.day-and-cost", h("div.day", empty, scroller, key), cost));

  const draw = oncePerFrame(() => {
    if (state.view.kind !== "routing" || !scroller.isConnected) return;
    const scene = currentScene();
    empty.hidden = scene.routes.length > 0;
    scroller.hidden = key.hidden = !empty.hidden;
    if (scroller.hidden) return;
    chart = arrange(scene, scroller.clientWidth, scroller.clientHeight);
    spacer.style.height = `${AXIS + chart.rows.length * chart.pitch}px`;
    paint(sharpContext(canvas, chart.width, chart.height), chart, scroller.scrollTop, press?.over ?? null);
  });

  /** The row and the stop under the pointer, and the place in that route of a stop dropped there. @param {MouseEvent} event */
  function under({ offsetX, offsetY }) {
    const inside = chart && offsetY > AXIS && offsetY < chart.height;
    const row = inside && chart?.rows[Math.floor((offsetY + scroller.scrollTop - AXIS) / chart.pitch)];
    if (!chart || !row || chart.scene !== currentScene()) return null;
    const { x, detailed, scene } = chart;
    const call = row.calls.findLast(
      ({ arrival, departure }) => detailed || (offsetX > x(arrival) - 3 && offsetX < x(departure) + 5),
    );
    const below = detailed && (scene.visits[press?.stop ?? -1]?.[0].call ?? Infinity) < row.calls[0].call;
    const position = detailed
      ? row.calls[0].call + Number(below)
      : row.calls.filter(({ start }) => x(start) < offsetX).length;
    return { row, leg: { route: row.route, position }, stop: call?.reload ? undefined : call?.index };
  }

  /** A handler with a cursor of its own moves places, which the timeline must never do. @param {number} stop */
  const moverOf = (stop) => hooks.handlers.findLast(({ canDrag, cursor }) => !cursor && canDrag?.(stop));
  /** @param {PointerEvent} event @param {number} dragged */
  const hitOf = (event, dragged) => ({ x: 0, y: 0, px: 0, py: 0, stop: null, leg: under(event)?.leg ?? null, dragged });

  function release() {
    press = null;
    hideTooltip();
    draw();
  }

  canvas.addEventListener("pointerdown", (/** @type {PointerEvent} */ event) => {
    if (event.button !== 0) return;
    press = { at: event, stop: under(event)?.stop, moved: false, over: null };
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", async (/** @type {PointerEvent} */ event) => {
    const hit = under(event);
    if (!press) {
      canvas.style.cursor = hit ? "pointer" : "";
      const shown = hit && event.pointerType !== "touch";
      return showTooltip(
        event,
        shown && (hit.stop === undefined ? routeDetails(hit.row.route) : stopDetails(hit.stop)),
      );
    }
    press.moved ||= Math.hypot(event.clientX - press.at.clientX, event.clientY - press.at.clientY) > CLICK_SLACK;
    if (!press.moved || press.stop === undefined || !moverOf(press.stop)) return;
    press.over = hit?.row ?? null;
    canvas.style.cursor = "grabbing";
    draw();
    const text = await moverOf(press.stop)?.drag?.(hitOf(event, press.stop));
    if (press && text !== "") showTooltip(event, typeof text === "string" && h("p", text));
  });
  canvas.addEventListener("pointerup", (/** @type {PointerEvent} */ event) => {
    if (!press) return;
    const [{ stop, moved }, hit] = [press, under(event)];
    if (moved && stop !== undefined) attempt(() => moverOf(stop)?.drop?.(hitOf(event, stop)));
    else if (!moved && hit) stop === undefined ? toggleRoute(hit.row.route) : selectStop(stop, hit.row.route);
    release();
  });
  canvas.addEventListener("pointercancel", release);
  canvas.addEventListener("pointerleave", hideTooltip);
  scroller.addEventListener("scroll", draw);
  const observer = new ResizeObserver(draw);
  observer.observe(scroller);
  const subscriptions = [
    on("view result selection theme", draw),
    on("selection view", () => state.view.kind === "routing" && fill(key, keyEntries())),
    ...(cost ? [plotConvergence(cost)] : []),
  ];
  fill(key, keyEntries());
  draw();
  return () => {
    observer.disconnect();
    hideTooltip();
    for (const unsubscribe of subscriptions) unsubscribe();
  };
}

function keyEntries() {
  const { view, selection } = state;
  const has = (/** @type {string} */ feature) => view.features.includes(feature);
  const curve = selection.route === null && loadVaries(view);
  const marks = {
    driving: t("Driving", "Viaje"),
    waiting: t("Waiting", "Espera"),
    setup: has("setup") && t("Set-up", "Preparación"),
    service: view.clock ? t("At a stop", "En parada") : t("Service", "Servicio"),
    reload: has("reloads") && t("Reload", "Recarga"),
    break: has("breaks") && t("Break", "Descanso"),
    window: curve
      ? t("Load on board", "Carga a bordo")
      : has("windows") && (view.clock ? t("Open", "Horario") : t("Window", "Ventana")),
    off: has("vehicle-hours") && t("Off duty", "Fuera de turno"),
  };
  return [
    h(
      "ul.legend",
      Object.entries(marks).map(([kind, name]) => name && h("li", h(`span.swatch.${kind}`), name)),
    ),
    selection.route !== null && button(t("All routes", "Todas las rutas"), clearSelection, { kind: "link" }),
  ];
}
