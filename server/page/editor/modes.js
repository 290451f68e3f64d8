// Highlighting. Each mode is named after its language's key, and follows its manual's lexical rules.
import { defineJeru } from "./jeru_mode.js";

/** @param {string} list words with spaces between @returns {string} a pattern, longest first */
function anyOf(list) {
  const words = list.trim().split(/\s+/).sort((a, b) => b.length - a.length);
  return `(?:${words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|")})`;
}

/** @param {string} list @param {string} [flags] */
function spacedWord(list, flags) {
  return new RegExp(`${anyOf(list)}(?!\\S)`, flags);
}

function defineStalch() {
  const letter = String.raw`[^\s!-@[-\x60{-~]`;
  const inWord = String.raw`(?:${letter}|[\d_])`;
  /** @param {string} list @param {string} [flags] */
  const word = (list, flags) => new RegExp(`${anyOf(list)}(?!${inWord})`, flags);
  const commands = `dup d drop swap grab dupgrab move size pack len split get dupget read prnt wrte
    type t bool b int i float f not add sub mul div rem pow and or xor eq neq`;
  const symbols = String.raw`@ ! <- -> $ \/ \\/ . ; <> # : ~ == != > >= < <= _ | & ^ + - * ** / %`;
  CodeMirror.defineSimpleMode("stalch", {
    start: [
      { regex: /'.*/, token: "comment" },
      { regex: /"(?:[^"\\]|\\.)*"/, token: "string" },
      { regex: /".*/, token: "error" },
      { regex: /\d+(?:\.\d*)?(?:[eE]\d+)?(?![\d.eE])/, token: "number" },
      { regex: /\d[\d.eE]*/, token: "variable" },
      { regex: word("def if apply exit x include inc", "i"), token: "keyword" },
      { regex: word(commands, "i"), token: "builtin" },
      { regex: word("inf infinity nan", "i"), token: "number" },
      { regex: word("true false null ø"), token: "atom" },
      { regex: new RegExp(`${letter}${inWord}*`), token: "variable" },
      { regex: /[{}[\]]/, token: "bracket" },
      { regex: /:=|\(\)|\?/, token: "keyword" },
      { regex: new RegExp(anyOf(symbols)), token: "operator" },
      { regex: /[!#-&(-/:-@[-`{-~]+/, token: "variable" },
    ],
  });
}

function defineStackScript() {
  const instructions = `push pop clear read clone move pull drop inc dec add sub mul div mod inv floor
    ceil lgand lgor cmp cmpstk print println prntraw prntnum clrscr input save load`;
  const comment = { regex: /;.*/, token: "comment" };
  CodeMirror.defineSimpleMode("stackscript", {
    start: [
      comment,
      { regex: /(label)(\s+)([^\s;]\S*)/i, token: ["keyword", "", "def"], next: "values" },
      { regex: spacedWord("label include jump call ret exit", "i"), token: "keyword", next: "values" },
      { regex: spacedWord(instructions, "i"), token: "builtin", next: "values" },
      { regex: /\S+/, token: "error", next: "values" },
    ],
    values: [
      { regex: "", sol: true, next: "start" },
      comment,
      { regex: /".*?"(?!\S)/, token: "string" },
      { regex: /".*/, token: "error" },
      { regex: /-?\d+(?!\S)/, token: "number" },
      { regex: spacedWord("eq ne ls le gr ge"), token: "operator" },
      { regex: spacedWord("v s c r"), token: "atom" },
      { regex: /\S+/, token: "variable" },
    ],
  });
}

function defineStare() {
  const instructions = "ADD SUB MULT DIV MOD NOT DUP BWAND BWOR BWXOR BWNOT SWAP DROP PUTCH GETCH";
  CodeMirror.defineSimpleMode("stare", {
    start: [
      { regex: /(?:[#_]-?\d+|\*)?=/, sol: true, token: "keyword" },
      { regex: /[[\]]/, token: "bracket" },
      { regex: /-?\d+|(?:p|PUSH)\(-?\d+\)/, token: "number" },
      { regex: spacedWord("HALT ;"), token: "keyword" },
      { regex: spacedWord(`${instructions} PRINTS LT GT`), token: "builtin" },
      { regex: spacedWord("+ - * / % ! : & | ^ ~ \\ $ . , < >"), token: "operator" },
      { regex: /\S+/, token: "error" },
    ],
  });
}

/** @param {string} symbol @param {number} spaces */
function starryStyle(symbol, spaces) {
  if (symbol === "*") return "operator";
  if (symbol === "." || symbol === ",") return "string";
  if (symbol !== "+") return "keyword";
  if (spaces === 0) return "error";
  return spaces < 5 ? "builtin" : "number";
}

// The count of spaces runs on over ignored text and line ends.
function defineStarry() {
  CodeMirror.defineMode("starry", () => ({
    startState: () => ({ spaces: 0 }),
    /** @param {CodeMirror.StringStream} stream @param {{spaces: number}} state */
    token(stream, state) {
      if (stream.match(/^[^ +*.,`']+/)) return "comment";
      if (stream.match(/^ +/)) {
        state.spaces += stream.current().length;
        return "space";
      }
      const style = starryStyle(stream.next() ?? "", state.spaces);
      state.spaces = 0;
      return style;
    },
  }));
}

/** @param {import("./words.js").Word[]} jeruWords */
export function defineModes(jeruWords) {
  defineJeru(jeruWords);
  defineStalch();
  defineStackScript();
  defineStare();
  defineStarry();
}
