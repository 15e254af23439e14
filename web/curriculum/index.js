/** Curricula on the page: the board, its tables, and its exports. */

import { addStyles } from "../dom.js";
import { t } from "../i18n.js";
import { hasPlan, state } from "../store.js";
import { look, save } from "./actions.js";
import { renderAim, renderCalendar, renderSummers } from "./aim.js";
import { renderBoard } from "./board.js";
import { renderBounds, renderCourses, renderMetrics } from "./editors.js";
import { renderLadder, rungs } from "./ladder.js";
import { picture } from "./paint.js";
import { looking, isCurriculum as when } from "./scene.js";
import { renderStudent } from "./student.js";
import { figures, headline, preparePrint, renderTerms, reportLabel, saveReport } from "./summary.js";

/** @param {import("../app.js").App} app */
export function install(app) {
  addStyles(new URL("./curriculum.css", import.meta.url));
  app.addStage({ kind: "curriculum", render: renderBoard, png: picture, figures, summary: headline });
  app.on("open", () => when() && look({ before: false, degree: state.view.degrees.length ? 0 : null }));
  app.on("result", () => looking.before && look({ before: false }));
  addEventListener("beforeprint", () => when() && preparePrint());

  const watch = ["view", "slots", "selection"];
  const dock = { place: /** @type {const} */ ("dock"), when, watch };
  const terms = { when, watch: [...watch, "result"], render: renderTerms };
  app.addTab({ ...terms, id: "terms", order: 10, label: () => t("Terms", "Períodos") });
  app.addTab({ ...dock, id: "courses", order: 2, label: () => t("Courses", "Asignaturas"), render: renderCourses });
  app.addTab({ ...dock, id: "bounds", order: 3, label: () => t("Bounds", "Límites"), render: renderBounds });
  app.addTab({ ...dock, id: "metrics", order: 4, label: () => t("Metrics", "Métricas"), render: renderMetrics });
  app.addTab({
    ...{ id: "student", order: 11, label: () => t("Student", "Estudiante"), render: renderStudent },
    ...{ when: ({ view }) => when() && !view.degrees.length, watch: ["view", "slots"] },
  });
  app.addQuestion({
    when: ({ view }) => when() && view.seeming_summers.length,
    watch: ["view"],
    render: renderSummers,
  });
  app.addOutcome({
    when: ({ status }) => when() && status !== "solving" && rungs().length > 1,
    watch: ["result"],
    render: renderLadder,
  });
  app.addRunControl({ order: 10, when, watch: ["view"], render: renderAim });
  app.addSolveOptions({ order: 10, when, watch: ["view"], render: renderCalendar });

  for (const before of [true, false]) {
    app.addTool({
      id: before ? "before" : "after",
      label: () => (before ? t("Before", "Antes") : t("After", "Después")),
      when: ({ view, result }) => when() && view.planned && hasPlan(result),
      pressed: () => looking.before === before,
      run: () => look({ before }),
    });
  }

  /** @type {Array<[string, string, () => string]>} */
  const sheets = [
    ["csv", "-plan.csv", () => t("Courses and terms (CSV)", "Asignaturas y períodos (CSV)")],
    ["xlsx", "-plan.xlsx", () => t("Courses and terms (Excel)", "Asignaturas y períodos (Excel)")],
    ["curricular-analytics", "-analytics.csv", () => "Curricular Analytics (CSV)"],
  ];
  for (const [format, ending, label] of sheets) {
    const run = () => save(format, ending);
    app.addExport({ id: `download-courses-${format}`, order: 10, label, when, run });
  }
  const solved = () => when() && hasPlan(state.result);
  app.addExport({ id: "download-report", order: 5, label: reportLabel, when: solved, run: saveReport });
  app.addExport({ id: "print-curriculum", order: 75, label: () => t("Print", "Imprimir"), when, run: () => print() });
}
