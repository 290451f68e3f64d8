// LaTeX's source as tokens, and the ways in which a command takes its arguments from them.
// A token is a command with its backslash, a ligature, one character, PARAGRAPH, or a literal.

export const PARAGRAPH = "\\par";
/** Starts a token whose rest is verbatim text. */
export const LITERAL = "\0";

const VERBATIM = "[vV]erbatim\\*?|BVerbatim|lstlisting|minted|comment";
const OPTIONS = String.raw`(?:\[[^\]\n]{0,200}\])?`;
const TOKEN = new RegExp([
  String.raw`\\begin\{(?<environment>${VERBATIM})\}(?<body>[^]*?)(?:\\end\{\k<environment>\}|$)`,
  String.raw`\\(?:lstinline${OPTIONS}|mintinline\{\w+\})\{(?<braced>[^}\n]*)\}?`,
  String.raw`\\(?:verb\*?|lstinline${OPTIONS})(?<fence>[^a-zA-Z\s])(?<code>.*?)(?:\k<fence>|(?=\n)|$)`,
  String.raw`(?<linker>\\(?:url|href))\{(?<address>[^{}\s#]*(?:#[^{}\s\d][^{}\s]*)?)\}`,
  String.raw`(?<comment>%.*(?:\n[ \t]*(?![ \t\n]))?)`,
  String.raw`(?<word>\\[a-zA-Z]+)[ \t]*(?:\n[ \t]*(?![ \t\n]))?`,
  String.raw`(?<space>[ \t\n]+)`,
  String.raw`\\[^]|---?|${"``"}|''|<<|>>|#[1-9#]|[^]`,
].join("|"), "gu");

/** @param {string} environment @param {string} body */
function verbatimBlock(environment, body) {
  if (environment === "comment") return [];
  const hasOptions = !environment.startsWith("verbatim");
  const text = hasOptions ? body.replace(/^(?:\[[^\]]*\])?(?:\{\w+\})?/, "") : body;
  return ["\\verbatim@block", LITERAL + text.replace(/^[ \t]*\n/, "").trimEnd()];
}

/** @param {string} source @returns {string[]} */
export function tokenize(source) {
  const text = source.replace(/^\ufeff|\0/g, "").replace(/\r\n?|[\u2028\u2029]/g, "\n");
  const tokens = [];
  for (const { 0: whole, groups = {} } of text.matchAll(TOKEN)) {
    const { environment, body, braced, code = braced, linker, address, comment, word, space } = groups;
    if (environment) tokens.push(...verbatimBlock(environment, body));
    else if (code !== undefined) tokens.push("\\texttt", "{", LITERAL + code, "}");
    else if (linker) tokens.push(linker, LITERAL + address.replace(/\\(?=[_%&#~])/g, ""));
    else if (space) tokens.push(/\n[ \t]*\n/.test(space) ? PARAGRAPH : " ");
    else if (!comment) tokens.push(word ?? whole.replace(/^\\\s/, "\\ "));
  }
  return tokens;
}

/** The tokens as source again. @param {string[]} tokens */
export function sourceOf(tokens) {
  const spaced = tokens.map((token) => (/^\\[a-zA-Z]/.test(token) ? `${token} ` : token));
  return spaced.join("").replaceAll(LITERAL, "");
}

/** With a share for the list itself, so that even empty ones add up. @param {string[]} tokens */
function sizeOf(tokens) {
  return tokens.reduce((size, token) => size + token.length, 8);
}

/** Tokens that are taken from the front, where a macro may put more. */
export class Stream {
  /** Last first. */
  #left;
  #spend;

  /** @param {string[]} tokens @param {(work: number) => void} spend is told the size of all that enters */
  constructor(tokens, spend) {
    spend(sizeOf(tokens));
    this.#left = tokens.toReversed();
    this.#spend = spend;
  }

  /** "" at the end. */
  peek() {
    return this.#left.at(-1) ?? "";
  }

  next() {
    return this.#left.pop() ?? "";
  }

  /** @param {string[]} tokens */
  putBack(tokens) {
    this.#spend(sizeOf(tokens));
    for (let i = tokens.length - 1; i >= 0; i--) this.#left.push(tokens[i]);
  }

  rest() {
    return this.#left.splice(0).reverse();
  }

  /** Takes `token` if it comes next, or after a space. @param {string} token */
  accept(token) {
    const distance = this.peek() === " " ? 2 : 1;
    if (this.#left.at(-distance) !== token) return false;
    this.#left.length -= distance;
    return true;
  }

  /**
   * Takes all up to the first of `ends` that is outside braces and environments, and leaves that.
   * @param {string[]} ends
   */
  before(...ends) {
    const taken = [];
    let [braces, environments] = [0, 0];
    while (this.peek() && (braces || environments || !ends.includes(this.peek()))) {
      const token = this.next();
      if (token === "{") braces++;
      else if (token === "}" && braces) braces--;
      else if (token === "\\begin" && !braces && ends[0] !== "}") environments++;
      else if (token === "\\end" && !braces && environments) environments--;
      taken.push(token);
    }
    return taken;
  }

  /** The same, and drops the end. @param {string} end */
  until(end) {
    const taken = this.before(end);
    this.next();
    return taken;
  }

  /** What is in the next braces, or else the next token. */
  argument() {
    while (this.peek() === " ") this.next();
    const token = this.next();
    if (token === "{") return this.until("}");
    return token ? [token] : [];
  }

  /** What is in square brackets, if they come next. */
  option() {
    return this.accept("[") ? this.until("]") : null;
  }

  /** An argument that is a name, not prose. */
  name() {
    return sourceOf(this.argument()).trim();
  }

  /**
   * Drops one thing for each letter: s a star, o an option, m an argument, d a length.
   * @param {string} shape
   */
  skip(shape) {
    for (const letter of shape) {
      if (letter === "s") this.accept("*");
      else if (letter === "o") this.option();
      else if (letter === "m") this.argument();
      else this.#skipLength();
    }
  }

  #skipLength() {
    while (/^[-=\d. ]$/.test(this.peek())) this.next();
    const unit = this.#left.slice(-2).reverse().join("");
    if (/^(pt|cm|mm|em|ex|in)$/.test(unit)) this.#left.length -= 2;
  }
}
