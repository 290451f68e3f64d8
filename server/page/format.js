// Numbers and statuses as people read them.

const COUNT = new Intl.NumberFormat("en-US");

/** @param {number} value */
export function formatCount(value) {
  return COUNT.format(value);
}

/** @param {number} value @param {string} noun */
export function countOf(value, noun) {
  return `${formatCount(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/** @param {number} bytes */
export function formatBytes(bytes) {
  const units = ["B", "KiB", "MiB", "GiB"];
  const power = Math.min(Math.floor(Math.log2(bytes || 1) / 10), units.length - 1);
  return `${formatCount(Number((bytes / 1024 ** power).toFixed(1)))} ${units[power]}`;
}

/** @param {number} milliseconds */
export function formatTime(milliseconds) {
  const rounded = Number(milliseconds.toPrecision(3));
  return rounded < 1000 ? `${rounded} ms` : `${formatCount(rounded / 1000)} s`;
}

/** @param {import("./api.js").Place} place */
export function formatPlace({ file, line, column }) {
  return `${file ? `${file}:` : ""}${line}:${column}`;
}

/** @param {string} name such as "runtime_error" or "bubble-sort" */
export function titleOf(name) {
  return name.charAt(0).toUpperCase() + name.slice(1).replace(/[-_]/g, " ");
}

/** @param {string} status a run's status or a case's verdict */
export function toneOf(status) {
  if (status === "ok" || status === "accepted") return "good";
  if (status === "skipped" || status === "stopped") return "plain";
  return status.endsWith("_limit") || status === "judge_error" ? "warning" : "bad";
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}
