/** The Lab tab: the method, its limits and parameters, and the line-up of a race. */

import { app } from "../app.js";
import { button, field, numberInput, select, toggle } from "../components.js";
import { h } from "../dom.js";
import { count, say, t } from "../i18n.js";
import { configure, emit, state } from "../store.js";
import { benchmarkSection } from "./benchmark.js";
import { parameterForm } from "./form.js";
import { lineUpSection, mechanismsButton, readyMadeRaces } from "./line-up.js";
import { methods } from "./methods.js";

/** @typedef {import("./methods.js").Method} Method */

/** Each method's parameters, kept while another is chosen. @type {Map<string, Record<string, any>>} */
const remembered = new Map();
/** Parameters that Python refused, and why. @type {{parameters: object, message: string} | null} */
let refusal = null;
let unfolded = false;

/** @type {import("../shell/slots.js").Tab} */
export const labTab = {
  id: "lab",
  order: 40,
  label: () => t("Lab", "Laboratorio"),
  when: (/** @type {{expert: boolean}} */ { expert }) => expert,
  watch: ["view", "settings", "methods", "benchmark", "line-up"],
  render(element) {
    const all = methods();
    if (!all) return void element.append(h("p.muted", t("Loading the methods…", "Cargando los métodos…")));
    const method = all.find(({ name }) => name === state.settings.method) ?? all[0];
    element.append(h("div.lab", readyMadeRaces(), methodSection(all, method), lineUpSection(all), benchmarkSection()));
  },
};

/** @param {Method[]} all @param {Method} method */
function methodSection(all, method) {
  const unfit = t("not for this problem", "no admite este problema");
  const choices = all.map(({ name, title, races }) => [name, `${name}: ${races ? say(title) : unfit}`]);
  return h(
    "div.stack",
    field(t("Method", "Método"), select(choices, method.name, choose, { testid: "method" }), say(method.summary)),
    method.refuses && objection(method, say(method.refuses)),
    method.presets.length > 1 && presets(method),
    method.races && method.mechanisms.length > 0 && mechanismsButton(),
    limits(),
    toggle(t("Watch it think, pause and step", "Ver cómo piensa, pausar y avanzar"), state.settings.trace, watch, {
      testid: "trace",
    }),
    method.parameters.length > 0 && parameters(method),
  );
}

/** @param {Method} method @param {string} refuses */
function objection({ races }, refuses) {
  const serveAll = () => app.attempt(() => app.applyOptions({ serve: "all" }));
  return [
    h("p.callout.warn", { testid: "refuses" }, t(`It cannot handle ${refuses}.`, `No admite ${refuses}.`)),
    races && button(t("Serve every stop", "Atender todas las paradas"), serveAll, { testid: "serve-all" }),
  ];
}

/** @param {Method} method */
function presets({ parameters }) {
  const differences = parameters.filter((one) => one.default !== one.published).length;
  const choices = [
    ["tuned", t("tuned: our values", "tuned: nuestros valores")],
    ["published", t("published: as in the paper", "published: como en el artículo")],
  ];
  /** @param {string} preset */
  const change = (preset) => setParameter("preset", preset === "tuned" ? undefined : preset);
  const menu = select(choices, state.settings.parameters.preset ?? "tuned", change, { testid: "preset" });
  const many = count(differences, t("parameter", "parámetro"), t("parameters", "parámetros"));
  return field(
    t("Preset", "Ajuste"),
    menu,
    t(`The two presets differ in ${many}.`, `Los dos ajustes difieren en ${many}.`),
  );
}

/** @param {string} method */
function choose(method) {
  const { view, settings } = state;
  remembered.set(`${view.kind} ${settings.method}`, settings.parameters);
  configure({ method, parameters: remembered.get(`${view.kind} ${method}`) ?? {} });
  watch(method !== "auto");
}

/** @param {boolean} trace */
function watch(trace) {
  configure({ trace });
  if (trace) app.showTab("thinking");
}

function limits() {
  const { seed, iterations } = state.settings;
  const whole = { step: 1, max: 2 ** 31 - 1 };
  const seedInput = numberInput({
    ...whole,
    value: seed,
    min: 0,
    testid: "seed",
    onchange: (value) => configure({ seed: value ?? 0 }),
  });
  const iterationsInput = numberInput({
    ...whole,
    value: iterations,
    min: 1,
    placeholder: t("by time", "por tiempo"),
    testid: "iterations",
    onchange: (value) => configure({ iterations: value }),
  });
  iterationsInput.title = t(
    "In place of the seconds. With iterations, one seed always gives one result.",
    "En lugar de los segundos. Con iteraciones, una semilla da siempre el mismo resultado.",
  );
  return h(
    "div.fields",
    field(t("Seed", "Semilla"), seedInput),
    field(t("Iterations", "Iteraciones"), iterationsInput),
  );
}

/** @param {Method} method */
function parameters(method) {
  const values = state.settings.parameters;
  const { preset, ...changes } = values;
  const changed = Object.keys(changes).length;
  const reset = () => configure({ parameters: preset ? { preset } : {} });
  const details = h(
    "details",
    { open: unfolded, testid: "parameters", ontoggle: () => (unfolded = details.open) },
    h(
      "summary",
      `${t("Parameters", "Parámetros")} (${method.parameters.length}) `,
      changed > 0 && h("span.badge", t(`${changed} changed`, `${changed} con cambios`)),
    ),
    parameterForm(method, values, setParameter),
    button(t("Restore the preset", "Restaurar el ajuste"), reset, { disabled: !changed, testid: "defaults" }),
  );
  const refused = refusal?.parameters === values && say(refusal.message);
  return [h("div.refusal", { role: "alert", testid: "refusal" }, refused && h("p.callout.bad", refused)), details];
}

/** The value is set at once, since Solve may be the next click; Python's objection follows. @param {string} name @param {unknown} value */
async function setParameter(name, value) {
  const { [name]: _, ...others } = state.settings.parameters;
  const parameters = value === undefined ? others : { ...others, [name]: value };
  configure({ parameters });
  try {
    await app.call("lab.validate", { kind: state.view.kind, method: state.settings.method, parameters });
  } catch (error) {
    refusal = { parameters, message: /** @type {Error} */ (error).message };
    emit("methods");
  }
}
