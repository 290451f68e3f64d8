// The commands that take arguments or shape the text.
import { branch } from "../prose/tree.js";
import { BREAK, omission, styled } from "./flow.js";
import { byName } from "./symbols.js";

/** @import { Branch, Picture } from "../prose/tree.js" */
/** @import { Handler, Reader } from "./reader.js" */
/** @import { Stream } from "./tokens.js" */

/** @typedef {(stream: Stream) => string[]} Extent which tokens a style holds for */

/** @type {Extent} */
const argument = (stream) => stream.argument();
/** @type {Extent} */
const restOfGroup = (stream) => stream.rest();

/** @param {Branch["tag"]} tag @param {Extent} extent @param {string} [look] @returns {Handler} */
function style(tag, extent, look) {
  return (stream, reader) => {
    const wasTypewriter = reader.isTypewriter;
    reader.isTypewriter ||= tag === "code";
    const pieces = reader.read(extent(stream));
    reader.isTypewriter = wasTypewriter;
    return styled(tag, pieces, look ? { class: look } : {});
  };
}

/** Shows the argument that follows those of `shape`. @param {string} shape @returns {Handler} */
function content(shape) {
  return (stream, reader) => {
    stream.skip(shape);
    return reader.read(stream.argument());
  };
}

/** @param {"h3" | "h4"} tag @returns {Handler} */
function heading(tag) {
  return (stream, reader) => [branch(tag, content("so")(stream, reader))];
}

/** @param {string} shape @param {import("../prose/tree.js").Piece[]} pieces @returns {Handler} */
function always(shape, ...pieces) {
  return (stream) => {
    stream.skip(shape);
    return pieces;
  };
}

/** A LaTeX length for CSS, if it is a plain one. @param {string} length */
function widthOf(length) {
  const [, digits, unit] = /^ *([\d.]*) *(\\(?:text|line|column)width|cm|mm|in|pt|em|px)/.exec(length) ?? [];
  if (!unit) return undefined;
  const amount = Number(digits || 1);
  return unit[0] === "\\" ? `${100 * amount}%` : `${amount}${unit}`;
}

