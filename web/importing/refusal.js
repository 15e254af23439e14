/** A file that is no problem: an addition to the open one, or one that must not be mistaken for the example behind it. */

import { app } from "../app.js";
import { button } from "../components.js";
import { attach } from "../dispatch/edits.js";
import { checkOwnPlan } from "../dispatch/own-plan.js";
import { h } from "../dom.js";
import { toBase64 } from "../files.js";
import { say, t } from "../i18n.js";
import { showGallery } from "../shell/gallery.js";
import { chooseFile } from "../shell/opening.js";
import { frame, wayBack } from "./screen.js";

/** @param {import("../shell/opening.js").OpenedFile} file @param {any} error */
export async function showRefusal(file, error) {
  const { screen, source, instance } = app.state;
  if (screen?.instead === file.name && screen.file?.data === file.data) return true;
  if (error?.kind === "input" && (await offerToAdd(file))) return true;
  if (instance && !source.example && !screen?.instead) return false;
  /** @param {HTMLElement} element */
  function render(element) {
    const actions = [
      wayBack(),
      button(t("Templates and examples", "Plantillas y ejemplos"), () => showGallery(), { icon: "gallery" }),
      button(t("Choose another file", "Elegir otro archivo"), chooseFile, { icon: "open", kind: "primary" }),
    ];
    const why = h("p.callout.bad", { testid: "sheet-failure" }, say(error.message));
    frame(element, t("This file could not be opened", "No se pudo abrir este archivo"), actions, why);
  }
  app.set({ screen: { render, instead: file.name } });
  return true;
}

/**
 * Offers a plan or a matrix that was opened as if it were a problem to the stops that it fits, if they are open.
 * @param {import("../shell/opening.js").OpenedFile} file @param {import("./sheet.js").Sheet} [sheet]
 */
export async function offerToAdd({ name, data }, sheet) {
  const { instance, view, screen } = app.state;
  if (view?.kind !== "routing" || screen?.instead) return false;
  const file = toBase64(data);
  /** @type {Record<string, () => string>} */
  const labels = {
    plan: () => t("Check it as my plan", "Revisarlo como mi plan"),
    distances: () => t("Use as distances", "Usar como distancias"),
    durations: () => t("Use as travel times", "Usar como tiempos"),
  };
  /** @type {string[]} */
  const kinds = await app.call("dispatch.identify", { instance, data: file }).catch(() => []);
  const actions = kinds
    .filter((kind) => kind in labels)
    .map((kind) => ({ label: labels[kind], run: () => (kind === "plan" ? checkOwnPlan(file) : attach(kind, file)) }));
  if (!actions.length || sheet?.found.located) return false;
  const alone = sheet ? [{ label: () => t("Open it by itself", "Abrirlo solo"), run: () => sheet.reread({}) }] : [];
  const text = () => t(`"${name}" fits the stops that are open.`, `"${name}" corresponde a las paradas abiertas.`);
  app.notify(text, { id: "addition", actions: [...actions, ...alone] });
  return true;
}
