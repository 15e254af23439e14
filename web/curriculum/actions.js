/** What the user can do to a course or a rule. Python checks each change, and Undo takes it back. */

import { app } from "../app.js";
import { download, fromBase64, stem } from "../files.js";
import { language } from "../i18n.js";
import { hasPlan, NO_SELECTION, state } from "../store.js";
import { looking, shownDegree, shownPlan } from "./scene.js";

/** @type {Promise<unknown>} */
let queue = Promise.resolve();

/** Each action builds on what the one before it left, however fast they come. @param {() => Promise<unknown>} action */
export function inOrder(action) {
  queue = queue.then(() => app.attempt(action));
  return queue;
}

/** The selected course, which the page keeps where it keeps a selected stop. */
export function selected() {
  const { stop } = state.selection;
  return stop !== null && stop < state.view.size ? stop : null;
}

/** The courses, then the electives that may fill their slots. @returns {any[]} */
export const listed = () => [...state.view.courses, ...state.view.electives];

/** @param {number | null} course */
export function select(course) {
  app.set({ selection: course === null ? NO_SELECTION : { route: null, stop: course } });
}

/** @param {Partial<typeof looking>} changes */
export function look(changes) {
  Object.assign(looking, changes);
  app.refresh();
}

/** The plan on show, with one course in another term. @param {number} course @param {number} term */
export function planWith(course, term) {
  const { id } = state.view.courses[course];
  const terms = shownPlan().terms.map((/** @type {string[]} */ ids) => ids.filter((other) => other !== id));
  terms[term]?.push(id);
  return { terms };
}

/** A pinned course takes its pin along. @param {number} course @param {number} term */
export async function move(course, term) {
  const { pinned, passed } = state.view.courses[course];
  if (passed || term < 0 || term >= state.view.terms) return;
  const plan = planWith(course, term);
  if (pinned === null) await app.setPlan(plan);
  else await app.edit((draft) => Object.assign(draft.courses[course], { pinned: term + 1 }), { plan });
  look({ before: false });
}

/** @param {number} course */
export function termOf(course) {
  return shownPlan().terms.findIndex((/** @type {string[]} */ ids) => ids.includes(state.view.courses[course].id));
}

/** @param {number} course @param {number} step */
export function nudge(course, step) {
  return inOrder(() => move(course, Math.min(termOf(course) + step, state.view.terms - (step < 0 ? 1 : 0))));
}

/** Pins a course where it is shown, or frees it. @param {number} course @param {boolean} [pinned] */
export function pin(course, pinned) {
  return inOrder(async () => {
    const term = termOf(course);
    const wanted = (pinned ?? state.view.courses[course].pinned === null) && term >= 0;
    await app.edit((draft) => Object.assign(draft.courses[course], { pinned: wanted ? term + 1 : null }));
  });
}

/** @param {number} course */
export async function pinAndSolve(course) {
  await pin(course, true);
  await app.solve({ start: true });
}

/** @param {number} course @param {boolean} passed */
export function pass(course, passed) {
  return inOrder(() => app.edit((draft) => Object.assign(draft.courses[course], { passed })));
}

/** The result's plan with a course renamed or, without `id`, removed. @param {number} course @param {string} [id] */
function renamed(course, id) {
  if (!hasPlan(state.result)) return null;
  const old = listed()[course].id;
  const rename = (/** @type {string} */ each) => (each !== old ? each : (id ?? []));
  return { terms: state.result.terms.map((/** @type {string[]} */ ids) => ids.flatMap(rename)) };
}

/** @param {number} course @param {string} field @param {string} text */
export async function setCell(course, field, text) {
  const instance = await app.call("curriculum.set_cell", { instance: state.instance, course, field, text });
  await app.edit(instance, field === "id" ? { plan: renamed(course, instance.courses[course].id) } : {});
}

export function addCourse() {
  return inOrder(async () => {
    await app.edit(await app.call("curriculum.add_course", { instance: state.instance, degree: shownDegree() }));
    select(state.view.size - 1);
  });
}

/** @param {string} id */
export function removeCourse(id) {
  return inOrder(async () => {
    const course = listed().findIndex((each) => each.id === id);
    if (course < 0) return;
    const instance = await app.call("curriculum.remove_course", { instance: state.instance, course });
    await app.edit(instance, { plan: renamed(course) });
  });
}

/** A bound of one term or, with `term` null, of every term. @param {number | null} term @param {string} key @param {number | null} value */
export function setBound(term, key, value) {
  /** @param {any} draft */
  const change = (draft) => {
    draft.limits ??= {};
    draft.term_limits ??= [];
    const find = () => draft.term_limits.find((/** @type {any} */ limits) => limits.term === Number(term) + 1);
    if (term !== null && !find()) draft.term_limits.push({ term: term + 1 });
    (term === null ? draft.limits : find())[key] = value;
  };
  return inOrder(() => app.edit(change));
}

/** @param {Record<string, unknown>} options those of the command line */
export const apply = (options) => inOrder(() => app.applyOptions(options));

/** Downloads the plan or, without one, the courses. @param {string} format @param {string} ending */
export async function save(format, ending) {
  const plan = hasPlan(state.result) ? state.result : null;
  const data = await app.call("curriculum.export", { instance: state.instance, plan, format, language: language() });
  download(stem(state) + ending, fromBase64(data));
}
