// A problem's statement, with its pictures and its PDF. A reader is fetched only for its own format.
import { button, element } from "./dom.js";
import { download } from "./download.js";
import { messageOf } from "./format.js";
import { draw } from "./prose/draw.js";
import { toast } from "./toast.js";
import { base64Of } from "./values.js";

/** @import { Picture, Piece } from "./prose/tree.js" */

/**
 * @typedef {object} Statement
 * @property {string} title
 * @property {string | null} statement
 * @property {string | null} statement_format
 * @property {string | null} [statement_language]
 * @property {string[]} [statement_languages]
 * @property {string | null} [statement_pdf]
 * @property {string[]} [statement_files]
 *
 * @typedef {(name: string) => Promise<Blob>} FetchFile
 */

const PICTURE_ENDINGS = [".png", ".jpg", ".jpeg", ".svg", ".gif", ".webp"];

/** @param {string} path */
function lastPart(path) {
  return path.slice(path.lastIndexOf("/") + 1);
}

/**
 * The file that a name stands for. LaTeX leaves endings out, Markdown escapes spaces, and a figure
 * in PDF often has a twin that a page can show.
 * @param {string} name @param {string[]} files
 */
function findFile(name, files) {
  const path = name.replace(/^\.\//, "");
  const stem = path.replace(/\.(pdf|eps)$/i, "");
  const wanted = [...PICTURE_ENDINGS.map((ending) => stem + ending), path, `${stem}.pdf`];
  /** @type {((file: string, other: string) => boolean)[]} the closest first */
  const likenesses = [
    (file, other) => file === other || encodeURI(file) === other,
    (file, other) => lastPart(file).toLowerCase() === lastPart(other).toLowerCase(),
  ];
  return likenesses
    .flatMap((isLike) => wanted.flatMap((each) => files.filter((file) => isLike(file, each))))
    .at(0);
}

/**
 * Unlike a blob's address, this has no origin, so an SVG that is opened on its own gets none.
 * @param {Blob} blob
 */
async function dataAddress(blob) {
  return `data:${blob.type};base64,${await base64Of(blob)}`;
}

/** @param {string} label @param {string} file @param {FetchFile} fetchFile */
function fileButton(label, file, fetchFile) {
  const save = () => fetchFile(file)
    .then((blob) => download(lastPart(file), blob))
    .catch((error) => toast(`Not downloaded: ${messageOf(error)}`));
  return button(label, save, { class: "file" });
}

/** @param {Picture} picture @param {string[]} files @param {FetchFile} fetchFile */
function pictureView({ picture: name, alt, width }, files, fetchFile) {
  const file = findFile(name, files);
  const missing = element("span", { class: "omission" }, `No picture ${name}`, alt && `: ${alt}`);
  if (!file) return missing;
  if (/\.pdf$/i.test(file)) return fileButton(`Download the figure ${lastPart(file)}`, file, fetchFile);
  const image = element("img", { alt: alt || lastPart(file) });
  if (width) image.style.width = width;
  image.addEventListener("error", () => image.replaceWith(missing));
  // Fetched here, since an address could not carry the token.
  fetchFile(file)
    .then(dataAddress)
    .then((address) => (image.src = address), () => image.replaceWith(missing));
  return image;
}

/** @param {Statement} statement @returns {Promise<Piece[]>} */
async function piecesOf({ title, statement: text, statement_format: format }) {
  if (!text) return [];
  if (format === "latex") return (await import("./latex/reader.js")).readLatex(text).pieces;
  if (format !== "markdown") return [{ tag: "pre", attributes: {}, children: [text] }];
  const { readMarkdown } = await import("./prose/markdown.js");
  return readMarkdown(text.replace(/\{\{(nextsample|remainingsamples)\}\}/g, ""), title);
}

/** @param {Statement} statement @param {FetchFile} fetchFile */
export async function statementView(statement, fetchFile) {
  const { statement_pdf: pdf, statement_files: files = [] } = statement;
  if (!statement.statement && !pdf) return [element("p", { class: "note" }, "There is no statement.")];
  const text = draw(await piecesOf(statement), {
    picture: (picture) => pictureView(picture, files, fetchFile),
    link(target, label) {
      const file = findFile(target, files);
      return file ? fileButton(element("span", {}, ...label).textContent || file, file, fetchFile) : null;
    },
  });
  return [...text, pdf && element("p", {}, fileButton("Download the statement as a PDF", pdf, fetchFile))];
}

/** Each language under its own name for itself. @param {Statement} statement */
export function languageOptions({ statement_language: shown, statement_languages: codes = [] }) {
  return codes.map((code) => {
    let name = code;
    try {
      name = new Intl.DisplayNames([code], { type: "language" }).of(code) ?? code;
    } catch {
      // A file's name may hold what is no language's code.
    }
    return new Option(name, code, false, code === shown);
  });
}
