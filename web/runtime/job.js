// One solve, spread over the pool. Each worker searches with its own seed, and is offered the others' best plan.
import { CallError } from "./errors.js";

/** @typedef {import("./interpreter.js").Interpreter} Interpreter */
/**
 * @typedef {object} SolveRequest
 * @property {any} instance a hormiga-instance document
 * @property {number | null} [time] seconds
 * @property {number | null} [iterations]
 * @property {boolean} [open_ended] with neither limit, ends when the search stops gaining, in place of after 10 s
 * @property {number} [seed]
 * @property {string} [method]
 * @property {Record<string, any>} [parameters]
 * @property {any} [start] a result document to go on from
 * @property {number} [workers]
 * @property {boolean} [paused]
 * @property {boolean} [trace]
 */
/**
 * @typedef {object} Progress
 * @property {any} result the best hormiga-result document so far, or null; the same object until it changes
 * @property {boolean} improved whether `result` has just changed
 * @property {number} seconds
 * @property {number} iterations of all workers together
 * @property {number | null} used the share of the budget that is spent, or null if its end is not known
 * @property {any} trace the method's inner state in the first worker, or null
 * @property {number} workers how many are searching
 * @property {boolean} paused
 */

/** How long Stop waits for the slices under way, before it settles for the best plan already received. */
const STOP_MS = 200;
/** A worker that is still busy this long after its solve ended is replaced. */
const STUCK_MS = 10_000;
/** How many times in a solve a seat's dead worker is replaced. */
const REPLACEMENTS = 2;
/** A worker is offered the best plan at most this many times, so that each also gets to follow its own way. */
const OFFERS = 10;
/** With no limit, offers are spaced as if the solve were half done, and took at least this long. */
const LEAST_HORIZON = 2;
const SEED_STRIDE = 7919;
const LEAST_SECONDS = 0.05;
const PROOFS = ["optimal", "infeasible"];

/**
 * Negative if rank `a` is the better one; null, for no plan, is the worst.
 * @param {number[] | null} a
 * @param {number[] | null} b
 */
function compare(a, b) {
  if (!a || !b) return Number(!a) - Number(!b);
  const at = a.findIndex((value, index) => value !== b[index]);
  return at < 0 ? 0 : a[at] - b[at];
}

export class Job {
  /** The final hormiga-result document; null if stopped before there was one. @type {Promise<any>} */
  done;
  paused;
  finished = false;

  #pool;
  #request;
  #onProgress;
  #tracing;
  #settle = { resolve: (/** @type {any} */ _result) => {}, reject: (/** @type {unknown} */ _error) => {} };
  /** @type {{result: any, rank: number[] | null, finder: Interpreter | null}} */
  #best = { result: null, rank: null, finder: null };
  /** The workers that are searching. @type {Set<Interpreter>} */
  #active = new Set();
  /** Those of them that sit out a pause. @type {(() => void)[]} */
  #sleepers = [];
  /** @type {number | null} */
  #limit = null;
  #open = false;
  #begun = 0;
  #seconds = 0;
  #iterations = 0;
  #used = 0;
  #trace = null;
  #steps = 0;
  #ending = false;
  #helpers = 0;
  #seatsInUse = 0;
  /** @type {unknown} */
  #failure = null;

  /**
   * @param {import("./pool.js").Pool} pool
   * @param {SolveRequest} request
   * @param {(progress: Progress) => void} onProgress
   */
  constructor(pool, { workers = 1, paused = false, trace = false, ...request }, onProgress) {
    this.#pool = pool;
    this.#request = request;
    this.#onProgress = onProgress;
    this.#helpers = workers - 1;
    this.#tracing = trace;
    this.paused = paused;
    this.done = new Promise((resolve, reject) => {
      this.#settle = { resolve, reject };
    });
    this.#occupy(0);
  }

