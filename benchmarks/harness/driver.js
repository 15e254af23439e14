// Runs one solve at a time in the benchmark's page. Hormiga goes through the site's own runtime, pool and workers.
import { runtime } from "../web/runtime/index.js";

const OBJECTIVES = ["vehicles", "distance", "time", "profit"];

let instance = null;
let peer = null;

/** @param {string} text a hormiga-instance document */
export function load(text) {
  instance = JSON.parse(text);
}

/** Whether a result has matched the reference. The goal stays on this side of the worker. */
function matches(result, { cost, vehicles, front }) {
  if (result.cost === null) return false;
  const has = (point) =>
    result.front?.some((own) => OBJECTIVES.every((key, at) => Math.abs(own[key] - point[at]) < 1e-6));
  return result.cost <= cost || result.vehicles <= vehicles || Boolean(front?.every(has));
}

export async function hormiga({ goal, ...request }) {
  await runtime.start();
  const [improvements, started] = [[], performance.now()];
  const elapsed = () => (performance.now() - started) / 1000;
  let reached = null;
  const note = (result) => {
    if (result?.cost == null) return;
    improvements.push([elapsed(), result.cost]);
    if (reached !== null || !matches(result, goal)) return;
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

export function pyvrp(request) {
  peer ??= new Worker(new URL("./peer-worker.js", import.meta.url), { type: "module" });
  return new Promise((resolve, reject) => {
    peer.onmessage = ({ data }) => (data.error ? reject(new Error(data.error)) : resolve(data.reply));
    peer.onerror = ({ message }) => reject(new Error(message));
    peer.postMessage(JSON.stringify({ instance, ...request }));
  });
}
