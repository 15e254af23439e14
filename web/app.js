/**
 * What the shell offers to the areas of the page. An area is a folder whose index.js exports `install(app)`.
 * The state is described in store.js, the slots in shell/slots.js, and the map's hooks in routing/map.js.
 */

import { map } from "./routing/map.js";
import { runtime } from "./runtime/index.js";
import { dialog } from "./shell/dialog.js";
import { exportAs } from "./shell/exports.js";
import { attempt, notify, report } from "./shell/notices.js";
import { openFile } from "./shell/opening.js";
import { adder, slots } from "./shell/slots.js";
import { currentJob, solve, stop } from "./shell/solving.js";
import { showTab } from "./shell/tabs.js";
import { applyOptions, edit, load, redo, setPlan, undo } from "./shell/work.js";
import { configure, emit, on, set, state } from "./store.js";

/** @typedef {typeof app} App */

export const app = {
  state,
  on,
  set,
  configure,
  /** Asks every `when`, `pressed` and figure again. */
  refresh: () => emit("slots"),

  runtime,
  /** @param {string} name such as "plans.check" @param {Record<string, any>} [args] @returns {Promise<any>} */
  call: (name, args) => runtime.call(name, args),
  openFile,
  load,
  edit,
  applyOptions,
  setPlan,
  undo,
  redo,
  solve,
  stop,
  get job() {
    return currentJob();
  },
  exportAs,

  notify,
  report,
  attempt,
  dialog,
  showTab,
  map,

  /** The main drawing for one kind of problem. */
  addStage: adder(slots.stages),
  addTab: adder(slots.tabs),
  /** A section of the Settings tab. */
  addSolveOptions: adder(slots.solveOptions),
  /** What is asked above Solve. */
  addQuestion: adder(slots.questions),
  /** A panel under the figures and the verdict. */
  addOutcome: adder(slots.outcomes),
  /** Controls under Solve and Stop. */
  addRunControl: adder(slots.runControls),
  addTool: adder(slots.tools),
  addExport: adder(slots.exports),
  /** A button at the top of the gallery; with a `kind`, not behind the other kind's door. */
  addOpenAction: adder(slots.openActions),
  addGallerySection: adder(slots.shelves),
  addFigure: adder(slots.figures),
  /** Sees a chosen or dropped file before it is read, and returns true at once to take it over. */
  addFileHook: adder(slots.fileHooks),
  /** May complete an instance before it becomes the work, as with a new stop's roads. */
  addRefinement: adder(slots.refinements),
  /** Sees a file before Python does, and returns true to take it over. */
  addOpenHook: adder(slots.openHooks),
  /** Sees a file that could not be read, and its error. */
  addOpenRescue: adder(slots.openRescues),
  /** Sees a sheet of stops at each reading, and returns true to take it over, as to place its addresses. */
  addAddressStep: adder(slots.addressSteps),
  /** Runs when the page starts, and returns true if it loaded work in place of the example. */
  addStartup: adder(slots.startups),
};
