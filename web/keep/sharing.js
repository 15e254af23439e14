/** Making a link to the work on show, and opening one. */

import { app } from "../app.js";
import { h } from "../dom.js";
import { number, say, t } from "../i18n.js";
import { copyable } from "../shell/copyable.js";
import { showFirstExample } from "../shell/gallery.js";
import { leftOut } from "../shell/verdict.js";
import { isRefusal } from "../shell/work.js";
import { hasPlan } from "../store.js";
import { discardShown, restoreLatest } from "./autosave.js";
import { damaged, forgetLink, hasLink, MOST_CHARACTERS, pack, unpack } from "./link.js";
import { FORMAT, isObject, previewOf, projectOf, redescribe, saveProject, usableSettings, viewIn } from "./project.js";

const SAFE_IN_MAIL = 8_000;

export async function showSharing() {
  const { history, settings, ...project } = projectOf(app.state);
  const { filename } = app.state.source;
  const shared = { ...project, settings: { ...settings, workers: undefined }, filename, preview: previewOf(app.state) };
  const fragment = await pack(shared);
  const label = t("Save the project file", "Guardar el archivo del proyecto");
  app.dialog({
    title: t("Share", "Compartir"),
    body: fragment ? linkPanel(fragment) : tooLong(),
    actions: [{ label, primary: !fragment, testid: "share-file", run: saveProject }],
  });
}

function tooLong() {
  const most = number(MOST_CHARACTERS);
  const text = t(
    `This work does not fit in a link of ${most} characters. Send the project file: it holds the same instance, settings and plan.`,
    `Este trabajo no cabe en un enlace de ${most} caracteres. Envíe el archivo del proyecto: contiene la misma instancia, los ajustes y el plan.`,
  );
  return h("p", { testid: "share-too-long" }, text);
}

/** @param {string} fragment */
function linkPanel(fragment) {
  const page = location.origin + location.pathname;
  const frame = `<iframe src="${page}?embed${fragment}" title="Hormiga" width="100%" height="520"></iframe>`;
  const about = t(
    "The link itself holds the instance, with all its names and notes, the settings and the plan. No server sees them, but anyone who has the link does.",
    "El propio enlace contiene la instancia, con todos sus nombres y notas, los ajustes y el plan. Ningún servidor los ve, pero sí cualquiera que tenga el enlace.",
  );
  const long = t(
    "Some mail and chat programs cut a link this long. If it arrives damaged, send the file.",
    "Algunos programas de correo y chat cortan un enlace tan largo. Si llega dañado, envíe el archivo.",
  );
  const local = t(
    "This copy of Hormiga runs on your computer, so the link opens only there. To others, send the file.",
    "Esta copia de Hormiga corre en su equipo, así que el enlace solo se abre allí. A otros, envíeles el archivo.",
  );
  return h(
    "div.stack",
    h("p", about),
    copyable(t("Link", "Enlace"), page + fragment, "share-link", "primary"),
    fragment.length > SAFE_IN_MAIL && h("p.hint", long),
    ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname) && h("p.hint", local),
    h("details", h("summary", t("Embed in a page", "Insertar en una página")), copyable("HTML", frame, "share-embed")),
  );
}

/** Opens the link in the address, if there is one. Resolves, once it is drawn, to whether it was opened. */
export async function openLink() {
  if (!hasLink()) return false;
  try {
    const shared = await unpack(location.hash);
    if (shared?.format !== FORMAT || !isObject(shared.instance)) throw damaged();
    const { instance } = shared;
    // Whoever made the link may claim anything: proofs are dropped, and the figures stand only until they are checked.
    const status = shared.result?.cost == null ? "unknown" : "feasible";
    const result = hasPlan(shared.result) ? { ...shared.result, status, bound: null, messages: [] } : null;
    const source = { filename: typeof shared.filename === "string" ? shared.filename : "" };
    const settings = usableSettings(shared.settings);
    // With work to lose, a link is not drawn until Python has read it.
    if (app.state.instance && !app.state.source.unasked) await vet(instance, result);
    await app.load({ instance, view: viewIn(shared.preview, instance), result, settings, source });
    verify(instance, result);
    return true;
  } catch (error) {
    refuse(error);
    return false;
  }
}

/** Rejects a link whose instance or plan cannot be read. @param {any} instance @param {any} plan */
async function vet(instance, plan) {
  const notice = app.notify(t("Checking the link…", "Comprobando el enlace…"), { id: "link", sticky: true });
  await runtimeIsUp();
  await app.call(plan ? "plans.check" : "problems.describe", plan ? { instance, plan } : { instance });
  notice.close();
}

/** @param {any} error */
function refuse(error) {
  const lead = () => (isRefusal(error) ? t("This link cannot be used. ", "Este enlace no se puede usar. ") : "");
  app.notify(() => lead() + say(error.message), { kind: "error", id: "link" });
}

/** Says what the checker makes of a link that is already drawn. @param {any} instance @param {any} plan */
async function verify(instance, plan) {
  const waiting = t("This shared plan has not been checked yet.", "Este plan compartido aún no se ha comprobado.");
  const notice = plan && app.notify(waiting, { id: "link", sticky: true });
  await runtimeIsUp();
  try {
    await redescribe(instance);
  } catch (error) {
    if (isRefusal(error) && app.state.instance === instance) {
      await discardShown();
      forgetLink();
      await app.attempt(async () => (await restoreLatest({ replace: true })) || showFirstExample({ replace: true }));
    }
    return refuse(error);
  }
  // The shell reports a plan that cannot be read.
  const checked = plan && (await app.call("plans.check", { instance, plan }).catch(() => null));
  notice?.close();
  if (!checked || app.state.instance !== instance) return;
  if (app.state.result === plan) app.set({ result: checked });
  announce(plan.cost, checked);
}

/** Outlasts a failed download, which the user may retry. */
function runtimeIsUp() {
  return new Promise((resolve) => app.runtime.watch(({ state }) => state === "ready" && resolve(null)));
}

/** @param {any} claimed @param {any} checked */
function announce(claimed, checked) {
  const warning = /** @type {const} */ ({ kind: "warning", id: "link", sticky: true });
  if (!checked.valid) {
    app.notify(t("The shared plan breaks a rule.", "El plan compartido incumple una regla."), warning);
  } else if (leftOut(checked)) {
    app.notify(t("The shared plan leaves stops out.", "El plan compartido deja paradas sin atender."), warning);
  } else if (!(Math.abs(claimed - checked.cost) <= 1e-6 * Math.max(1, checked.cost))) {
    const [said, found] = [number(Number(claimed)), number(checked.cost)];
    const en = `The link gave a cost of ${said}, but its plan costs ${found}.`;
    app.notify(t(en, `El enlace indicaba un costo de ${said}, pero su plan cuesta ${found}.`), warning);
  } else if (!document.documentElement.classList.contains("embed")) {
    const text = t("Checked: the shared plan keeps every rule.", "Comprobado: el plan compartido cumple las reglas.");
    app.notify(text, { kind: "success", id: "link" });
  }
}
