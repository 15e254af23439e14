import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import "./page.js";
import { fromBase64, stem, toBase64 } from "../../web/files.js";
import { pack, unpack } from "../../web/keep/link.js";

const FIRST = readFileSync(new URL("../browser/stored/link-1.txt", import.meta.url), "utf8").trim();

test("a link of the first release opens, also after a mail program has wrapped it", async () => {
  for (const link of [FIRST, `${FIRST.slice(0, 70)}%0D%0A%20${FIRST.slice(70)}`]) {
    const { instance, result } = await unpack(link);
    assert.deepEqual([instance.name, result.cost], ["Two stops", 30]);
  }
});

test("a link gives back what was packed, and ends in a letter", async () => {
  const project = { name: "Łódź 東京 #?&", numbers: [0.1, null] };
  const link = await pack(project);
  assert.match(link, /^#share=\d+\.[\w-]+\.z$/);
  assert.deepEqual(await unpack(link), project);
});

test("what is too long for a link gives none", async () => {
  assert.equal(await pack(randomBytes(40_000).toString("base64")), null);
});

test("a bad link says what is wrong with it", async () => {
  await assert.rejects(unpack(FIRST.replace("=1.", "=99.")), /newer Hormiga/);
  await assert.rejects(unpack(`#share=1.${deflateSync("{").toString("base64url")}.z`), /damaged/);
  await assert.rejects(unpack(`#share=1.${deflateSync(" ".repeat(5e6)).toString("base64url")}.z`), /too large/);
});

test("base64 is the standard one across the joins of its pieces", () => {
  const bytes = new Uint8Array(100_001).map((_, at) => at * 7);
  assert.equal(toBase64(bytes), Buffer.from(bytes).toString("base64"));
  assert.deepEqual(fromBase64(toBase64(bytes)), bytes);
});

test("a download's name is one that every system takes", () => {
  assert.equal(stem({ source: { filename: 'north: "b"/2.csv' }, view: null }), "north-b-2");
  assert.equal(stem({ source: { filename: "" }, view: null }), "hormiga");
});
