// One value with its type. Lists and dicts unfold, and stay as they were left from step to step.
import { button, element, fill } from "./dom.js";
import { formatCount } from "./format.js";
import { describe, membersOf } from "./values.js";

/** @import { Child } from "./dom.js" */
/** @import { Member, Value } from "./values.js" */

const VALUES_AT_A_TIME = 100;
const SHORT_VALUE = /^.{160}(?=.{20})/su;

/** The paths of the containers that are open. @type {Set<string>} */
const unfolded = new Set();

/** @param {Child} content */
export function note(content) {
  return element("li", { class: "note" }, content);
}

/**
 * The first of some rows, and a button for the next ones.
 * @param {number} count @param {(index: number) => HTMLElement} row @param {string} more the button's words
 * @returns {HTMLElement[]}
 */
export function inBatches(count, row, more, start = 0) {
  const end = Math.min(count, start + VALUES_AT_A_TIME);
  const drawn = Array.from({ length: end - start }, (_, i) => row(start + i));
  const showMore = () => {
    const rows = inBatches(count, row, more, end);
    last.replaceWith(...rows);
    // The keyboard would otherwise start again from the top of the page.
    rows[0].tabIndex = -1;
    rows[0].focus({ preventScroll: true });
  };
  const last = note(button(`${formatCount(count - end)} ${more}`, showMore));
  return end < count ? [...drawn, last] : drawn;
}

/** @param {string} text */
function textView(text) {
  const start = SHORT_VALUE.exec(text)?.[0];
  const shown = element("code", { class: "value" }, start ?? text);
  if (start) shown.append(button("… show all", () => fill(shown, text)));
  return shown;
}

/** @param {string} text @param {Member[]} members @param {string} path */
function containerView(text, members, path) {
  const list = element("ol", { class: "members" });
  const summary = element("summary", {}, element("code", {}, text));
  const folder = element("details", { class: "value" }, summary, list);
  /** @param {number} index */
  const row = (index) => {
    const [key, value] = members[index];
    const name = key === undefined ? String(index) : describe(key).text;
    return describe(value).type === "elided" && index === members.length - 1
      ? note("The rest is not shown")
      : plate(value, `${path} ${name}`, name);
  };
  const drawMembers = () => list.hasChildNodes() || fill(list, ...inBatches(members.length, row, "more"));
  folder.open = unfolded.has(path);
  if (folder.open) drawMembers();
  folder.addEventListener("toggle", () => {
    if (!folder.open) return void unfolded.delete(path);
    unfolded.add(path);
    drawMembers();
  });
  return folder;
}

/**
 * @param {Value} value
 * @param {string} path the same for this value at every step
 * @param {string} [name] its variable, key or position
 * @returns {HTMLElement}
 */
export function plate(value, path, name) {
  const { type, text, size } = describe(value);
  const members = membersOf(value);
  return element(
    "li",
    { "class": "plate", "data-type": type },
    name !== undefined && element("code", { class: "name" }, name),
    members?.length ? containerView(text, members, path) : textView(text),
    element("span", { class: "type" }, size ? `${type} of ${size}` : type),
  );
}
