// Markdown, read by marked. Only its tokens are used, never its HTML. Importing this fetches marked.
import { branch, textOf } from "./tree.js";

/** @import { marked } from "marked" */
/** @import { Branch, Piece } from "./tree.js" */

/**
 * @typedef {{type: "formula", raw: string, formula: string, isDisplayed: boolean}} FormulaToken
 * @typedef {{type: "footnote", raw: string, label: string}} FootnoteToken
 * @typedef {marked.Token | FormulaToken | FootnoteToken} Token
 */

await import(import.meta.resolve("../marked.js"));
/** @type {typeof marked} */
const parser = Reflect.get(globalThis, "marked").marked;

const DISPLAYED = /^\$\$((?:\\[^]|[^\\$])+)\$\$/;
/** A digit after the second dollar makes both of them money. */
const IN_LINE = /^\$((?:\\[^]|[^\\$`])+)\$(?!\d)/;
const FOOTNOTE = /^\[\^([\w-]+)\]:?/;
const PLAIN_TAG = /^<(b|i|u|s|em|strong|sub|sup|code|kbd|small)>$/i;
const ENTITIES = new Map(Object.entries({
  amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\u00a0", thinsp: "\u2009", ndash: "–", mdash: "—",
  hellip: "…", lsquo: "‘", rsquo: "’", ldquo: "“", rdquo: "”", le: "≤", ge: "≥", ne: "≠", times: "×",
  minus: "−", plusmn: "±", middot: "·", deg: "°", larr: "←", rarr: "→", copy: "©", euro: "€",
}));

/** @param {string} source */
function formulaToken(source) {
  const [raw, formula] = DISPLAYED.exec(source) ?? IN_LINE.exec(source) ?? [];
  return raw ? { type: "formula", raw, formula, isDisplayed: raw.startsWith("$$") } : undefined;
}

parser.use({
  extensions: [
    // As a block too, or a line of it that starts with a minus would start a list.
    {
      name: "formula",
      level: "block",
      start: (source) => source.indexOf("\n$$\n"),
      tokenizer: (source) => (source.startsWith("$$\n") ? formulaToken(source) : undefined),
    },
    { name: "formula", level: "inline", start: (source) => source.indexOf("$"), tokenizer: formulaToken },
    { name: "footnote", level: "inline", tokenizer(source) {
      const [raw, label] = FOOTNOTE.exec(source) ?? [];
      return raw ? { type: "footnote", raw, label } : undefined;
    } },
  ],
});

/** marked leaves text escaped for HTML. @param {string} text */
function unescaped(text) {
  return text.replace(/&(?:#(\d{1,7})|#x([\da-f]{1,6})|(\w+));/gi, (entity, decimal, hex, name) => {
    if (name) return ENTITIES.get(name) ?? entity;
    const code = decimal ? Number(decimal) : parseInt(hex, 16);
    return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : "\ufffd";
  });
}

/** @param {marked.Tokens.Table} table */
function tableOf({ header, rows, align }) {
  /** @param {marked.Tokens.TableCell[]} cells @param {"th" | "td"} tag */
  const row = (cells, tag) =>
    branch("tr", cells.map(({ tokens }, i) => branch(tag, piecesOf(tokens), { class: align[i] ?? "left" })));
  const table = branch("table", [row(header, "th"), ...rows.map((cells) => row(cells, "td"))]);
  return branch("div", [table], { class: "table" });
}

/** HTML shows as written, but for comments, wrappers, line breaks and pictures. @param {string} html */
function htmlOf(html) {
  const text = html.replace(/<!--[^]*?-->|<\/?(center|div|p)(\s[^<>]*)?>/gi, "").trim();
  if (/^<br *\/?>$/i.test(text)) return branch("br");
  const picture = /^<img\s[^<>]*$/i.test(text.slice(0, -1)) && /\ssrc=["']([^"']+)/i.exec(text)?.[1];
  return picture ? { picture, alt: /\salt="([^"]*)/i.exec(text)?.[1] ?? "" } : text;
}

/** @param {Token} token @returns {Piece} */
function pieceOf(token) {
  const inside = "tokens" in token && token.tokens ? piecesOf(token.tokens) : null;
  switch (token.type) {
    case "formula": return { formula: token.formula, isDisplayed: token.isDisplayed };
    case "footnote": return branch("sup", [token.label]);
    case "heading": return branch(token.depth > 2 ? "h4" : "h3", inside ?? []);
    case "paragraph": return branch("p", inside ?? []);
    case "blockquote": case "strong": case "em": case "del": case "br": case "hr":
      return branch(token.type, inside ?? []);
    case "code":
      if (token.lang === "math") return { formula: token.text, isDisplayed: true };
      return branch("pre", [token.text], { "data-kind": token.lang ?? "" });
    case "codespan": return branch("code", [unescaped(token.text)]);
    case "list": {
      const items = token.items.map((item) => branch("li", piecesOf(item.tokens)));
      return token.ordered ? branch("ol", items, { start: String(token.start) }) : branch("ul", items);
    }
    case "table": return tableOf(token);
    case "link": return { link: token.href, children: inside ?? [] };
    case "image": return { picture: token.href, alt: unescaped(token.text) };
    case "html": return htmlOf(token.raw);
    case "text": case "escape": return inside ? branch("span", inside) : unescaped(token.text);
    default: return "";
  }
}

/** @param {Token[]} tokens @returns {Piece[]} */
function piecesOf(tokens) {
  const pieces = [];
  for (let at = 0; at < tokens.length; at++) {
    const tag = PLAIN_TAG.exec(tokens[at].raw)?.[1].toLowerCase();
    const end = tag ? tokens.findIndex(({ raw }, i) => i > at && raw.toLowerCase() === `</${tag}>`) : -1;
    if (end < 0) {
      pieces.push(pieceOf(tokens[at]));
    } else {
      pieces.push(branch(/** @type {Branch["tag"]} */ (tag), piecesOf(tokens.slice(at + 1, end))));
      at = end;
    }
  }
  return pieces;
}

/** A first heading that only repeats `title` is left out. @param {string} text @param {string} [title] */
export function readMarkdown(text, title) {
  // marked would take a footnote of one word for the definition of a link.
  const source = text.replace(/^\ufeff/, "").replace(/^(\[\^[\w-]+\]):(?= +\S+$)/gm, "$1");
  const tokens = parser.lexer(source);
  const pieces = piecesOf(tokens);
  return tokens[0]?.type === "heading" && textOf([pieces[0]]) === title ? pieces.slice(1) : pieces;
}
