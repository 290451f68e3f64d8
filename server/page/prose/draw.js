// Turns a tree into nodes. The tags and attributes are the readers' own; a text only ever gives text.
import { element } from "../dom.js";
import { formulaView } from "./formula.js";

/** @import { Link, Picture, Piece } from "./tree.js" */

/**
 * What the names in a text lead to. Without it, a link or a picture is only its words.
 * @typedef {object} Surroundings
 * @property {(picture: Picture) => Node} [picture]
 * @property {(target: string, label: (Node | string)[]) => Node | null} [link]
 */

const ELSEWHERE = /^(https?:\/\/|mailto:)/i;

/** @param {Link} link @param {Surroundings} surroundings */
function linkView({ link, children }, surroundings) {
  const label = draw(children, surroundings);
  if (!ELSEWHERE.test(link)) return surroundings.link?.(link, label) ?? element("span", {}, ...label);
  return element("a", { href: link, target: "_blank", rel: "noreferrer" }, ...label);
}

/** @param {Piece[]} pieces @param {Surroundings} surroundings @returns {(Node | string)[]} */
export function draw(pieces, surroundings = {}) {
  return pieces.map((piece) => {
    if (typeof piece === "string") return piece;
    if ("formula" in piece) return formulaView(piece);
    if ("link" in piece) return linkView(piece, surroundings);
    if ("picture" in piece) return surroundings.picture?.(piece) ?? piece.alt;
    const made = element(piece.tag, piece.attributes);
    for (const child of draw(piece.children, surroundings)) made.append(child);
    return made;
  });
}
