/** The rules of a delivery day on the map: a tie between a shipment's ends, and small badges beside the stops. */

import { t } from "../i18n.js";
import { icon } from "../icons.js";
import { token } from "../theme.js";
import { outline, stopRadius, stopsInSight } from "./draw-places.js";
import { DIMMED } from "./draw-routes.js";

/** @typedef {{picture: string, label: string, marks: (stop: number) => unknown, instead?: boolean}} Badge */

const MOST_TIES = 60;
const BADGE_ROOM = 26;
const BADGE = 11;

/** @type {Map<string, Path2D>} */
const paths = new Map();

/** @param {string} picture an icon's name */
function pathOf(picture) {
  const path = paths.get(picture) ?? new Path2D(icon(picture).firstElementChild?.getAttribute("d") ?? "");
  paths.set(picture, path);
  return path;
}

/** The badges that some stop has. One that stands `instead` of its stop is drawn in its place. @param {any} view @returns {Badge[]} */
export function badgesOf(view) {
  /** @param {string} name @returns {any[]} */
  const column = (name) => view.stop_fields.find((/** @type {any} */ field) => field.name === name)?.values ?? [];
  const [status, locks, order, needs, collect, priority] = [
    "status",
    "vehicle",
    "sequence",
    "needs",
    "collect",
    "priority",
  ].map(column);
  const ranks = new Set(priority.filter((_, place) => !view.depots.includes(place)));
  const highest = ranks.size > 1 ? Math.max(...ranks) : null;
  const skills = [...new Set(needs.flat())];
  /** @type {Badge[]} */
  const badges = [
    { picture: "check", label: t("Done", "Hecha"), marks: (stop) => status[stop] === "done", instead: true },
    {
      picture: "close",
      label: t("Cancelled", "Cancelada"),
      marks: (stop) => status[stop] === "cancelled",
      instead: true,
    },
    { picture: "flag", label: t("Top priority", "Prioridad máxima"), marks: (stop) => priority[stop] === highest },
    { picture: "lock", label: t("Locked", "Fijada"), marks: (stop) => locks[stop]?.length || order[stop] },
    {
      picture: "star",
      label: `${t("Needs", "Requiere")} ${skills.length > 3 ? t("equipment", "equipo") : skills.join(", ")}`,
      marks: (stop) => needs[stop]?.length,
    },
    { picture: "undo", label: t("To collect", "A retirar"), marks: (stop) => collect[stop] },
  ];
  return badges.filter(({ marks }) => view.ids.some((/** @type {string} */ _, stop = 0) => marks(stop)));
}

/** @type {import("./draw-routes.js").Painter} */
export function drawBadges(context, camera, scene, chosen) {
  const badges = badgesOf(scene.view).filter(({ instead }) => instead || camera.spacing > BADGE_ROOM);
  const gap = chosen === null ? stopRadius(camera) + 7 : 16;
  Object.assign(context, { lineCap: "round", lineJoin: "round", fillStyle: token("--canvas"), lineWidth: 2.6 });
  for (const stop of badges.length ? stopsInSight(camera, scene) : []) {
    const own = badges.filter(({ marks }) => marks(stop));
    const shown = own[0]?.instead ? [own[0]] : own;
    for (const [turn, { picture, instead }] of shown.entries()) {
      const dimmed = chosen !== null && !scene.visits[stop]?.some(({ route }) => route === chosen);
      context.save();
      context.translate(camera.x(stop) + (turn - (shown.length - 1) / 2) * BADGE, camera.y(stop) - (instead ? 0 : gap));
      Object.assign(context, {
        globalAlpha: dimmed ? 2 * DIMMED : 1,
        strokeStyle: token(instead ? "--muted" : "--ink"),
      });
      context.scale(BADGE / 24, BADGE / 24);
      outline(context, 0, 0, instead ? 16 : 12);
      context.fill();
      if (instead) context.stroke();
      context.translate(-12, -12);
      context.stroke(pathOf(picture));
      context.restore();
    }
  }
}

/** A dotted curve from each pickup to its drop; where there are many, only the selected route's. @type {import("./draw-routes.js").Painter} */
export function drawShipments(context, camera, { view, visits }, chosen) {
  if (chosen === null && view.shipments.length > MOST_TIES) return;
  Object.assign(context, { strokeStyle: token("--muted"), lineWidth: 1.2, lineCap: "round", globalAlpha: 0.7 });
  context.setLineDash([1, 4]);
  context.beginPath();
  for (const [pickup, drop] of view.shipments) {
    if (chosen !== null && visits[drop]?.[0].route !== chosen) continue;
    const [x0, y0, x1, y1] = [camera.x(pickup), camera.y(pickup), camera.x(drop), camera.y(drop)];
    context.moveTo(x0, y0);
    context.quadraticCurveTo((x0 + x1) / 2 + (y1 - y0) / 6, (y0 + y1) / 2 - (x1 - x0) / 6, x1, y1);
  }
  context.stroke();
}
