/** The town behind the plan. Painting it is slow, so a picture of it is kept, and slides while the map moves. */

import { app } from "../app.js";
import { h, sharpContext } from "../dom.js";
import { hooks } from "../routing/map.js";
import { decoded, paintTown } from "./painting.js";
import { townOf } from "./towns.js";

/** @typedef {import("./painting.js").Frame} Frame */

const MARGIN = 256;
const REST_MS = 140;

/** One town's painter for one map. */
export class Backdrop {
  #canvas = h("canvas");
  /** What the kept picture shows. @type {Frame | null} */
  #kept = null;
  #asked = "";
  #movedAt = 0;
  #rest = 0;

  /** @param {any} drawing from `streets.draw` @param {() => unknown} redraw asks for the map to be drawn again */
  constructor(drawing, redraw) {
    this.drawing = decoded(drawing);
    this.redraw = redraw;
  }

  /** For when the colours or the fonts have changed. */
  expire() {
    this.#kept = null;
  }

  /** @param {CanvasRenderingContext2D} context @param {Frame} frame */
  draw(context, frame) {
    const { scale, left, top, width, height } = frame;
    const [now, asked] = [performance.now(), `${scale} ${left} ${top}`];
    const isMoving = asked !== this.#asked && now - this.#movedAt < REST_MS;
    if (asked !== this.#asked) [this.#asked, this.#movedAt] = [asked, now];
    clearTimeout(this.#rest);
    let kept = this.#kept;
    if (kept && isMoving && holds(kept, frame, 0.3)) this.#rest = setTimeout(this.redraw, REST_MS);
    else if (!kept || kept.scale !== scale || !holds(kept, frame, 0)) {
      kept = { scale, left: left - MARGIN, top: top - MARGIN, width: width + 2 * MARGIN, height: height + 2 * MARGIN };
      paintTown(sharpContext(this.#canvas, kept.width, kept.height), this.drawing, kept);
      [this.#kept, this.#movedAt] = [kept, this.#movedAt === now ? performance.now() : this.#movedAt];
    }
    const ratio = scale / kept.scale;
    const corner = /** @type {const} */ ([kept.left * ratio - left, kept.top * ratio - top]);
    context.drawImage(this.#canvas, ...corner, kept.width * ratio, kept.height * ratio);
  }
}

/** Whether a picture covers a frame, but for a share of each side. @param {Frame} kept @param {Frame} frame @param {number} slack */
function holds(kept, { scale, left, top, width, height }, slack) {
  const ratio = scale / kept.scale;
  return (
    kept.left * ratio <= left + slack * width &&
    kept.top * ratio <= top + slack * height &&
    (kept.left + kept.width) * ratio >= left + (1 - slack) * width &&
    (kept.top + kept.height) * ratio >= top + (1 - slack) * height
  );
}

export function installBackdrop() {
  /** @type {import("./towns.js").Town | undefined} */
  let wanted;
  /** @type {Backdrop | null} */
  let backdrop = null;

  /** @param {Backdrop | null} next */
  function show(next) {
    backdrop = next;
    app.map.setStreets(next !== null, wanted?.invented);
  }

  app.on("view towns", async ({ view, instance }) => {
    const town = view?.geographic ? townOf(instance) : undefined;
    if (town === wanted) return;
    wanted = town;
    show(null);
    const drawing = await town?.drawing().catch(() => null); // the plan is whole without it
    if (drawing && town === wanted) show(new Backdrop(drawing, app.map.redraw));
  });
  app.on("theme", () => backdrop?.expire());
  app.map.addLayer({
    order: 5,
    draw(context, camera) {
      if (!backdrop) return;
      // A picture for saving is painted afresh, at its own sharpness, and has no tiles.
      if (!context.canvas.isConnected) paintTown(context, backdrop.drawing, camera);
      else if (!hooks.tiles) backdrop.draw(context, camera);
    },
  });
}
