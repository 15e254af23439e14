/** The gallery's public benchmarks. One is downloaded only on request, and opened only if its checksum matches. */

import { app } from "../app.js";
import { button, field, select } from "../components.js";
import { fill, h } from "../dom.js";
import { fromBase64, toBase64 } from "../files.js";
import { count, number, say, t } from "../i18n.js";
import { asFlags } from "./benchmark.js";

/**
 * @typedef {{name: string, set: string, file: string, kind: string, size: number, bytes: number, sha256: string,
 *   url?: string, member?: string, licence?: string,
 *   references: Array<{cost: number, optimal: boolean, source: string, options: Record<string, any>}>}} Entry
 */

const PATIENCE_MS = 120_000;

/** What the user looked at last. */
const chosen = { set: "", file: "" };

/** @param {Entry} entry */
const pathOf = ({ set, file }) => `${set}/${file}`;

/** @type {import("../shell/slots.js").Shelf} */
export const shelf = {
  order: 80,
  title: () => t("Public benchmarks", "Instancias de referencia públicas"),
  async render(element, close) {
    const load = (/** @type {string} */ address) => fetch(address).then((reply) => reply.json());
    const [catalogue, bundled] = await Promise.all([
      load("instances/catalogue.json"),
      load("benchmarks/index.json"),
    ]).catch(() => []);
    if (!catalogue)
      return element.append(h("p.muted", t("The list needs a connection.", "La lista necesita conexión.")));
    /** @type {Entry[]} */
    const entries = catalogue.instances.filter(
      (/** @type {Entry} */ entry) => entry.url || bundled.includes(pathOf(entry)),
    );
    const sets = [...new Set(entries.map(({ set }) => set))];
    const [files, about] = [h("div"), h("div.stack")];

    /** @param {string} set */
    function showSet(set) {
      const members = entries.filter((entry) => entry.set === set);
      /** @param {string} file */
      const showFile = (file) => {
        const entry = members.find((member) => member.file === file) ?? members[0];
        Object.assign(chosen, { set, file: entry.file });
        fill(about, offer(entry, catalogue.sets[set].credit, bundled.includes(pathOf(entry)), close));
      };
      showFile(chosen.file);
      const choices = members.map(({ file }) => [file, file]);
      fill(
        files,
        field(t("Instance", "Instancia"), select(choices, chosen.file, showFile, { testid: "benchmark-file" })),
      );
    }

    showSet(sets.includes(chosen.set) ? chosen.set : sets[0]);
    const titles = sets.map((set) => [set, say(catalogue.sets[set].title)]);
    const menu = select(titles, chosen.set, showSet, { testid: "benchmark-set" });
    element.append(h("div.fields", field(t("Set", "Conjunto"), menu), files), about);
  },
};

/** @param {Entry} entry @param {string} credit @param {boolean} local @param {() => void} close */
function offer(entry, credit, local, close) {
  const address = local ? `benchmarks/${pathOf(entry).split("/").map(encodeURIComponent).join("/")}` : `${entry.url}`;
  const [reference] = entry.references;
  const size =
    entry.kind === "routing"
      ? count(entry.size, t("place", "lugar"), t("places", "lugares"))
      : count(entry.size, t("course", "asignatura"), t("courses", "asignaturas"));
  const best = reference && [
    ` · ${reference.optimal ? t("optimum", "óptimo") : t("best known", "mejor conocido")} ${number(reference.cost)} `,
    Object.keys(reference.options).length > 0 && [
      `· ${t("opens with", "se abre con")} `,
      h("code", asFlags(reference.options)),
    ],
  ];
  const { host } = new URL(address, location.href);
  const kilobytes = number(Math.ceil(entry.bytes / 1000));
  const origin = local
    ? t("Included in this site.", "Incluida en este sitio.")
    : t(
        `Asks ${host} for the file (${kilobytes} kB). None of your data is sent.`,
        `Pide el archivo a ${host} (${kilobytes} kB). No se envía ningún dato suyo.`,
      );
  const licence = `${t("Licence", "Licencia")}: ${entry.licence ?? t("not stated", "no indicada")}`;

  async function open() {
    action.disabled = true;
    try {
      const data = await verified(entry, address);
      if (!action.isConnected) return; // the user has moved on
      close();
      await app.openFile({ name: entry.file, data }, reference?.options);
    } finally {
      action.disabled = false;
    }
  }

  const label = local ? t("Open", "Abrir") : t("Download and open", "Descargar y abrir");
  const action = button(label, () => app.attempt(open), {
    icon: local ? "open" : "download",
    testid: "benchmark-open",
  });
  return [
    h("p", { testid: "benchmark-about" }, h("strong", size), best, h("span.hint.credit", `${credit}. ${licence}.`)),
    h("div.row", action, h("span.hint", { testid: "benchmark-origin" }, origin)),
  ];
}

/** @param {Entry} entry @param {string} address */
async function verified({ file, sha256, member }, address) {
  const body = await fetch(address, { referrerPolicy: "no-referrer", signal: AbortSignal.timeout(PATIENCE_MS) })
    .then((reply) => (reply.ok ? reply.arrayBuffer() : null))
    .catch(() => null);
  if (!body) {
    const en = `${file} could not be downloaded. Check the connection and try again.`;
    throw new Error(t(en, `No se pudo descargar ${file}. Compruebe la conexión e inténtelo de nuevo.`));
  }
  return fromBase64(await app.call("lab.verify", { data: toBase64(new Uint8Array(body)), file, sha256, member }));
}
