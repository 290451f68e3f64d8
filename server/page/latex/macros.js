// The commands, environments and conditions that a statement defines for itself.
import { sourceOf, tokenize } from "./tokens.js";

/** @import { Stream } from "./tokens.js" */

/** @typedef {{count: number, fallback: string[] | null, body: string[]}} Macro */

/** Commands that are only another way to write something, in text and in formulas alike. */
const BUILT_IN = tokenize(String.raw`
\def\label#1{} \def\protect{} \def\relax{} \def\/{} \def\-{} \def\@{} \def\notag{} \def\nonumber{}
\newcommand\SI[3][]{\num{#2}\,\si{#3}} \let\qty\SI \let\numprint\num \let\np\num
\newcommand\si[2][]{\textrm{#2}} \let\unit\si \def\ang#1{#1°}
\def\kilo{k} \def\centi{c} \def\milli{m} \def\meter{m} \def\metre{m} \def\gram{g} \def\second{s}
\def\hour{h} \def\liter{l} \def\litre{l} \def\per{/} \def\percent{\%} \def\celsius{°C}
\def\texorpdfstring#1#2{#1}
`);

export class Macros {
  /** @type {Map<string, Macro>} an environment's two halves are "begin NAME" and "end NAME" */
  #known = new Map();
  /** problemtools sets the first when it makes a web page. */
  #conditions = new Map([["\\ifplastex", true], ["\\iftrue", true], ["\\iffalse", false]]);

  /** @param {(tokens: string[]) => Stream} open */
  constructor(open) {
    const stream = open(BUILT_IN);
    while (stream.peek()) this.expand(stream.next(), stream);
  }

  /**
   * If `token` is a macro, a definition or a condition, acts on it and returns true.
   * @param {string} token @param {Stream} stream
   */
  expand(token, stream) {
    const macro = this.#known.get(token);
    if (macro) stream.putBack(this.#filled(macro.body, this.#argumentsOf(macro, stream)));
    return Boolean(macro) || this.#define(token, stream) || this.#branch(token, stream);
  }

  /** An environment's body between its halves, if it is defined. @param {string} name @param {Stream} body */
  surround(name, body) {
    const [begin, end] = [this.#known.get(`begin ${name}`), this.#known.get(`end ${name}`)];
    if (!begin || !end) return null;
    return this.#filled(begin.body, this.#argumentsOf(begin, body)).concat(body.rest(), end.body);
  }

  /** @param {Macro} macro @param {Stream} stream */
  #argumentsOf({ count, fallback }, stream) {
    return Array.from({ length: count }, (_, i) =>
      (i === 0 && fallback ? stream.option() ?? fallback : stream.argument()));
  }

  /** @param {string[]} body @param {string[][]} values */
  #filled(body, values) {
    if (body.length * Math.max(...values.map((value) => value.length)) > 1 << 22) {
      throw new RangeError("a macro is too large");
    }
    return body.flatMap((token) => {
      if (token === "##") return "#";
      return /^#\d$/.test(token) ? values[Number(token[1]) - 1] ?? [] : token;
    });
  }

  /** What follows the name in \newcommand. @param {Stream} stream @returns {Macro} */
  #definition(stream) {
    const count = Math.min(9, Number(sourceOf(stream.option() ?? []).replace(/\D/g, "")));
    return { count, fallback: stream.option(), body: stream.argument() };
  }

  /** @param {string} name @param {string[]} body */
  #set(name, body, count = 0) {
    this.#known.set(name, { count, fallback: null, body });
  }

  /** @param {string} token @param {Stream} stream */
  #define(token, stream) {
    if (/^\\((re)?new|provide|DeclareRobust)[cC]ommand$/.test(token)) {
      stream.skip("s");
      const [name, macro] = [stream.name(), this.#definition(stream)];
      if (token !== "\\providecommand" || !this.#known.has(name)) this.#known.set(name, macro);
    } else if (/^\\(re)?newenvironment$/.test(token)) {
      const name = stream.name();
      this.#known.set(`begin ${name}`, this.#definition(stream));
      this.#set(`end ${name}`, stream.argument());
    } else if (/^\\[gex]?def$/.test(token)) {
      const name = stream.next();
      const count = stream.before("{").filter((each) => /^#\d$/.test(each)).length;
      this.#set(name, stream.argument(), Math.min(9, count));
    } else if (token === "\\let") {
      const name = stream.next();
      stream.accept("=");
      const other = stream.argument();
      this.#known.set(name, this.#known.get(other[0]) ?? { count: 0, fallback: null, body: other });
    } else if (token === "\\DeclareMathOperator") {
      stream.skip("s");
      this.#set(stream.name(), ["\\operatorname", "{"].concat(stream.argument(), "}"));
    } else if (token === "\\newif") {
      this.#conditions.set(stream.next(), false);
    } else {
      return false;
    }
    return true;
  }

  /** @param {string} token @param {Stream} stream */
  #branch(token, stream) {
    const [, name, value] = /^\\(\w+)(true|false)$/.exec(token) ?? [];
    if (this.#conditions.has(`\\if${name}`)) {
      this.#conditions.set(`\\if${name}`, value === "true");
    } else if (this.#isCondition(token)) {
      if (!this.#holds(token, stream)) this.#skipBranch(stream);
    } else if (token === "\\else") {
      this.#skipBranch(stream);
    } else {
      return token === "\\fi";
    }
    return true;
  }

  /** @param {string} token */
  #isCondition(token) {
    return this.#conditions.has(token) || token === "\\ifdefined" || token === "\\ifx";
  }

  /** @param {string} token @param {Stream} stream */
  #holds(token, stream) {
    if (token === "\\ifdefined") return this.#known.has(stream.next());
    if (token !== "\\ifx") return this.#conditions.get(token);
    const [a, b] = [stream.next(), stream.next()].map((each) => this.#known.get(each)?.body.join(""));
    return a === b;
  }

  /** @param {Stream} stream */
  #skipBranch(stream) {
    for (let depth = 0, token; (token = stream.next());) {
      if (this.#isCondition(token) || token === "\\ifnum" || token === "\\ifdim") depth++;
      else if (token === "\\fi" ? depth-- === 0 : token === "\\else" && depth === 0) return;
    }
  }
}
