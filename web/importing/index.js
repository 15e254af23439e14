/** The way in for sheets: the import screen, the questions that a sheet leaves open, and what is remembered of it. */

import { addStyles } from "../dom.js";
import { installQuestions } from "./questions.js";
import { showRefusal } from "./refusal.js";
import { openSheet } from "./sheet.js";
import { installTomorrow } from "./tomorrow.js";

/** @param {import("../app.js").App} app */
export function install(app) {
  addStyles(new URL("./importing.css", import.meta.url));
  app.addOpenHook(openSheet);
  app.addOpenRescue(showRefusal);
  installQuestions();
  installTomorrow();
}
