/** Draws a scene: a column per term under its load bar, a card per course, and an arrow per requisite. */

import { h, sharpContext } from "../dom.js";
import { number, t } from "../i18n.js";
import { state } from "../store.js";
import { colour, font, token } from "../theme.js";
import { arrange, HEADER, isDraft, loadsOf, MARGIN, PASSED, ROW_GAP, shownDegree, UNPLACED } from "./scene.js";

/**
 * @typedef {import("./scene.js").Scene} Scene
 * @typedef {import("./scene.js").Card} Card
 * @typedef {CanvasRenderingContext2D} Context
 * @typedef {object} Look
 * @property {{left: number, top: number, width: number, height: number}} box the part of the scene in view
 * @property {ReturnType<typeof import("./scene.js").chainOf> | null} [chain] the courses that are lit
 * @property {{card: Card, term: number, account: any} | null} [drag] the card in hand, and the plan if it is dropped
 */

/** @type {Record<string, number[]>} */
const DASHES = { before: [], either: [5, 4], corequisite: [1.5, 3.5], strict: [] };
const MOST_PIXELS = 16_000_000;
const LONGEST_SIDE = 16_000;
const TITLE = 44;

/** @param {Context} context @param {Scene} scene @param {Look} look */
export function paint(context, scene, { box, chain, drag }) {
  const plan = drag?.account ?? scene.plan;
  const faults = isDraft() && !drag ? [] : (plan.violations ?? []);
  const cards = new Map(scene.cards);
  if (drag) cards.set(drag.card.course, drag.card);
  context.save();
  context.translate(-box.left, -box.top);
  context.textBaseline = "middle";
  if (drag) shadeColumns(context, scene, box, drag);

  const brokenLinks = new Set(
    faults.flatMap((/** @type {any} */ { course, others }) =>
      others.map((/** @type {number} */ o) => `${o} ${course}`),
    ),
  );
  const crowded = scene.links.length > 150;
  for (const { from, to, kind } of scene.links) {
    const side = chain && [chain.earlier, chain.later].findIndex((set) => set.has(from) && set.has(to));
    const lit = side != null && side >= 0;
    const broken = brokenLinks.has(`${from} ${to}`);
    context.globalAlpha = lit || broken ? 1 : chain ? 0.12 : crowded ? 0.35 : 0.75;
    context.strokeStyle = broken ? token("--bad") : lit ? colour(side * 2) : token("--faint");
    context.lineWidth = lit || broken ? 2 : 1.1;
    arrow(context, scene, /** @type {Card} */ (cards.get(from)), /** @type {Card} */ (cards.get(to)), kind);
  }

  const broken = new Set(faults.map((/** @type {any} */ fault) => fault.course));
  const [moved, undesired] = [new Set(plan.moved), new Set(plan.undesired)];
  const visible = [...cards.values()].filter(({ y }) => y > box.top - 60 && y < box.top + box.height);
  for (const card of visible.sort((a, b) => Number(a === drag?.card) - Number(b === drag?.card))) {
    const { course } = card;
    const { id } = state.view.courses[course];
    const marks = { broken: broken.has(course), moved: moved.has(id), undesired: undesired.has(id) };
    const side = chain ? [chain.earlier, chain.later].findIndex((set) => set.has(course)) : -1;
    const outline = course === chain?.course ? token("--ink") : side >= 0 ? colour(side * 2) : null;
    drawCard(context, scene, card, { ...marks, outline, faded: Boolean(chain) && side < 0 && !marks.broken });
  }

  context.globalAlpha = 1;
  context.translate(0, box.top);
  context.fillStyle = token("--canvas");
  context.fillRect(box.left, 0, box.width, HEADER);
  drawHeaders(context, scene, plan, faults);
  context.restore();
}

/**
 * Lights the column under the card, and greys those in which the course is not offered.
 * @param {Context} context @param {Scene} scene @param {Look["box"]} box @param {NonNullable<Look["drag"]>} drag
 */
function shadeColumns(context, scene, box, drag) {
  for (const { term, x } of scene.columns) {
    const closed = state.view.courses[drag.card.course].closed.includes(term);
    context.fillStyle = token(closed ? "--line" : drag.account?.valid === false ? "--bad-soft" : "--good-soft");
    if (closed || term === drag.term) context.fillRect(x - scene.gap / 2, box.top, scene.pitch, box.height);
  }
}

