/** The lab: choosing and tuning a method, watching it think, racing methods, and the public benchmarks. */

import { addStyles } from "../dom.js";
import { followBenchmark, gapFigure } from "./benchmark.js";
import { controls, followSteps } from "./controls.js";
import { followLineUp } from "./line-up.js";
import { labTab } from "./panel.js";
import { raceTab } from "./race-view.js";
import { shelf } from "./shelf.js";
import { thinkingTab } from "./thinking.js";
import { followTrace } from "./trace.js";
import { trailLayer } from "./trails.js";

/** @param {import("../app.js").App} app */
export function install(app) {
  addStyles(new URL("./lab.css", import.meta.url));
  followBenchmark();
  followLineUp();
  followSteps();
  followTrace();
  app.addTab(labTab);
  app.addTab(thinkingTab);
  app.addTab(raceTab);
  app.addRunControl(controls);
  app.addFigure(gapFigure);
  app.addGallerySection(shelf);
  app.map.addLayer(trailLayer);
  app.on("trace", () => app.map.redraw());
}
