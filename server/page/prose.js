// The little Markdown that descriptions and statements need: paragraphs, headings, lists, tables,
// code and emphasis. All else, HTML included, stays as it was written.
import { element } from "./dom.js";

const SPAN = /(`[^`]+`|\*\*[^*`]+\*\*|\B\*[^*`\s](?:[^*`]*[^*`\s])?\*\B)/;
const LISTS = /** @type {const} */ ([["ul", /^[-*] +/m], ["ol", /^\d+\. +/m]]);
const TABLE = /^\|.*\n\|[-:| ]+\n/;

/** @param {string} text */
function inline(text) {
  return text.split(SPAN).map((piece, index) => {
    if (index % 2 === 0) return piece;
    if (piece.startsWith("**")) return element("strong", {}, piece.slice(2, -2));
    return element(piece.startsWith("`") ? "code" : "em", {}, piece.slice(1, -1));
  });
}

/** @param {string} line @param {"th" | "td"} tag */
function tableRow(line, tag) {
  const cells = line.trim().replace(/^\||\|$/g, "").split("|");
  return element("tr", {}, ...cells.map((cell) => element(tag, {}, ...inline(cell.trim()))));
}

/** @param {string} text */
function block(text) {
  if (/^#+ /.test(text)) return element("h3", {}, ...inline(text.replace(/^#+ /, "")));
  if (text.startsWith("    ")) return element("pre", {}, text.replace(/^ {4}/gm, ""));
  if (TABLE.test(text)) {
    const [head, , ...rows] = text.trim().split("\n");
    return element("table", {}, tableRow(head, "th"), ...rows.map((line) => tableRow(line, "td")));
  }
  for (const [tag, marker] of LISTS) {
    const [before, ...items] = text.split(marker);
    if (!before) return element(tag, {}, ...items.map((item) => element("li", {}, ...inline(item))));
  }
  return element("p", {}, ...inline(text));
}

/** @param {string} text @returns {HTMLElement[]} */
export function prose(text) {
  const parts = text.replaceAll("\r\n", "\n").split(/^```.*\n?/m);
  return parts.flatMap((part, index) => {
    if (index % 2) return [element("pre", {}, part)];
    const blocks = part.replace(/^#+ .*/gm, "\n$&\n").split(/\n\s*\n|^\n/);
    return blocks.filter((each) => each.trim()).map(block);
  });
}
