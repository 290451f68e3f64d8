// The fields that hold the draft. It sends "change" when any of them changes.
import { Refusal } from "./api.js";
import { byId, control, fill } from "./dom.js";
import { FIELDS, LIMITS } from "./draft.js";
import { Editor } from "./editor/editor.js";
import { formatCount } from "./format.js";
import { acceptDroppedFile, withoutMarks } from "./text_files.js";

/** @import { Language, ServerLimits } from "./api.js" */
/** @import { Draft } from "./draft.js" */
/** @import { Word } from "./editor/words.js" */

/** @param {string} name */
function field(name) {
  return name === "stdin" ? control(name, HTMLTextAreaElement) : control(name, HTMLInputElement);
}

export class Form extends EventTarget {
  #language = control("language", HTMLSelectElement);
  #problem = "";
  #isWriting = false;

  /** @param {Language[]} languages @param {ServerLimits} server @param {Word[]} jeruWords */
  constructor(languages, { defaults, ceilings }, jeruWords) {
    super();
    this.editor = new Editor(jeruWords, () => this.#announce());
    this.#language.append(...languages.map(({ title, language }) => new Option(title, language)));
    for (const name of LIMITS) {
      field(name).placeholder = formatCount(defaults[name]);
      field(name).title = `At most ${formatCount(ceilings[name])}`;
    }
    for (const name of FIELDS) field(name).addEventListener("input", () => this.#announce());
    acceptDroppedFile(field("stdin"), (stdin) => this.write({ stdin }));
  }

  read() {
    const draft = /** @type {Draft} */ (this.editor.read());
    draft.language = this.#language.value;
    draft.problem = this.#problem;
    for (const name of FIELDS) draft[name] = withoutMarks(field(name).value);
    return draft;
  }

  /** Changes the given parts and leaves the rest. @param {Partial<Draft>} changes */
  write(changes) {
    const draft = { ...this.read(), ...changes };
    this.#isWriting = true;
    this.#language.value = draft.language;
    if (!this.#language.value) this.#language.selectedIndex = 0;
    this.#problem = draft.problem;
    this.editor.setLanguage(this.#language.value);
    if (changes.source !== undefined) this.editor.write(draft);
    for (const name of FIELDS) field(name).value = draft[name];
    this.#isWriting = false;
    this.#announce();
  }

  /** Marks the field that a refusal names, if there is one, and leads to it. @param {unknown} error */
  blame(error) {
    const name = error instanceof Refusal && error.field?.replace(/^limits\.|\[.*/g, "");
    const culprit = [...FIELDS, "token"].find((known) => known === name);
    if (!culprit) return;
    if (culprit === "token") byId("sign-in").hidden = false;
    field(culprit).closest("details")?.setAttribute("open", "");
    field(culprit).setAttribute("aria-invalid", "true");
    field(culprit).focus();
  }

  clearBlame() {
    for (const name of [...FIELDS, "token"]) field(name).removeAttribute("aria-invalid");
  }

  #announce() {
    if (this.#isWriting) return;
    const folded = FIELDS.filter((name) => name !== "stdin" && field(name).value).length;
    fill(byId("options-set"), folded > 0 && `${folded} set`);
    this.dispatchEvent(new Event("change"));
  }
}
