/** The settings section that makes a family VRP of a family TSP. */

import { app } from "../app.js";
import { button, field, numberInput, section } from "../components.js";
import { h } from "../dom.js";
import { t } from "../i18n.js";

let seed = 1;

/** @type {import("../shell/slots.js").Panel} */
export const familyVrpPanel = {
  order: 80,
  when: ({ view }) => view.features.includes("families") && !view.features.includes("no-depot"),
  render(element) {
    const onchange = (/** @type {number | null} */ value) => (seed = value ?? 0);
    const draw = () => app.attempt(() => app.applyOptions({ family_vrp: seed }));
    const about = t(
      "Soifer's generator: a random demand for each stop, and any number of vehicles of capacity 1000.",
      "El generador de Soifer: una demanda al azar por parada y cualquier número de vehículos de capacidad 1000.",
    );
    element.append(
      section(
        t("Make a family VRP", "Crear un VRP por familias"),
        h("p.hint", about),
        field(
          t("Seed of the demands", "Semilla de las demandas"),
          numberInput({ value: seed, min: 0, step: 1, onchange }),
        ),
        h("div.row", button(t("Draw demands", "Sortear demandas"), draw, { testid: "family-vrp" })),
      ),
    );
  },
};