  stop() {
    this.#end();
    if (this.#active.size) setTimeout(() => this.abandon(), STOP_MS);
  }

  /** Ends at once, with the best plan already received. */
  abandon() {
    if (this.finished) return;
    this.finished = this.#ending = true;
    for (const worker of this.#active) this.#release(worker);
    this.#wake();
    const { result } = this.#best;
    if (this.#failure && !this.#best.rank && !PROOFS.includes(result?.status))
      return this.#settle.reject(this.#failure);
    const totals = { seconds: Number(this.#seconds.toFixed(3)), iterations: this.#iterations };
    const warnings = this.#failure instanceof Error ? [this.#failure.message] : [];
    this.#settle.resolve(result && { ...result, ...totals, messages: [...result.messages, ...warnings] });
  }

  pause() {
    this.paused = true;
  }

  resume() {
    this.paused = false;
    this.#steps = 0;
    this.#wake();
  }

  /** Pauses, and takes one step of the method. */
  step() {
    this.paused = true;
    this.#steps += 1;
    this.#wake();
  }

  /** The method's inner state after the latest slice, the last one included. @returns {any} */
  get trace() {
    return this.#trace;
  }

  /** @param {boolean} wanted */
  setTrace(wanted) {
    this.#tracing = wanted;
    if (!wanted) this.#trace = null;
  }

  #wake() {
    for (const wake of this.#sleepers.splice(0)) wake();
  }

  /** Lets the slices under way come in, and starts no more. */
  #end() {
    this.#ending = true;
    this.#wake();
    if (!this.#active.size) this.abandon();
  }

  /**
   * Keeps a seat searching, replacing its worker if that dies. The job goes on as long as any seat does, and ends with
   * the first search that settles it.
   * @param {number} seat
   */
  async #occupy(seat) {
    this.#seatsInUse += 1;
    let deaths = 0;
    while (!this.#ending) {
      try {
        if (await this.#search(await this.#pool.worker(seat))) this.#end();
      } catch (error) {
        deaths += 1;
        if (error instanceof CallError && error.kind === "crash" && deaths <= REPLACEMENTS) continue;
        if (this.#seatsInUse === 1) this.#failure = error;
        break;
      }
    }
    this.#seatsInUse -= 1;
    if (!this.#seatsInUse || this.#ending) this.#end();
  }

  /**
   * One search of one worker, and whether it settles the job. With no limit only the leader's does, or a proof: a helper
   * starts from a good plan, and so is soon out of gains.
   * @param {Interpreter} worker
   */
  async #search(worker) {
    if (this.#ending) return true;
    this.#active.add(worker);
    try {
      const joined = this.#seconds;
      await this.#begin(worker);
      const own = { iterations: 0, offered: this.#best.result, offeredAt: joined };
      while (await this.#turn(worker)) {
        const step = this.paused;
        const trace = this.#tracing && this.#leads(worker);
        const slice = await worker.call("solving.advance", { step, trace, offer: this.#offer(worker, own) });
        if (this.finished) break;
        this.#seconds = Math.max(this.#seconds, joined + slice.seconds);
        this.#iterations += slice.iterations - own.iterations;
        own.iterations = slice.iterations;
        this.#absorb(worker, slice);
        if (slice.done) return !this.#open || this.#leads(worker) || PROOFS.includes(slice.result?.status);
      }
      return true;
    } finally {
      this.#release(worker);
    }
  }

  /**
   * Starts a worker on what is left of the budget, from the best plan so far.
   * @param {Interpreter} worker
   */
  async #begin(worker) {
    const request = { ...this.#request };
    if (this.#begun) request.seed = (request.seed ?? 0) + SEED_STRIDE * this.#begun;
    this.#begun += 1;
    if (this.#limit !== null) request.time = Math.max(this.#limit - this.#seconds, LEAST_SECONDS);
    else if (request.iterations) request.iterations = Math.max(request.iterations - this.#iterations, 1);
    if (this.#best.rank) request.start = this.#best.result;
    const { shared, limit, open } = await worker.call("solving.start", request);
    this.#open = open;
    this.#limit ??= limit;
    const helpers = shared ? this.#helpers : 0;
    this.#helpers = 0;
    for (let helper = 1; helper <= helpers; helper += 1) this.#occupy(helper);
  }

  /** @param {Interpreter} worker */
  #leads(worker) {
    return this.#active.values().next().value === worker;
  }

  /**
   * Waits out a pause, and says whether to go on. Single steps are the leading worker's.
   * @param {Interpreter} worker
   */
  async #turn(worker) {
    const waits = () => this.paused && !this.#ending && !(this.#steps && this.#leads(worker));
    if (waits()) await worker.call("solving.pause");
    while (waits()) await new Promise((wake) => this.#sleepers.push(() => wake(null)));
    if (this.paused && this.#steps) this.#steps -= 1;
    return !this.#ending;
  }

  /**
   * The best plan, if it is another worker's and this one is due an offer.
   * @param {Interpreter} worker
   * @param {{offered: any, offeredAt: number}} own
   */
  #offer(worker, own) {
    const { result, rank, finder } = this.#best;
    const horizon = this.#limit ?? Math.max(2 * this.#seconds, LEAST_HORIZON);
    const due = this.#seconds - own.offeredAt >= horizon / OFFERS;
    if (!rank || finder === worker || result === own.offered || !due) return null;
    Object.assign(own, { offered: result, offeredAt: this.#seconds });
    return result;
  }

  /**
   * @param {Interpreter} worker
   * @param {any} slice the reply of solving.advance
   */
  #absorb(worker, { result, rank, trace, used, done }) {
    const order = compare(rank, this.#best.rank);
    const { finder } = this.#best;
    const mayRestate = finder === worker || !finder?.alive || PROOFS.includes(result?.status);
    const proved = PROOFS.includes(this.#best.result?.status);
    const improved = Boolean(result) && !proved && (order < 0 || (order === 0 && mayRestate));
    if (improved) this.#best = { result: { ...result, seed: this.#request.seed ?? 0 }, rank, finder: worker };
    if (this.#tracing && trace) this.#trace = trace;
    const share = this.#limit && !done ? Math.min(this.#seconds / this.#limit, 1) : used;
    this.#used = Math.max(this.#used, share);
    if (!improved && !this.#leads(worker)) return;
    /** @type {Progress} */
    const progress = {
      result: this.#best.result,
      improved,
      seconds: this.#seconds,
      iterations: this.#iterations,
      used: this.#open ? null : this.#used,
      trace: this.#trace,
      workers: this.#active.size,
      paused: this.paused,
    };
    // The page draws only after the next slice has been sent off, so that the worker does not wait for it.
    setTimeout(() => this.finished || this.#onProgress(progress));
  }

  /** @param {Interpreter} worker */
  #release(worker) {
    if (!this.#active.delete(worker)) return;
    this.#wake();
    const watchdog = setTimeout(() => worker.kill("time-out"), STUCK_MS);
    const relax = () => clearTimeout(watchdog);
    worker.call("solving.finish").then(relax, relax);
  }
}
