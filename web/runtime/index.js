// The page's only door to Python.
import { Job } from "./job.js";
import { Pool } from "./pool.js";
import { holdRelease } from "./turns.js";

export { CallError } from "./errors.js";

const GIGABYTES_PER_WORKER = 1;
const MOST_SUGGESTED = 4;

const pool = new Pool();
const cores = navigator.hardwareConcurrency || 2;
const gigabytes = /** @type {{deviceMemory?: number}} */ (navigator).deviceMemory ?? 4;
const maxWorkers = Math.max(1, Math.min(cores, Math.floor(gigabytes / GIGABYTES_PER_WORKER)));

/** @type {Job | null} */
let job = null;

export const runtime = {
  maxWorkers,
  /** Leaves a core for the page. */
  suggestedWorkers: Math.max(1, Math.min(maxWorkers, cores - 1, MOST_SUGGESTED)),

  /** Loads Python. After a failure, calling it again retries. */
  async start() {
    await pool.worker(0);
  },

  /**
   * Follows the loading of Python, starting with the present status.
   * @param {(status: import("./pool.js").Status) => void} listener
   * @returns {() => void} a function that stops following
   */
  watch(listener) {
    pool.listeners.add(listener);
    listener(pool.status);
    return () => pool.listeners.delete(listener);
  },

  /**
   * Calls a function of hormiga.page, such as "sheets.preview". Rejects with a CallError.
   * @param {string} name
   * @param {object} [args]
   * @returns {Promise<any>}
   */
  async call(name, args = {}) {
    return (await pool.worker(0)).call(name, args);
  },

  /**
   * Starts a solve, ending any that is under way.
   * @param {import("./job.js").SolveRequest} request
   * @param {(progress: import("./job.js").Progress) => void} [onProgress]
   */
  solve(request, onProgress = () => {}) {
    job?.abandon();
    const workers = Math.max(1, Math.min(Math.floor(request.workers ?? 1) || 1, maxWorkers));
    job = new Job(pool, { ...request, workers }, onProgress);
    holdRelease(job.done);
    return job;
  },

  get solving() {
    return job !== null && !job.finished;
  },

  /** Resolves once no solve is under way. */
  async idle() {
    while (job && !job.finished) await job.done.catch(() => {});
  },

  /** The heap of each living worker, in bytes. */
  get memory() {
    return [...pool.living].map((worker) => worker.memory);
  },

  /** Ends the call that is under way, by replacing the worker that answers calls. */
  async interrupt() {
    (await pool.worker(0)).kill("stopped");
  },
};

/** @param {Uint8Array} bytes */
export function toBase64(bytes) {
  const CHUNK = 0x6000; // a multiple of 3, so that the pieces join without padding
  let text = "";
  for (let at = 0; at < bytes.length; at += CHUNK) text += btoa(String.fromCharCode(...bytes.subarray(at, at + CHUNK)));
  return text;
}

/** @param {string} text */
export function fromBase64(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at += 1) bytes[at] = binary.charCodeAt(at);
  return bytes;
}
