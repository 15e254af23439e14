/** The table of routes, and the table of visits, which says in text all that the map and the timeline draw. */

import { placeholder, table } from "../components.js";
import { h, icon } from "../dom.js";
import { aligned, moment, number, t } from "../i18n.js";
import { state } from "../store.js";
import { absence, swatch } from "./details.js";
import { routeColour } from "./draw-routes.js";
import { distanceUnit, familyName, hasDemand, isTimed, period, placeName, vehicleName, windowOf } from "./labels.js";
import { currentScene } from "./scene.js";
import { selectStop, toggleRoute } from "./selection.js";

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
    String(index + 1),
    vehicleName(view, route) && h("span.vehicle", { title: vehicleName(view, route) }, vehicleName(view, route)),
    faultyRoutes.has(index) &&
      h("span.fault", icon("warning"), h("span.visually-hidden", t("Rule broken", "Regla incumplida"))),
  ];
  /** @param {any} route */
  const load = ({ load, vehicle }) => {
    const capacity = view.fleet[vehicle]?.capacity;
    if (!capacity) return number(load);
    const style = { "--share": `${Math.min((100 * load) / capacity, 100)}%` };
    return h("span.gauge", { style, title: `${number(load)} / ${number(capacity)}` }, number(load));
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
        hasDemand(view) && numeric(t("Load", "Carga"), load),
        numeric(distanceUnit(view) || t("Distance", "Distancia"), (route) => distance(route.distance)),
        isTimed(view) && numeric(t("Times", "Horario"), (route) => period(view, route.departure, route.finish)),
      ],
      picked: state.selection.route,
      onpick: (_, index) => toggleRoute(index),
    }),
  );
}

/** The selected route's visits; else every visit, and then every other place. @param {import("./scene.js").Scene} scene */
function visitRows({ view, routes, visits }) {
  const chosen = state.selection.route;
  /** @type {Row[]} */
  const rows = routes.flatMap(({ stops }, route) => {
    if (chosen !== null && route !== chosen) return [];
    return stops.map((/** @type {any} */ visit, position = 0) => ({
      stop: visit.index,
      visit: { ...visit, route, position },
    }));
  });
  for (let stop = 0; chosen === null && stop < view.size; stop++) if (!visits[stop]) rows.push({ stop });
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
    if (visit) return [swatch(routeColour(scene, visit.route)), ` ${visit.route + 1}`];
    return absence(scene, stop) && h(scene.missing.has(stop) ? "span.badge.bad" : "span.badge", absence(scene, stop));
  };
  /** @param {Row} row */
  const quantity = ({ stop, visit }) => {
    const demand = number(view.demand[stop]);
    if (!visit || visit.quantity === view.demand[stop]) return demand;
    const shared = (visits[stop]?.length ?? 0) > 1 && h("span.badge", t("shared", "compartida"));
    return [shared, ` ${number(visit.quantity)} ${t("of", "de")} ${demand}`];
  };
  /** @type {Array<import("../table.js").Column<Row> | false>} */
  const columns = [
    { label: t("Place", "Lugar"), cell: ({ stop }) => placeName(view, stop) },
    { label: t("Route", "Ruta"), cell: owner },
    routes.length > 0 && numeric(t("Order", "Orden"), ({ visit }) => visit && number(visit.position + 1)),
    hasDemand(view) && numeric(t("Quantity", "Cantidad"), quantity),
    timed && numeric(t("Arrival", "Llegada"), ({ visit }) => visit && moment(visit.arrival, view.clock)),
    timed && numeric(t("Start", "Inicio"), ({ visit }) => visit && moment(visit.start, view.clock)),
    view.features.includes("windows") && numeric(t("Window", "Ventana"), ({ stop }) => windowOf(view, stop)),
    view.families.length > 0 && {
      label: t("Family", "Familia"),
      cell: ({ stop }) => view.family[stop] >= 0 && familyName(view, view.family[stop]),
    },
    !view.schematic && numeric(axes[0], ({ stop }) => x(view.x[stop])),
    !view.schematic && numeric(axes[1], ({ stop }) => y(view.y[stop])),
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
