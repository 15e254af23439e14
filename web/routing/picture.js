/** The map as it is framed on the screen, with a title and a scale, for saving. Street tiles are not ours to copy. */

import { h, sharpContext } from "../dom.js";
import { number, t } from "../i18n.js";
import { state } from "../store.js";
import { font, token } from "../theme.js";
import { drawLayers, hooks } from "./map.js";
import { cameraOn, scaleBar } from "./plane.js";
import { currentScene } from "./scene.js";
import { figures, measurement } from "./summary.js";

const [HEAD, FOOT, INSET] = [62, 34, 18];
const LEAST_WIDTH = 900;

/** @returns {HTMLCanvasElement} */
export function picture() {
  const [scene, canvas] = [currentScene(), h("canvas")];
  const seen = hooks.viewport?.camera();
  if (!seen) return canvas;
  const zoom = Math.max(LEAST_WIDTH / seen.width, 1);
  const [scale, left, top, width, height] = [seen.scale, seen.left, seen.top, seen.width, seen.height].map(
    (size) => size * zoom,
  );
  const camera = cameraOn(scene.plane, { scale, left, top, width, height });
  const context = sharpContext(canvas, width, HEAD + height + FOOT, 2);
  context.fillStyle = token("--canvas");
  context.fillRect(0, HEAD, width, height);
  context.translate(0, HEAD);
  drawLayers(context, camera, scene, state.selection.route);
  context.fillStyle = token("--surface");
  context.fillRect(0, -HEAD, width, HEAD);
  context.fillRect(0, height, width, FOOT);

  /** @param {string} text @param {number} y @param {string} face @param {string} tone */
  const write = (text, y, face, tone) => {
    Object.assign(context, { font: face, fillStyle: token(tone) });
    context.fillText(text, INSET, y, width - 2 * INSET);
  };
  const totals = figures(state).map(({ label, value, unit = "" }) => `${label}: ${value} ${unit}`.trim());
  if (scene.result?.status === "unknown") totals.push(t("Not a valid plan", "No es un plan válido"));
  write(scene.view.name || state.source.filename, 27 - HEAD, font(17, 650), "--ink");
  write(totals.join("  ·  "), 48 - HEAD, font(13), "--muted");
  write(measurement(scene.view), height + 21, font(12), "--muted");
  const bar = scaleBar(scene.view, camera);
  if (bar) {
    write(`${number(bar.amount, 6)} ${bar.unit}`, height - 20, font(11), "--muted");
    context.fillRect(INSET, height - 15, bar.pixels, 2);
  }
  return canvas;
}
