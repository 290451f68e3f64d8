// What the readers of Markdown and LaTeX make: plain data, which draw.js turns into the page's nodes.

/**
 * @typedef {{tag: keyof HTMLElementTagNameMap, attributes: Record<string, string>, children: Piece[]}} Branch
 * @typedef {{formula: string, isDisplayed: boolean}} Formula
 * @typedef {{picture: string, alt: string, width?: string}} Picture
 * @typedef {{link: string, children: Piece[]}} Link
 * @typedef {string | Branch | Formula | Picture | Link} Piece
 */

/**
 * @param {Branch["tag"]} tag @param {Piece[]} children @param {Record<string, string>} attributes
 * @returns {Branch}
 */
export function branch(tag, children = [], attributes = {}) {
  return { tag, attributes, children };
}

/** @param {Piece[]} pieces @returns {string} */
export function textOf(pieces) {
  return pieces.map((piece) => {
    if (typeof piece === "string") return piece;
    if ("children" in piece) return textOf(piece.children);
    return "formula" in piece ? piece.formula : piece.alt;
  }).join("");
}
