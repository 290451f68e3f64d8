// How a run stands: its status, its place in the source, and its costs.
import { button, byId, element, fill } from "./dom.js";
import { digitsOf, LIMITS } from "./draft.js";
import { offsetInLine } from "./editor/editor.js";
import { formatBytes, formatCount, formatPlace, formatTime, titleOf, toneOf } from "./format.js";

/** @import { Call, Limits, Place, Result, ServerLimits } from "./api.js" */
/** @import { Draft } from "./draft.js" */
/** @import { Editor } from "./editor/editor.js" */

const CONTEXT_BEFORE = /.{0,24}$/su;
const MAX_EXCERPT = 200;
/** The daemon lists no more calls than this. */
const MAX_TRACE = 10;
const NO_INPUT = "The program read past the end of its input, which is empty. Type some under Input.";

/** @param {string} status @param {string} tone @param {string} [message] */
export function showStatus(status, tone, message) {
  byId("status").dataset.tone = tone;
  fill(byId("status"), status);
  fill(byId("message"), message);
}

/** The limits that the daemon gives a draft. @param {Draft} draft @param {ServerLimits} server */
export function limitsOf(draft, { defaults, ceilings }) {
  const limits = { ...defaults };
  for (const name of LIMITS) limits[name] = Number(digitsOf(draft[name], name) || defaults[name]);
  if (!digitsOf(draft.time_ms, "time_ms") && limits.steps > defaults.steps) {
    const raised = Math.floor((defaults.time_ms * limits.steps) / defaults.steps);
    limits.time_ms = Math.min(raised, ceilings.time_ms);
  }
  return limits;
}

/** @param {Result} result @param {Limits} limits @param {boolean} isPaused */
function showCosts(result, limits, isPaused) {
  const costs = /** @type {const} */ ([
    ["Steps", "steps", "step_limit", formatCount],
    ["Memory", "memory_bytes", "memory_limit", formatBytes],
    ["Time", "time_ms", "time_limit", formatTime],
  ]);
  const meters = costs.map(([title, name, status, format]) => {
    const bar = element("div");
    bar.style.width = `${Math.min(100, (100 * result[name]) / (limits[name] || 1))}%`;
    const tone = result.status === status && !isPaused ? "warning" : "active";
    return element(
      "div",
      { "class": "cost", "data-tone": tone },
      element("span", { class: "muted" }, title),
      element("b", {}, format(result[name])),
      element("div", { class: "meter" }, bar),
      element("span", { class: "muted" }, `of ${format(limits[name])}`),
    );
  });
  fill(byId("costs"), ...meters);
}

/** @param {Place} place @param {Editor} editor */
function placeButton(place, editor) {
  return button(formatPlace(place), () => editor.goTo(place), { class: "place", title: "Go there" });
}

/** A recursion's repeated call is shown once, with its count. @param {Call[]} calls @param {Editor} editor */
function traceView(calls, editor) {
  /** @type {{call: Call, count: number}[]} */
  const runs = [];
  for (const call of calls) {
    const last = runs.at(-1);
    if (last?.call.name === call.name && formatPlace(last.call) === formatPlace(call)) last.count++;
    else runs.push({ call, count: 1 });
  }
  const items = runs.map(({ call, count }) => {
    const name = element("code", {}, call.name);
    return element("li", {}, "in ", name, " from ", placeButton(call, editor), count > 1 && ` ×${count}`);
  });
  const more = calls.length === MAX_TRACE && element("li", { title: "There may be more" }, "…");
  return element("ol", { "class": "trace", "aria-label": "Calls, innermost first" }, ...items, more);
}

/**
 * Taken from the text that was run, so it holds even after the editor's has changed.
 * @param {Draft} draft @param {Place} place @param {string} kind @param {number} [length]
 */
function excerpt(draft, place, kind, length) {
  const text = (place.file ? draft.files.get(place.file) : draft.source) ?? "";
  const line = text.split("\n")[(place.line ?? 1) - 1] ?? "";
  const start = offsetInLine(line, place);
  const lead = line.slice(Math.max(0, start - MAX_EXCERPT), start);
  const before = CONTEXT_BEFORE.exec(lead)?.[0] ?? "";
  const rest = line.slice(start, start + MAX_EXCERPT);
  const end = length ?? rest.search(/\s|$/);
  return element(
    "code",
    {},
    before === lead ? before.trimStart() : `…${before}`,
    element("span", { class: `mark-${kind}` }, rest.slice(0, end)),
    rest.slice(end),
  );
}

/**
 * @typedef {object} Moment
 * @property {Draft} draft what was run
 * @property {Limits} limits
 * @property {Result} result
 * @property {boolean} isPaused whether the step limit was only the debugger's
 */

/** @param {Moment} moment @param {Editor} editor @param {boolean} mayMark */
function showPlace({ draft, result: { status, error }, isPaused }, editor, mayMark) {
  editor.clearMarks();
  if (!error?.line) return fill(byId("place"));
  const kind = isPaused || status === "stopped" ? "next" : "error";
  const length = mayMark ? editor.mark(error, kind, kind === "next" ? "" : error.message) : undefined;
  fill(
    byId("place"),
    element("p", { class: "excerpt" }, placeButton(error, editor), excerpt(draft, error, kind, length)),
    !isPaused && error.hint && element("p", { class: "hint" }, `Hint: ${error.hint}`),
    error.trace && traceView(error.trace, editor),
  );
}

/** What may explain a surprising result, though it is no error. @param {Moment} moment */
function showRemarks({ draft, result }) {
  const shortage = draft.stdin ? "The program read past the end of its input." : NO_INPUT;
  const remarks = [result.read_past_end && shortage, result.warning && `Warning: ${result.warning}`];
  fill(byId("remarks"), ...remarks.map((remark) => remark && element("p", {}, remark)));
}

/** @param {Moment} moment @param {Editor} editor @param {boolean} mayMark */
export function showSummary(moment, editor, mayMark) {
  const { result, limits, isPaused } = moment;
  if (isPaused) {
    const when = result.steps ? `After step ${formatCount(result.steps)}` : "Before the first step";
    showStatus("Paused", "active", `${when}. Next:`);
  } else {
    const title = result.status === "ok" ? "Finished" : titleOf(result.status);
    showStatus(title, toneOf(result.status), result.error?.message);
  }
  showPlace(moment, editor, mayMark);
  showRemarks(moment);
  showCosts(result, limits, isPaused);
}
