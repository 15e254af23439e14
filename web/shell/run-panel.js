/** Solve and Stop, their limits, and the status line with its progress bar. */

import { button, field, numberInput } from "../components.js";
import { fill, h, region } from "../dom.js";
import { count, number, say, t } from "../i18n.js";
import { runtime } from "../runtime/index.js";
import { configure, hasPlan, on, set, state } from "../store.js";
import { stopReading } from "./opening.js";
import { mount, mountAll, slots } from "./slots.js";
import { solve, stop } from "./solving.js";
import { verdict } from "./verdict.js";
import { idle } from "./work.js";

/** @type {{state: string, fraction: number, stage?: string, message?: string | null}} */
let engine = { state: "loading", fraction: 0 };

export function installRunPanel() {
  const [questions, controls, extras] = [h("div.questions"), h("div.run-controls"), h("div.row.run-extras")];
  region("run").append(questions, controls, statusLine(), extras);
  configure({ workers: runtime.suggestedWorkers });
  mount(controls, { render: drawControls });
  mount(region("foot").appendChild(h("div")), { render: drawWorkers });
  mountAll(questions, slots.questions);
  mountAll(extras, slots.runControls);
  addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    controls.querySelector(state.status === "solving" ? "[data-testid=stop]" : "[data-testid=solve]").click();
  });
}

/** @param {HTMLElement} element */
function drawControls(element) {
  region("run").setAttribute("aria-label", t("Solver", "Resolución"));
  const time = numberInput({ min: 0.01, max: 86_400, placeholder: "auto", testid: "time-limit" });
  time.addEventListener(
    "input",
    () => time.validity.valid && configure({ time: time.value ? time.valueAsNumber : null, iterations: null }),
  );
  const begin = () => time.reportValidity() && solve();
  const go = button(t("Solve", "Resolver"), begin, { icon: "play", kind: "primary", testid: "solve" });
  const end = () => {
    stop();
    stopReading();
  };
  const halt = button(t("Stop", "Detener"), end, { icon: "stop", compact: true, testid: "stop" });

  function showSettings() {
    if (document.activeElement !== time) time.value = String(state.settings.time ?? "");
  }

  function showStatus() {
    const solving = state.status === "solving";
    const [leaving, coming] = solving ? [go, halt] : [halt, go];
    const hadFocus = document.activeElement === leaving;
    halt.disabled = !solving && state.reading === null;
    go.disabled = solving || !state.instance || Boolean(state.screen?.instead);
    if (hadFocus) coming.focus();
  }

  time.title = t(
    "How long to search. Leave it empty to search until the plan stops getting better.",
    "Cuánto tiempo buscar. Déjelo vacío para buscar hasta que el plan deje de mejorar.",
  );
  element.append(go, halt, field(t("Seconds", "Segundos"), time));
  showSettings();
  showStatus();
  const subscriptions = [on("settings", showSettings), on("status instance screen reading", showStatus)];
  return () => subscriptions.map((unsubscribe) => unsubscribe());
}

/** @param {HTMLElement} element */
function drawWorkers(element) {
  const workers = numberInput({ min: 1, max: 64, step: 1, required: true, testid: "workers" });
  workers.addEventListener("input", () => workers.validity.valid && configure({ workers: workers.valueAsNumber }));
  workers.title = t("Processor cores that search together", "Núcleos del procesador que buscan a la vez");
  const show = () => {
    if (document.activeElement !== workers) workers.value = String(state.settings.workers);
  };
  element.append(h("label.row", t("Workers", "Procesos"), workers));
  show();
  return on("settings", show);
}

function statusLine() {
  // Only the words are a live region: the counters change ten times a second.
  const [words, counters, fraction] = [h("span", { role: "status" }), h("span.counters"), h("div")];
  const retry = h("span");
  const bar = h("div.progress", { role: "progressbar" }, fraction);
  const line = h("div.status", { testid: "status" }, bar, h("p", words, counters), retry);

  function update() {
    const { name, text, detail = "", done, tone = "" } = describeStatus();
    words.dataset.tone = tone;
    line.dataset.state = name;
    if (words.textContent !== text) words.textContent = text;
    counters.textContent = detail;
    bar.hidden = done === undefined;
    bar.setAttribute("aria-label", t("Progress", "Progreso"));
    if (done === null) bar.removeAttribute("aria-valuenow");
    else bar.setAttribute("aria-valuenow", Math.round(100 * (done ?? 0)));
    fraction.style.width = done === null ? "" : `${100 * (done ?? 0)}%`;
    const again = () => runtime.start().catch(() => {});
    const dismiss =
      name === "error" && !state.screen && button(t("Dismiss", "Descartar"), () => set(idle()), { kind: "link" });
    fill(retry, engine.state === "failed" ? button(t("Try again", "Reintentar"), again, { testid: "retry" }) : dismiss);
  }

  on("status failure progress result instance language source expert screen reading", update);
  runtime.watch((news) => {
    engine = news;
    update();
  });
  return line;
}

/**
 * `done` is the share of the bar to fill, or null for work with no known end.
 * @returns {{name: string, text: string, detail?: string, done?: number | null, tone?: string}}
 */
function describeStatus() {
  const { status, failure, progress, result } = state;
  if (engine.state === "failed") return { name: "error", text: say(engine.message ?? "") };
  if (status === "error") return { name: status, text: say(failure ?? "") };
  if (engine.state === "loading") {
    const starting = t("Starting the solver…", "Iniciando el motor…");
    const text = engine.stage === "start" ? starting : t("Downloading the solver…", "Descargando el motor…");
    const name = status === "solving" ? status : "loading";
    const waiting = state.reading ? `${state.reading} · ` : "";
    return { name, text, detail: `${waiting}${Math.round(100 * engine.fraction)} %`, done: engine.fraction };
  }
  if (status === "loading") {
    return { name: status, text: t("Reading…", "Leyendo…"), detail: state.reading ?? "", done: 0 };
  }
  if (status === "solving") {
    const text = progress?.paused ? t("Paused", "En pausa") : t("Searching…", "Buscando…");
    if (!progress) return { name: status, text, done: 0 };
    return { name: status, text, detail: effort(progress), done: progress.used ?? (progress.paused ? 0 : null) };
  }
  if (status === "done" && result) return { name: status, ...verdict(state), detail: effort(result) };
  if (state.screen?.instead) return { name: status, text: t("Not ready to solve yet.", "Aún no se puede resolver.") };
  if (state.source.example && hasPlan(result) && !result.seconds && result.method !== "manual") {
    return {
      name: status,
      text: t("A first draft. Solve to improve it.", "Un primer borrador. Resuelva para mejorarlo."),
    };
  }
  return { name: status, text: t("Ready to solve, on this device.", "Listo para resolver, en este dispositivo.") };
}

/** @param {{seconds: number, iterations: number, workers?: number}} spent */
function effort({ seconds, iterations, workers = 1 }) {
  if (!state.expert) return `${number(seconds, 1)} s`;
  const team = workers > 1 ? ` · ${workers} ${t("workers", "procesos")}` : "";
  return `${number(seconds, 1)} s · ${count(iterations, t("step", "paso"), t("steps", "pasos"))}${team}`;
}
