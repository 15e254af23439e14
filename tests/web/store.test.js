import assert from "node:assert/strict";
import { test } from "node:test";
import { configure, emit, hasPlan, on, set, state } from "../../web/store.js";

test("a listener hears once of each change to its topics, until it stops", () => {
  const heard = [];
  const stop = on("status failure", ({ status }) => heard.push(status));
  set({ status: "error", failure: "no" });
  set({ status: "error", history: [] });
  stop();
  set({ status: "ready" });
  assert.deepEqual(heard, ["error"]);
});

test("a listener that fails is reported, and the rest still hear", () => {
  const heard = [];
  globalThis.reportError = (error) => heard.push(error.message);
  on("theme", () => assert.fail("broken"));
  on("theme", () => heard.push("next"));
  emit("theme");
  assert.deepEqual(heard, ["broken", "next"]);
});

test("settings are replaced, never changed in place", () => {
  const before = state.settings;
  configure({ seed: 7 });
  assert.deepEqual([before.seed, state.settings.seed, state.settings.time], [0, 7, before.time]);
});

test("a partial plan is a plan, and so is one that costs nothing", () => {
  const results = [null, { cost: null, routes: [] }, { cost: null, routes: [{}] }, { cost: 0, routes: [] }];
  assert.deepEqual(results.map(hasPlan), [false, false, true, true]);
});
