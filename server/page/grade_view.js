// A submission's verdict, case by case.
import { byId, element, fill } from "./dom.js";
import { countOf, formatCount, formatPlace, titleOf, toneOf } from "./format.js";

/** @import { RunError } from "./api.js" */

/**
 * A secret case has no error and no diff, and a skipped one no steps.
 * @typedef {object} Case
 * @property {string} name
 * @property {string} verdict
 * @property {number} [steps]
 * @property {string} [reason]
 * @property {RunError | null} [error]
 * @property {{message: string, expected: string, actual: string}} [diff]
 *
 * @typedef {{verdict: string, passed: number, total: number, score: number, max_score: number}} Tally
 * @typedef {Tally & {cases: Case[]}} Grade
 */

/** @param {string} text @param {string} tone */
function badge(text, tone) {
  return element("span", { "class": "badge", "data-tone": tone }, text);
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

/** @param {Case} result */
function explain({ reason, error, diff }) {
  if (error) return error.line ? `${formatPlace(error)}: ${error.message}` : error.message;
  return reason ? titleOf(reason) : diff?.message;
}

/** @param {Case} result */
function caseView(result) {
  const { name, verdict, steps, diff } = result;
  const head = element(
    "div",
    { class: "case-head" },
    element("span", { class: "case-name" }, name),
    steps !== undefined && element("span", { class: "muted" }, countOf(steps, "step")),
    badge(titleOf(verdict), toneOf(verdict)),
  );
  const explanation = explain(result);
  return element(
    "li",
    { class: "case" },
    head,
    explanation && element("p", { class: "muted" }, explanation),
    diff && comparison(["Expected", diff.expected, "good"], ["Yours", diff.actual, "bad"]),
  );
}

/** @param {string} status @param {string} tone @param {string} [message] */
export function showGradeStatus(status, tone, message) {
  fill(byId("grade-summary"), badge(status, tone), message && ` ${message}`);
  fill(byId("grade-cases"));
  byId("grade-summary").parentElement?.scrollTo(0, 0);
}

/** @param {Grade} grade */
export function showGrade({ verdict, passed, total, score, max_score: maxScore, cases }) {
  const isScored = score !== passed || maxScore !== total;
  const points = isScored ? `, ${formatCount(score)} of ${countOf(maxScore, "point")}` : "";
  const tally = `${formatCount(passed)} of ${countOf(total, "case")} passed${points}`;
  showGradeStatus(titleOf(verdict), toneOf(verdict), tally);
  fill(byId("grade-cases"), ...cases.map(caseView));
}
