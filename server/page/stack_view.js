// Stacks, drawn top first.
import { byId, element, fill } from "./dom.js";
import { countOf, formatCount } from "./format.js";
import { inBatches, note, plate } from "./value_view.js";

/** @import { Result } from "./api.js" */
/** @import { Value } from "./values.js" */

/** @param {Value[]} values @param {number | null} size its true depth, if known @param {string} [title] */
function stack(values, size, title) {
  const unsent = (size ?? 0) - values.length;
  /** @param {number} depth */
  const row = (depth) => plate(values[values.length - 1 - depth], `${title} ${(size ?? 0) - depth}`);
  const list = element(
    "ol",
    { "class": "plates", "aria-label": `${title ?? "Stack"}, top first` },
    ...inBatches(values.length, row, "more below"),
    size === 0 && note("Empty"),
    size === null && note("Any more are past the limit on stack bytes"),
    unsent > 0 && note(`${formatCount(unsent)} more, past the limit on stack bytes`),
  );
  return element("div", { class: "stack" }, list, title && element("h3", {}, title));
}

/** @param {Result} result */
function stacksOf({ stack: values, stack_size: size, stack_truncated: isCut, stacks }) {
  if (!values) return [element("p", { class: "note" }, "The stack was lost with its worker.")];
  const numbered = Object.entries(stacks ?? {});
  if (!numbered.length) return [stack(values, size)];

  // An answer does not say which stack was used last, but one that alone matches it must be.
  const written = JSON.stringify(values);
  const matches = numbered.filter(([, items]) => JSON.stringify(items) === written);
  const last = matches.length === 1 && !isCut ? matches[0][0] : null;
  return [
    isCut && stack(values, size, "Last used stack"),
    ...numbered.map(([number, items]) =>
      stack(items, isCut ? null : items.length, `Stack ${number}${number === last ? ", last used" : ""}`)),
  ];
}

/** @param {Result} result */
export function showStacks(result) {
  const numbered = Object.keys(result.stacks ?? {}).length;
  const depth = numbered ? countOf(numbered, "stack") : countOf(result.stack_size, "value");
  fill(byId("depth"), result.stack && depth);
  fill(byId("stacks"), ...stacksOf(result));
}
