// Highlighting for Jeru, whose words come from the engine's table, and whose syntax `use std` widens.

/** @import { Word } from "./words.js" */

/**
 * @typedef {object} State
 * @property {"start" | "shebang" | "head" | "use" | "body"} part `use std` counts only at the head
 * @property {"" | "comment" | "string"} inside
 * @property {"" | "name" | "locals"} expects
 * @property {boolean} usesLibrary
 */

const NUMBER = /^[\d.]+/;
const LIBRARY_NUMBER = /^(?:-(?=\d))?[\d.]+(?:[eE][-+]?\d+)?/;
/** Those that steer a program, though they take no block. */
const KEYWORDS = ["nopop", "store", "break", "return", "halt", "fail"];

/** @param {Word} word */
function styleOf({ word, effect }) {
  if (/^[[\](){}]$/.test(word)) return "bracket";
  if (effect.includes("[") || KEYWORDS.includes(word)) return "keyword";
  return /^\w/.test(word) ? "builtin" : "operator";
}

/** @param {CodeMirror.StringStream} stream @param {State} state */
function restOfQuoted(stream, state) {
  const { inside } = state;
  if (inside === "string" && stream.match(/^\\(?![nt"\\]).?/)) return "error";
  stream.match(inside === "string" ? /^(?:[^"\\]+|\\[nt"\\]){1,999}/ : /^[^#]+/);
  if (stream.eat(inside === "string" ? '"' : "#")) state.inside = "";
  return inside;
}

/** @param {CodeMirror.StringStream} stream @param {State} state */
function skipShebang(stream, state) {
  const { part } = state;
  if (part !== "start" && part !== "shebang") return false;
  const isSkipped = Boolean(stream.match(part === "start" ? /^\ufeff?#!\/.*/ : /^\s*#\s*$/));
  state.part = isSkipped && part === "start" ? "shebang" : "head";
  return isSkipped;
}

/** @param {string} text @param {State} state @param {Map<string, Word>} table */
function wordStyle(text, state, table) {
  const { part, expects } = state;
  state.part = part === "head" && text === "use" ? "use" : "body";
  if (part === "use" && text === "std") state.usesLibrary = true;
  if (state.part === "use" || (part === "use" && state.usesLibrary)) return "keyword";
  if (expects === "name" || text === ")") state.expects = "";
  if (expects === "name" || (expects && text !== ")")) return "def";

  const word = table.get(text);
  if (!word || (word.is_library && !state.usesLibrary)) return "variable";
  if (text === "word" || text === "store") state.expects = "name";
  if (text === "(") state.expects = "locals";
  return styleOf(word);
}

/** @param {Word[]} words */
export function defineJeru(words) {
  const table = new Map(words.map((word) => [word.word, word]));
  CodeMirror.defineMode("jeru", () => ({
    /** @returns {State} */
    startState: () => ({ part: "start", inside: "", expects: "", usesLibrary: false }),
    /** @param {CodeMirror.StringStream} stream @param {State} state */
    token(stream, state) {
      if (state.inside) return restOfQuoted(stream, state);
      if (skipShebang(stream, state)) return "comment";
      if (stream.eatSpace()) return null;
      if (stream.eat("#")) return (state.inside = "comment");
      const isString = stream.eat('"');
      if (!isString && !stream.match(state.usesLibrary ? LIBRARY_NUMBER : NUMBER)) {
        stream.match(/^\S+/);
        return wordStyle(stream.current(), state, table);
      }
      state.part = "body";
      state.expects = "";
      return isString ? (state.inside = "string") : "number";
    },
  }));
}
