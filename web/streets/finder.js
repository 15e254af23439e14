/** Finds one typed address in the town that the work lies in, for a stop that is added later. */

import { app } from "../app.js";
import { button, field } from "../components.js";
import { fill, h } from "../dom.js";
import { say, t } from "../i18n.js";
import { search } from "./placing.js";
import { townOf } from "./towns.js";

/**
 * Null without a town. A sure match is chosen at once, and the user picks among doubtful ones.
 * @param {(match: import("./placing.js").Match | null, text: string) => void} choose gets null while none is chosen
 */
export function addressFinder(choose) {
  const town = townOf(app.state.instance);
  if (!town) return null;
  const input = h("input", { type: "text", autocomplete: "off", testid: "order-address" });
  const found = h("div.stack", { "aria-live": "polite", testid: "order-found" });
  /** @param {import("./placing.js").Match} match @param {string} text */
  function take(match, text) {
    fill(found, h("p.hint", `${match.label}: ${say(match.how)}.`));
    choose(match, text);
  }
  const find = async () => {
    const text = input.value.trim();
    choose(null, text);
    const matches = text ? await search(town, text) : [];
    if (text !== input.value.trim()) return;
    if (matches[0] && !matches[0].doubt) return take(matches[0], text);
    const why = matches[0]?.doubt;
    const none = t("Not on the map. Reword it, or point on the map.", "No está. Reescríbala o señálela en el mapa.");
    const options = matches.map((match) => button(`${match.label} (${say(match.how)})`, () => take(match, text)));
    fill(found, h("p.hint", why ? `${t("Choose one", "Elija una")}: ${say(why)}.` : none), options);
  };
  input.addEventListener("change", () => app.attempt(find));
  return h("div.finder", field(t("Address", "Dirección"), input), found);
}
