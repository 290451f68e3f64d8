// Jeru's words in the editor: completion, and a line about the word at the cursor.
import { byId, element, fill } from "../dom.js";

/**
 * A row of the engine's own table, which the build has turned into JSON.
 * @typedef {{word: string, effect: string, help: string, is_library: boolean}} Word
 */

/** With fewer letters typed, only Ctrl-Space opens the list. */
const LETTERS_TO_OFFER = 2;
const NEVER_A_WORD = /comment|string|number|def|error/;

/** @param {Word} word */
function wordView({ word, effect, help }) {
  const about = [element("code", { class: "effect" }, effect), element("span", { class: "help" }, help)];
  return [element("code", { class: "word" }, word), ...about];
}

/** The names that the program defines, which the mode marks. @param {CodeMirror.Editor} view */
function ownNames(view) {
  const names = new Set();
  for (let line = 0; line < view.lineCount(); line++) {
    if (!/word|store|\(/.test(view.getLine(line))) continue;
    for (const { type, string } of view.getLineTokens(line)) if (type === "def") names.add(string);
  }
  return names;
}

/** @param {CodeMirror.Editor} view */
function usesLibrary(view) {
  return Boolean(view.getStateAfter(view.lastLine()).usesLibrary);
}

/** The word that the cursor ends or is in; null where none could stand. @param {CodeMirror.Editor} view */
function tokenAtCursor(view) {
  if (view.getMode().name !== "jeru" || view.somethingSelected()) return null;
  const cursor = view.getCursor();
  const token = view.getTokenAt(cursor, true);
  if (NEVER_A_WORD.test(token.type ?? "")) return null;
  return token.string.trim() ? token : { ...token, start: cursor.ch, end: cursor.ch, string: "" };
}

/** @param {CodeMirror.Editor} view @param {Word[]} words @param {boolean} wasAsked */
function completions(view, words, wasAsked) {
  const token = tokenAtCursor(view);
  if (!token || (!wasAsked && token.string.length < LETTERS_TO_OFFER)) return null;
  const own = ownNames(view);
  const hasLibrary = usesLibrary(view);
  const known = [
    ...[...own].map((word) => ({ word, effect: "", help: "Defined in this program", is_library: false })),
    ...words.filter(({ word, is_library: isLibrary }) => !own.has(word) && (hasLibrary || !isLibrary)),
  ];
  const matches = known.filter(({ word }) => word.startsWith(token.string) && /\p{L}/u.test(word));
  // After a whole word, Enter must start a line.
  if (!wasAsked && matches.some(({ word }) => word === token.string)) return null;
  matches.sort((a, b) => a.word.localeCompare(b.word, "en"));
  const { line } = view.getCursor();
  return {
    from: { line, ch: token.start },
    to: { line, ch: token.end },
    list: matches.map((match) => ({
      text: match.word,
      /** @param {HTMLElement} row */
      render: (row) => fill(row, ...wordView(match)),
    })),
  };
}

/** @param {CodeMirror.Editor} view @param {Word[]} words */
function showHelp(view, words) {
  const line = byId("word-help");
  line.hidden = view.getMode().name !== "jeru";
  const typed = tokenAtCursor(view)?.string;
  const word = words.find((each) => each.word === typed);
  if (!word || ownNames(view).has(typed)) return fill(line);
  const isMissing = word.is_library && !usesLibrary(view);
  fill(line, isMissing && element("b", {}, "Needs “use std” first: "), ...wordView(word));
}

/** @param {CodeMirror.Editor} view @param {Word[]} words */
export function assistWithWords(view, words) {
  /** @param {boolean} wasAsked */
  const offer = (wasAsked) => view.showHint({
    hint: () => completions(view, words, wasAsked),
    completeSingle: false,
    closeCharacters: /\s/,
  });
  view.addKeyMap({ "Ctrl-Space": () => offer(true) });
  view.on("inputRead", (_, { origin }) => {
    if (origin !== "paste" && !view.state.completionActive) offer(false);
  });
  // The list follows the text a frame late, and would swallow an Enter that came before then.
  let isListStale = false;
  view.on("keydown", () => {
    if (isListStale) view.state.completionActive?.update();
    isListStale = false;
  });
  view.on("cursorActivity", () => {
    isListStale = true;
    showHelp(view, words);
  });
  view.on("optionChange", () => showHelp(view, words));
}
