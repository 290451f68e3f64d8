// The tutorial and the languages' references, beside the editor. They are fetched when first opened.
import { button, byId, control, element, fill } from "./dom.js";
import { messageOf } from "./format.js";
import { draw } from "./prose/draw.js";

/** @import { Api } from "./api.js" */
/** @import { Draft } from "./draft.js" */

/** @typedef {Pick<Draft, "language" | "source" | "stdin">} Example */

const FIRST = "jeru-tutorial";

/** @param {string} path such as "docs/languages/jeru-std.md" */
function nameOf(path) {
  return path.replace(/^.*\/|\.md$/g, "");
}

/** The anchor that GitHub gives it, which the manual's links use. @param {Element} heading */
function anchorOf(heading) {
  return heading.textContent.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-");
}

export class Guides {
  #menu = control("guide-name", HTMLSelectElement);
  #text = byId("guide");
  #api;
  #onTry;
  /** @type {Map<string, string>} by name */
  #pages = new Map();

  /** @param {Api} api @param {(example: Example) => void} onTry */
  constructor(api, onTry) {
    this.#api = api;
    this.#onTry = onTry;
    byId("learn").addEventListener("click", () => this.#toggle());
    byId("guide-close").addEventListener("click", () => this.#toggle());
    this.#menu.addEventListener("change", () => this.#open(this.#menu.value));
  }

  async #toggle() {
    const isOpening = byId("guide-panel").hidden;
    byId("guide-panel").hidden = !isOpening;
    byId("learn").setAttribute("aria-expanded", String(isOpening));
    (isOpening ? this.#text : byId("learn")).focus();
    if (!isOpening || this.#text.hasAttribute("data-name")) return;
    const { value: language } = control("language", HTMLSelectElement);
    await this.#open(FIRST.startsWith(language) ? FIRST : language);
  }

  async #load() {
    /** @type {Record<string, string>} */
    const files = await this.#api.get(import.meta.resolve("./guides.json"));
    this.#pages = new Map(Object.entries(files).map(([path, text]) => [nameOf(path), text]));
    fill(this.#menu, ...[...this.#pages].map(([name, text]) => new Option(/^# (.*)/.exec(text)?.[1], name)));
  }

  /** @param {string} name @param {string} [anchor] */
  async #open(name, anchor) {
    try {
      const { readMarkdown } = await import("./prose/markdown.js");
      if (!this.#pages.size) await this.#load();
      this.#menu.value = this.#text.dataset.name = name;
      const pieces = readMarkdown(this.#pages.get(name) ?? "", this.#menu.selectedOptions[0]?.text);
      fill(this.#text, ...draw(pieces, { link: (target, label) => this.#link(target, label) }));
      this.#offerExamples(name.split("-")[0]);
      const heading = [...this.#text.querySelectorAll("h3")].find((each) => anchorOf(each) === anchor);
      this.#text.scrollTop = heading?.offsetTop ?? 0;
    } catch (error) {
      fill(this.#text, `The guide cannot be shown: ${messageOf(error)}`);
    }
  }

  /** The rest of the manual is not in the daemon. @param {string} target @param {(Node | string)[]} label */
  #link(target, label) {
    const [path, anchor] = target.split("#");
    const name = path ? nameOf(path) : this.#menu.value;
    if (!this.#pages.has(name) || (path && !path.endsWith(".md"))) return null;
    const link = element("a", { href: "#" }, ...label);
    link.addEventListener("click", (event) => {
      event.preventDefault();
      this.#text.focus();
      this.#open(name, anchor);
    });
    return link;
  }

  /**
   * A block is a program unless it is marked as something else. An `input` block after it is its input.
   * @param {string} language
   */
  #offerExamples(language) {
    for (const block of this.#text.querySelectorAll("pre")) {
      if (block.dataset.kind && block.dataset.kind !== language) continue;
      const next = block.nextElementSibling;
      const stdin = next?.matches('[data-kind="input"]') ? `${next.textContent}\n` : "";
      const example = { language, source: `${block.textContent}\n`, stdin };
      const frame = element("div", { class: "example" });
      block.replaceWith(frame);
      fill(frame, block, button("Try it", () => this.#onTry(example), {}));
    }
  }
}
