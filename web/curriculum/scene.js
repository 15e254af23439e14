/** What is on show: which plan and which degree, and where each course's card stands. */

import { hasPlan, state } from "../store.js";

/**
 * @typedef {{course: number, term: number, x: number, y: number}} Card
 * @typedef {{term: number, x: number, cards: Card[]}} Column `term` may be PASSED or UNPLACED
 * @typedef {ReturnType<typeof arrange>} Scene
 */

export const UNPLACED = -1;
export const PASSED = -2;
export const HEADER = 58;
export const MARGIN = 14;
export const ROW_GAP = 9;
const NARROWEST = 112;
const WIDEST = 230;

/** The user's choices of what to look at. */
export const looking = { before: false, degree: /** @type {number | null} */ (null) };

export const isCurriculum = () => state.view?.kind === "curriculum";

/** The checker's account of the plan on show: the result or, before there is one, the file's plan or a draft. */
export function shownPlan() {
  return hasPlan(state.result) && !(looking.before && state.view.planned) ? state.result : state.view.opening;
}

export const isDraft = () => shownPlan() === state.view.opening && !state.view.planned;

/** @returns {number | null} */
export function shownDegree() {
  return looking.degree !== null && looking.degree < state.view.degrees.length ? looking.degree : null;
}

/** @param {any} plan @returns {number[]} */
export function loadsOf(plan) {
  const degree = shownDegree();
  return degree === null ? plan.loads : plan.degrees[degree].loads;
}

/** Each course's term in a plan. @param {any} plan @returns {number[]} */
export function termsOf(plan) {
  const found = new Map();
  for (const [term, ids] of plan.terms.entries()) for (const id of ids) found.set(id, term);
  return state.view.courses.map((/** @type {any} */ { id, passed }) => (passed ? PASSED : (found.get(id) ?? UNPLACED)));
}

/** The courses of the degree on show, or all of them. @returns {number[]} */
export function shownCourses() {
  const degree = shownDegree();
  return degree === null ? [...state.view.courses.keys()] : state.view.degrees[degree].courses;
}

/** @param {number} index @returns {string} */
export function courseName(index) {
  return state.view.courses[index].title;
}

/** @param {number} index @returns {Array<{from: number, to: number, kind: string}>} */
function linksInto(index) {
  /** @type {{needs: number[][][], strict: number[]}} */
  const { needs, strict } = state.view.courses[index];
  /** @param {number[][]} options courses, each with the terms by which it comes earlier */
  const links = (options) =>
    options.map(([from, gap]) => ({ from, to: index, kind: !gap ? "corequisite" : options[1] ? "either" : "before" }));
  return [...needs.flatMap(links), ...strict.map((from) => ({ from, to: index, kind: "strict" }))];
}

/** Lays the plan out to fill a box, or to overflow it. @param {number} boxWidth @param {number} boxHeight */
export function arrange(boxWidth, boxHeight) {
  const plan = shownPlan();
  const terms = termsOf(plan);
  const courses = shownCourses();
  const apart = [PASSED, UNPLACED].filter((term) => courses.some((course) => terms[course] === term));
  const order = [...apart, ...plan.terms.keys()];
  const pitch = Math.min(Math.max((boxWidth - MARGIN) / order.length, NARROWEST), WIDEST);
  const gap = Math.max(pitch * 0.17, 18);
  const members = order.map((term) => courses.filter((course) => terms[course] === term));
  const rows = Math.max(...members.map((column) => column.length), 1);
  const rowPitch = Math.min(Math.max((boxHeight - HEADER - MARGIN) / rows, 56), 62);
  const links = courses.flatMap(linksInto);

  /** @type {Map<number, Card>} */
  const cards = new Map();
  /** @type {Column[]} */
  const columns = order.map((term, position) => {
    const x = MARGIN + position * pitch;
    const ranked = members[position].map((course) => ({ course, rank: rankOf(course, cards, terms) }));
    ranked.sort((a, b) => a.rank - b.rank);
    const placed = ranked.map(({ course }, row) => ({ course, term, x, y: HEADER + 6 + row * rowPitch }));
    for (const card of placed) cards.set(card.course, card);
    return { term, x, cards: placed };
  });
  return {
    ...{ plan, columns, cards, pitch, gap },
    links: links.filter(({ from }) => cards.has(from)),
    cardWidth: pitch - gap,
    cardHeight: rowPitch - ROW_GAP,
    width: Math.floor(2 * MARGIN + order.length * pitch - gap),
    height: Math.floor(HEADER + rows * rowPitch + MARGIN),
  };
}

/**
 * A card stands level with its requisites, which keeps arrows short. Without any, it goes below those that have.
 * @param {number} course @param {Map<number, Card>} cards @param {number[]} terms @returns {number}
 */
function rankOf(course, cards, terms, nested = false) {
  const links = linksInto(course);
  const partner = links.find(({ from, kind }) => kind === "strict" && terms[from] === terms[course]);
  if (partner && !nested) return rankOf(partner.from, cards, terms, true) + 1e-7;
  const heights = links.flatMap(({ from }) => cards.get(from)?.y ?? []);
  const level = heights.reduce((sum, y) => sum + y, 0) / heights.length;
  return (heights.length ? level : 1e6 - state.view.courses[course].metrics.blocking) + course * 1e-5;
}

/** A course with all that leads to it and all that it leads to. @param {Scene} scene @param {number} course */
export function chainOf({ links }, course) {
  /** @param {"from" | "to"} near @param {"from" | "to"} far */
  const follow = (near, far) => {
    /** @type {Map<number, number[]>} */
    const next = new Map();
    for (const link of links) next.set(link[near], [...(next.get(link[near]) ?? []), link[far]]);
    const reached = new Set([course]);
    for (const each of reached) for (const other of next.get(each) ?? []) reached.add(other);
    return reached;
  };
  return { course, earlier: follow("to", "from"), later: follow("from", "to") };
}

/** @param {Scene} scene @param {number} x */
export function columnAt({ columns, pitch, gap }, x) {
  return columns[Math.min(Math.max(Math.floor((x - MARGIN + gap / 2) / pitch), 0), columns.length - 1)];
}

/** @param {Scene} scene @param {number} x @param {number} y */
export function cardAt(scene, x, y) {
  const inside = (/** @type {Card} */ card) =>
    x >= card.x && x <= card.x + scene.cardWidth && y >= card.y && y <= card.y + scene.cardHeight;
  return columnAt(scene, x).cards.find(inside) ?? null;
}
