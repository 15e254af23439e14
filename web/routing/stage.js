/** The map with its furniture: zoom buttons, scale bar, legend, and the card of what is selected. */

import { button } from "../components.js";
import { fill, h, icon } from "../dom.js";
import { number, t } from "../i18n.js";
import { mount } from "../shell/slots.js";
import { state } from "../store.js";
import { colour } from "../theme.js";
import { groupDetails, routeDetails, stopDetails, swatch } from "./details.js";
import { badgesOf } from "./draw-rules.js";
import { Gestures } from "./gestures.js";
import { familyName } from "./labels.js";
import { hooks, map } from "./map.js";
import { scaleBar } from "./plane.js";
import { currentScene } from "./scene.js";
import { clearSelection, selectedStops } from "./selection.js";
import { measurement } from "./summary.js";
import { Viewport } from "./viewport.js";

const MOST_FAMILIES_LISTED = 8;
const CLEARANCE = 16;

/** @param {HTMLElement} element */
export function renderStage(element) {
  const label = t(
    "Map. Arrows pan, plus and minus zoom, comma and full stop step through the stops, and Space selects several. The Visits table lists all of it.",
    "Mapa. Las flechas mueven, más y menos amplían, coma y punto recorren las paradas y Espacio selecciona varias. La tabla Visitas lo enumera todo.",
  );
  const surface = h("div.map", { tabindex: 0, role: "application", "aria-label": label, testid: "map" });
  const [card, footer] = [h("div.stop-card", { "aria-live": "polite", testid: "stop-card" }), h("div.map-footer")];
  const scale = h("div.scale-bar", { testid: "scale" });
  element.append(h("div.map-frame", h("div.map-area", surface, h("div.map-sight"), mapButtons(), scale, card), footer));

  const viewport = new Viewport(surface);
  const gestures = new Gestures(viewport);
  hooks.viewport = viewport;
  viewport.drawOverlay = (camera, canvas) => {
    if (gestures.lit) gestures.draw(canvas(), camera);
    const bar = scaleBar(state.view, camera);
    scale.hidden = !bar;
    if (!bar) return;
    scale.style.width = `${Math.round(bar.pixels)}px`;
    const text = `${number(bar.amount, 6)} ${bar.unit}`;
    if (scale.textContent !== text) scale.textContent = text;
  };
  if (document.documentElement.classList.contains("embed")) zoomOnlyWhenFocused(viewport);
  const when = (/** @type {import("../store.js").State} */ { view }) => view.kind === "routing";
  const panels = [
    mount(card, { when, watch: ["selection", "view", "result", "theme", "map", "status"], render: renderCard }),
    mount(footer, { when, watch: ["view", "result", "theme", "map"], render: renderFooter }),
  ];
  return () => {
    for (const unmount of panels) unmount();
    hooks.viewport = null;
    gestures.destroy();
    viewport.destroy();
  };
}

/** In someone else's page, the wheel scrolls that page until the map is clicked. @param {Viewport} viewport */
function zoomOnlyWhenFocused({ leaflet, element }) {
  leaflet.scrollWheelZoom.disable();
  element.addEventListener("focus", () => leaflet.scrollWheelZoom.enable());
  element.addEventListener("blur", () => leaflet.scrollWheelZoom.disable());
}

function mapButtons() {
  /** @type {Array<[string, string, string, () => unknown]>} */
  const actions = [
    ["zoom-in", "plus", t("Zoom in", "Acercar"), () => hooks.viewport?.leaflet.zoomIn()],
    ["zoom-out", "minus", t("Zoom out", "Alejar"), () => hooks.viewport?.leaflet.zoomOut()],
    ["zoom-fit", "fit", t("Show everything", "Ver todo"), map.fit],
  ];
  const choose = () => {
    hooks.selecting = !hooks.selecting;
    several.setAttribute("aria-pressed", String(hooks.selecting));
  };
  const look = { icon: "lasso", testid: "select-several", compact: true, pressed: hooks.selecting };
  const several = button(
    t("Select several stops (or hold Shift)", "Seleccionar varias paradas (o mantenga Mayús)"),
    choose,
    look,
  );
  return h(
    "div.map-buttons",
    actions.map(([testid, icon, label, run]) => button(label, run, { icon, testid, compact: true })),
    several,
  );
}

