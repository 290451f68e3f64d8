// The list of problems, with one's marks and the deadlines, and the leaderboard.
import { badge, byId, control, element, fill } from "../dom.js";
import { countOf, formatCount, messageOf } from "../format.js";
import { formatSchedule, markOf, standingIn } from "./records.js";

/** @import { Api } from "../api.js" */
/** @import { Drafts } from "../drafts.js" */
/** @import { Problems } from "../problems.js" */
/** @import { Column, Results, Row } from "./records.js" */
/** @import { Me } from "./session.js" */

/** @typedef {{rank: number, user: string, solved: number, score: number, steps: number | null}} Rank */

export class ProblemList {
  #panel = byId("list-panel");
  #leaderboard = control("leaderboard", HTMLDetailsElement);
  #api;
  #me;
  #problems;
  #drafts;
  #reading = new AbortController();

  /** @param {Api} api @param {Me} me @param {Problems} problems @param {Drafts} drafts */
  constructor(api, me, problems, drafts) {
    this.#api = api;
    this.#me = me;
    this.#problems = problems;
    this.#drafts = drafts;
    this.#leaderboard.hidden = !me.leaderboard && !me.teacher;
    this.#leaderboard.addEventListener("toggle", () => this.#showRanks());
    byId("list").addEventListener("click", () => {
      this.toggle(this.#panel.hidden);
      if (!this.#panel.hidden) byId("list-body").focus();
    });
    problems.addEventListener("open", () => problems.openId && this.toggle(false));
  }

  /** @param {boolean} isShown */
  toggle(isShown) {
    this.#panel.hidden = !isShown;
    byId("list").ariaExpanded = String(isShown);
    this.refresh();
  }

  async refresh() {
    this.#reading.abort();
    if (this.#panel.hidden) return;
    const { signal } = (this.#reading = new AbortController());
    this.#showRanks();
    /** @type {Row | undefined} */
    let row;
    let summary = "";
    const problems = await this.#problems.list();
    try {
      // A teacher has no row, and would get everyone's.
      if (!this.#me.teacher) row = /** @type {Results} */ (await this.#api.get("results", signal)).rows[0];
      if (row) summary = `${row.solved} of ${problems.length} solved`;
    } catch (error) {
      summary = `Your marks cannot be shown: ${messageOf(error)}`;
    }
    if (signal.aborted) return;
    fill(byId("list-summary"), summary);
    fill(byId("list-items"), ...problems.map((problem) => this.#itemView(problem, row)));
  }

  /** @param {Column} problem @param {Row | undefined} row */
  #itemView(problem, row) {
    const standing = standingIn(row, problem.id);
    const { words, tone } = markOf(standing, problem.max_score);
    const details = [formatSchedule(problem), standing && countOf(standing.attempts, "attempt")];
    const href = `#${new URLSearchParams({ problem: problem.id })}`;
    const link = element(
      "a",
      { href },
      element("b", {}, problem.title),
      row && badge(words, tone),
      element("span", { class: "muted" }, details.filter(Boolean).join(" · ")),
    );
    link.addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.#drafts.open(problem.id);
      this.toggle(false);
      byId("problem-body").focus();
    });
    return element("li", {}, link);
  }

  async #showRanks() {
    if (!this.#leaderboard.open) return;
    /** @param {Rank} entry */
    const rowView = ({ rank, user, solved, score, steps }) => {
      const cells = [rank, user, solved, score, steps ?? ""].map((cell) =>
        element("td", {}, typeof cell === "number" ? formatCount(cell) : cell));
      return element("tr", user === this.#me.user ? { "aria-current": "true" } : {}, ...cells);
    };
    try {
      fill(byId("ranks"), ...(await this.#api.get("leaderboard")).rows.map(rowView));
    } catch (error) {
      fill(byId("ranks"), element("tr", {}, element("td", { colspan: "5" }, messageOf(error))));
    }
  }
}
