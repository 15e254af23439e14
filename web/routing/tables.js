/** The table of routes, and the table of visits, which says in text all that the map and the timeline draw. */

import { placeholder, table } from "../components.js";
import { h, icon } from "../dom.js";
import { aligned, number, t } from "../i18n.js";
import { state } from "../store.js";
import { absence, swatch } from "./details.js";
import { routeColour } from "./draw-routes.js";
import {
  amountsAt,
  amountsOf,
  capacityOf,
  distanceUnit,
  familyName,
  isTimed,
  loadsOf,
  period,
  periods,
  placeName,
  routeName,
  routeTag,
  timeOf,
  vehicleName,
  windowsOf,
} from "./labels.js";
import { currentScene } from "./scene.js";
import { selectStop, toggleRoute } from "./selection.js";
import { isDispatch } from "./summary.js";

/** @typedef {{stop: number, visit?: import("./scene.js").Visit}} Row */

/** @template T @param {string} label @param {(row: T, index: number) => any} cell */
const numeric = (label, cell) => ({ label, cell, numeric: true });

/** @param {HTMLElement} element */
export function renderRoutes(element) {
  const scene = currentScene();
  const { view, routes, faultyRoutes } = scene;
  if (!routes.length) {
    const invitation = t("Press Solve to plan the routes.", "Pulse Resolver para planificar las rutas.");
    return element.append(placeholder("route", state.result ? t("No routes.", "No hay rutas.") : invitation));
  }
  /** @param {any} route @param {number} index */
  const name = (route, index) => [
    swatch(routeColour(scene, index)),
    routeTag(view, route, index) === String(index + 1) && String(index + 1),
    vehicleName(view, route) && h("span.vehicle", { title: vehicleName(view, route) }, vehicleName(view, route)),
    view.fleet[route.vehicle].sealed &&
      h("span.locked", icon("lock"), h("span.visually-hidden", t("Locked", "Fijada"))),
    faultyRoutes.has(index) &&
      h("span.fault", icon("warning"), h("span.visually-hidden", t("Rule broken", "Regla incumplida"))),
  ];
  const loads = loadsOf(view);
  /** The load of which the vehicle is fullest. @param {any} route */
  const load = ({ load, peak = [load], vehicle }) => {
    const share = (/** @type {number} */ kind) => peak[kind] / (capacityOf(view, vehicle, kind) ?? Infinity) || 0;
    const [fullest] = loads.toSorted((a, b) => share(b) - share(a));
    if (!share(fullest)) return number(peak[fullest]);
    const style = { "--share": `${Math.min(100 * share(fullest), 100)}%` };
    const text = loads.length > 1 ? `${number(100 * share(fullest), 0)}%` : number(peak[fullest]);
    return h("span.gauge", { style, title: amountsOf(view, peak, vehicle) }, text);
  };
  const distance = aligned(
    routes.map((route) => route.distance),
    1,
  );
  element.append(
    table({
      caption: t("Routes", "Rutas"),
      testid: "routes",
      rows: routes,
      columns: [
        { label: t("Route", "Ruta"), cell: name },
        numeric(t("Stops", "Paradas"), (route) => number(route.stops.length)),
        loads.length > 0 && numeric(t("Load", "Carga"), load),
        numeric(distanceUnit(view) || t("Distance", "Distancia"), (route) => distance(route.distance)),
        isTimed(view) && numeric(t("Times", "Horario"), (route) => period(view, route.departure, route.finish)),
      ],
      picked: state.selection.route,
      onpick: (_, index) => toggleRoute(index),
    }),
  );
}

/** The selected route's visits; else every visit, and then every other place. @param {import("./scene.js").Scene} scene */
function visitRows({ view, calls, visits, hidden }) {
  const chosen = state.selection.route;
  /** @type {Row[]} */
  const rows = (chosen === null ? calls.flat() : (calls[chosen] ?? [])).map((visit) => ({ stop: visit.index, visit }));
  for (let stop = 0; chosen === null && stop < view.size; stop++) {
    if (!visits[stop] && !hidden.has(stop)) rows.push({ stop });
  }
  return rows;
}

