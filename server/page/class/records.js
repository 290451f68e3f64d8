// What the server records of a class, and how it reads.
import { badge, element } from "../dom.js";
import { countOf, formatCount, titleOf, toneOf } from "../format.js";

/** @import { Grade } from "../grade_view.js" */

/**
 * @typedef {object} Summary
 * @property {number} id
 * @property {string} user
 * @property {string} problem
 * @property {string} language
 * @property {string} created_at
 * @property {boolean} late
 * @property {boolean} stale
 * @property {string | null} verdict null until it is graded
 * @property {string} [message] why the problem no longer allows it
 * @property {number | null} [score]
 * @property {number | null} [max_score]
 * @property {number | null} [steps]
 *
 * @typedef {Record<string, string | {base64: string}>} Files
 * @typedef {Summary & Partial<Omit<Grade, keyof Summary>> & {source: string, files?: Files}} Attempt
 *
 * @typedef {object} Standing one student's, in one problem
 * @property {boolean} solved
 * @property {number | null} score
 * @property {number | null} steps
 * @property {number} attempts
 * @property {number} late
 * @property {number} pending
 * @property {boolean} stale
 * @property {number} attempt the one that counts
 *
 * @typedef {{opens?: string | null, closes?: string | null}} Schedule
 * @typedef {{id: string, title: string, max_score: number} & Schedule} Column
 * @typedef {{user: string, solved: number, score: number | null, problems: Record<string, Standing>}} Row
 * @typedef {{problems: Column[], rows: Row[]}} Results
 */

const MOMENT = /** @type {const} */ ({ month: "short", day: "numeric", hour: "numeric", minute: "2-digit" });
/** A deadline passes by the server's clock. */
let clockError = 0;

/** @param {string} now */
export function setClock(now) {
  clockError = Date.now() - Date.parse(now);
}

/** In the reader's time zone. @param {string} moment */
export function formatMoment(moment) {
  const date = new Date(moment);
  const year = date.getFullYear() === new Date().getFullYear() ? undefined : "numeric";
  return date.toLocaleString(undefined, { ...MOMENT, year });
}

/** "" for a problem that is always open. @param {Schedule} schedule */
export function formatSchedule({ opens, closes }) {
  const now = Date.now() - clockError;
  if (opens && now < Date.parse(opens)) return `Hidden from students until ${formatMoment(opens)}`;
  if (!closes) return "";
  if (now < Date.parse(closes)) return `Due ${formatMoment(closes)}`;
  return `Closed ${formatMoment(closes)}: attempts no longer count`;
}

/** A problem may be named like a member of every object. @param {Row | undefined} row @param {string} id */
export function standingIn(row, id) {
  return row && Object.hasOwn(row.problems, id) ? row.problems[id] : undefined;
}

/**
 * In words, and in a sign for a table's cell.
 * @param {Standing | undefined} standing @param {number} maxScore
 */
export function markOf(standing, maxScore) {
  if (!standing) return { words: "Not handed in", sign: "–", tone: "plain" };
  const { solved, score, attempts, late, pending } = standing;
  if (solved && (score ?? maxScore) === maxScore) return { words: "Solved", sign: "✓", tone: "good" };
  if (score) {
    const [words, sign] = [`${formatCount(score)} of ${countOf(maxScore, "point")}`, formatCount(score)];
    return { words, sign: `${sign}/${formatCount(maxScore)}`, tone: solved ? "good" : "warning" };
  }
  if (late === attempts) return { words: "Late", sign: "late", tone: "warning" };
  if (pending) return { words: "Being graded", sign: "…", tone: "active" };
  return { words: "Not solved", sign: "✗", tone: "bad" };
}

/** @param {string | null} verdict */
export function verdictBadge(verdict) {
  return verdict ? badge(titleOf(verdict), toneOf(verdict)) : badge("Being graded", "active");
}

/** @param {Summary} attempt */
export function detailsView({ score, max_score: maxScore, steps, late, stale }) {
  const details = [
    typeof score === "number" && maxScore && `${formatCount(score)}/${formatCount(maxScore)}`,
    typeof steps === "number" && countOf(steps, "step"),
    late && "late",
    stale && "the problem has changed since",
  ];
  return element("span", { class: "muted" }, details.filter(Boolean).join(" · "));
}
