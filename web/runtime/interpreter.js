// One Python worker, as the page sees it.
import { language, learn } from "../i18n.js";
import { CallError, crashError, loadError } from "./errors.js";

/** How long a starting worker may go without any sign of progress. */
const STALL_MS = 60_000;

/** @typedef {{downloaded: number, started: number}} Loading  both from 0 to 1 */
/** @typedef {{resolve: (value: any) => void, reject: (error: Error) => void}} Settlers */

/**
 * The worker that start.js began, with the events that it has had so far, or else a new one.
 * @returns {{worker: Worker, missed: Event[]}}
 */
function takeWorker() {
  const early = /** @type {any} */ (globalThis).earlyWorkers?.pop();
  return early ?? { worker: new Worker(new URL("./worker.js", import.meta.url), { type: "module" }), missed: [] };
}

export class Interpreter {
  alive = true;
  /** The size of Python's heap in bytes, which never shrinks. */
  memory = 0;
  /** Resolves once Python can take calls. @type {Promise<void>} */
  ready;

  #worker;
  /** Calls by id; id 0 is the start itself. @type {Map<number, Settlers>} */
  #pending = new Map();
  #lastId = 0;
  #stall = 0;
  #loading = { downloaded: 0, started: 0 };
  #onLoading;
  #onDeath;

  /**
   * @param {(loading: Loading) => void} onLoading
   * @param {() => void} onDeath called if the worker dies after it was ready
   */
  constructor(onLoading, onDeath) {
    this.#onLoading = onLoading;
    this.#onDeath = onDeath;
    this.ready = new Promise((resolve, reject) => this.#pending.set(0, { resolve, reject }));
    const { worker, missed } = takeWorker();
    const hear = (/** @type {Event} */ event) => {
      event.preventDefault();
      if (event instanceof MessageEvent) this.#receive(event.data);
      else this.kill(/** @type {ErrorEvent} */ (event).message ?? "worker.js");
    };
    this.#worker = Object.assign(worker, { onmessage: hear, onerror: hear });
    this.#expectProgress();
    queueMicrotask(() => missed.forEach(hear));
  }

  /**
   * @param {string} name
   * @param {object} [args]
   * @returns {Promise<any>}
   */
  async call(name, args = {}) {
    if (!this.alive) throw crashError(name);
    const id = ++this.#lastId;
    const { blob, ...plain } = /** @type {{blob?: Blob}} */ (args); // Python reads a Blob in place: see worker.js
    this.#worker.postMessage({ id, blob, request: JSON.stringify({ name, args: plain, language: language() }) });
    const reply = await new Promise((resolve, reject) => this.#pending.set(id, { resolve, reject }));
    const { value, error, texts } = JSON.parse(reply);
    learn(texts);
    if (!error) return value;
    if (error.kind === "load") throw loadError(error.detail);
    if (error.detail) console.error(error.detail);
    throw new CallError(error.kind, error.message, error.line);
  }

  /**
   * Ends the worker, and fails whatever waits for it.
   * @param {string} detail
   */
  kill(detail) {
    if (!this.alive) return;
    this.alive = false;
    clearTimeout(this.#stall);
    this.#worker.terminate();
    const starting = this.#pending.has(0);
    for (const { reject } of this.#pending.values()) reject(starting ? loadError(detail) : crashError(detail));
    this.#pending.clear();
    if (!starting) this.#onDeath();
  }

  /** @param {any} message */
  #receive(message) {
    if (!this.alive) return;
    this.memory = message.memory ?? this.memory;
    if (message.type === "progress") {
      const { downloaded = this.#loading.downloaded, started = this.#loading.started } = message;
      this.#loading = { downloaded, started };
      this.#expectProgress();
      this.#onLoading(this.#loading);
    } else if (message.type === "failed") {
      console.warn(message.cause);
      this.kill(message.detail);
    } else if (message.type === "ready") {
      clearTimeout(this.#stall);
      this.#settle(0);
      if (message.lock) navigator.locks.request(message.lock, () => this.kill("worker closed")).catch(() => {});
    } else {
      this.#settle(message.id, message.reply);
    }
  }

  /**
   * @param {number} id
   * @param {string} [reply]
   */
  #settle(id, reply) {
    this.#pending.get(id)?.resolve(reply);
    this.#pending.delete(id);
  }

  #expectProgress() {
    clearTimeout(this.#stall);
    this.#stall = setTimeout(() => this.kill("time-out"), STALL_MS);
  }
}