/** @param {HTMLElement} element */
export function renderVisits(element) {
  const scene = currentScene();
  const { view, visits, routes } = scene;
  const { route, stop: selected } = state.selection;
  const timed = isTimed(view) && routes.length > 0;
  const [x, y] = [view.x, view.y].map((values) => aligned(values, view.geographic ? 5 : 3));
  const axes = view.geographic ? ["Lon", "Lat"] : ["x", "y"];
  /** @param {Row} row */
  const owner = ({ stop, visit }) => {
    if (visit)
      return [swatch(routeColour(scene, visit.route)), ` ${routeName(view, routes[visit.route], visit.route)}`];
    return absence(scene, stop) && h(scene.missing.has(stop) ? "span.badge.bad" : "span.badge", absence(scene, stop));
  };
  /** @param {Row} row */
  const quantity = ({ stop, visit }) => {
    const demand = number(view.demand[stop]);
    if (scene.depots.has(stop)) return null;
    if (!visit || visit.quantity === view.demand[stop]) return amountsOf(view, amountsAt(view, "demand", stop));
    const shared = (visits[stop]?.length ?? 0) > 1 && h("span.badge", t("shared", "compartida"));
    return [shared, ` ${number(visit.quantity)} ${t("of", "de")} ${demand}`];
  };
  /** @param {Row} row */
  const collected = ({ stop }) => {
    const amounts = amountsAt(view, "collect", stop);
    return amounts.some(Boolean) && amountsOf(view, amounts);
  };
  /** @param {Row} row */
  const rest = ({ visit }) => {
    /** @type {any[]} */
    const breaks = (visit && !visit.reload && routes[visit.route].breaks) || [];
    const next = breaks.filter(({ after, on_duty }) => on_duty && Math.max(after, 1) - 1 === visit?.position);
    return next.map(({ start, duration }) => period(view, start, start + duration)).join(", ");
  };
  const [loaded, placed] = [loadsOf(view).length > 0, !view.schematic && !isDispatch(state)];
  /** @type {Array<import("../table.js").Column<Row> | false>} */
  const columns = [
    {
      label: t("Place", "Lugar"),
      cell: ({ stop, visit }) => (visit?.reload ? `${t("Reload", "Recarga")}: ` : "") + placeName(view, stop),
    },
    { label: t("Route", "Ruta"), cell: owner },
    routes.length > 0 &&
      numeric(t("Order", "Orden"), ({ visit }) => visit && !visit.reload && number(visit.position + 1)),
    loaded && numeric(t("Quantity", "Cantidad"), quantity),
    view.features.includes("collections") && numeric(t("Collect", "Retirar"), collected),
    loaded &&
      routes.length > 0 &&
      numeric(t("Leaves with", "Sale con"), ({ visit }) => visit?.on_board && amountsOf(view, visit.on_board)),
    timed && numeric(t("Arrival", "Llegada"), ({ visit }) => visit && timeOf(view, visit.arrival)),
    timed && numeric(t("Start", "Inicio"), ({ visit }) => visit && timeOf(view, visit.start)),
    view.features.includes("windows") &&
      numeric(view.clock ? t("Open", "Horario") : t("Window", "Ventana"), ({ stop }) =>
        periods(view, windowsOf(view, stop)),
      ),
    view.features.includes("breaks") && routes.length > 0 && numeric(t("Break", "Descanso"), rest),
    view.families.length > 0 && {
      label: t("Family", "Familia"),
      cell: ({ stop }) => view.family[stop] >= 0 && familyName(view, view.family[stop]),
    },
    placed && numeric(axes[0], ({ stop }) => x(view.x[stop])),
    placed && numeric(axes[1], ({ stop }) => y(view.y[stop])),
  ];
  element.append(
    table({
      caption:
        route === null ? t("Visits", "Visitas") : t(`Visits of route ${route + 1}`, `Visitas de la ruta ${route + 1}`),
      testid: "visits",
      columns,
      rows: visitRows(scene),
      picked: ({ stop }) => stop === selected,
      onpick: ({ stop, visit }) => selectStop(stop, visit?.route),
    }),
  );
}
