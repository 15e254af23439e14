/** The pheromone on the course-by-term grid, as a heat map: a column per course, a row per term. */

import { h, sharpContext } from "../dom.js";
import { number, t } from "../i18n.js";
import { state } from "../store.js";
import { font, token } from "../theme.js";

const MARGIN = { left: 22, bottom: 46 };
const NARROWEST_LABELLED = 9;

/** @param {number} course */
export function courseName(course) {
  const { id, name } = state.instance.courses[course];
  return String(name || id);
}

/** @param {HTMLElement} host */
export function pheromoneGrid(host) {
  const label = t("Pheromone by course and term", "Feromona por asignatura y período");
  const canvas = host.appendChild(h("canvas", { role: "img", "aria-label": label, testid: "pheromone-grid" }));
  /** @type {number[][]} */
  let levels = [];
  let [across, down] = [1, 1];

  function draw() {
    if (!levels.length) return;
    const context = sharpContext(canvas, host.clientWidth, host.clientHeight);
    const terms = levels[0].length;
    across = (host.clientWidth - MARGIN.left) / levels.length;
    const labelled = across >= NARROWEST_LABELLED;
    down = (host.clientHeight - (labelled ? MARGIN.bottom : 0)) / terms;
    const seam = across > 5 ? 1 : 0;
    context.fillStyle = token("--accent");
    levels.forEach((row, course) => {
      row.forEach((level, term) => {
        context.globalAlpha = 0.05 + 0.95 * level;
        context.fillRect(MARGIN.left + course * across, term * down, across - seam, down - 1);
      });
    });
    Object.assign(context, { globalAlpha: 1, fillStyle: token("--muted"), font: font(10) });
    Object.assign(context, { textAlign: "right", textBaseline: "middle" });
    const every = Math.ceil(10 / down);
    for (let term = 0; term < terms; term += every)
      context.fillText(`${term + 1}`, MARGIN.left - 6, (term + 0.5) * down);
    context.rotate(-Math.PI / 2);
    for (let course = 0; labelled && course < levels.length; course += 1) {
      const id = String(state.instance.courses[course].id).slice(0, 8);
      context.fillText(id, -terms * down - 3, MARGIN.left + (course + 0.5) * across, MARGIN.bottom - 4);
    }
  }

  canvas.addEventListener("pointermove", (/** @type {PointerEvent} */ { offsetX, offsetY }) => {
    const [course, term] = [Math.floor((offsetX - MARGIN.left) / across), Math.floor(offsetY / down)];
    const level = levels[course]?.[term];
    canvas.title = level == null ? "" : `${courseName(course)}, ${t("term", "período")} ${term + 1}: ${number(level)}`;
  });
  const observer = new ResizeObserver(draw);
  observer.observe(host);
  return {
    /** @param {number[][]} grid */
    update(grid) {
      levels = grid;
      draw();
    },
    destroy: () => observer.disconnect(),
  };
}
