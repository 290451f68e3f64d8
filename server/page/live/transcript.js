// What a live run has printed so far, and what was typed in between.
import { base64Of, bytesOf } from "../values.js";

/** @import { Result } from "../api.js" */

/** @typedef {{at: number, text: string}} Echo typed when the output had this length */

export class Transcript {
  /** @type {{text: string, base64?: string}[]} */
  #pieces = [];
  output = "";
  typed = "";
  /** @type {Echo[]} */
  echoes = [];

  /** @param {{text: string, base64?: string}} piece */
  print(piece) {
    this.#pieces.push(piece);
    this.output += piece.text;
  }

  /** @param {string} text */
  type(text) {
    this.typed += text;
    this.echoes.push({ at: this.output.length, text });
  }

  /** The program has discarded its output. What it has read stays read. */
  clear() {
    this.#pieces = [];
    this.output = "";
    this.echoes = [];
  }

  /** As /run gives it. @returns {Promise<Pick<Result, "output" | "output_base64">>} */
  async wholeOutput() {
    const { output } = this;
    if (!this.#pieces.some(({ base64 }) => base64)) return { output };
    const bytes = new Blob(this.#pieces.map(({ text, base64 }) => (base64 ? bytesOf(base64) : text)));
    return { output, output_base64: await base64Of(bytes) };
  }
}