/** @param {Context} context @param {Scene} scene @param {Card} from @param {Card} to @param {string} kind */
function arrow(context, { cardWidth, cardHeight, gap }, from, to, kind) {
  const forwards = to.x > from.x + cardWidth;
  const backwards = to.x + cardWidth < from.x;
  const [leaving, arriving] = [backwards ? -1 : 1, forwards ? -1 : 1];
  const [x0, y0] = [from.x + (leaving > 0 ? cardWidth : 0), from.y + cardHeight / 2];
  const [x1, y1] = [to.x + (arriving > 0 ? cardWidth : 0), to.y + cardHeight / 2];
  const reach = gap * 0.7;
  const tip = kind === "strict" ? 0 : 4 * arriving;
  context.setLineDash(DASHES[kind]);
  if (kind === "strict") context.lineWidth += 1.5;
  context.beginPath();
  context.moveTo(x0, y0);
  if (Math.abs(x1 - x0) > cardWidth) {
    // Past other columns, an arrow runs in the gap between two rows, where it cannot be taken for theirs.
    const lane = y0 + (y1 < y0 ? -1 : 1) * (cardHeight / 2 + ROW_GAP / 2);
    context.bezierCurveTo(x0 + reach * leaving, y0, x0 + 3 * leaving, lane, x0 + gap * leaving, lane);
    context.lineTo(x1 + gap * arriving, lane);
    context.bezierCurveTo(x1 + 3 * arriving, lane, x1 + gap * arriving, y1, x1 + tip, y1);
  } else context.bezierCurveTo(x0 + reach * leaving, y0, x1 + reach * arriving, y1, x1 + tip, y1);
  context.stroke();
  context.setLineDash([]);
  if (!tip) return;
  context.fillStyle = context.strokeStyle;
  context.fill(new Path2D(`M${x1} ${y1}l${6 * arriving} -3.5v7z`));
}

/**
 * @param {Context} context @param {Scene} scene @param {Card} card
 * @param {{broken: boolean, moved: boolean, undesired: boolean, faded: boolean, outline: string | null}} marks
 */
function drawCard(context, { cardWidth: width, cardHeight: height }, { course, term, x, y }, marks) {
  const { id, code, bare_name, credits, pinned, term: home } = state.view.courses[course];
  const tone = marks.broken ? "--bad" : marks.undesired ? "--warn" : null;
  const ink = tone ?? (marks.moved ? "--focus" : null);
  context.beginPath();
  context.roundRect(x, y, width, height, 6);
  context.globalAlpha = 1;
  context.fillStyle = token(tone ? `${tone}-soft` : term === PASSED ? "--raised" : "--surface");
  context.fill();
  if (ink && !tone) {
    Object.assign(context, { globalAlpha: 0.12, fillStyle: token(ink) });
    context.fill();
  }
  context.globalAlpha = marks.faded ? 0.45 : 1;
  context.strokeStyle = (marks.broken ? null : marks.outline) ?? token(ink ?? "--line-strong");
  context.lineWidth = marks.outline || marks.broken ? 2 : 1;
  context.stroke();

  // The code and the credits share the first line, and the name has the rest.
  const words = bare_name || code || id;
  const top = y + 11;
  context.font = font(10.5);
  context.textAlign = "right";
  context.fillStyle = token("--muted");
  const amount = `${number(credits)} cr`;
  context.fillText(amount, x + width - 5, top);
  const right = x + width - 8 - context.measureText(amount).width;
  let left = x + 6;
  if (pinned !== null) {
    context.fillStyle = token("--ink");
    context.fill(new Path2D(`M${left + 3.5} ${top + 5}l-3 -5a3.5 3.5 0 1 1 6 0z`));
    left += 11;
  }
  context.textAlign = "left";
  context.fillStyle = token(ink ?? "--muted");
  const label = (marks.broken ? "! " : "") + (words === code ? "" : code);
  fitFont(context, [label], right - left, 10.5, 500);
  context.fillText(wrap(context, label, right - left, 1)[0], left, top);

  fitFont(context, words.split(/[ /-]/, 9), width - 12, 11.5, 600);
  context.fillStyle = token(term === PASSED ? "--muted" : "--ink");
  for (const [row, line] of wrap(context, words, width - 12, 2).entries())
    context.fillText(line, x + 6, y + 25 + row * 13);
  const was = marks.moved ? t(`was ${home + 1}`, `era ${home + 1}`) : "";
  drawTag(context, marks.undesired ? t("undesired", "no deseado") : was, x + width - 4, y + height, ink ?? "--muted");
}

/**
 * Sets a font of `size`, or a little less if a word would not fit.
 * @param {Context} context @param {string[]} words @param {number} width @param {number} size @param {number} weight
 */
function fitFont(context, words, width, size, weight) {
  context.font = font(size, weight);
  const longest = Math.max(...words.map((word) => context.measureText(word).width));
  if (longest > width) context.font = font(Math.max(((size - 0.1) * width) / longest, size - 2), weight);
}

/**
 * A small label astride a card's lower edge.
 * @param {Context} context @param {string} text @param {number} right @param {number} y @param {string} ink
 */
