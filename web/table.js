/** A table that holds one page of rows at a time, so that 20,000 cost what 100 do. */

import { fill, h, icon } from "./dom.js";
import { number, t } from "./i18n.js";

/**
 * @template Row
 * @typedef {{label: string, numeric?: boolean, cell: (row: Row, index: number) => any}} Column
 */

/** The page that each table was left on, by caption, which outlasts a redraw. @type {Map<string, number>} */
const pages = new Map();

/**
 * With `onpick`, each row's first cell is a button. `picked` is a row's index, or a test of a row.
 * @template Row
 * @param {{caption: string, columns: Array<Column<Row> | false | null>, rows: readonly Row[], pageSize?: number,
 *   onpick?: (row: Row, index: number) => unknown, picked?: number | null | ((row: Row, index: number) => boolean),
 *   testid?: string}} options
 * @returns {HTMLElement}
 */
export function table({ caption, columns: offered, rows, pageSize = 100, onpick, picked, testid }) {
  const columns = offered.filter((column) => !!column);
  const isPicked = typeof picked === "function" ? picked : (/** @type {Row} */ _, index = 0) => index === picked;
  const lastPage = Math.max(Math.ceil(rows.length / pageSize) - 1, 0);
  const body = h("tbody");
  const range = h("span");
  const previous = pageButton("left", t("Previous rows", "Filas anteriores"), () => turn(page - 1));
  const next = pageButton("right", t("Next rows", "Filas siguientes"), () => turn(page + 1));
  let page = 0;

  /** @param {Row} row @param {number} index */
  function line(row, index) {
    const chosen = isPicked(row, index);
    const cells = columns.map(({ cell, numeric }, column) => {
      const content = cell(row, index);
      const pick = onpick && column === 0 && h("button.pick", { type: "button", "aria-pressed": chosen }, content);
      return h(numeric ? "td.numeric" : "td", pick || content);
    });
    return h(chosen ? "tr.picked" : "tr", { onclick: onpick && (() => onpick(row, index)) }, cells);
  }

  /** @param {number} wanted */
  function turn(wanted) {
    page = Math.min(Math.max(wanted, 0), lastPage);
    if (lastPage) pages.set(caption, page);
    const first = page * pageSize;
    const shown = rows.slice(first, first + pageSize);
    fill(
      body,
      shown.map((row, offset) => line(row, first + offset)),
    );
    range.textContent = `${number(first + 1)}–${number(first + shown.length)} ${t("of", "de")} ${number(rows.length)}`;
    previous.setAttribute("aria-disabled", page === 0);
    next.setAttribute("aria-disabled", page === lastPage);
  }

  const pickedIndex = picked == null ? -1 : rows.findIndex(isPicked);
  turn(pickedIndex >= 0 ? Math.floor(pickedIndex / pageSize) : (pages.get(caption) ?? 0));
  const heads = columns.map(({ label, numeric }) => h(numeric ? "th.numeric" : "th", { scope: "col" }, label));
  return h(
    onpick ? "div.table.pickable" : "div.table",
    { testid },
    h(
      "div.table-scroll",
      { tabindex: 0, role: "group", "aria-label": caption },
      h("table", h("caption.visually-hidden", caption), h("thead", h("tr", heads)), body),
    ),
    lastPage > 0 && h("div.pager", range, previous, next),
  );
}

/** @param {string} picture @param {string} label @param {() => void} onclick */
function pageButton(picture, label, onclick) {
  return h("button.button.quiet.compact", { type: "button", "aria-label": label, onclick }, icon(picture));
}
