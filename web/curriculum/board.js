/** The stage: a canvas that follows a scrolling box, and the pointer and keys that act on its cards. */

import { app } from "../app.js";
import { fill, h, oncePerFrame, sharpContext } from "../dom.js";
import { say, t } from "../i18n.js";
import { on, state } from "../store.js";
import { inOrder, move, nudge, pin, planWith, select, selected } from "./actions.js";
import { courseCard, degreePicker, describe, legend } from "./overlays.js";
import { paint } from "./paint.js";
import { arrange, cardAt, chainOf, columnAt, HEADER, MARGIN, PASSED } from "./scene.js";

const DRAG_AFTER = 5; // pixels
const EDGE = 36; // a card dragged this near a side scrolls the board

/** @param {HTMLElement} element */
export function renderBoard(element) {
  const canvas = h("canvas", { "aria-hidden": true });
  const handle = h("div.board-handle", { testid: "course-handle" });
  const sheet = h("div.board-sheet", canvas, handle);
  const label = t(
    "Plan by term. Arrow keys choose a course, Shift with left or right moves it, and P pins it.",
    "Plan por períodos. Las flechas eligen una asignatura, Mayús con izquierda o derecha la mueve, y P la fija.",
  );
  const scroller = h("div.board", { tabindex: 0, role: "application", "aria-label": label, testid: "board" }, sheet);
  const [top, foot] = [h("div.board-top"), h("div.board-foot")];
  const spoken = h("p.visually-hidden", { "aria-live": "polite" });
  element.append(h("div.curriculum", top, scroller, foot, spoken));

  let scene = arrange(scroller.clientWidth, scroller.clientHeight);
  /** @type {number | null} */
  let hovered = null;
  /** @type {{home: import("./scene.js").Card, x: number, y: number} | null} */
  let grip = null;
  /** @type {import("./paint.js").Look["drag"]} */
  let drag = null;
  let pickerDrawnAs = "";

  const draw = oncePerFrame(() => {
    if (!scroller.isConnected) return;
    const { scrollLeft: left, scrollTop: top, clientWidth: width, clientHeight: height } = scroller;
    const lit = drag?.card.course ?? hovered ?? selected();
    const chain = lit !== null && scene.cards.has(lit) ? chainOf(scene, lit) : null;
    paint(sharpContext(canvas, width, height), scene, { box: { left, top, width, height }, chain, drag });
  });

  const selectedCard = () => scene.cards.get(selected() ?? -1);

  function rearrange() {
    if (state.view.kind !== "curriculum") return;
    scene = arrange(scroller.clientWidth, scroller.clientHeight);
    Object.assign(sheet.style, { width: `${scene.width}px`, height: `${scene.height}px` });
    const card = selectedCard();
    handle.hidden = !card;
    const box = { left: card?.x, top: card?.y, width: scene.cardWidth, height: scene.cardHeight };
    for (const [side, pixels] of Object.entries(box)) handle.style.setProperty(side, `${pixels}px`);
    draw();
  }

  function update() {
    if (state.view.kind !== "curriculum") return;
    rearrange();
    const card = selectedCard();
    const focused = /** @type {HTMLElement} */ (foot.querySelector(":focus"))?.dataset.testid;
    fill(foot, card ? courseCard(card) : legend());
    if (focused) (foot.querySelector(`[data-testid="${focused}"]`) ?? scroller).focus();
    const picker = degreePicker();
    if (picker.key !== pickerDrawnAs && !(picker.element && top.contains(document.activeElement))) {
      fill(top, picker.element);
    }
    pickerDrawnAs = picker.key;
    spoken.textContent = card && state.status !== "solving" ? describe(card) : "";
    if (card && !grip) reveal(card);
  }

  /** @param {import("./scene.js").Card} card */
  function reveal({ x, y }) {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = scroller;
    scroller.scrollTo(
      Math.min(Math.max(scrollLeft, x + scene.cardWidth + MARGIN - clientWidth), x - MARGIN),
      Math.min(Math.max(scrollTop, y + scene.cardHeight + 6 - clientHeight), y - HEADER - 6),
    );
  }

  /** @param {PointerEvent} event */
  function locate({ clientX, clientY }) {
    const { left, top } = sheet.getBoundingClientRect();
    const [x, y] = [clientX - left, clientY - top];
    return { x, y, card: y - scroller.scrollTop > HEADER ? cardAt(scene, x, y) : null };
  }

  /** Asks the checker what dropping the card here would do. @param {NonNullable<typeof drag>} held */
  async function preview(held) {
    const { term, card } = held;
    const account = await app.call("plans.check", { instance: state.instance, plan: planWith(card.course, term) });
    if (drag !== held || held.term !== term) return;
    held.account = account;
    const own = account.violations.find((/** @type {any} */ v) => [v.course, ...v.others].includes(card.course));
    const fault = own ?? account.violations[0];
    const verdict = fault ? say(fault.message) : t("This keeps every rule.", "Así se cumplen todas las reglas.");
    fill(foot, h(fault ? "p.verdict.bad" : "p.verdict", { testid: "drag-verdict" }, verdict));
    draw();
  }

  /** @param {PointerEvent} event */
  function follow(event) {
    const { x, y, card } = locate(event);
    if (grip && !drag && Math.hypot(x - grip.x, y - grip.y) > DRAG_AFTER) {
      drag = { card: { ...grip.home }, term: Number.NaN, account: null };
      sheet.setPointerCapture(event.pointerId);
    }
    if (grip && drag) {
      Object.assign(drag.card, { x: grip.home.x + x - grip.x, y: grip.home.y + y - grip.y });
      const inView = x - scroller.scrollLeft;
      scroller.scrollLeft += inView < EDGE ? -12 : inView > scroller.clientWidth - EDGE ? 12 : 0;
      const term = Math.min(Math.max(columnAt(scene, x).term, 0), state.view.terms - 1);
      const held = drag;
      if (term !== held.term) app.attempt(() => preview(Object.assign(held, { term })));
    } else if (hovered === (card?.course ?? null)) return;
    hovered = event.pointerType === "touch" ? null : (card?.course ?? null);
    sheet.style.cursor = drag ? "grabbing" : card ? "grab" : "";
    sheet.title = card && !drag ? describe(card) : "";
    draw();
  }

  function letGo() {
    [grip, drag, hovered] = [null, null, null];
    update();
  }

  sheet.addEventListener("pointerdown", (/** @type {PointerEvent} */ event) => {
    const { x, y, card } = locate(event);
    const scrolls = event.pointerType === "touch" && event.target !== handle;
    grip = card && card.term !== PASSED && !event.button && !scrolls ? { home: card, x, y } : null;
  });
  sheet.addEventListener("pointermove", follow);
  sheet.addEventListener("pointercancel", letGo);
  sheet.addEventListener("pointerleave", () => drag || letGo());
  sheet.addEventListener("pointerup", async (/** @type {PointerEvent} */ event) => {
    const [held, home] = [drag, grip?.home];
    grip = null;
    if (held && held.term !== home?.term) await inOrder(() => move(held.card.course, held.term));
    select(held?.card.course ?? locate(event).card?.course ?? null);
    if (drag === held && !grip) letGo();
  });
  scroller.addEventListener("scroll", draw);
  scroller.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const card = selectedCard();
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (event.key === "Escape") drag ? letGo() : select(null);
    else if (card && event.key.toLowerCase() === "p") pin(card.course);
    else if (card && step?.[0] && event.shiftKey) nudge(card.course, step[0]);
    else if (step) select(neighbour(scene, card, step[0], step[1]));
    else return;
    event.preventDefault();
    hovered = null;
  });

  const sizes = new ResizeObserver(rearrange);
  sizes.observe(scroller);
  const stops = [on("view result selection slots status", update), on("theme", draw)];
  update();
  return () => {
    sizes.disconnect();
    for (const stop of stops) stop();
  };
}

/**
 * The course that an arrow key leads to.
 * @param {import("./scene.js").Scene} scene @param {import("./scene.js").Card | undefined} card
 * @param {number} across @param {number} down
 */
function neighbour(scene, card, across, down) {
  const columns = scene.columns.map(({ cards }) => cards).filter((cards) => cards.length);
  if (!card) return columns[0]?.[0].course ?? null;
  const here = columns.findIndex((cards) => cards.includes(card));
  const cards = columns[here + across] ?? columns[here];
  return cards[Math.min(Math.max(columns[here].indexOf(card) + down, 0), cards.length - 1)].course;
}
