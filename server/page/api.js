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

/** A request that was refused, by the daemon or before it was sent, or that got no answer. */
export class Refusal extends Error {
  /** 0 if no server gave one. */
  status = 0;
  secondsToWait = 1;

  /** @param {string} message @param {string} [field] the one to blame, such as "limits.steps" */
  constructor(message, field) {
    super(message);
    this.field = field;
  }

  /** @param {{status: number, detail?: string, field?: string, retry_after?: number}} problem */
  static from({ status, detail, field, retry_after: seconds }) {
    const refusal = status === 401
      ? new Refusal("you must sign in first, with your link or token", "token")
      : new Refusal(detail ?? `the server answered ${status}`, field);
    return Object.assign(refusal, { status, secondsToWait: seconds || 1 });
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
  const seconds = Number(response.headers.get("Retry-After"));
  return Refusal.from({ ...problem, status: response.status, retry_after: seconds });
}

/** A path with its query, of which empty members are left out. @param {string} path @param {object} query */
export function withQuery(path, query) {
  const pairs = Object.entries(query).filter(([, value]) => value);
  const text = pairs.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("&");
  return text ? `${path}?${text}` : path;
}

/** @param {string} id */
export function problemPath(id) {
  return `problems/${encodeURIComponent(id)}`;
}

export class Api {
  #token;
  /** Holds for every request, so that moving the slider does not cut a Retry-After short. */
  #pause = { until: 0, reason: "" };

  /** @param {string} token "" for none */
  constructor(token) {
    this.#token = token;
  }

  token() {
    if (/[^ -~]/.test(this.#token)) throw new Refusal("a token is plain ASCII text", "token");
    return this.#token;
  }

  /** @param {string} path @param {AbortSignal} [signal] */
  async get(path, signal) {
    return (await this.send(path, { signal })).json();
  }

  /** @param {string} path @param {AbortSignal} [signal] */
  async getFile(path, signal) {
    return (await this.send(path, { signal })).blob();
  }

  /** @param {string} path @param {string} body @param {Patience} patience */
  post(path, body, patience) {
    const options = { method: "POST", body, signal: patience.signal };
    return this.persist(async () => parseExactly(await (await this.send(path, options)).text()), patience);
  }

  /**
   * Tries again after a 429 or 503, when Retry-After says.
   * @template Answer
   * @param {() => Promise<Answer>} request @param {Patience} patience
   */
  async persist(request, { signal, onWait }) {
    for (let attempt = 1; ; attempt++) {
      const wait = this.#pause.until - performance.now();
      if (wait > 0) {
        onWait(`Trying again in ${Math.ceil(wait / 1000)} s: ${this.#pause.reason}`);
        await sleep(wait, signal);
      }
      try {
        return await request();
      } catch (error) {
        const isBusy = error instanceof Refusal && (error.status === 429 || error.status === 503);
        if (!isBusy || attempt === MAX_ATTEMPTS) throw error;
        this.#pause = { until: performance.now() + 1000 * error.secondsToWait, reason: error.message };
      }
    }
  }

  /** Throws unless the answer is a success. @param {string} path @param {RequestInit} options */
  async send(path, options) {
    const headers = new Headers(options.headers);
    if (options.body) headers.set("Content-Type", "application/json");
    if (this.token()) headers.set("Authorization", `Bearer ${this.token()}`);
    const response = await fetch(path, { ...options, headers }).catch(() => {
      options.signal?.throwIfAborted();
      throw new Refusal("the server cannot be reached");
    });
    if (!response.ok) throw await refusalOf(response);
    return response;
  }
}
