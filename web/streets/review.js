/** The review of a sheet's addresses: how well each was placed, the doubtful first, beside a map with a pin. */

import { app } from "../app.js";
import { button, field } from "../components.js";
import { fill, h } from "../dom.js";
import { count, number, say, t } from "../i18n.js";
import { frame, wayBack } from "../importing/screen.js";
import { keepPlace } from "../shell/slots.js";
import { addToBook, entryOf } from "./book.js";
import { mapPicker } from "./parts.js";
import { PinMap } from "./pin-map.js";
import { isSure, search } from "./placing.js";
import { titleOf } from "./towns.js";

/** @typedef {import("./placing.js").Match} Match */
/** @typedef {import("./pin-map.js").Point} Point */

const COORDINATES = /^\s*(-?\d{1,2}\.\d+)\s*[,; ]\s*(-?\d{1,3}\.\d+)\s*$/;

/** @param {Match} match @returns {Point | null} */
const pointOf = ({ lat, lon }) => (lat === null || lon === null ? null : { lat, lon });

/** @param {import("./placing.js").Placing} placing @param {() => Promise<unknown>} done */
export function review(placing, done) {
  const state = new Review(placing, done);
  return (/** @type {HTMLElement} */ element) => state.render(element);
}

class Review {
  /** Where the user has put the pin of the open address, until that is confirmed. @type {(Point & {label?: string}) | null} */
  #draft = null;
  /** What the last search gave. @type {Match[] | null} */
  #found = null;
  #list = h("ul.addresses");
  #tally = h("p", { role: "status", testid: "address-tally" });
  /** @type {PinMap | undefined} */
  #map;

  /** @param {import("./placing.js").Placing} placing @param {() => Promise<unknown>} done */
  constructor(placing, done) {
    const rank = (/** @type {Match} */ match) => (isSure(match) ? 2 : Number(match.lon !== null));
    this.placing = placing;
    this.done = done;
    this.order = [...placing.matches.keys()].sort((a, b) => rank(placing.matches[a]) - rank(placing.matches[b]));
    this.open = this.order[0];
  }

