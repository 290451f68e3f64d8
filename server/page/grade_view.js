// A submission's verdict, case by case.
import { badge, byId, element, fill } from "./dom.js";
import { countOf, formatCount, formatPlace, titleOf, toneOf } from "./format.js";

/** @import { RunError } from "./api.js" */
/** @import { Child } from "./dom.js" */

/**
 * @typedef {{from: "interactor" | "solver", text: string}[]} Dialogue
 *
 * A secret case has no error and no diff, and a skipped one no steps.
 * @typedef {object} Case
 * @property {string} name
 * @property {string} verdict
 * @property {boolean} [secret]
 * @property {number} [steps]
 * @property {string} [message] the checker's
 * @property {Dialogue} [dialogue]
 * @property {boolean} [dialogue_truncated]
 * @property {string} [reason]
 * @property {string} [hint] the setter's
 * @property {string} [stdin] of a secret case whose setter shows it
 * @property {number} [stdin_size] if that is only its start
 * @property {RunError | null} [error]
 * @property {{message: string, expected: string, actual: string}} [diff]
 *
 * A problem that shows only its overall verdict gives no counts but the total.
 * @typedef {Partial<Record<"passed" | "score" | "max_score", number | null>> & {total: number}} Tally
 * @typedef {Tally & {verdict: string, cases: Case[], samples_only?: boolean}} Grade
 */

const JUDGE_ERROR = "The problem’s own checker broke. That is not your program’s fault: tell its setter.";

/** @param {Case} result */
export function hasFailed({ verdict }) {
  return verdict !== "accepted" && verdict !== "skipped";
}

/** Texts side by side. @param {[title: string, text: string, tone?: string][]} sides */
export function comparison(...sides) {
  const figures = sides.map(([title, text, tone]) =>
    element(
      "figure",
      tone ? { "data-tone": tone } : {},
      element("figcaption", { class: "muted" }, title),
      element("pre", { class: "sample" }, text),
    ));
  return element("div", { class: "pair" }, ...figures);
}

/** @param {Dialogue} dialogue */
export function dialogueView(dialogue, isCut = false) {
  const turns = dialogue.map(({ from, text }) =>
    element(
      "li",
      { "data-from": from },
      element("span", { class: "muted" }, from === "solver" ? "Program" : "Judge"),
      element("pre", {}, text.replace(/\n$/, "")),
    ));
  const note = (isCut && "The rest is left out.") || (turns.length === 0 && "Neither side said anything.");
  const attributes = { "class": "dialogue sample", "aria-label": "Dialogue" };
  return element("ol", attributes, ...turns, note && element("li", { class: "muted" }, note));
}

/** A solver that its interactor stopped has an error too, which is no cause. @param {Case} result */
function explain({ verdict, reason, error, diff }) {
  if (error && !["accepted", "wrong_answer", "judge_error"].includes(verdict)) {
    return error.line ? `${formatPlace(error)}: ${error.message}` : error.message;
  }
  return reason ? titleOf(reason) : diff?.message;
}

/** @param {Case} result @param {Child} action */
function caseView(result, action) {
  const { name, verdict, steps, diff, hint, stdin, message, dialogue } = result;
  const head = element(
    "div",
    { class: "case-head" },
    element("span", { class: "case-name" }, name),
    action,
    steps !== undefined && element("span", { class: "muted" }, countOf(steps, "step")),
    badge(titleOf(verdict), toneOf(verdict)),
  );
  const explanation = explain(result);
  return element(
    "li",
    { class: "case" },
    head,
    explanation && element("p", { class: "muted" }, explanation),
    message && element("p", { "class": "remark", "data-tone": toneOf(verdict) }, message),
    dialogue && dialogueView(dialogue, result.dialogue_truncated),
    hint && element("p", {}, `Hint: ${hint}`),
    stdin !== undefined && comparison(["Input", stdin]),
    diff && comparison(["Expected", diff.expected, "good"], ["Got", diff.actual, "bad"]),
  );
}

/** @param {string} status @param {string} tone @param {string} [message] @param {Child} [note] */
export function showGradeStatus(status, tone, message, note) {
  fill(byId("grade-summary"), badge(status, tone), message && ` ${message}`);
  fill(byId("grade-note"), note);
  fill(byId("grade-cases"));
  byId("grade-cases").hidden = true;
  byId("grade").hidden = false;
  byId("grade").toggleAttribute("open", true);
  byId("grade").scrollIntoView({ block: "nearest" });
}

/** Leaves only the verdict, to make room. */
export function foldGrade() {
  byId("grade").removeAttribute("open");
}

export function hideGrade() {
  byId("grade").hidden = true;
}

/** @param {Tally} tally */
function tallyOf({ passed, total, score, max_score: maxScore }) {
  if (typeof passed !== "number") return `on ${countOf(total ?? 0, "case")}`;
  const isScored = maxScore && (score !== passed || maxScore !== total);
  const points = isScored ? `, ${formatCount(score ?? 0)} of ${countOf(maxScore, "point")}` : "";
  return `${formatCount(passed)} of ${countOf(total, "case")} passed${points}`;
}

/**
 * @param {Grade} grade @param {string} standing whether it is on record
 * @param {(result: Case) => Child} [actionFor] a case
 */
export function showGrade(grade, standing, actionFor) {
  const { verdict, cases } = grade;
  const isBroken = [grade, ...cases].some((each) => each.verdict === "judge_error");
  const note = (isBroken && JUDGE_ERROR) || (grade.samples_only && "Only the samples were run.");
  showGradeStatus(titleOf(verdict), toneOf(verdict), `${tallyOf(grade)}. ${standing}.`, note);
  const list = byId("grade-cases");
  fill(list, ...cases.map((result) => caseView(result, actionFor?.(result))));
  list.hidden = cases.length === 0;
  byId("grade").scrollIntoView({ block: "nearest" });
  const failed = list.children[cases.findIndex(hasFailed)];
  list.scrollTop = failed instanceof HTMLElement ? failed.offsetTop : 0;
}
