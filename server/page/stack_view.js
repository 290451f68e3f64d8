// Stacks, drawn top first.
import { button, byId, element, fill } from "./dom.js";
import { countOf, formatCount } from "./format.js";
import { describe } from "./values.js";

/** @import { Result } from "./api.js" */
/** @import { Value } from "./values.js" */

const VALUES_AT_A_TIME = 100;
const SHORT_VALUE = /^.{160}(?=.{20})/su;

/** @param {Value} value */
function plate(value) {
  const { type, text } = describe(value);
  const start = SHORT_VALUE.exec(text)?.[0];
  const shown = element("code", { class: "value" }, start ?? text);
  if (start) shown.append(button("… show all", () => fill(shown, text)));
  const label = element("span", { class: "type" }, type);
  return element("li", { "class": "plate", "data-type": type }, shown, label);
}

/** @param {import("./dom.js").Child} content */
function note(content) {
  return element("li", { class: "note" }, content);
}

/**
 * The topmost of the values below `end`, and a button for the next ones.
 * @param {Value[]} values @param {number} end @returns {HTMLElement[]}
 */
function plates(values, end) {
  const start = Math.max(0, end - VALUES_AT_A_TIME);
  const drawn = values.slice(start, end).reverse().map(plate);
  const showMore = () => more.replaceWith(...plates(values, start));
  const more = note(button(`${formatCount(start)} more below`, showMore));
  return start ? [...drawn, more] : drawn;
}

/** @param {Value[]} values @param {number | null} size its true depth, if known @param {string} [title] */
function stack(values, size, title) {
  const unsent = (size ?? 0) - values.length;
  const list = element(
    "ol",
    { "class": "plates", "aria-label": `${title ?? "Stack"}, top first` },
    ...plates(values, values.length),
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
