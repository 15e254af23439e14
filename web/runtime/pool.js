// The Python workers. Each has a numbered seat; seat 0 also answers the page's calls.
import { Interpreter } from "./interpreter.js";
import { holdRelease } from "./turns.js";

/** @typedef {{state: "loading" | "ready" | "failed", fraction: number, stage: "download" | "start", message: string}} Status */

const DOWNLOAD_SHARE = 0.6;

export class Pool {
  /** @type {Status} */
  status = { state: "loading", fraction: 0, stage: "download", message: "" };
  /** @type {Set<(status: Status) => void>} */
  listeners = new Set();
  /** The workers that are ready. @type {Set<Interpreter>} */
  living = new Set();

  /** @type {Map<number, Promise<Interpreter>>} */
  #seats = new Map();
  /** Workers start in turn: several at once can hang Firefox, and would download the runtime several times. */
  #lastStart = Promise.resolve();

  /**
   * The worker in a seat, which is started if the seat is empty.
   * @param {number} seat
   * @returns {Promise<Interpreter>}
   */
  worker(seat) {
    let worker = this.#seats.get(seat);
    if (!worker) {
      worker = this.#lastStart.then(() => this.#start(seat));
      this.#seats.set(seat, worker);
      holdRelease(worker);
      this.#lastStart = worker.then(
        () => {},
        () => {},
      );
    }
    return worker;
  }

  /** @param {number} seat */
  async #start(seat) {
    // Replacing a dead worker is not announced as loading: calls just wait for it.
    const announced = seat === 0 && this.status.state !== "ready";
    /** @param {import("./interpreter.js").Loading} loading */
    const onLoading = ({ downloaded, started }) => {
      const fraction = DOWNLOAD_SHARE * downloaded + (1 - DOWNLOAD_SHARE) * started;
      const stage = downloaded < 1 ? "download" : "start";
      if (announced) this.#announce({ state: "loading", fraction, stage, message: "" });
    };
    onLoading({ downloaded: 0, started: 0 });
    try {
      /** @type {Interpreter} */
      const worker = new Interpreter(onLoading, () => this.#vacate(seat, worker));
      await worker.ready;
      this.living.add(worker);
      if (announced) this.#announce({ state: "ready", fraction: 1, stage: "start", message: "" });
      return worker;
    } catch (error) {
      this.#seats.delete(seat);
      if (seat === 0)
        this.#announce({ ...this.status, state: "failed", message: /** @type {Error} */ (error).message });
      throw error;
    }
  }

  /**
   * @param {number} seat
   * @param {Interpreter} worker
   */
  #vacate(seat, worker) {
    this.living.delete(worker);
    this.#seats.delete(seat);
    if (seat === 0) this.worker(0);
  }

  /** @param {Status} status */
  #announce(status) {
    this.status = status;
    for (const listener of this.listeners) queueMicrotask(() => listener(status));
  }
}
