// LaTeX has one run of text with breaks in it; a page has paragraphs and blocks.
import { branch } from "../prose/tree.js";

/** @import { Branch, Piece } from "../prose/tree.js" */

/** Ends a paragraph. */
export const BREAK = branch("p");

const BLOCKS = new Set("p div pre h3 h4 ul ol hr blockquote figure figcaption".split(" "));

/** @param {Piece} piece */
function isBlock(piece) {
  return typeof piece !== "string" && "tag" in piece && BLOCKS.has(piece.tag);
}

/** @param {Piece} piece */
function shows(piece) {
  return typeof piece === "string" ? piece.trim() !== "" : !("tag" in piece) || piece.tag !== "br";
}

/**
 * Replaces each run of pieces between blocks.
 * @param {Piece[]} pieces @param {(run: Piece[]) => Piece} wrap
 */
function wrapRuns(pieces, wrap) {
  /** @type {Piece[]} */
  const result = [];
  /** @type {Piece[]} */
  let run = [];
  for (const piece of [...pieces, BREAK]) {
    if (isBlock(piece)) {
      const [first, last] = [run.findIndex(shows), run.findLastIndex(shows)];
      if (first >= 0) result.push(wrap(run.slice(first, last + 1)));
      result.push(piece);
      run = [];
    } else {
      run.push(piece);
    }
  }
  return result.slice(0, -1);
}

/** @param {Piece[]} pieces */
export function paragraphs(pieces) {
  return wrapRuns(pieces, (run) => branch("p", run)).filter((piece) => piece !== BREAK);
}

/**
 * Emphasis and its like, which may go on over several paragraphs.
 * @param {Branch["tag"]} tag @param {Piece[]} pieces @param {Record<string, string>} [attributes]
 */
export function styled(tag, pieces, attributes) {
  /** @param {Piece[]} run */
  const wrap = (run) => branch(tag, run, attributes);
  return pieces.some(isBlock) ? wrapRuns(pieces, wrap) : [wrap(pieces)];
}

/** Stands for what the page cannot draw. @param {string} text */
export function omission(text) {
  return branch("span", [text], { class: "omission" });
}
