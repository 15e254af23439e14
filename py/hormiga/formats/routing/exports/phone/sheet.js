// A driver's own sheet. It imports nothing, so that it also runs inside a single file. cards.py makes what it shows.

/**
 * @typedef {{name: string, time: string, order?: number, key?: string, at?: number[], tasks?: string[],
 *   phones?: string[], notes?: string[][], load?: string[]}} Step
 * @typedef {{made: number, language: string, title: string, site: string, mode: string, credit: string,
 *   warnings: string[], steps: Step[]}} Card
 */

const VERSION = 1;
const MOST_BYTES = 2 ** 21;
const STORED = "hormiga-ticks-1 ";
const KEPT_MINUTES = 14 * 24 * 60;

let language = navigator.language.slice(0, 2);
/** @param {string} en @param {string} es */
const t = (en, es) => (language === "es" ? es : en);
const minutesNow = () => Math.floor(Date.now() / 60_000);

/** Strings always become text. @param {string} selector @param {object} properties @param {...any} children */
function element(selector, properties, ...children) {
  const [tag, ...classes] = selector.split(".");
  const made = Object.assign(document.createElement(tag), { className: classes.join(" ") }, properties);
  made.append(...children.flat().filter(Boolean));
  return made;
}

/** @param {string} letters @returns {Promise<Card>} */
async function unpack(letters) {
  const bytes = Uint8Array.from(atob(letters.replaceAll("-", "+").replaceAll("_", "/")), (sign) => sign.charCodeAt(0));
  let size = 0;
  const limit = new TransformStream({
    transform(chunk, output) {
      size += chunk.length;
      if (size > MOST_BYTES) throw new RangeError("too large");
      output.enqueue(chunk);
    },
  });
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit);
  return new Response(stream).json();
}

/** The keys that are ticked, in order. Old sheets' ticks are cleared away. @param {string} name @returns {Set<string>} */
function storedTicks(name) {
  try {
    for (const key of Object.keys(localStorage).filter((key) => key.startsWith(STORED) && key !== name)) {
      if (Number(key.split(" ")[1]) < minutesNow() - KEPT_MINUTES) localStorage.removeItem(key);
    }
    return new Set(JSON.parse(localStorage.getItem(name) ?? "[]"));
  } catch {
    return new Set();
  }
}

/** @param {Card} card @param {Step} step @param {HTMLElement | false} tick */
function stepItem(card, { name, time, order, at, tasks = [], phones = [], notes = [], load = [] }, tick) {
  const query = at && new URLSearchParams({ api: "1", destination: at.join(), travelmode: card.mode });
  const href = `https://www.google.com/maps/dir/?${query}`;
  const loading = element("summary", {}, t("Load in this order", "Cargue en este orden"));
  return element(
    order ? "li.stop" : "li",
    {},
    element("h2", {}, element("span", {}, order && element("b", {}, `${order}`), name), element("time", {}, time)),
    tasks.map((task) => element("p.tasks", {}, task)),
    notes.map(([title, text]) => element("p", {}, element("small", {}, `${title} `), text)),
    load.length &&
      element(
        "details",
        {},
        loading,
        load.map((line) => element("p", {}, line)),
      ),
    element(
      "div.actions",
      {},
      at && element("a", { href, target: "_blank", rel: "noopener noreferrer" }, t("Navigate", "Navegar")),
      phones.map((phone) => {
        const label = `${t("Call", "Llamar")} ${phones.length > 1 ? phone : ""}`.trim();
        return element("a", { href: `tel:${phone.replace(/[^\d+]/g, "")}`, title: phone }, label);
      }),
      tick,
    ),
  );
}

/** @param {Card} card @param {Set<string>} ticks @param {HTMLElement} status */
async function send(card, ticks, status) {
  const link = `${/^https?:\/\//.test(card.site) ? card.site : ""}#done=${VERSION}.${minutesNow()}.${[...ticks].join("")}.z`;
  const box = element("input", { readOnly: true, value: link, ariaLabel: t("Your link", "Su enlace") });
  box.addEventListener("focus", () => /** @type {HTMLInputElement} */ (box).select());
  status.replaceChildren(t("Send this link to the office:", "Envíe este enlace a la oficina:"), box);
  // Either may be missing or refused; the link stays on show.
  await (navigator.share?.({ text: `${card.title} ${link}` }) ?? navigator.clipboard?.writeText(link))?.catch(() => {});
}

/** @param {Card} card @param {string} letters */
function sheet(card, letters) {
  language = document.documentElement.lang = card.language;
  document.title = card.title;
  const name = `${STORED}${card.made} ${letters.slice(-8)}`; // zlib's checksum tells one sheet from another
  const [ticks, total] = [storedTicks(name), card.steps.filter(({ key }) => key).length];
  const [progress, status] = [element("p", { ariaLive: "polite" }), element("p", { role: "status" })];
  const count = () => progress.replaceChildren(t(`${ticks.size} of ${total} done`, `${ticks.size} de ${total} hechas`));
  /** @param {string} key */
  function tick(key) {
    const box = element("input", { type: "checkbox", checked: ticks.has(key) });
    box.addEventListener("change", () => {
      if (!ticks.delete(key)) ticks.add(key);
      count();
      try {
        localStorage.setItem(name, JSON.stringify([...ticks]));
      } catch {
        progress.append(t(". Ticks cannot be kept here: do not reload.", ". No se pueden guardar: no recargue."));
      }
    });
    return element("label", {}, box, t("Done", "Hecho"));
  }
  count();
  const day = new Date(card.made * 60_000).toLocaleString(language, { dateStyle: "medium", timeStyle: "short" });
  return [
    element("header", {}, element("h1", {}, card.title), progress),
    ...card.warnings.map((warning) => element("p.warning", {}, warning)),
    element(
      "ol",
      {},
      card.steps.map((step) => stepItem(card, step, step.key !== undefined && tick(step.key))),
    ),
    element("button", { onclick: () => send(card, ticks, status) }, t("Send my progress", "Enviar mi avance")),
    status,
    element("small", {}, `${t("Planned", "Planificada el")} ${day}. ${card.credit}`),
  ];
}

async function show() {
  const fragment = (document.body.dataset.route ?? location.hash).replace(/%(20|0A|0D)/gi, "");
  const [, version, letters] = /^#route=(\d+)\.([\w-]+)/.exec(fragment) ?? [];
  const main = /** @type {HTMLElement} */ (document.querySelector("main"));
  try {
    if (Number(version) > VERSION) throw new RangeError("newer");
    main.replaceChildren(...sheet(await unpack(letters), letters));
  } catch {
    const en = "This link is damaged, cut short or too new. Reload the page, or ask the office to send it again.";
    const es =
      "Este enlace está dañado, incompleto o es muy nuevo. Recargue la página, o pídalo de nuevo a la oficina.";
    main.replaceChildren(element("h1.warning", {}, t(en, es)));
  }
}

addEventListener("hashchange", show);
show();

export {};
