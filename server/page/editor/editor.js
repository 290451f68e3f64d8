// The editor: the program, the files beside it, and the mark at a run's place.
import { button, byId, control, element, fill } from "../dom.js";
import { acceptDroppedFile, withoutMarks } from "../text_files.js";
import { defineModes } from "./modes.js";
import { assistWithWords } from "./words.js";

/** @import { Place } from "../api.js" */
/** @import { Draft } from "../draft.js" */
/** @import { Word } from "./words.js" */

/** The name of the program's own document; a file's is never empty. */
const PROGRAM = "";
const LANGUAGES_WITH_FILES = ["stalch", "stackscript"];

/**
 * The daemon counts columns in code points, after any byte-order mark; JavaScript in UTF-16 units.
 * @param {string} text the line @param {Place} place
 */
export function offsetInLine(text, { line, column }) {
  let offset = line === 1 && text.startsWith("\ufeff") ? 1 : 0;
  for (let passed = 1; passed < (column ?? 1) && offset < text.length; passed++) {
    offset += (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  }
  return offset;
}

export class Editor {
  #view;
  #onChange;
  #language = "jeru";
  /** @type {Map<string, CodeMirror.Doc>} */
  #documents = new Map();
  /** @type {{clear: () => void}[]} */
  #marks = [];

  /** @param {Word[]} jeruWords @param {() => void} onChange */
  constructor(jeruWords, onChange) {
    defineModes(jeruWords);
    this.#onChange = onChange;
    this.#view = CodeMirror(byId("editor"), {
      theme: "jeru",
      lineNumbers: true,
      matchBrackets: true,
      screenReaderLabel: "Program",
      // Tab moves on to the next control, so the keyboard is never trapped here.
      extraKeys: { "Tab": false, "Shift-Tab": false },
    });
    this.#documents.set(PROGRAM, this.#view.getDoc());
    assistWithWords(this.#view, jeruWords);
    this.#view.on("changes", onChange);
    this.#view.on("beforeChange", (_, change) => {
      if (change.origin === "paste") change.update?.(change.from, change.to, change.text.map(withoutMarks));
    });
    acceptDroppedFile(byId("editor"), (text) => this.#view.setValue(text));
    new ResizeObserver(() => this.#view.refresh()).observe(byId("editor"));
    byId("file-form").addEventListener("submit", (event) => {
      event.preventDefault();
      this.#addFile();
    });
  }

  /** @returns {Pick<Draft, "source" | "files">} */
  read() {
    const files = new Map([...this.#documents].map(([name, doc]) => [name, doc.getValue()]));
    const source = files.get(PROGRAM) ?? "";
    files.delete(PROGRAM);
    return { source, files };
  }

  /** @param {Pick<Draft, "source" | "files">} draft */
  write({ source, files }) {
    this.#open(PROGRAM);
    this.#documents = new Map([[PROGRAM, this.#view.getDoc()]]);
    for (const [name, text] of files) if (name) this.#documents.set(name, CodeMirror.Doc(text));
    this.#view.setValue(source);
    this.#drawTabs();
  }

  focus() {
    this.#view.focus();
  }

  /** So that undoing cannot go back into another draft. */
  forgetHistory() {
    this.#view.clearHistory();
  }

  /** @param {string} language */
  setLanguage(language) {
    this.#language = language;
    this.#view.setOption("mode", language);
    this.#drawTabs();
  }

  /**
   * Marks the token at a place, and returns its length.
   * @param {Place} place @param {"next" | "error"} kind @param {string} [message]
   */
  mark(place, kind, message) {
    const from = this.#reveal(place);
    if (!from) return undefined;
    const view = this.#view;
    const to = { line: from.line, ch: view.getTokenAt({ ...from, ch: from.ch + 1 }, true).end };
    const doc = view.getDoc();
    const line = view.addLineClass(from.line, "background", `line-${kind}`);
    this.#marks.push(doc.markText(from, to, { className: `mark-${kind}` }), {
      clear: () => view.removeLineClass(line, "background"),
    });
    if (message) {
      const widget = element("div", { class: "error-widget" }, message);
      this.#marks.push(doc.addLineWidget(from.line, widget, { noHScroll: true }));
    }
    this.#scrollTo(from);
    return to.ch - from.ch;
  }

  clearMarks() {
    for (const mark of this.#marks.splice(0)) mark.clear();
  }

  /** @param {Place} place */
  goTo(place) {
    const position = this.#reveal(place);
    if (!position) return;
    this.#view.setCursor(position);
    this.#view.focus();
  }

  /**
   * CodeMirror's scrollIntoView moves the window too, which on a phone would pull the slider away.
   * @param {CodeMirror.Position} position
   */
  #scrollTo(position) {
    const margin = 48;
    const target = this.#view.charCoords(position, "local");
    const { left, top, clientWidth, clientHeight } = this.#view.getScrollInfo();
    const width = clientWidth - this.#view.getGutterElement().offsetWidth;
    const showsColumn = target.left >= left && target.right + margin <= left + width;
    const showsLine = target.top >= top && target.bottom + margin <= top + clientHeight;
    this.#view.scrollTo(
      showsColumn ? null : Math.max(0, target.left - width / 2),
      showsLine ? null : Math.max(0, target.top - clientHeight / 2),
    );
  }

  /** Opens the place's file, and gives its position there. @param {Place} place */
  #reveal(place) {
    const name = place.file ?? PROGRAM;
    if (!place.line) return null;
    const text = this.#documents.get(name)?.getLine(place.line - 1);
    if (text === undefined) return null;
    this.#open(name);
    return { line: place.line - 1, ch: offsetInLine(text, place) };
  }

  /** @param {string} name */
  #open(name) {
    const doc = this.#documents.get(name);
    if (!doc || doc === this.#view.getDoc()) return;
    this.#view.swapDoc(doc);
    this.setLanguage(this.#language);
  }

  #addFile() {
    const field = control("file-name", HTMLInputElement);
    const name = field.value.trim();
    if (!this.#documents.has(name)) this.#documents.set(name, CodeMirror.Doc(""));
    field.value = "";
    this.#edit(name);
    this.#onChange();
  }

  /** @param {string} name */
  #removeFile(name) {
    if (this.#documents.get(name)?.getValue() && !confirm(`Remove ${name} and its text?`)) return;
    this.#documents.delete(name);
    this.#edit(PROGRAM);
    this.#onChange();
  }

  /** @param {string} name */
  #edit(name) {
    this.#open(name);
    this.#view.focus();
  }

  #drawTabs() {
    const hasFiles = this.#documents.size > 1 || LANGUAGES_WITH_FILES.includes(this.#language);
    byId("file-bar").hidden = !hasFiles;
    const tabs = [...this.#documents].flatMap(([name, doc]) => {
      const isOpen = doc === this.#view.getDoc();
      const attributes = { "class": "quiet", "aria-pressed": String(isOpen) };
      const removal = { "class": "quiet remove", "aria-label": `Remove ${name}` };
      return [
        button(name || "Program", () => this.#edit(name), attributes),
        isOpen && name !== PROGRAM && button("×", () => this.#removeFile(name), removal),
      ];
    });
    fill(byId("file-tabs"), ...tabs);
  }
}
