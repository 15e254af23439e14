// Damaged links open whole or say that they are damaged. HORMIGA_MUTATIONS sets how many of each are tried.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { deflateSync, inflateSync } from "node:zlib";
import "./page.js";
import { unpack } from "../../web/keep/link.js";

const ROUNDS = Number(process.env.HORMIGA_MUTATIONS ?? 25);
const JUNK = ["", "A", "-", ".", "=", "%", "%20", "é", "#", "\n", "9".repeat(400), "A".repeat(40_000)];
const VALUES = [null, true, -1, 1e308, "", "x", [], {}, [[]], [null]];

const stored = (name) => readFileSync(new URL(`../browser/stored/${name}`, import.meta.url), "utf8").trim();

let seed = 1;
function below(count) {
  seed = (seed * 48_271) % 2_147_483_647;
  return seed % count;
}

function mistyped(link) {
  const at = below(link.length);
  return link.slice(0, at) + JUNK[below(JUNK.length)] + (below(8) ? link.slice(at + below(3)) : "");
}

/** A sound link to a card in which one value is of the wrong kind. */
function miswritten(link) {
  const card = JSON.parse(inflateSync(Buffer.from(link.split(".")[1], "base64url")));
  const slots = (node) =>
    Object.entries(node).flatMap(([key, it]) => [[node, key], ...(it?.map || it?.name ? slots(it) : [])]);
  const all = slots(card);
  const [node, key] = all[below(all.length)];
  node[key] = VALUES[below(VALUES.length)];
  return `#route=1.${deflateSync(JSON.stringify(card)).toString("base64url")}.z`;
}

test("a shared link", async () => {
  const link = stored("link-1.txt");
  const whole = await unpack(link);
  for (let turn = 0; turn < ROUNDS; turn++) {
    await unpack(mistyped(link)).then(
      (opened) => assert.deepEqual(opened, whole),
      (error) => assert.match(error.message, /^This link /),
    );
  }
});

test("a driver's link", async () => {
  function element() {
    const append = (...children) => Object.assign(made, { children });
    const made = { append, replaceChildren: append, addEventListener() {} };
    return made;
  }
  const textOf = (node) => (typeof node === "object" ? (node?.children ?? []).map(textOf).join(" ") : String(node));
  const [link, main] = [stored("route-1.txt"), element()];
  let show;
  Object.assign(document, { createElement: element, querySelector: () => main, body: { dataset: { route: link } } });
  Object.assign(globalThis, { addEventListener: (_, listener) => (show = listener) });
  await import("../../py/hormiga/formats/routing/exports/phone/sheet.js");
  async function shown(route) {
    document.body.dataset.route = route;
    main.replaceChildren();
    await show();
    return textOf(main);
  }
  const whole = await shown(link);
  assert.match(whole, /Ruta 1/);
  for (let turn = 0; turn < ROUNDS; turn++) {
    const text = await shown(mistyped(link));
    if (text !== whole) assert.match(text, /ask the office|pídalo de nuevo/);
    assert.match(await shown(miswritten(link)), /ask the office|pídalo de nuevo|Send my progress|Enviar mi avance/);
  }
});
