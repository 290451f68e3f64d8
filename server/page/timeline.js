// The states of one run. The state at step N is the same request under a step limit of N.
import { sleep } from "./api.js";
import { runJson } from "./draft.js";

/** @import { Api, Limits, Patience, Result } from "./api.js" */
/** @import { Draft } from "./draft.js" */

const MILLISECONDS_BETWEEN_REQUESTS = 70;
const MAX_CACHED_BYTES = 32 << 20;

/** Roughly the memory that a result holds. @param {Result} result */
function weightOf(result) {
  return 1024 + 2 * JSON.stringify(result).length;
}

export class Timeline {
  #api;
  /** @type {Map<number, Result>} oldest first */
  #cache = new Map();
  #cachedBytes = 0;
  #lastRequestAt = -Infinity;

  /** @param {Api} api @param {Draft} draft as it was run @param {Limits} limits @param {Result} end */
  constructor(api, draft, limits, end) {
    this.#api = api;
    this.draft = draft;
    this.limits = limits;
    this.end = end;
  }

  /** @param {number} step @param {Patience} patience @returns {Promise<Result>} */
  async stateAt(step, patience) {
    const known = step === this.end.steps ? this.end : this.#cache.get(step);
    if (known) return known;
    const wait = this.#lastRequestAt + MILLISECONDS_BETWEEN_REQUESTS - performance.now();
    if (wait > 0) await sleep(wait, patience.signal);
    this.#lastRequestAt = performance.now();
    // The time is stated, or it would shrink with the steps.
    const body = runJson({ ...this.draft, steps: String(step), time_ms: String(this.limits.time_ms) });
    /** @type {Result} */
    const result = await this.#api.post("run", body, patience);
    // Anything else, such as a time limit under load, may not happen again.
    if (result.status === "step_limit") this.#remember(step, result);
    return result;
  }

  /** @param {number} step @param {Result} result */
  #remember(step, result) {
    this.#cache.set(step, result);
    this.#cachedBytes += weightOf(result);
    for (const [oldStep, oldResult] of this.#cache) {
      if (this.#cachedBytes <= MAX_CACHED_BYTES) break;
      this.#cache.delete(oldStep);
      this.#cachedBytes -= weightOf(oldResult);
    }
  }
}
