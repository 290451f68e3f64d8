// The teacher's table of students by problems, a page of students at a time. It is one stop for the
// Tab key, and the arrows move within it.
import { byId, control, element, fill } from "../dom.js";
import { countOf, formatCount } from "../format.js";
import { markOf, standingIn } from "./records.js";

/** @import { Column, Results, Row } from "./records.js" */

/**
 * @typedef {object} Choices
 * @property {(id: number) => void} onAttempt
 * @property {(row: Row) => void} onStudent
 * @property {(problem: Column) => void} onProblem
 */

const PAGE_SIZE = 40;
const MILLISECONDS_AFTER_TYPING = 150;
const BY_NAME = new Intl.Collator(undefined, { numeric: true });
/** @type {Record<string, (a: Row, b: Row) => number>} */
const ORDERS = {
  name: (a, b) => BY_NAME.compare(a.user, b.user),
  highest: (a, b) => (b.score ?? 0) - (a.score ?? 0),
  lowest: (a, b) => (a.score ?? 0) - (b.score ?? 0),
};

/** So that "zoe" finds Zoë. @param {string} text */
function fold(text) {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().trim();
}

/** @param {() => void} action @param {import("../dom.js").Child[]} children */
function cellButton(action, ...children) {
  const made = element("button", { tabindex: "-1" }, ...children);
  made.onclick = action;
  return made;
}

export class MarksTable {
  #table = control("marks", HTMLTableElement);
  #search = control("marks-search", HTMLInputElement);
  #order = control("marks-order", HTMLSelectElement);
  #pages = control("marks-page", HTMLSelectElement);
  #choices;
  /** @type {Results} */
  #results = { problems: [], rows: [] };
  /** @type {HTMLElement[]} */
  #heads = [];
  /** The Tab key's stop, among the rows and the buttons of one. */
  #stop = { row: 1, column: 0 };

  /** @param {Choices} choices */
  constructor(choices) {
    this.#choices = choices;
    let typing = 0;
    this.#search.addEventListener("input", () => {
      clearTimeout(typing);
      typing = setTimeout(() => this.#draw(0), MILLISECONDS_AFTER_TYPING);
    });
    this.#order.addEventListener("change", () => this.#draw(0));
    this.#pages.addEventListener("change", () => this.#draw(this.#pages.selectedIndex));
    this.#table.addEventListener("keydown", (event) => this.#handleKey(event));
    this.#table.addEventListener("focusin", ({ target }) => {
      const line = target instanceof HTMLButtonElement && target.closest("tr");
      if (line) this.#stopAt(line.rowIndex, [...line.querySelectorAll("button")].indexOf(target));
    });
  }

  /** Stays on the same page and cell. @param {Results} results */
  show(results) {
    const hadFocus = this.#table.contains(document.activeElement);
    this.#results = { ...results, rows: results.rows.toSorted(ORDERS.name) };
    this.#heads = results.problems.map((problem) => this.#headView(problem));
    this.#draw(Math.max(0, this.#pages.selectedIndex));
    if (hadFocus) this.focus();
  }

  focus() {
    (this.#stopAt(this.#stop.row, this.#stop.column) ?? this.#search).focus();
  }

  /** @param {number} wanted the page */
  #draw(wanted) {
    const { rows: all } = this.#results;
    const sought = fold(this.#search.value);
    const rows = all.filter(({ user }) => fold(user).includes(sought)).sort(ORDERS[this.#order.value]);
    const pages = Array.from({ length: Math.ceil(rows.length / PAGE_SIZE) }, (_, page) =>
      new Option(`${page * PAGE_SIZE + 1}–${Math.min(rows.length, (page + 1) * PAGE_SIZE)}`));
    const page = Math.max(0, Math.min(wanted, pages.length - 1));
    fill(this.#pages, ...pages);
    this.#pages.selectedIndex = page;
    this.#pages.hidden = pages.length < 2;
    fill(byId("marks-count"), sought && `${formatCount(rows.length)} of `, countOf(all.length, "student"));
    const head = element(
      "tr",
      {},
      element("th", { scope: "col" }, cellButton(() => this.#search.focus(), "Student")),
      ...["Solved", "Score"].map((title) => element("th", { scope: "col", class: "sum" }, title)),
      ...this.#heads,
    );
    const body = rows.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE).map((row) => this.#rowView(row));
    fill(this.#table, element("thead", {}, head), element("tbody", {}, ...body));
    this.#stopAt(this.#stop.row, this.#stop.column);
  }

  /** @param {Column} problem */
  #headView(problem) {
    const standings = this.#results.rows.map((row) => standingIn(row, problem.id));
    const isStale = standings.some((standing) => standing?.stale);
    const note = isStale ? "Needs regrading" : `${standings.filter((each) => each?.solved).length} solved`;
    const choose = cellButton(
      () => this.#choices.onProblem(problem),
      element("b", {}, problem.title),
      element("small", isStale ? { "data-tone": "warning" } : {}, note),
    );
    return element("th", { scope: "col", title: problem.title }, choose);
  }

  /** @param {Row} row */
  #rowView(row) {
    const name = cellButton(() => this.#choices.onStudent(row), row.user);
    return element(
      "tr",
      {},
      element("th", { scope: "row", title: row.user }, name),
      ...[row.solved, row.score ?? 0].map((sum) => element("td", { class: "sum" }, formatCount(sum))),
      ...this.#results.problems.map((problem) => this.#cellView(row, problem)),
    );
  }

  /** @param {Row} row @param {Column} problem */
  #cellView(row, problem) {
    const standing = standingIn(row, problem.id);
    const { words, sign, tone } = markOf(standing, problem.max_score);
    const choose = cellButton(
      () => standing && this.#choices.onAttempt(standing.attempt),
      sign,
      standing && standing.attempts > 1 && element("small", {}, ` ×${standing.attempts}`),
    );
    const details = [
      standing && countOf(standing.attempts, "attempt"),
      standing?.late && `${standing.late} late`,
      standing?.steps && countOf(standing.steps, "step"),
    ];
    choose.ariaLabel = choose.title = [words, ...details].filter(Boolean).join(", ");
    if (!standing) choose.ariaDisabled = "true";
    return element("td", { "data-tone": tone }, choose);
  }

  /** Moves the stop to the nearest button, and gives that. @param {number} row @param {number} column */
  #stopAt(row, column) {
    /** @param {number} index @param {{length: number}} among */
    const nearest = (index, among) => Math.max(0, Math.min(index, among.length - 1));
    const lines = this.#table.rows;
    if (!lines.length) return null;
    const buttons = lines[nearest(row, lines)].querySelectorAll("button");
    this.#stop = { row: nearest(row, lines), column: nearest(column, buttons) };
    this.#table.querySelector('[tabindex="0"]')?.setAttribute("tabindex", "-1");
    buttons[this.#stop.column].tabIndex = 0;
    return buttons[this.#stop.column];
  }

  /** @param {KeyboardEvent} event */
  #handleKey(event) {
    const move = new Map([
      ["ArrowUp", [-1, 0]], ["ArrowDown", [1, 0]], ["ArrowLeft", [0, -1]], ["ArrowRight", [0, 1]],
      ["PageUp", [-10, 0]], ["PageDown", [10, 0]], ["Home", [0, -Infinity]], ["End", [0, Infinity]],
    ]).get(event.key);
    if (!move || event.altKey || event.metaKey) return;
    event.preventDefault();
    const target = this.#stopAt(this.#stop.row + move[0], this.#stop.column + move[1]);
    target?.focus({ preventScroll: true });
    target?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }
}
