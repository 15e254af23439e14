/** The list of work that this browser keeps. */

import { app } from "../app.js";
import { button, placeholder, section } from "../components.js";
import { fill, h, icon } from "../dom.js";
import { language, number, t } from "../i18n.js";
import { restore, shownWork } from "./autosave.js";
import { forgetUsuals, MOST_KEPT, remove, summaries, usuals } from "./storage.js";

/** @typedef {import("./storage.js").Summary} Summary */

const ON_THE_SHELF = 3;

const heading = () => t("Recent work", "Trabajos recientes");
const stored = () => summaries().catch(() => []);

/** The latest few, in the gallery. @param {HTMLElement} element @param {() => void} close */
export async function recentShelf(element, close) {
  const latest = (await stored()).slice(0, ON_THE_SHELF);
  const rows = latest.map((summary) => h("li", opener(summary, close)));
  element.hidden = !rows.length;
  if (rows.length) element.append(section(heading(), h("ul.recent.shelved", rows)));
}

export async function showRecent() {
  const body = h("div.stack");
  const { close } = app.dialog({ title: heading(), body });

  async function draw() {
    const all = await stored();
    const nothing = t("What you open, edit or solve is kept here.", "Aquí se guarda lo que abra, edite o resuelva.");
    const about = t(
      `The latest ${MOST_KEPT} are kept, in this browser only. For a lasting copy, export the project.`,
      `Se guardan los últimos ${MOST_KEPT}, solo en este navegador. Para una copia duradera, exporte el proyecto.`,
    );
    const remembered = await usuals().catch(() => []);
    if (!all.length && !remembered.length) return fill(body, placeholder("clock", nothing));
    const everything = eraser(all, t("Delete all", "Eliminar todo"), "recent-clear", false);
    const also = t(
      "Delete all also forgets your columns, fleet and usual drivers.",
      "Eliminar todo también olvida sus columnas, su flota y los conductores habituales.",
    );
    const lasting = await navigator.storage?.persisted?.().catch(() => true);
    const protect =
      lasting === false &&
      button(t("Ask the browser never to clear it", "Pedir al navegador que no lo borre"), persist);
    const hint = h("p.hint", about, remembered.length > 0 && ` ${also}`);
    fill(body, h("ul.recent", all.map(row)), hint, h("div.row", everything, protect));
  }

  /** @param {Summary} summary */
  function row(summary) {
    const label = `${t("Delete", "Eliminar")} ${titleOf(summary)}`;
    return h("li", opener(summary, close), eraser([summary], label, "recent-delete", true));
  }

  /**
   * A button that asks once more before it deletes.
   * @param {Summary[]} chosen @param {string} label @param {string} testid @param {boolean} compact
   */
  function eraser(chosen, label, testid, compact) {
    async function erase() {
      await remove(chosen.map(({ id }) => id));
      if (!compact) await forgetUsuals(await usuals());
      await draw();
      body.parentElement.focus();
    }
    const sure = t("Delete for good", "Eliminar definitivamente");
    const second = button(sure, () => app.attempt(erase), { kind: "danger", testid: "recent-confirm" });
    const swap = () => {
      [first.hidden, second.hidden] = [true, false];
      second.focus();
    };
    const first = button(label, swap, { icon: "trash", kind: "quiet", compact, testid });
    second.hidden = true;
    return [first, second];
  }

  await draw();
}

async function persist() {
  const agreed = t("The browser has agreed to keep your work.", "El navegador aceptó conservar su trabajo.");
  const declined = t(
    "The browser has declined. Installing or bookmarking this site may change its mind.",
    "El navegador se negó. Instalar este sitio o guardarlo en marcadores puede hacer que acepte.",
  );
  const granted = await navigator.storage.persist();
  app.notify(granted ? agreed : declined, { kind: granted ? "success" : "warning", id: "persist" });
}

/** @param {Summary} summary */
const titleOf = ({ title }) => title || t("Untitled", "Sin título");

/** @param {Summary} summary @param {() => void} close */
function opener(summary, close) {
  const { id, kind, savedAt, cost } = summary;
  const isShown = id === shownWork();
  const when = new Date(savedAt).toLocaleString(language(), { dateStyle: "medium", timeStyle: "short" });
  const plan = cost === null ? t("no plan", "sin plan") : `${t("cost", "costo")} ${number(cost)}`;
  const onclick = () => {
    close();
    app.attempt(() => restore(id));
  };
  return h(
    "button.recent-work",
    { type: "button", onclick, testid: "recent-work" },
    icon(kind === "routing" ? "route" : "courses"),
    h("span.recent-text", h("strong", titleOf(summary)), h("span.muted", `${when} · ${plan}`)),
    isShown && h("span.badge", t("On show", "En pantalla")),
  );
}
