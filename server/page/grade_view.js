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
 * @property {string} [hint] the setter's
 * @property {string} [stdin] of a secret case whose setter shows it
 * @property {RunError | null} [error]
 * @property {{message: string, expected: string, actual: string}} [diff]
 *
 * A problem that shows only its overall verdict gives no counts but the total.
 * @typedef {{verdict: string, total: number, passed?: number, score?: number, max_score?: number}} Tally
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
  const { name, verdict, steps, diff, hint, stdin } = result;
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
    hint && element("p", {}, `Hint: ${hint}`),
    stdin !== undefined && comparison(["Input", stdin]),
    diff && comparison(["Expected", diff.expected, "good"], ["Yours", diff.actual, "bad"]),
  );
}

/** @param {string} status @param {string} tone @param {string} [message] */
export function showGradeStatus(status, tone, message) {
  fill(byId("grade-summary"), badge(status, tone), message && ` ${message}`);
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
function tallyOf({ passed, total, score = 0, max_score: maxScore = 0 }) {
  if (passed === undefined) return `on ${countOf(total, "case")}`;
  const isScored = score !== passed || maxScore !== total;
  const points = isScored ? `, ${formatCount(score)} of ${countOf(maxScore, "point")}` : "";
  return `${formatCount(passed)} of ${countOf(total, "case")} passed${points}`;
}

/** @param {Grade} grade */
export function showGrade(grade) {
  showGradeStatus(titleOf(grade.verdict), toneOf(grade.verdict), tallyOf(grade));
  const list = byId("grade-cases");
  fill(list, ...grade.cases.map(caseView));
  list.hidden = grade.cases.length === 0;
  byId("grade").scrollIntoView({ block: "nearest" });
  const failed = list.children[grade.cases.findIndex(({ verdict }) => verdict !== "accepted")];
  list.scrollTop = failed instanceof HTMLElement ? failed.offsetTop : 0;
}
