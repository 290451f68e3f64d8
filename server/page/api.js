// Requests to the daemon. Paths are relative, so the page works under a proxy's prefix.
import { parseExactly } from "./values.js";

/** @import { Value } from "./values.js" */

/**
 * @typedef {{line: number | null, column: number | null, file?: string}} Place
 * @typedef {Place & {name: string}} Call
 * @typedef {Place & {message: string, hint?: string, trace?: Call[]}} RunError
 * @typedef {{language: string, title: string, extension: string, example: string}} Language
 * @typedef {Record<"steps" | "memory_bytes" | "time_ms" | "output_bytes" | "stack_bytes", number>} Limits
 * @typedef {{defaults: Limits, ceilings: Limits, needs_token: boolean}} ServerLimits
 *
 * @typedef {object} Result
 * @property {string} status
 * @property {string} output
 * @property {string} [output_base64]
 * @property {Value[] | null} stack
 * @property {number} stack_size
 * @property {boolean} stack_truncated
 * @property {Record<string, Value[]>} [stacks]
 * @property {Record<string, {base64: string}>} [files]
 * @property {Record<"globals" | "locals", Record<string, Value>>} [variables]
 * @property {boolean} [read_past_end]
 * @property {string} [warning]
 * @property {number} steps
 * @property {number} memory_bytes
 * @property {number} time_ms
 * @property {RunError | null} error
 *
 * @typedef {{signal: AbortSignal, onWait: (message: string) => void}} Patience
 */

const MAX_ATTEMPTS = 4;

/** A request that was refused, by the daemon or before it was sent. */
export class Refusal extends Error {
  /** @param {string} message @param {string} [field] the one to blame, such as "limits.steps" */
  constructor(message, field) {
    super(message);
    this.field = field;
  }
}

/** @param {number} milliseconds @param {AbortSignal} signal */
export function sleep(milliseconds, signal) {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener("abort", () => reject(signal.reason), { once: true });
    setTimeout(resolve, milliseconds);
  });
}

/** @param {Response} response */
async function refusalOf(response) {
  // A proxy's error page is not JSON.
  const problem = await response.json().catch(() => null);
  const detail = problem?.detail ?? `the server answered ${response.status}`;
  return new Refusal(detail, response.status === 401 ? "token" : problem?.field);
}

export class Api {
  #token;
  /** Holds for every request, so that moving the slider does not cut a Retry-After short. */
  #pause = { until: 0, reason: "" };

  /** @param {() => string} token */
  constructor(token) {
    this.#token = token;
  }

  /** @param {string} path @param {AbortSignal} [signal] */
  async get(path, signal) {
    return this.#read(await this.#send(path, { signal }));
  }

  /** @param {string} path @param {AbortSignal} [signal] */
  async getFile(path, signal) {
    const response = await this.#send(path, { signal });
    if (!response.ok) throw await refusalOf(response);
    return response.blob();
  }

  /**
   * Tries again after a 429 or 503, when Retry-After says.
   * @param {string} path @param {string} body @param {Patience} patience
   */
  async post(path, body, { signal, onWait }) {
    for (let attempt = 1; ; attempt++) {
      const wait = this.#pause.until - performance.now();
      if (wait > 0) {
        onWait(`Trying again in ${Math.ceil(wait / 1000)} s: ${this.#pause.reason}`);
        await sleep(wait, signal);
      }
      const response = await this.#send(path, { method: "POST", body, signal });
      const isBusy = response.status === 429 || response.status === 503;
      if (!isBusy || attempt === MAX_ATTEMPTS) return this.#read(response);
      const until = performance.now() + 1000 * (Number(response.headers.get("Retry-After")) || 1);
      this.#pause = { until, reason: (await refusalOf(response)).message };
    }
  }

  /** @param {string} path @param {RequestInit} options */
  async #send(path, options) {
    const headers = new Headers(options.body ? { "Content-Type": "application/json" } : {});
    const token = this.#token();
    if (/[^ -~]/.test(token)) throw new Refusal("a token is plain ASCII text", "token");
    if (token) headers.set("Authorization", `Bearer ${token}`);
    try {
      return await fetch(path, { ...options, headers });
    } catch {
      options.signal?.throwIfAborted();
      throw new Refusal("the server cannot be reached");
    }
  }

  /** @param {Response} response */
  async #read(response) {
    if (!response.ok) throw await refusalOf(response);
    return parseExactly(await response.text());
  }
}
