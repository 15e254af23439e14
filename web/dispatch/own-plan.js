/** The plan that a dispatcher already has: checked, and kept as the measure of what solving saves. */

import { app } from "../app.js";
import { button } from "../components.js";
import { pickFile } from "../files.js";
import { count, number, t } from "../i18n.js";
import { currentPlan, encoded, isRouting } from "./edits.js";

/** Its checked result, and the view that it was checked under. @type {{view: any, result: any} | null} */
let own = null;

export function installOwnPlan() {
  app.addRunControl({
    order: 40,
    when: (state) => isRouting(state) && state.status !== "solving",
    render(element) {
      const title = t(
        "Check a plan that you already have: a sheet with the columns route and name, a result or a .sol file",
        "Revise un plan que ya tenga: una hoja con las columnas ruta y nombre, un resultado o un archivo .sol",
      );
      const options = { icon: "upload", kind: "quiet", testid: "open-plan", title };
      element.append(button(t("Compare my plan", "Comparar mi plan"), () => app.attempt(upload), options));
    },
  });
  app.addFigure(saving);
  app.on("open", () => {
    own = null;
    app.refresh();
  });
  app.on("view", () => recheck().catch(() => {})); // a plan that no longer fits has no saving to show
}

async function upload() {
  const file = await pickFile();
  if (file) await checkOwnPlan(await encoded(file));
}

/** Shows the plan in a file. @param {string} data as base64 */
export async function checkOwnPlan(data) {
  const { instance, view } = app.state;
  const result = await app.call("plans.open", { instance, data });
  if (app.state.view !== view) return;
  const before = currentPlan() && app.state.result;
  own = { view, result };
  await app.setPlan({ routes: result.routes });
  const better = before?.cost != null && (!result.valid || before.cost < result.cost);
  function verdict() {
    const rules = result.valid
      ? t("Your plan keeps every rule.", "Su plan cumple todas las reglas.")
      : `${t("Your plan", "Su plan")}: ${brokenRules(result)}.`;
    const saved = better && saving({ view, result: before });
    return saved
      ? `${rules} ${t("With the plan from before", "Con el plan anterior")}: ${saved.label.toLowerCase()} ${saved.value} ${saved.unit}.`
      : rules;
  }
  const actions = [
    ...(better ? [{ label: () => t("Back to the better plan", "Volver al plan mejor"), run: app.undo }] : []),
    { label: () => t("Improve it", "Mejorarlo"), run: () => app.solve({ start: true }) },
  ];
  const notice = app.notify(verdict, { id: "own-plan", kind: result.valid ? "success" : "warning", actions });
  const stopListening = app.on("result", () => {
    notice.close();
    stopListening();
  });
}

/** A change of rules or distances changes what the user's plan costs too. */
async function recheck() {
  const { instance, view } = app.state;
  if (!own || own.view === view || String(own.view.ids) !== String(view.ids)) return;
  const result = await app.call("plans.check", { instance, plan: { routes: own.result.routes } });
  if (!own || app.state.view !== view) return;
  own = { view, result };
  app.refresh();
}

/** @param {any} result */
function brokenRules({ violations }) {
  return count(violations.length, t("broken rule", "regla incumplida"), t("broken rules", "reglas incumplidas"));
}

/** What the routes cost, whether or not they keep the rules. @param {any} result */
function spent({ cost, routes }) {
  return cost ?? routes.reduce((/** @type {number} */ sum, /** @type {any} */ route) => sum + route.cost, 0);
}

/** @param {{view: any, result: any}} shown */
function saving({ view, result }) {
  if (!own || own.view !== view || result?.cost == null) return null;
  const [theirs, ours] = [spent(own.result), result.cost];
  if (theirs === ours) return null;
  const faults = own.result.valid ? "" : ` (${t("yours", "el suyo")}: ${brokenRules(own.result)})`;
  return {
    label: ours < theirs ? t("Saving", "Ahorro") : t("Extra cost", "Costo extra"),
    value: theirs ? number((100 * Math.abs(theirs - ours)) / theirs, 1) : number(ours, 1),
    unit: theirs ? "%" : "",
    hint: `${number(theirs, 1)} → ${number(ours, 1)}${faults}`,
  };
}
