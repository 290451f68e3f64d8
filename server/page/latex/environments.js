// What stands between \begin and \end. Each handler is given just that.
import { branch } from "../prose/tree.js";
import { omission } from "./flow.js";
import { byName } from "./symbols.js";
import { table } from "./table.js";
import { sourceOf, tokenize } from "./tokens.js";

/** @import { Branch, Piece } from "../prose/tree.js" */
/** @import { Handler } from "./reader.js" */

/**
 * @param {Branch["tag"]} tag @param {string} shape of its arguments @param {string} [look] @returns {Handler}
 */
function block(tag, shape, look) {
  return (body, reader) => {
    body.skip(shape);
    return [branch(tag, reader.readParagraphs(body.rest()), look ? { class: look } : {})];
  };
}

/** @param {string} shape @returns {Handler} */
function transparent(shape) {
  return (body, reader) => {
    body.skip(shape);
    return reader.readParagraphs(body.rest());
  };
}

/** @param {string} title @returns {Handler} */
function section(title) {
  return (body, reader) => [branch("h3", [title]), ...reader.readParagraphs(body.rest())];
}

/** @param {"ul" | "ol"} tag @returns {Handler} */
function list(tag) {
  return (body, reader) => {
    const options = sourceOf(body.option() ?? []);
    const counter = /\\([aA]lph|[rR]oman)|^\(?([aAiI])[.)]/.exec(options);
    const type = counter?.[2] ?? { alph: "a", Alph: "A", roman: "i", Roman: "I" }[counter?.[1] ?? ""] ?? "1";
    // Only settings can come before the first item.
    reader.read(body.until("\\item"));
    const items = [];
    while (body.peek()) {
      const label = body.option();
      const text = body.until("\\item");
      const tokens = label ? ["\\textbf", "{"].concat(label, "}", " ", text) : text;
      items.push(branch("li", reader.readParagraphs(tokens), label ? { class: "labelled" } : {}));
    }
    return [branch(tag, items, tag === "ol" ? { type } : {})];
  };
}

/** @param {Piece[]} pieces @returns {Branch[]} */
function captionsIn(pieces) {
  return pieces.flatMap((piece) => {
    if (typeof piece === "string" || !("tag" in piece)) return [];
    return piece.tag === "figcaption" ? [piece] : captionsIn(piece.children);
  });
}

/** Numbers its caption, for \ref to name. @param {string} kind @param {string} shape @returns {Handler} */
function float(kind, shape, look = "center") {
  return (body, reader) => {
    body.skip(shape);
    const tokens = body.rest();
    const number = (reader.counters.get(kind) ?? 0) + 1;
    const labels = sourceOf(tokens).matchAll(/\\label \{([^{}]*)\}/g);
    for (const [, label] of labels) reader.labels.set(label, number);
    const pieces = reader.readParagraphs(tokens);
    // Any before the last belong to its parts.
    const caption = captionsIn(pieces).at(-1);
    caption?.children.unshift(`${kind} ${number}: `);
    if (caption) reader.counters.set(kind, number);
    return [branch("figure", pieces, { class: look })];
  };
}

/** @param {string} inner the environment that KaTeX knows it by @returns {Handler} */
function displayed(inner, shape = "") {
  return (body, reader) => {
    body.skip(shape);
    const [begin, end] = inner ? [`\\begin{${inner}}`, `\\end{${inner}}`] : ["", ""];
    return reader.formula(tokenize(begin).concat(body.rest(), tokenize(end)), true);
  };
}

/** @type {Map<string, Handler>} */
export const ENVIRONMENTS = byName([
  ["Input", section("Input")],
  ["Output", section("Output")],
  ["Interaction", section("Interaction")],
  ["itemize description compactitem", list("ul")],
  ["enumerate compactenum", list("ol")],
  ["center centering", block("div", "", "center")],
  ["flushright", block("div", "", "right")],
  ["quote quotation verse displayquote framed mdframed tcolorbox", block("blockquote", "o")],
  ["minipage subfigure subtable", block("div", "ooom", "minipage")],
  ["document flushleft samepage sloppypar tiny scriptsize footnotesize small large Large", transparent("")],
  ["multicols adjustbox otherlanguage spacing", transparent("m")],
  // Polygon's: a title, two file names and two limits; and the samples, which the page draws itself.
  ["problem", transparent("mmmmm")],
  ["example", () => []],
  ["alltt", (body, reader) => [branch("pre", reader.read(["\\tt"].concat(body.rest())))]],

  ["figure", float("Figure", "o")],
  ["table", float("Table", "o")],
  ["wrapfigure", float("Figure", "omom", "aside")],
  ["wraptable", float("Table", "omom", "aside")],
  ["tabular longtable", table("o")],
  ["tabularx tabulary", table("mo")],
  ["tikzpicture picture pspicture circuitikz", () => [omission("A drawing that only LaTeX can make")]],

  ["math", (body, reader) => reader.formula(body.rest(), false)],
  ["equation displaymath", displayed("")],
  ["align flalign eqnarray", displayed("aligned")],
  ["alignat", displayed("aligned", "m")],
  ["gather multline", displayed("gathered")],
]);
