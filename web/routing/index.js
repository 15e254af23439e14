/** The views of a routing problem. */

import { t } from "../i18n.js";
import { hasPlan } from "../store.js";
import { familyVrpPanel } from "./family-vrp.js";
import { isTimed } from "./labels.js";
import { renderPareto } from "./pareto.js";
import { picture } from "./picture.js";
import { renderRules } from "./rules.js";
import { renderStage } from "./stage.js";
import { figures, summary } from "./summary.js";
import { renderRoutes, renderVisits } from "./tables.js";
import { renderTimeline } from "./timeline.js";

/** @param {import("../store.js").State} state */
const when = ({ view }) => view.kind === "routing";

/** @param {import("../app.js").App} app */
export function install(app) {
  const watch = ["view", "result", "selection", "theme"];
  app.addStage({ kind: "routing", when, render: renderStage, png: picture, figures, summary });
  app.addTab({
    id: "routes",
    order: 10,
    label: () => t("Routes", "Rutas"),
    when,
    watch,
    render: renderRoutes,
  });
  app.addTab({
    ...{ id: "pareto", place: "dock", order: 5, tall: true, label: () => "Pareto", render: renderPareto },
    when: (state) => when(state) && state.view.objective === "pareto",
    watch: ["view", "result", "theme", "axes"],
  });
  app.addTab({
    ...{ id: "timeline", place: "dock", order: 10, label: () => t("Timeline", "Cronograma"), render: renderTimeline },
    when: (state) => when(state) && isTimed(state.view),
    watch: ["expert", "open"],
  });
  app.addTab({
    id: "visits",
    place: "dock",
    order: 35,
    label: () => t("Visits", "Visitas"),
    when,
    watch: [...watch, "expert"],
    render: renderVisits,
  });
  app.addSolveOptions({ order: 10, when, watch: ["view", "rules", "expert"], render: renderRules });
  app.addSolveOptions(familyVrpPanel);
  app.addExport({
    ...{ id: "download-sol", order: 80, run: () => app.exportAs("sol") },
    label: () => t("CVRPLIB solution (.sol)", "Solución CVRPLIB (.sol)"),
    when: (state) => when(state) && hasPlan(state.result),
  });
}