/** @param {Stream} stream @param {Reader} reader @returns {Picture} */
function picture(stream, reader) {
  const name = reader.expanded(stream.argument()).replace(/[{}"]|\\(?=_)/g, "").trim();
  return { picture: name, alt: "" };
}

/** @type {Handler} */
function includeGraphics(stream, reader) {
  stream.skip("s");
  const options = reader.expanded(stream.option() ?? []);
  const width = widthOf(/(?:^|,) *width *=([^,]*)/.exec(options)?.[1] ?? "");
  return [{ ...picture(stream, reader), width }];
}

/** \illustration{width}{file}{credit} stands beside the text. @type {Handler} */
function illustration(stream, reader) {
  stream.skip("om");
  const shown = picture(stream, reader);
  const credit = branch("figcaption", reader.read(stream.argument()));
  return [branch("figure", [shown, credit], { class: "aside" })];
}

/** @type {Handler} */
function footnote(stream, reader) {
  const number = reader.footnotes.push(content("o")(stream, reader));
  return [branch("sup", [String(number)])];
}

/** @param {string} prefix @returns {Handler} */
function reference(prefix) {
  return (stream, reader) => {
    const shown = branch("span", [prefix]);
    reader.references.push([stream.name(), shown.children]);
    return [shown];
  };
}

/** \symbol{92}, \char92, \char"5C or \char`\\. @type {Handler} */
function character(stream) {
  if (stream.peek() === "{") stream.putBack([...stream.argument(), " "]);
  if (stream.accept("`")) return [stream.next().slice(-1)];
  const radix = stream.accept('"') ? 16 : stream.accept("'") ? 8 : 10;
  let digits = "";
  while (stream.peek().length === 1 && parseInt(stream.peek(), radix) >= 0) digits += stream.next();
  if (stream.peek() === " ") stream.next();
  return [String.fromCharCode(parseInt(digits, radix) || 0xfffd)];
}

/** Polygon's headings. @type {[string, Handler][]} */
const HEADINGS = Object.entries({
  InputFile: "Input", OutputFile: "Output", Interaction: "Interaction", Scoring: "Scoring",
  Constraints: "Constraints", Explanation: "Explanation", Note: "Note", Notes: "Notes",
}).map(([name, title]) => [name, always("", branch("h3", [title]))]);

/** @type {Map<string, Handler>} */
export const COMMANDS = byName([
  ...HEADINGS,
  ["section chapter", heading("h3")],
  ["subsection subsubsection paragraph subparagraph", heading("h4")],
  // The page has the title already, and draws the samples itself.
  ["problemname title", always("om")],
  ["Example Examples", always("")],

  ["emph textit textsl", style("em", argument)],
  ["em it itshape sl slshape", style("em", restOfGroup)],
  ["textbf", style("strong", argument)],
  ["bf bfseries", style("strong", restOfGroup)],
  ["texttt t path", style("code", argument)],
  ["tt ttfamily", style("code", restOfGroup)],
  ["textsc", style("span", argument, "small-caps")],
  ["sc scshape", style("span", restOfGroup, "small-caps")],
  ["underline uline ul", style("u", argument)],
  ["sout st", style("s", argument)],
  ["textsuperscript", style("sup", argument)],
  ["textsubscript", style("sub", argument)],
  ["phantom hphantom", style("span", argument, "phantom")],
  ["enquote", (stream, reader) => ["“", ...content("s")(stream, reader), "”"]],
  ["verbatim@block", (stream, reader) => [branch("pre", reader.read([stream.next()]))]],

  ["text textrm textsf textup textmd textnormal mbox hbox vbox fbox smash nolinkurl", content("")],
  ["makebox framebox shortstack makecell thead subfloat subfigure", content("oo")],
  ["textcolor colorbox scalebox rotatebox adjustbox foreignlanguage", content("om")],
  ["raisebox", content("moo")],
  ["resizebox fcolorbox", content("smm")],
  ["multirow", content("omomo")],
  ["parbox", content("ooom")],
  ["color", always("om")],
  ["centerline", (stream, reader) => [branch("div", reader.read(stream.argument()), { class: "center" })]],

  ["\\ newline linebreak tabularnewline", always("so", branch("br"))],
  ["smallskip medskip bigskip", always("", BREAK)],
  ["hspace", always("sm", " ")],
  ["hrule hrulefill", always("", branch("hr"))],
  ["xspace", (stream) => (/^[\p{L}\d($]/u.test(stream.peek()) ? [" "] : [])],
  ["char symbol", character],

  ["(", (stream, reader) => reader.formula(stream.until("\\)"), false)],
  ["[", (stream, reader) => reader.formula(stream.until("\\]"), true)],
  ["ensuremath", (stream, reader) => reader.formula(stream.argument(), false)],
  ["num", (stream, reader) => {
    stream.skip("o");
    return reader.formula(["\\num", "{"].concat(stream.argument(), "}"), false);
  }],

  ["includegraphics includesvg", includeGraphics],
  ["illustration", illustration],
  ["caption subcaption", (stream, reader) => [branch("figcaption", content("so")(stream, reader))]],
  ["captionof", (stream, reader) => [branch("figcaption", content("smo")(stream, reader))]],
  ["input include verbatiminput lstinputlisting", (stream) => {
    stream.skip("o");
    return [omission(`The file ${stream.name()} is not shown`)];
  }],
  ["footnote footnotetext", footnote],
  ["ref eqref subref", reference("")],
  ["cref Cref autoref", reference("Figure\u00a0")],
  ["url", (stream) => {
    const link = stream.name();
    return [{ link, children: [link] }];
  }],
  ["href", (stream, reader) => [{ link: stream.name(), children: reader.read(stream.argument()) }]],
]);
