/** A recognised public benchmark: its best-known cost, and the plan's gap when the rules are those of that cost. */

import { app } from "../app.js";
import { button, section } from "../components.js";
import { h } from "../dom.js";
import { toBase64 } from "../files.js";
import { number, say, t } from "../i18n.js";
import { emit, on, state } from "../store.js";

/** @typedef {{mark: string, text: string, source: string, options: Record<string, any>, applies: boolean}} Reference */

/** @type {{instance: unknown, name: string, references: Reference[]} | null} */
let benchmark = null;
/** The last gap worked out, which stands in while a solve's next one is on its way. @type {number | null} */
let gap = null;
/** The last instance that was looked up. @type {unknown} */
let examined = null;

const recognised = () => (benchmark?.instance === state.instance ? benchmark : null);
const applicable = () => recognised()?.references.find((reference) => reference.applies);

/** A runtime that fails to load says so itself, so these calls fail quietly. */
export function followBenchmark() {
  on("instance status", () => recognise().catch(() => {}));
  on("result", () => measure().catch(() => {}));
}

async function recognise() {
  const { instance, view, source, status } = state;
  // The first example waits for its solve, which keeps the start of the page light.
  if (!instance || instance === examined || (source.example && status !== "done")) return;
  [examined, gap] = [instance, null];
  const size = view.size ?? instance.courses.length;
  if (!(await app.call("lab.listed", { kind: view.kind, size }))) return;
  const found = await app.call("lab.benchmark", { instance });
  if (instance !== state.instance || !found) return;
  benchmark = { ...found, instance };
  await measure();
  emit("benchmark", "slots");
}

async function measure() {
  const [{ result }, reference] = [state, applicable()];
  if (!reference) return;
  const value = await gapOf(reference.mark, result);
  if (result !== state.result || value === gap) return;
  gap = value;
  app.refresh();
}

/** @param {string} mark @param {any} result @returns {Promise<number | null> | null} */
function gapOf(mark, result) {
  return result?.cost == null ? null : app.call("lab.gap", { mark, cost: result.cost, vehicles: result.vehicles });
}

/** @returns {import("../shell/slots.js").Figure | null} */
export function gapFigure() {
  const reference = applicable();
  if (!reference) return null;
  const known = state.result?.cost != null && gap !== null;
  const hint = `${t("best known", "mejor conocido")} ${say(reference.text)}`;
  return { label: t("Gap", "Brecha"), value: known ? number(gap) : "–", unit: known ? "%" : undefined, hint };
}

/** Options as they are typed on the command line. @param {Record<string, any>} options */
export function asFlags(options) {
  const flags = Object.entries(options).map(([name, value]) => `--${name} ${value}`);
  return flags.join(" ");
}

export function benchmarkSection() {
  const found = recognised();
  if (!found) return null;
  const other = t(
    "A gap is shown only under the rules of a best-known value, and these differ.",
    "La brecha solo se muestra con las reglas de un mejor valor conocido, y estas son distintas.",
  );
  return section(
    `${t("Benchmark", "Instancia de referencia")} ${found.name}`,
    !applicable() && h("p.hint", other),
    found.references.map(({ text, source, options, applies }) =>
      h(
        "div.reference",
        { testid: "reference" },
        h("p", h("strong", say(text)), h("span.hint", [asFlags(options), source].filter(Boolean).join(" · "))),
        applies
          ? h("span.badge.good", t("In use", "En uso"))
          : button(t("Use its rules", "Usar sus reglas"), () => app.attempt(() => adopt(options)), {
              testid: "adopt-rules",
            }),
      ),
    ),
  );
}

/** Opens the file again where it is at hand, which also undoes any other option. @param {Record<string, any>} options */
async function adopt(options) {
  const { instance, source } = state;
  if (!source.data) return app.applyOptions(options);
  const opened = await app.call("problems.open", { data: toBase64(source.data), filename: source.filename, options });
  if (instance === state.instance) await app.edit(opened.instance);
}