function drawTag(context, text, right, y, ink) {
  if (!text) return;
  context.font = font(9.5, 600);
  const width = context.measureText(text).width + 8;
  context.fillStyle = token(ink);
  context.beginPath();
  context.roundRect(right - width, y - 4.5, width, 12, 6);
  context.fill();
  context.fillStyle = token("--surface");
  context.fillText(text, right - width + 4, y + 2);
}

/** At most `most` lines, each within `width`. @param {Context} context @param {string} text @param {number} width @param {number} most @returns {string[]} */
function wrap(context, text, width, most) {
  const fits = (/** @type {string} */ line) => context.measureText(line).width <= width;
  if (fits(text)) return [text];
  const breaks = [...text.slice(0, 80).matchAll(/[ /-]/g)].map(({ index }) => index + 1);
  const cut = breaks.findLast((end) => fits(text.slice(0, end).trimEnd())) ?? breaks[0];
  if (most > 1 && cut && cut < text.length) {
    return [
      ...wrap(context, text.slice(0, cut).trimEnd(), width, 1),
      ...wrap(context, text.slice(cut), width, most - 1),
    ];
  }
  let end = Math.min(text.length, 60);
  while (end > 1 && !fits(`${text.slice(0, end)}…`)) end--;
  if (most > 1) return [`${text.slice(0, end)}-`, ...wrap(context, text.slice(end), width, most - 1)];
  return [`${text.slice(0, end).trimEnd()}…`];
}

/** @param {Context} context @param {Scene} scene @param {any} plan @param {any[]} faults */
function drawHeaders(context, { columns, cardWidth }, plan, faults) {
  const { view } = state;
  const loads = loadsOf(plan);
  const before = view.planned ? loadsOf(view.opening) : [];
  const scale = cardWidth / (Math.max(...loads, ...before) || 1);
  const degree = shownDegree();
  for (const { term, x } of columns) {
    const apart = { [PASSED]: t("Passed", "Aprobadas"), [UNPLACED]: t("No term", "Sin período") }[term];
    context.textAlign = "left";
    context.font = font(12, 600);
    context.fillStyle = token(term === UNPLACED || term >= view.terms ? "--bad" : "--muted");
    context.fillText(apart ?? `${t("Term", "Período")} ${term + 1}`, x, 12);
    if (apart || term >= loads.length) continue;
    const broken = faults.some((fault) => fault.term === term && fault.course === null && fault.degree === degree);
    const load = `${number(loads[term])}${broken ? " !" : ""}`;
    context.font = font(16, 700);
    context.fillStyle = token(broken ? "--bad" : "--ink");
    context.fillText(load, x, 31);
    const after = x + context.measureText(load).width + 4;
    const changed = view.planned && before[term] !== loads[term];
    const was = number(before[term]);
    context.font = font(10.5);
    context.fillStyle = token("--muted");
    context.fillText(changed ? t(`cr, was ${was}`, `cr, era ${was}`) : "cr", after, 33);
    /** @param {number} width @param {string} fill */
    const bar = (width, fill) => {
      context.fillStyle = fill;
      context.beginPath();
      context.roundRect(x, 44, width, 7, 3.5);
      context.fill();
    };
    bar(cardWidth, token("--line"));
    bar(loads[term] * scale, broken ? token("--bad") : colour(0));
    context.fillStyle = token("--ink");
    for (const limit of [view.bounds[term].min_credits, view.bounds[term].max_credits]) {
      if (limit && limit * scale <= cardWidth) context.fillRect(x + limit * scale - 1, 41, 2, 13);
    }
  }
}

/** The whole plan under its name, whatever part of it is on the screen. @returns {HTMLCanvasElement} */
export function picture() {
  const scene = arrange(Math.max(state.view.terms * 170, 600), Number.POSITIVE_INFINITY);
  const [width, height] = [scene.width, scene.height + TITLE];
  const density = Math.min(2, Math.sqrt(MOST_PIXELS / (width * height)), LONGEST_SIDE / Math.max(width, height));
  const canvas = h("canvas");
  const context = sharpContext(canvas, width, height, density);
  context.fillStyle = token("--canvas");
  context.fillRect(0, 0, width, height);
  context.fillStyle = token("--ink");
  context.font = font(18, 650);
  context.fillText(pictureTitle(), MARGIN, 29);
  context.translate(0, TITLE);
  paint(context, scene, { box: { left: 0, top: 0, width, height: scene.height } });
  return canvas;
}

export function pictureTitle() {
  const degree = shownDegree();
  const name = state.view.name || state.source.filename;
  return degree === null ? name : `${name} · ${t("Degree", "Carrera")} ${state.view.degrees[degree].name}`;
}
