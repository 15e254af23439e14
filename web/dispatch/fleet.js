/** The table of vehicle types. */

import { app } from "../app.js";
import { button, select, table } from "../components.js";
import { h } from "../dom.js";
import { pickFile } from "../files.js";
import { t } from "../i18n.js";
import { distanceUnit, placeName } from "../routing/labels.js";
import { amount, textCell, time } from "./cells.js";
import { change, isRouting } from "./edits.js";
import { downloadTemplate } from "./paperwork.js";

export function installFleet() {
  app.addTab({
    id: "fleet",
    place: "dock",
    order: 24,
    label: () => t("Fleet", "Flota"),
    when: isRouting,
    watch: ["view"],
    render: renderTable,
  });
}

/** @param {number} index @param {string} field @returns {(value: string | number) => Promise<boolean>} */
const saving = (index, field) => (value) => change("set_vehicle", { index, field, value });

/** @param {any} vehicle @param {string} key */
function shown(vehicle, key) {
  if (key === "name") return vehicle.name;
  return key === "shift" ? time(vehicle.shift, app.state.view.clock) : amount(vehicle[key], null);
}

/** @param {HTMLElement} element */
function renderTable(element) {
  const { view } = app.state;
  const free = t("no limit", "sin límite");
  const unit = distanceUnit(view);
  /** @param {string} label @param {number} index */
  const named = (label, index) => `${label}: ${view.fleet[index].name || `${t("type", "tipo")} ${index + 1}`}`;
  /** @param {string} key @param {string} label @param {string} [placeholder] @returns {import("../table.js").Column<any>} */
  const column = (key, label, placeholder = free) => ({
    label,
    cell: (vehicle, index) =>
      textCell(named(label, index), shown(vehicle, key), saving(index, key), {
        size: key === "name" ? "wide" : "medium",
        placeholder,
      }),
  });
  const depots = view.depots.map((/** @type {number} */ depot) => [depot, placeName(view, depot)]);
  const [depot, remove] = [t("Depot", "Depósito"), t("Remove", "Quitar")];
  const removing = { icon: "trash", kind: "quiet", compact: true, disabled: view.fleet.length === 1 };
  const fleet = table({
    caption: t("Vehicle types", "Tipos de vehículo"),
    rows: view.fleet,
    testid: "fleet-table",
    columns: [
      column("name", t("Type", "Tipo"), t("Van", "Furgoneta")),
      column("count", t("How many", "Cantidad")),
      column("capacity", t("Capacity", "Capacidad")),
      depots.length > 1 && {
        label: depot,
        cell: (vehicle, index) =>
          select(depots, vehicle.depot, saving(index, "depot"), { "aria-label": named(depot, index) }),
      },
      column("shift", t("Working day", "Jornada")),
      column("fixed_cost", t("Fixed cost", "Costo fijo"), "0"),
      column(
        "distance_cost",
        unit ? t("Cost per km", "Costo por km") : t("Cost per distance", "Costo por distancia"),
        "1",
      ),
      column("stop_cost", t("Cost per stop", "Costo por parada"), "0"),
      column("max_distance", unit ? t("Most km", "Km máximos") : t("Most distance", "Distancia máxima")),
      {
        label: remove,
        cell: (_, index) => button(named(remove, index), () => change("remove_vehicle", { index }), removing),
      },
    ],
  });
  const upload = async () => {
    const file = await pickFile();
    if (file) await app.openFile(file, { kind: "fleet" });
  };
  const actions = h(
    "div.row",
    button(t("Add a type", "Agregar un tipo"), () => change("add_vehicle"), { icon: "plus", testid: "add-vehicle" }),
    button(t("From a sheet…", "Desde una hoja…"), () => app.attempt(upload), { icon: "upload", testid: "open-fleet" }),
    button(t("Template", "Plantilla"), () => app.attempt(() => downloadTemplate("fleet")), {
      icon: "download",
      kind: "quiet",
    }),
  );
  element.append(h("div.editor", actions, h("div.editor-table", fleet)));
}
