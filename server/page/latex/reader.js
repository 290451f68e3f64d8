// LaTeX as problem statements use it. This is no TeX: it knows the common commands by their meaning,
// and of any other it shows the arguments. It touches no page, so Node can run it too.
import { branch } from "../prose/tree.js";
import { COMMANDS } from "./commands.js";
import { ENVIRONMENTS } from "./environments.js";
import { BREAK, paragraphs } from "./flow.js";
import { Macros } from "./macros.js";
import { ACCENTS, IGNORED, LIGATURES, SYMBOLS } from "./symbols.js";
import { LITERAL, PARAGRAPH, sourceOf, Stream, tokenize } from "./tokens.js";

/** @import { Piece } from "../prose/tree.js" */

/** @typedef {(stream: Stream, reader: Reader) => Piece[]} Handler */

/** Macros can loop, or double a text again and again. Work is counted in characters. */
const MAX_WORK = 1_000_000;
const MAX_DEPTH = 100;

/** As siunitx writes it. @param {string} number */
function groupedDigits(number) {
  return number
    .replace(/(?<![.\d])\d{5,40}/g, (digits) => digits.replace(/\B(?=(\d{3})+$)/g, "\\,"))
    .replace(/(\d?)e([-+]?\d+)$/i, (_, digit, power) => `${digit && `${digit}\\times`}10^{${power}}`);
}

export class Reader {
  /** The commands and environments that were not understood. @type {string[]} */
  unknown = [];
  /** @type {Piece[][]} */
  footnotes = [];
  /** The number of each figure or table that has a label. @type {Map<string, number>} */
  labels = new Map();
  /** How many figures and tables have a caption so far. @type {Map<string, number>} */
  counters = new Map();
  /** Those that \ref made, to be filled when every label is known. @type {[string, Piece[]][]} */
  references = [];
  isTypewriter = false;
  #work = 0;
  #depth = 0;
  #macros = new Macros((tokens) => this.open(tokens));

  /** @param {string[]} tokens */
  open(tokens) {
    return new Stream(tokens, (work) => {
      if ((this.#work += work) > MAX_WORK) throw new RangeError("it is too long, or its macros never end");
    });
  }

  /** @param {string[]} tokens @returns {Piece[]} */
  read(tokens) {
    if (++this.#depth > MAX_DEPTH) throw new RangeError("it is nested too deeply");
    const stream = this.open(tokens);
    /** @type {Piece[]} */
    const pieces = [];
    for (let token; (token = stream.next());) {
      if (token[0] === "\\" && this.#macros.expand(token, stream)) continue;
      for (const piece of this.#piecesOf(token, stream)) {
        const last = pieces.at(-1);
        if (typeof piece === "string" && typeof last === "string") pieces[pieces.length - 1] = last + piece;
        else pieces.push(piece);
      }
    }
    this.#depth--;
    return pieces;
  }

  /** @param {string[]} tokens */
  readParagraphs(tokens) {
    return paragraphs(this.read(tokens));
  }

  /** The source with its macros expanded. @param {string[]} tokens */
  expanded(tokens) {
    const stream = this.open(tokens);
    const result = [];
    for (let token; (token = stream.next());) {
      if (token[0] === "\\" && this.#macros.expand(token, stream)) continue;
      if (token === "\\num") {
        stream.skip("o");
        stream.putBack(tokenize(`{${groupedDigits(stream.name())}}`));
      } else if (token !== "\\ensuremath" && token !== "\\xspace") {
        result.push(token === PARAGRAPH ? " " : token);
      }
    }
    return sourceOf(result);
  }

  /** @param {string[]} tokens @param {boolean} isDisplayed @returns {Piece[]} */
  formula(tokens, isDisplayed) {
    return [{ formula: this.expanded(tokens), isDisplayed }];
  }

  /** @param {string} token @param {Stream} stream @returns {Piece[]} */
  #piecesOf(token, stream) {
    if (token[0] === LITERAL) return [token.slice(1)];
    if (token === PARAGRAPH) return [BREAK];
    if (token === "\\begin") return this.#environment(stream);
    if (token[0] === "\\") return this.#command(token.slice(1), stream);
    if (token === "{") return this.read(stream.until("}"));
    if (token === "}") return [];
    if (token === "$") return this.#dollars(stream);
    if (token === "~") return ["\u00a0"];
    return [(!this.isTypewriter && LIGATURES.get(token)) || token];
  }

  /** One dollar is in the line, two are displayed, and three are Codeforces' one. @param {Stream} stream */
  #dollars(stream) {
    let count = 1;
    for (; count < 3 && stream.peek() === "$"; count++) stream.next();
    const tokens = stream.before("$", PARAGRAPH);
    for (let i = 0; i < count && stream.peek() === "$"; i++) stream.next();
    return this.formula(tokens, count === 2);
  }

  /** @param {string} name @param {Stream} stream @returns {Piece[]} */
  #command(name, stream) {
    const [symbol, accent, ignored] = [SYMBOLS.get(name), ACCENTS.get(name), IGNORED.get(name)];
    if (symbol) return [symbol];
    if (accent) {
      const [letter, ...rest] = this.read(stream.argument());
      if (typeof letter !== "string") return [name];
      return [letter.replace(/^./u, (first) => (first === "ı" ? "i" : first) + accent).normalize(), ...rest];
    }
    if (ignored !== undefined) {
      stream.skip(ignored);
      return [];
    }
    const handler = COMMANDS.get(name);
    if (handler) return handler(stream, this);
    this.unknown.push(`\\${name}`);
    return [branch("code", [`\\${name}`], { class: "unknown", title: "An unknown command" })];
  }

  /** @param {Stream} stream */
  #environment(stream) {
    const name = stream.name();
    const body = this.open(stream.until("\\end"));
    stream.skip("m");
    const surrounded = this.#macros.surround(name, body);
    if (surrounded) return this.read(surrounded);
    const handler = ENVIRONMENTS.get(name.replace(/\*$/, ""));
    if (handler) return handler(body, this);
    this.unknown.push(`{${name}}`);
    return [branch("div", this.readParagraphs(body.rest()))];
  }
}

/**
 * A source that is past the limits is shown as it was written.
 * @param {string} source @returns {{pieces: Piece[], unknown: string[]}}
 */
export function readLatex(source) {
  const reader = new Reader();
  try {
    const pieces = reader.readParagraphs(tokenize(source.slice(0, MAX_WORK)));
    for (const [label, shown] of reader.references) shown.push(String(reader.labels.get(label) ?? "?"));
    const notes = reader.footnotes.map((note) => branch("li", note));
    if (notes.length) pieces.push(branch("ol", notes, { class: "footnotes" }));
    return { pieces, unknown: reader.unknown };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const note = branch("p", [`This LaTeX is shown as written: ${error.message}.`], { class: "note" });
    return { pieces: [note, branch("pre", [source])], unknown: ["everything"] };
  }
}
