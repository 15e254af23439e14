/** The dialog of examples, templates and whatever else the areas offer to open. */

import { button, section } from "../components.js";
import { fill, h, icon } from "../dom.js";
import { learn, say, t } from "../i18n.js";
import { set, state } from "../store.js";
import { dialog } from "./dialog.js";
import { attempt } from "./notices.js";
import { chooseFile, openFile } from "./opening.js";
import { active, slots } from "./slots.js";
import { load } from "./work.js";

/** @typedef {{file: string, kind: string, title: any, summary?: any, options?: Record<string, any>,
 *   races?: Array<{title: any, iterations?: number} & import("../store.js").LineUp>}} Example */

/** @param {string} file in instances/ */
async function fetchExample(file) {
  const response = await fetch(`instances/${file.split("/").map(encodeURIComponent).join("/")}`).catch(() => null);
  if (response?.ok) return response;
  const en = `"${file}" could not be downloaded. Check the connection and try again.`;
  throw new Error(t(en, `No se pudo descargar "${file}". Compruebe la conexión e inténtelo de nuevo.`));
}

/** Draws the example that the build has prepared, which needs no Python, unless something else was opened first. */
export async function showFirstExample({ replace = false } = {}) {
  const { file, texts, ...work } = await (await fetchExample("first.json")).json();
  learn(texts);
  if (replace || !state.instance)
    await load({ ...work, source: { filename: file, example: true, unasked: true }, trusted: true });
}

/** @param {Example} example */
export async function openExample({ file, options, title }) {
  const data = new Uint8Array(await (await fetchExample(file)).arrayBuffer());
  const opened = await openFile({ name: file, data, example: true }, options);
  // A sheet has no name of its own, and the gallery's is better than its file's.
  if (opened && file.includes(`${state.view?.name}.`)) set({ source: { ...state.source, title } });
  return opened;
}

/** @returns {Promise<Example[]>} */
export const listExamples = async () => (await fetchExample("gallery.json")).json();

/** @param {string} [kind] shows only what concerns routing, or only curricula */
export function showGallery(kind) {
  const body = h("div.stack");
  /** @type {unknown[]} */
  const cleanUps = [];
  const onClose = () => {
    for (const cleanUp of cleanUps) if (typeof cleanUp === "function") cleanUp();
  };
  const titles = {
    routing: t("Plan deliveries", "Planificar repartos"),
    curriculum: t("Balance a degree", "Equilibrar una carrera"),
  };
  const title = Reflect.get(titles, kind ?? "") ?? t("Start from…", "Empezar con…");
  const { close, element } = dialog({ title, body, wide: true, onClose });
  element.classList.add("gallery");
  const jumps = h("div.row.jumps");
  /** The list is long, so each of its sections has a button at the top. */
  const listSections = () => {
    const headings = [...body.querySelectorAll(".section > h2")];
    const jump = (/** @type {HTMLElement} */ heading) => {
      heading.parentElement?.querySelector("button")?.focus({ preventScroll: true });
      heading.parentElement?.scrollIntoView();
    };
    fill(jumps, headings.length > 1 && headings.map((heading) => button(heading.textContent, () => jump(heading))));
  };
  body.append(ownData(close, kind), jumps);
  /** @type {import("./slots.js").Shelf} */
  const ours = { order: 50, title: () => "", render: (content) => examples(content, close, kind) };
  for (const shelf of active([...(kind ? [] : slots.shelves), ours])) {
    const content = h("div.stack");
    body.append(shelf.title() ? section(shelf.title(), content) : content);
    attempt(async () => cleanUps.push(await shelf.render(content, close))).then(listSections);
  }
}

/** What a sheet of each kind needs. @param {string} [kind] */
function needs(kind) {
  if (kind === "routing") {
    return t(
      "A sheet with a row for each stop, and its address or its coordinates. Quantities and opening hours are welcome, under your own headers. ",
      "Una hoja con una fila por parada, y su dirección o sus coordenadas. Puede traer cantidades y horarios, con sus propios encabezados. ",
    );
  }
  const courses = t(
    "A sheet with a row for each course, with its credits, its prerequisites and, if it has one, its term. ",
    "Una hoja con una fila por asignatura, con sus créditos, sus prerrequisitos y, si lo tiene, su período. ",
  );
  return kind && courses;
}

/** @param {() => void} close @param {string} [kind] */
function ownData(close, kind) {
  const actions = active(slots.openActions).filter((action) => !kind || (action.kind ?? kind) === kind);
  /** @param {() => unknown} run */
  const closing = (run) => () => {
    close();
    attempt(run);
  };
  const hint = t(
    "Drop a file anywhere on the page, or paste cells from a spreadsheet. Nothing leaves your device.",
    "Suelte un archivo en cualquier parte de la página o pegue celdas de una hoja de cálculo. Nada sale de su dispositivo.",
  );
  return h(
    "div.own-data",
    h("p", h("strong", t("Your own data. ", "Sus propios datos. ")), needs(kind), hint),
    h(
      "div.row",
      button(t("Choose a file", "Elegir un archivo"), closing(chooseFile), { icon: "open", kind: "primary" }),
      actions.map(({ id, label, icon, run }) => button(label(), closing(run), { icon, testid: id })),
    ),
  );
}

/** @param {HTMLElement} element @param {() => void} close @param {string} [only] */
async function examples(element, close, only) {
  const all = await listExamples();
  /** @param {Example} example */
  const card = (example) => {
    const onclick = () => {
      close();
      attempt(() => openExample(example));
    };
    return h(
      "button.card.example",
      { type: "button", onclick, testid: "example", dataset: { file: example.file } },
      icon(example.kind === "routing" ? "route" : "courses"),
      h("strong", say(example.title)),
      example.summary && h("span", say(example.summary)),
    );
  };
  const titles = { routing: t("Routes", "Rutas"), curriculum: t("Curricula", "Planes de estudio") };
  for (const [kind, title] of Object.entries(titles)) {
    const cards = all.filter((example) => example.kind === kind).map(card);
    if (!cards.length || (only ?? kind) !== kind) continue;
    element.append(section(only ? t("Or try an example", "O pruebe un ejemplo") : title, h("div.cards", cards)));
  }
}
