/** Road distances and map tiles from a server that the user names. Each says what it sends before it sends it. */

import { app } from "../app.js";
import { button, field, toggle } from "../components.js";
import { fill, h } from "../dom.js";
import { number, t } from "../i18n.js";
import { allowShapes, fetchMatrices, followPlans, isDrawingRoads } from "./osrm.js";
import { progressIn } from "./parts.js";
import { ownServers, serverAddress } from "./requests.js";

const OWN_OSRM = "http://localhost:5000";
const DEMO_OSRM = "https://router.project-osrm.org";
const OSM_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
const OSM_CREDIT = { attribution: "© OpenStreetMap contributors", link: "https://www.openstreetmap.org/copyright" };

/** The addresses last typed in this visit. */
const typed = { osrm: "", own: false, tiles: OSM_TILES };
let tiled = false;

export function installServers() {
  // Tiles tell their server which area is in view, so other work needs its own consent.
  app.on("open", () => tiled && showTiles(null));
  followPlans();
}

/** @param {string | null} server the one that the work's distances came from */
export function serverControls(server) {
  const fetching = server
    ? t("Get the distances again…", "Pedir las distancias de nuevo…")
    : t("Road distances (OSRM)…", "Distancias (OSRM)…");
  const shapes = t(
    "Send each new route to this server, to draw its streets",
    "Enviar cada ruta nueva a este servidor, para dibujar sus calles",
  );
  const tiles = () => (tiled ? showTiles(null) : askForTiles());
  return [
    h(
      "div.row",
      button(fetching, askForRoads, { icon: "road", testid: "get-roads" }),
      button(t("Map pictures…", "Imágenes del mapa…"), tiles, { icon: "map", testid: "street-map", pressed: tiled }),
    ),
    server && toggle(shapes, isDrawingRoads(), (on) => allowShapes(on ? server : null), { testid: "road-shapes" }),
  ];
}

/** @param {"osrm" | "tiles"} service @param {string} [placeholder] @returns {HTMLInputElement} */
function addressInput(service, placeholder) {
  const input = h("input", { type: "url", value: typed[service], placeholder, testid: `${service}-server` });
  input.addEventListener("input", () => {
    typed[service] = input.value;
  });
  return input;
}

function askForRoads() {
  const [input, progress] = [addressInput("osrm", OWN_OSRM), h("div.stack")];
  /** @type {AbortController | null} */
  let running = null;
  /** @param {number} done @param {number} total */
  const showProgress = (done, total) =>
    progressIn(progress, t(`Request ${done + 1} of ${total}…`, `Consulta ${done + 1} de ${total}…`))(done / total);
  async function run() {
    if (running) return false;
    const { origin, pathname } = serverAddress(input.value, OWN_OSRM);
    const server = (origin + pathname).replace(/\/+$/, "");
    if (typed.own) ownServers.add(server);
    else ownServers.delete(server);
    running = new AbortController();
    const { signal } = running;
    try {
      if (!(await fetchMatrices(server, signal, showProgress))) return true;
    } catch (error) {
      if (signal.aborted) return true;
      throw new Error(
        `${/** @type {Error} */ (error).message} ${t("Your work is as it was.", "Su trabajo sigue como estaba.")}`,
      );
    } finally {
      running = null;
      fill(progress);
    }
    allowShapes(server);
    return true;
  }
  const size = number(app.state.view.size);
  const sent = t(
    `The coordinates of your ${size} places will be sent to the server below, and later those of each route, in order, to draw its streets. Names, quantities and times are not sent.`,
    `Se enviarán al servidor de abajo las coordenadas de sus ${size} lugares y, después, las de cada ruta, en orden, para dibujar sus calles. No se envían nombres, cantidades ni horarios.`,
  );
  const demo = t(
    "The OSRM project's public demo server is for light, non-commercial use.",
    "El servidor público de demostración de OSRM es para un uso ligero y no comercial.",
  );
  const unhurried = t(
    "It is my own server: do not pause between requests",
    "Es mi propio servidor: no esperar entre consultas",
  );
  const own = toggle(unhurried, typed.own, (checked) => Object.assign(typed, { own: checked }), { testid: "osrm-own" });
  const useDemo = () => {
    typed.own = false;
    for (const box of own.querySelectorAll("input")) box.checked = false;
    input.value = typed.osrm = DEMO_OSRM;
  };
  app.dialog({
    title: t("Road distances", "Distancias por carretera"),
    body: h(
      "div.stack",
      h("p", sent),
      field(t("OSRM server", "Servidor OSRM"), input),
      h("p.hint", `${demo} `, button(t("Fill in its address", "Poner su dirección"), useDemo, { kind: "link" })),
      own,
      progress,
    ),
    actions: [
      { label: t("Cancel", "Cancelar"), testid: "roads-cancel" },
      { label: t("Send the coordinates", "Enviar las coordenadas"), primary: true, testid: "roads-send", run },
    ],
    onClose: () => running?.abort(),
  });
}

function askForTiles() {
  const input = addressInput("tiles");
  function run() {
    serverAddress(input.value, OSM_TILES);
    if (!["{z}", "{x}", "{y}"].every((part) => input.value.includes(part))) {
      throw new Error(t("The address needs {z}, {x} and {y} in it.", "La dirección debe contener {z}, {x} e {y}."));
    }
    showTiles(input.value.trim());
  }
  const sent = t(
    "Pictures of the map will be fetched from the server below. It will learn your IP address, this site's address and the area that you look at. Your stops are not sent.",
    "Las imágenes del mapa se pedirán al servidor de abajo, que conocerá su dirección IP, la de este sitio y la zona que usted mire. Sus paradas no se envían.",
  );
  app.dialog({
    title: t("Map pictures", "Imágenes del mapa"),
    body: h("div.stack", h("p", sent), field(t("Tile server", "Servidor de mapas"), input)),
    actions: [
      { label: t("Cancel", "Cancelar") },
      { label: t("Show the map", "Mostrar el mapa"), primary: true, testid: "tiles-show", run },
    ],
  });
}

/** @param {string | null} url */
function showTiles(url) {
  let warned = false;
  function onError() {
    if (warned) return;
    warned = true;
    const text = () =>
      t(
        "The street map could not be loaded. Check the connection and the server's address. Your work is as it was.",
        "No se pudo cargar el mapa de calles. Revise la conexión y la dirección del servidor. Su trabajo sigue como estaba.",
      );
    const actions = [{ label: () => t("Turn it off", "Quitarlo"), run: () => showTiles(null) }];
    app.notify(text, { kind: "warning", id: "tiles", actions });
  }
  tiled = url !== null;
  app.map.setTiles(url === null ? null : { url, ...OSM_CREDIT, onError });
  app.refresh();
}