/** @param {HTMLElement} element */
function renderCard(element) {
  const { stop, route } = state.selection;
  if (stop === null ? !currentScene().routes[route ?? -1] : stop >= state.view.size) return;
  const close = () => {
    clearSelection();
    hooks.viewport?.element.focus({ preventScroll: true });
  };
  const closer = button(t("Close", "Cerrar"), close, { icon: "close", kind: "quiet", compact: true });
  if (stop === null) {
    const index = route ?? 0;
    fill(
      element,
      routeDetails(index),
      h(
        "div.card-actions",
        hooks.routeDetails.map((extra) => extra(index)),
      ),
      closer,
    );
  } else {
    const stops = selectedStops();
    const details = stops.length > 1 || stops[0] !== stop ? groupDetails(stops, stop) : stopDetails(stop);
    fill(
      element,
      details,
      h(
        "div.card-actions",
        hooks.details.map((extra) => extra(stops)),
      ),
      closer,
    );
  }
  element.firstElementChild?.setAttribute("tabindex", "0"); // it may scroll
  const places = stop === null ? currentScene().calls[route ?? 0].map(({ index }) => index) : [stop];
  const hides = (/** @type {boolean} */ aside) => {
    element.classList.toggle("aside", aside);
    return covered(element, places);
  };
  hides(hides(false) > hides(true));
}

/** How many of `places` an element hides. @param {HTMLElement} element @param {number[]} places */
function covered(element, places) {
  if (!hooks.viewport) return 0;
  const [camera, frame] = [hooks.viewport.camera(), hooks.viewport.element.getBoundingClientRect()];
  const { left, right, top, bottom } = element.getBoundingClientRect();
  return places.filter((place) => {
    const [x, y] = [frame.left + camera.x(place), frame.top + camera.y(place)];
    return x > left - CLEARANCE && x < right + CLEARANCE && y > top - CLEARANCE && y < bottom + CLEARANCE;
  }).length;
}

/** @param {HTMLElement} element */
function renderFooter(element) {
  const tiles = state.view.geographic && hooks.tiles;
  const credit =
    tiles &&
    (tiles.link
      ? h("a", { href: tiles.link, target: "_blank", rel: "noopener" }, tiles.attribution)
      : tiles.attribution);
  fill(element, h("p", { testid: "rounding" }, measurement(state.view), credit && [" ", credit]), legend());
}

function legend() {
  const { view, routes, visits, missing, faulty, result } = currentScene();
  const families = view.families.length > MOST_FAMILIES_LISTED ? [] : [...view.families.keys()];
  const mark = (/** @type {string} */ kind, /** @type {string} */ text) => [h(`span.swatch.${kind}`), text];
  const entries = [
    families.length > 0 && t("Families:", "Familias:"),
    ...families.map((family) => [swatch(colour(family)), familyName(view, family)]),
    view.families.length > families.length && [t("Colour and shape: family", "Color y forma: familia")],
    routes.length > 0 &&
      result.unvisited?.some((/** @type {number} */ stop) => !missing.has(stop)) &&
      mark("skipped", t("Not visited", "No visitada")),
    visits.some((calls) => calls && calls.length > 1) &&
      mark("shared", t("Shared by routes", "Compartida entre rutas")),
    view.shipments.length > 0 && ["▲ ", t("Pickup", "Recogida"), " ▼ ", t("Drop", "Entrega")],
    ...badgesOf(view).map(({ picture, label }) => [icon(picture), label]),
    missing.size > 0 && mark("missing", t("Left out", "Sin atender")),
    faulty.size > 0 && mark("faulty", t("Rule broken", "Regla incumplida")),
  ].filter(Boolean);
  return (
    entries.length > 0 &&
    h(
      "ul.legend",
      { testid: "legend" },
      entries.map((entry) => h("li", entry)),
    )
  );
}
