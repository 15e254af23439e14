/** The command line's routing options, as a form. Python applies them, and checks the plan again. */

import { field, numberInput, section, select, toggle } from "../components.js";
import { h } from "../dom.js";
import { moment, t } from "../i18n.js";
import { attempt } from "../shell/notices.js";
import { applyOptions } from "../shell/work.js";
import { emit, state } from "../store.js";
import { inMinutes } from "./labels.js";
import { roundings } from "./summary.js";

/** Applies one option; a blank lifts a limit. A refused value gives way to the one in force. @param {string} option */
function applies(option) {
  return async (/** @type {unknown} */ value) => {
    await attempt(() => applyOptions({ [option]: value ?? "unlimited" }));
    emit("rules");
  };
}

/** @param {HTMLElement} element */
export function renderRules(element) {
  const { view } = state;
  const objectives = Object.entries({
    distance: t("Least distance or cost", "Menor distancia o costo"),
    fleet: t("Fewest vehicles, then distance", "Menos vehículos, luego distancia"),
    longest: t("Fair hours: shorten the longest route", "Horas parejas: acortar la ruta más larga"),
    even: t("Fair shares of stops", "Paradas parejas"),
    pareto: t("Every trade-off (Pareto front)", "Todos los compromisos (frente de Pareto)"),
  });
  const rules = Object.entries(roundings()).map(([rule, name]) => [rule, `${name} (${rule})`]);
  const optional = view.optional.filter(Boolean).length;
  /** @param {string} option @param {string} label @param {boolean} checked */
  const rule = (option, label, checked, attributes = {}) =>
    toggle(label, checked, applies(option), { testid: `option-${option}`, ...attributes });
  element.append(
    section(
      t("Rules", "Reglas"),
      field(
        t("Objective", "Objetivo"),
        select(objectives, view.objective, applies("objective"), { testid: "option-objective" }),
      ),
      h("div.fields", limits(view)),
      h(
        "div",
        toggle(
          t("If not all fit, plan the most that do", "Si no caben todas, planificar las que quepan"),
          view.serve === "most",
          (most) => applies("serve")(most ? "most" : "all"),
          { testid: "option-serve" },
        ),
        view.features.includes("collections") &&
          toggle(
            t("Collect only after the last delivery", "Retirar solo tras la última entrega"),
            view.collections !== "mixed",
            (last) => applies("collections")(last ? "after" : "mixed"),
            { testid: "option-collections" },
          ),
        rule("split", t("Split a delivery between routes", "Dividir una entrega entre rutas"), view.split),
        rule(
          "open_routes",
          t("End at the last stop (open routes)", "Terminar en la última parada (rutas abiertas)"),
          view.open_routes,
        ),
        (state.expert || optional > 0 || view.prize.some(Boolean)) &&
          rule(
            "optional",
            t("Skip stops whose prize does not pay", "Omitir paradas cuyo premio no compense"),
            optional > 0,
            {
              indeterminate: optional > 0 && optional < view.size - view.depots.length,
            },
          ),
      ),
      state.expert &&
        field(
          t("Rounding of each leg", "Redondeo de cada tramo"),
          select(rules, view.rounding, applies("rounding"), { testid: "option-rounding" }),
        ),
    ),
  );
}

/** @param {any} view */
function limits(view) {
  /** A field that all vehicle types share; blank where they differ. @param {string} option @param {string} key */
  const shared = (option, key) => {
    const values = new Set(view.fleet.map((/** @type {any} */ vehicle) => vehicle[key]));
    const varies = values.size > 1 || (option === "vehicles" && view.fleet.length > 1);
    const placeholder = varies ? t("By type", "Según el tipo") : t("No limit", "Sin límite");
    return { value: varies ? null : view.fleet[0][key], placeholder, testid: `option-${option}` };
  };
  const { value: shift, ...shiftLook } = shared("shift", "shift");
  const day = h("input", {
    type: "text",
    ...shiftLook,
    value: inMinutes(view) && Number.isInteger(shift) ? moment(shift, true) : shift,
  });
  day.addEventListener("change", () => applies("shift")(day.value.trim() || null));
  const vehicles = { ...shared("vehicles", "count"), min: 1, step: 1, disabled: view.fleet.length > 1 };
  const speed = {
    ...{
      value: view.speed,
      min: 0,
      required: Boolean(view.speed),
      disabled: view.own_durations,
      testid: "option-speed",
    },
    placeholder: view.own_durations
      ? t("From the matrix", "Según la matriz")
      : t("Time = distance", "Tiempo = distancia"),
  };
  return [
    field(t("Vehicles", "Vehículos"), numberInput({ ...vehicles, onchange: applies("vehicles") })),
    field(
      t("Capacity", "Capacidad"),
      numberInput({ ...shared("capacity", "capacity"), min: 0, onchange: applies("capacity") }),
    ),
    field(t("Working day", "Jornada") + (inMinutes(view) ? " (h:mm)" : ""), day),
    field(
      `${t("Speed", "Velocidad")} (km/h)`,
      numberInput({ ...speed, onchange: (value) => value === null || applies("speed")(value) }),
    ),
  ];
}
