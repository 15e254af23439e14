/** The price of each lighter peak: a button for each plan between the present one and the lightest. */

import { app } from "../app.js";
import { button } from "../components.js";
import { h } from "../dom.js";
import { count, number, t } from "../i18n.js";
import { state } from "../store.js";
import { inOrder, look } from "./actions.js";

/** @typedef {{moves: number, peak: number, shifts: number, terms: string[][]}} Rung */

/** @param {{terms: string[][]}} one @param {{terms: string[][]}} other */
const same = (one, other) => JSON.stringify(one.terms) === JSON.stringify(other.terms);

/** The solver's own plan ends the ladder, since it may move more courses, each by less. @returns {Rung[]} */
export function rungs() {
  const { ladder = [], moved, peak, shifts, terms, method } = state.result ?? {};
  const own = { moves: moved?.length, peak, shifts, terms };
  const listed = !ladder.length || method === "manual" || ladder.some((/** @type {Rung} */ rung) => same(rung, own));
  if (listed) return ladder;
  return [...ladder.filter((/** @type {Rung} */ rung) => rung.peak > peak || rung.moves < own.moves), own];
}

/** @param {HTMLElement} element */
export function renderLadder(element) {
  const ladder = rungs();
  /** @param {Rung} rung */
  const climb = ({ terms }) => inOrder(() => app.setPlan({ terms, ladder }).then(() => look({ before: false })));
  const steps = ladder.map((rung, at) => {
    const moves = count(rung.moves, t("move", "cambio"), t("moves", "cambios"));
    const shorter = rung.peak === ladder[at - 1]?.peak;
    const short = t(`${rung.moves} shorter`, `${rung.moves} más cortos`);
    const price = !rung.moves ? t("as it is", "como está") : shorter ? short : moves;
    const step = button(price, () => climb(rung), { testid: `rung-${at}`, pressed: same(rung, state.result) });
    step.prepend(h("strong", number(rung.peak)));
    return step;
  });
  const title = t("Peak load, by courses moved", "Carga máxima, según los cambios");
  element.append(
    h("div.ladder", { testid: "ladder", role: "group", "aria-label": title }, h("p.hint", title), h("div", steps)),
  );
}