  /** @param {HTMLElement} element */
  render(element) {
    const { town } = this.placing;
    const finish = () =>
      app.attempt(async () => {
        onward.disabled = true;
        await this.#keepDraft();
        await this.done().finally(() => (onward.disabled = false));
      });
    const onward = button(t("Continue", "Continuar"), finish, {
      icon: "check",
      kind: "primary",
      testid: "addresses-done",
    });
    const source = town && h("span.hint", `${t("Map", "Mapa")}: ${titleOf(town)}`);
    const [host, another] = [h("div.map-frame"), mapPicker(t("Another map…", "Otro mapa…"), "quiet")];
    frame(
      element,
      t("Check the addresses", "Revise las direcciones"),
      [wayBack(), onward],
      h(
        "div.address-review",
        { testid: "address-review" },
        h("div.row", this.#tally, h("div.row", source, another)),
        host,
        this.#list,
      ),
    );
    this.#map = new PinMap(host, town, (point) => {
      this.#draft = point;
      this.#drawList();
    });
    this.#show();
    return () => this.#map?.destroy();
  }

  #show() {
    const { matches } = this.placing;
    const others = matches.filter((_, at) => at !== this.open).flatMap((match) => pointOf(match) ?? []);
    this.#map?.show(this.#draft ?? pointOf(matches[this.open]), others);
    this.#drawList();
  }

  /** @param {number} at */
  async #select(at) {
    await this.#keepDraft();
    [this.open, this.#found] = [at, null];
    this.#show();
    const row = this.#list.querySelector(".open");
    row.firstElementChild.focus({ preventScroll: true });
    row.scrollIntoView({ block: "nearest" });
  }

  /** A pin that was moved is a correction, whichever way the user leaves it. */
  async #keepDraft() {
    const [draft, { matches, addresses }, at] = [this.#draft, this.placing, this.open];
    if (!draft) return;
    const { lat, lon, label = "" } = draft;
    const how = t("from your address book", "de su libreta de direcciones");
    [this.#draft, matches[at]] = [null, { ...matches[at], lat, lon, label, quality: "book", how, doubt: null }];
    await addToBook([entryOf(addresses[at], draft)]);
  }

  async #confirm() {
    const { matches } = this.placing;
    const point = pointOf(matches[this.open]);
    this.#draft ??= point && { ...point, label: matches[this.open].label };
    const from = this.order.indexOf(this.open);
    const next = [...this.order.slice(from + 1), ...this.order.slice(0, from)].find((at) => !isSure(matches[at]));
    await this.#select(next ?? this.open);
    if (next === undefined) /** @type {HTMLElement} */ (document.querySelector("[data-testid=addresses-done]")).focus();
  }

  #drawList() {
    const { matches } = this.placing;
    const lost = matches.filter(({ lon }) => lon === null).length;
    const sure = matches.filter(isSure).length;
    const doubtful = matches.length - sure - lost;
    const parts = [
      lost && count(lost, t("not found", "sin encontrar"), t("not found", "sin encontrar")),
      doubtful && count(doubtful, t("in doubt", "dudosa"), t("in doubt", "dudosas")),
      count(sure, t("placed", "ubicada"), t("placed", "ubicadas")),
    ];
    fill(this.#tally, h("strong", parts.filter(Boolean).join(" · ")));
    const restore = keepPlace(this.#list);
    fill(
      this.#list,
      this.order.map((at) => this.#row(at)),
    );
    restore();
  }

  /** @param {number} at */
  #row(at) {
    const [match, isOpen] = [this.placing.matches[at], at === this.open];
    const tone = isSure(match) ? "good" : match.lon === null ? "bad" : "warn";
    const head = h(
      "button.address",
      { type: "button", "aria-expanded": isOpen, onclick: () => app.attempt(() => this.#select(at)) },
      h("span", this.placing.addresses[at].filter(Boolean).join(", ")),
      h(`span.badge.${tone}`, match.doubt && match.lon !== null && `${t("in doubt", "dudosa")}: `, say(match.how)),
    );
    return h(
      isOpen ? "li.open" : "li",
      { testid: "address", dataset: { quality: match.quality } },
      head,
      isOpen && this.#mending(match),
    );
  }

  /** @param {Match} match */
  #mending(match) {
    const [draft, point] = [this.#draft, pointOf(match)];
    const offered = this.#found ?? match.candidates.filter(({ lon }) => lon !== null);
    /** @param {Match} other */
    const candidate = (other) => {
      const pick = () => this.#put({ .../** @type {Point} */ (pointOf(other)), label: other.label });
      const pressed = draft?.lat === other.lat && draft?.lon === other.lon;
      return h("li", button(`${other.label} · ${say(other.how)}`, pick, { testid: "candidate", pressed }));
    };
    const input = h("input", { type: "text", required: true, autocomplete: "off", testid: "address-search" });
    const onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      app.attempt(() => this.#search(input.value));
    };
    const label = this.placing.town
      ? t("Other words, or latitude and longitude", "Otras palabras, o latitud y longitud")
      : t("Latitude and longitude", "Latitud y longitud");
    const confirm = () => app.attempt(() => this.#confirm());
    return h(
      "div.stack",
      h("p", this.#account(match)),
      offered.length > 0 && h("ul.choices", offered.map(candidate)),
      this.#found?.length === 0 && h("p.hint", { role: "status" }, t("Nothing was found.", "No se encontró nada.")),
      h("form.row.asking", { onsubmit }, field(label, input), h("button.button", t("Search", "Buscar"))),
      h(
        "div.row",
        button(t("The pin is right", "El marcador está bien"), confirm, {
          icon: "pin",
          testid: "address-confirm",
          disabled: !draft && !point,
        }),
        draft && button(t("Undo", "Deshacer"), () => this.#put(null), { icon: "undo", kind: "quiet" }),
      ),
    );
  }

  /** @param {Match} match */
  #account({ lon, label, doubt }) {
    if (this.#draft) {
      const where = this.#draft.label || `${number(this.#draft.lat, 5)}; ${number(this.#draft.lon, 5)}`;
      return t(`Now at ${where}. Your address book will remember it.`, `Ahora en ${where}. Su libreta lo recordará.`);
    }
    if (lon === null) {
      return t(
        "Drag the pin to it, or search. Or continue, to reword its row or leave it out.",
        "Arrastre el marcador hasta allí, o búsquela. O continúe, para corregir su fila u omitirla.",
      );
    }
    const taken = label ? t(`Taken for “${label}”`, `Se tomó por “${label}”`) : t("At the pin", "En el marcador");
    return `${taken}${doubt ? `, ${t("but", "pero")} ${say(doubt)}` : ""}. ${t("If that is wrong, drag the pin.", "Si no es así, arrastre el marcador.")}`;
  }

  /** @param {(Point & {label?: string}) | null} draft */
  #put(draft) {
    this.#draft = draft;
    this.#show();
  }

  /** @param {string} text */
  async #search(text) {
    const [, lat, lon] = (text.match(COORDINATES) ?? []).map(Number);
    if (Math.abs(lat) <= 85 && Math.abs(lon) <= 180) return this.#put({ lat, lon });
    const [at, found] = [this.open, await search(this.placing.town, text)];
    if (at !== this.open) return;
    this.#found = found;
    this.#drawList();
    this.#list.querySelector("[data-testid=candidate], [data-testid=address-search]").focus();
  }
}
