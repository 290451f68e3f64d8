// Mathematics, by KaTeX, which is fetched for the first formula. Until then, and where KaTeX fails,
// a formula shows as it was written.
import { element } from "../dom.js";
import { messageOf } from "../format.js";

/** @import { Formula } from "./tree.js" */

/**
 * @typedef {{attributes?: Record<string, string>, children?: Layout[], toNode: () => HTMLElement}} Layout
 * @typedef {{__renderToDomTree: (formula: string, options: import("katex").KatexOptions) => Layout}} Katex
 */

/** Commands of LaTeX and its common packages that KaTeX lacks. */
export const FORMULA_MACROS = {
  "\\mbox": "\\text{#1}",
  "\\emph": "\\textit{#1}",
  "\\textsc": "\\text{#1}",
  "\\textsl": "\\textit{#1}",
  "\\mathbbm": "\\mathbb{#1}",
  "\\mathds": "\\mathbb{#1}",
  "\\nicefrac": "{}^{#1}\\!/_{#2}",
  "\\sfrac": "{}^{#1}\\!/_{#2}",
  "\\euro": "\\text{€}",
  "\\lq": "\\text{`}",
  "\\rq": "\\text{'}",
  "\\slash": "/",
};

/** @type {Promise<Katex> | undefined} */
let loading;

async function loadKatex() {
  document.head.append(element("link", { rel: "stylesheet", href: import.meta.resolve("../katex.css") }));
  await import(import.meta.resolve("../katex.js"));
  return /** @type {Katex} */ (/** @type {unknown} */ (Reflect.get(globalThis, "katex")));
}

/** The policy forbids the style attribute, which KaTeX gives to arrows and such. @param {Layout} layout */
function setStylesAside({ attributes, children = [] }) {
  if (attributes?.style) {
    attributes["data-style"] = attributes.style;
    delete attributes.style;
  }
  children.forEach(setStylesAside);
}

/** @param {Katex} katex @param {Formula} piece */
function typeset(katex, { formula, isDisplayed }) {
  const options = { displayMode: isDisplayed, macros: { ...FORMULA_MACROS }, strict: false, maxSize: 20 };
  const layout = katex.__renderToDomTree(formula, options);
  setStylesAside(layout);
  const made = layout.toNode();
  for (const styled of /** @type {NodeListOf<HTMLElement>} */ (made.querySelectorAll("[data-style]"))) {
    styled.style.cssText = styled.dataset.style ?? "";
  }
  return made;
}

/** @param {Formula} piece */
export function formulaView(piece) {
  const source = element("code", { class: piece.isDisplayed ? "formula block" : "formula" }, piece.formula);
  const view = element("span", {}, source);
  (loading ??= loadKatex())
    .then((katex) => view.replaceChildren(typeset(katex, piece)))
    .catch((error) => source.setAttribute("title", messageOf(error)));
  return view;
}
