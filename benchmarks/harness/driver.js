// Runs one solve at a time in the benchmark's page. Hormiga goes through the site's own runtime, pool and workers.
import { runtime } from "../web/runtime/index.js";

let instance = null;

/** @param {string} text a hormiga-instance document */
export function load(text) {
  instance = JSON.parse(text);
}

/** Ends a run that has reached `goal.cost`, which stays on this side of the worker. */
export async function hormiga({ goal, ...request }) {
  await runtime.start();
  const [improvements, started] = [[], performance.now()];
  const elapsed = () => (performance.now() - started) / 1000;
  let reached = null;
  const note = (result) => {
    if (result?.cost == null) return;
    improvements.push([elapsed(), result.cost]);
    if (reached !== null || !(result.cost <= goal.cost)) return;
    reached = elapsed();
    job.abandon();
  };
  const job = runtime.solve({ instance, ...request }, ({ improved, result }) => improved && note(result));
  const result = await job.done;
  note(result);
  const wall = elapsed();
  await runtime.call("solving.finish"); // waits out the slice under way, which must not run into the next solve
  return JSON.stringify({ result, improvements, reached, wall, memory: runtime.memory });
}
