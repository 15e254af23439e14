/** The table of vehicles. */

import { app } from "../app.js";
import { button, table } from "../components.js";
import { h } from "../dom.js";
import { pickFile } from "../files.js";
import { t } from "../i18n.js";
import { change, isRouting } from "./edits.js";
import { addRuleButton, cellOf, fieldsOf, titleOf } from "./fields.js";
import { downloadTemplate } from "./paperwork.js";

export function installFleet() {
  app.addTab({
    id: "fleet",
    place: "dock",
    order: 24,
    label: () => t("Fleet", "Flota"),
    when: isRouting,
    watch: ["view", "slots"],
    render: renderTable,
  });
}

/** @param {HTMLElement} element */
function renderTable(element) {
  const { fleet } = app.state.view;
  const nameOf = (/** @type {number} */ index) => fleet[index].name || `${t("type", "tipo")} ${index + 1}`;
  /** @param {import("./fields.js").Field} field @returns {import("../table.js").Column<any>} */
  const column = (field) => ({
    label: titleOf(field),
    cell: (_, index) =>
      cellOf("vehicle_fields", field, index, nameOf(index), (value) =>
        change("set_vehicle", { index, field: field.key, value }),
      ),
  });
  const remove = t("Remove", "Quitar");
  const removing = { icon: "trash", kind: "quiet", compact: true, disabled: fleet.length === 1 };
  const vehicles = table({
    caption: t("Vehicles", "Vehículos"),
    rows: fleet,
    testid: "fleet-table",
    columns: [
      ...fieldsOf("vehicle_fields").map(column),
      {
        label: remove,
        cell: (_, index) => button(`${remove}: ${nameOf(index)}`, () => change("remove_vehicle", { index }), removing),
      },
    ],
  });
  const upload = async () => {
    const file = await pickFile();
    if (file) await app.openFile(file, { kind: "fleet" });
  };
  const actions = h(
    "div.row",
    button(t("Add a vehicle", "Agregar un vehículo"), () => change("add_vehicle"), {
      icon: "plus",
      testid: "add-vehicle",
    }),
    addRuleButton("vehicle_fields"),
    button(t("From a sheet…", "Desde una hoja…"), () => app.attempt(upload), {
      icon: "upload",
      kind: "quiet",
      testid: "open-fleet",
    }),
    button(t("Template", "Plantilla"), () => app.attempt(() => downloadTemplate("fleet")), {
      icon: "download",
      kind: "quiet",
    }),
  );
  element.append(h("div.editor", actions, h("div.editor-table", vehicles)));
}
