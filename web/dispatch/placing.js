/** Adding a stop, and changing where one is, on the map. */

import { app } from "../app.js";
import { button } from "../components.js";
import { t } from "../i18n.js";
import { placeName } from "../routing/labels.js";
import { change, isRouting } from "./edits.js";

let editing = false;
let closeHint = () => {};
/** @type {Array<() => void>} */
let removers = [];

/** While places are being edited, a drag moves the place itself, and not its visit. */
export const isPlacing = () => editing;

export function installPlacing() {
  app.addTool({
    id: "edit-places",
    icon: "pin",
    label: () => t("Add or move stops", "Agregar o mover paradas"),
    when: (state) => isRouting(state) && !state.view.schematic,
    pressed: () => editing,
    run: () => setEditing(!editing),
  });
  app.on("open", () => setEditing(false));
}

/** @param {{x: number, y: number}} point */
export async function addStop({ x, y }) {
  if (!(await change("add_stop", { x, y, name: t("Stop", "Parada") }))) return;
  app.showTab("stops");
  app.set({ selection: { route: null, stop: app.state.view.size - 1 } });
}

/** @param {boolean} wanted */
function setEditing(wanted) {
  if (wanted === editing) return;
  editing = wanted;
  closeHint();
  for (const remove of removers) remove();
  removers = editing ? [app.map.addHandler(handler), app.map.addDetails(removal)] : [];
  if (editing) {
    const hint = () =>
      t(
        "Click the map to add a stop, or drag one to where it is.",
        "Haga clic en el mapa para agregar una parada, o arrastre una a su sitio.",
      );
    closeHint = app.notify(hint, { id: "placing" }).close;
  }
  app.refresh();
}

const handler = {
  cursor: "crosshair",
  /** @param {any} hit */
  click(hit) {
    if (hit.stop === null) addStop(hit);
    return hit.stop === null;
  },
  canDrag: () => true,
  /** @param {any} hit */
  drag: (hit) => placeName(app.state.view, hit.dragged),
  /** @param {any} hit */
  drop: ({ dragged, x, y }) => change("place_stop", { index: dragged, x, y }),
};

/** @param {number} index */
function removal(index) {
  return button(t("Remove", "Quitar"), () => change("remove_stop", { index }), {
    icon: "trash",
    testid: "remove-stop",
  });
}
