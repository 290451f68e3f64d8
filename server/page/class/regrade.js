// Regrading a problem: its progress, and the verdicts that it changed. It goes on without the page.
import { problemPath, Refusal, sleep } from "../api.js";
import { button, element, fill } from "../dom.js";
import { countOf, formatCount, messageOf } from "../format.js";
import { formatMoment, verdictBadge } from "./records.js";

/** @import { Api } from "../api.js" */

/**
 * @typedef {object} Change
 * @property {number} id
 * @property {string} user
 * @property {string} old_verdict
 * @property {string} verdict
 * @property {number | null} old_score
 * @property {number | null} score
 *
 * @typedef {object} Progress
 * @property {"running" | "done"} state
 * @property {string} started_at
 * @property {number} total
 * @property {number} done
 * @property {number} changed_count
 * @property {Change[]} changed
 * @property {string | null} next
 */

const MAX_MILLISECONDS_BETWEEN_LOOKS = 1000;

export class Regrade {
  #api;
  #path;
  #signal;
  #handlers;
  /** @type {Promise<void> | undefined} */
  #firstLook;
  #isWatching = false;
  #start = button("Regrade", () => this.#watch("POST"), { class: "primary" });
  #bar = element("progress", { "aria-label": "Attempts regraded", "hidden": "" });
  #status = element("p", { role: "status" });
  #changes = element("ol", { "class": "entries", "aria-label": "Changed verdicts" });
  view = element(
    "section",
    { id: "regrade" },
    element("p", { class: "muted" }, "Grades every attempt again, on the problem as it is now."),
    this.#start,
    this.#bar,
    this.#status,
    this.#changes,
  );

  /**
   * Shows the latest regrade, if there has been one.
   * @param {Api} api @param {string} problem @param {AbortSignal} signal
   * @param {{onAttempt: (id: number) => void, onDone: () => void}} handlers
   */
  constructor(api, problem, signal, handlers) {
    this.#api = api;
    this.#path = `${problemPath(problem)}/regrade`;
    this.#signal = signal;
    this.#handlers = handlers;
    this.#firstLook = this.#watch("GET");
  }

  /** @param {"GET" | "POST"} method */
  async #watch(method) {
    if (this.#isWatching) return;
    if (method === "POST") this.#start.ariaDisabled = String((this.#isWatching = true));
    await this.#firstLook;
    try {
      /** @type {Progress} */
      let progress = await (await this.#api.send(this.#path, { method, signal: this.#signal })).json();
      const isNews = method === "POST" || progress.state !== "done";
      this.#start.ariaDisabled = String((this.#isWatching = true));
      for (let wait = 100; progress.state !== "done"; wait *= 2) {
        this.#show(progress);
        await sleep(Math.min(wait, MAX_MILLISECONDS_BETWEEN_LOOKS), this.#signal);
        progress = await this.#api.get(this.#path, this.#signal).catch(() => progress);
      }
      this.#show(progress);
      fill(this.#changes);
      this.#addChanges(progress);
      if (isNews) this.#handlers.onDone();
    } catch (error) {
      const wasNever = method === "GET" && error instanceof Refusal && error.status === 404;
      fill(this.#status, !wasNever && `${method === "GET" ? "Unknown" : "Not begun"}: ${messageOf(error)}`);
    }
    this.#start.ariaDisabled = String((this.#isWatching = false));
  }

  /** @param {Progress} progress */
  #show({ state, started_at: moment, done, total, changed_count: changed }) {
    Object.assign(this.#bar, { hidden: false, max: total || 1, value: total ? done : 1 });
    const count = `${formatCount(done)} of ${countOf(total, "attempt")}`;
    const lead = state === "done" ? `Regraded ${count} on ${formatMoment(moment)}` : `Regrading: ${count}`;
    fill(this.#status, `${lead}. ${countOf(changed, "verdict")} changed.`);
    if (state !== "done") fill(this.#changes);
  }

  /** @param {Progress} progress */
  #addChanges({ changed, next }) {
    for (const { id, user, old_verdict: old, verdict, old_score: oldScore, score } of changed) {
      this.#changes.append(element(
        "li",
        {},
        button(user, () => this.#handlers.onAttempt(id), { class: "link" }),
        element("span", { class: "muted" }, oldScore !== score && `score ${oldScore} → ${score}`),
        element("span", {}, verdictBadge(old), " → ", verdictBadge(verdict)),
      ));
    }
    if (!next) return;
    const more = button("More", () => this.#api.get(next.replace(/^\//, ""), this.#signal).then(
      (page) => this.#addChanges(page),
      (error) => fill(this.#status, messageOf(error)),
    ));
    const item = element("li", {}, more);
    more.addEventListener("click", () => item.remove());
    this.#changes.append(item);
  }
}
