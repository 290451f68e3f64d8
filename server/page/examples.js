// The menus of languages and examples.
import { control } from "./dom.js";
import { decodeDraft } from "./draft.js";
import { titleOf } from "./format.js";

/** @import { Language } from "./api.js" */
/** @import { Draft } from "./draft.js" */
/** @import { Form } from "./form.js" */

/** @typedef {{title: string, source: string, stdin: string}} Example */

/** @param {Language} language @param {Record<string, string>} files by path @returns {Example[]} */
function examplesOf({ language, extension, example }, files) {
  const pattern = new RegExp(`^(examples/${language}/(.+))\\.${extension}$`);
  const found = Object.entries(files).flatMap(([path, source]) => {
    const [, stem, name] = pattern.exec(path) ?? [];
    return name ? [{ title: titleOf(name), source, stdin: files[`${stem}.in`] ?? "" }] : [];
  });
  return [{ title: "First program", source: example, stdin: "" }, ...found];
}

export class Examples {
  #menu = control("example", HTMLSelectElement);
  #form;
  #byLanguage;
  #menuLanguage = "";
  /** Those that a guide gave. @type {Omit<Example, "title">[]} */
  #tried = [];

  /**
   * @param {Form} form @param {Language[]} languages @param {Record<string, string>} files
   * @param {(draft: Draft) => void} replaceDraft
   */
  constructor(form, languages, files, replaceDraft) {
    this.#form = form;
    this.#byLanguage = new Map(languages.map((each) => [each.language, examplesOf(each, files)]));
    form.addEventListener("change", () => this.#updateMenu());
    this.#menu.addEventListener("change", () => {
      replaceDraft(this.draftOf(this.#menuLanguage, Number(this.#menu.value)));
    });
    // A program of one's own stays, since the language may be chosen after pasting it.
    control("language", HTMLSelectElement).addEventListener("change", () => {
      const { language, source, files: own } = form.read();
      const isOwn = own.size || (source.trim() && !this.#isExample(source));
      if (isOwn) form.write({ language });
      else replaceDraft(this.draftOf(language, 0));
    });
  }

  /** @param {string} language @param {number} index @returns {Draft} */
  draftOf(language, index) {
    const { source, stdin } = this.#of(language)[index];
    return { ...decodeDraft(""), language, source, stdin, problem: this.#form.read().problem };
  }

  /** @param {Draft} draft an example from elsewhere than the menu */
  remember(draft) {
    this.#tried.push(draft);
  }

  /** Whether replacing this draft would lose nothing. @param {Draft} draft */
  isUntouched({ source, stdin, stack, files }) {
    const matches = this.#all().filter((each) => each.source === source);
    return !files.size && !stack && matches.some((each) => each.stdin === stdin);
  }

  /** @param {string} source */
  #isExample(source) {
    return this.#all().some((each) => each.source === source);
  }

  #all() {
    return [...this.#byLanguage.values(), this.#tried].flat();
  }

  /** @param {string} language */
  #of(language) {
    return this.#byLanguage.get(language) ?? [];
  }

  #updateMenu() {
    const { language, source } = this.#form.read();
    const examples = this.#of(language);
    if (language !== this.#menuLanguage) {
      const heading = new Option("Examples", "-1");
      heading.disabled = true;
      this.#menu.replaceChildren(heading, ...examples.map(({ title }, i) => new Option(title, `${i}`)));
      this.#menuLanguage = language;
    }
    this.#menu.value = String(examples.findLastIndex((each) => each.source === source));
  }
}
