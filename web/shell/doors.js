/** The three ways in, which a first visit sees above the example, and the switch that brings out the methods. */

import { button, toggle } from "../components.js";
import { h, icon, region } from "../dom.js";
import { t } from "../i18n.js";
import { prefer, preferred } from "../preferences.js";
import { configure, emit, on, set, state } from "../store.js";
import { showGallery } from "./gallery.js";
import { mount } from "./slots.js";
import { showTab } from "./tabs.js";

let exploring = preferred("methods") === "shown";

/** Whether the user has asked for the methods, whatever is open. */
export const isExploring = () => exploring;

/** @param {boolean} wanted */
export function explore(wanted) {
  exploring = wanted;
  prefer("methods", wanted ? "shown" : "hidden");
  set({ expert: wanted });
}

export function installDoors() {
  const host = region("doors");
  mount(host, { render: drawDoors });
  mount(region("foot").appendChild(h("div")), { watch: ["expert"], render: drawSwitch });
  on("open", ({ view, source, settings }) => {
    const everyday = view.kind === "curriculum" || view.clock || source.sheet;
    set({ expert: exploring || !everyday || settings.method !== "auto" });
    host.hidden = !source.unasked;
  });
  on("screen", ({ screen }) => screen && closeDoors());
}

function closeDoors() {
  region("doors").hidden = true;
}

/** @param {HTMLElement} element */
function drawDoors(element) {
  /** @param {string} id @param {string} picture @param {string} title @param {string} text @param {() => unknown} onclick */
  const door = (id, picture, title, text, onclick) =>
    h(
      "button.card.door",
      { type: "button", testid: `door-${id}`, onclick },
      icon(picture),
      h("strong", title),
      h("span", text),
    );
  const dismiss = () => {
    closeDoors();
    /** @type {HTMLElement} */ (document.querySelector("[data-testid=solve]")).focus();
  };
  const showLab = () => {
    explore(true);
    showTab("lab");
    closeDoors();
    document.getElementById("tab-lab")?.focus();
    emit("explore");
  };
  element.setAttribute("aria-label", t("Ways to start", "Formas de empezar"));
  element.append(
    door(
      "deliveries",
      "route",
      t("Plan deliveries", "Planificar repartos"),
      t("From your sheet of stops to each driver's route", "De su hoja de paradas a la ruta de cada conductor"),
      () => showGallery("routing"),
    ),
    door(
      "degree",
      "courses",
      t("Balance a degree", "Equilibrar una carrera"),
      t("From your list of courses to even terms", "De su lista de asignaturas a períodos parejos"),
      () => showGallery("curriculum"),
    ),
    door(
      "methods",
      "chart",
      t("Explore the methods", "Explorar los métodos"),
      t("Watch ant colonies think, and race them", "Vea pensar a las colonias de hormigas y compárelas"),
      showLab,
    ),
    button(t("Close", "Cerrar"), dismiss, { icon: "close", kind: "quiet", compact: true }),
  );
}

/** @param {HTMLElement} element */
function drawSwitch(element) {
  /** Hidden methods must not go on steering the solver. @param {boolean} wanted */
  const change = (wanted) => {
    if (!wanted) configure({ method: "auto", parameters: {}, iterations: null, trace: false });
    explore(wanted);
  };
  element.append(toggle(t("Show the methods", "Mostrar los métodos"), state.expert, change, { testid: "expert" }));
}
