// The debugger's controls: buttons, slider, step field and keys.
import { byId, control } from "./dom.js";
import { formatCount } from "./format.js";

/** Where arrows, Home and End already have a meaning. */
const USES_ARROWS = "input, textarea, select, dialog, .CodeMirror, .scrolls";

export class Transport {
  #panel = control("debugger", HTMLFieldSetElement);
  #slider = control("slider", HTMLInputElement);
  #field = control("step", HTMLInputElement);
  #onSeek;
  #step = 0;
  #total = 0;

  /** @param {(step: number) => void} onSeek */
  constructor(onSeek) {
    this.#onSeek = onSeek;
    byId("first").addEventListener("click", () => this.seek(0));
    byId("back").addEventListener("click", () => this.seek(this.#step - 1));
    byId("forward").addEventListener("click", () => this.seek(this.#step + 1));
    byId("last").addEventListener("click", () => this.seek(this.#total));
    this.#slider.addEventListener("input", () => this.seek(this.#slider.valueAsNumber));
    this.#field.addEventListener("change", () => {
      const step = Number(this.#field.value.replace(/[\s,_]/g, ""));
      this.seek(Number.isInteger(step) ? step : this.#step);
    });
    document.addEventListener("keydown", (event) => this.#handleKey(event));
  }

  /** Stands at the end of a run of this many steps. @param {number} total */
  reset(total) {
    this.#total = total;
    this.#panel.disabled = total === 0;
    this.#slider.max = String(total);
    this.#field.size = Math.max(3, formatCount(total).length);
    byId("step-total").textContent = `of ${formatCount(total)}`;
    this.#moveTo(total);
  }

  /** @param {number} step */
  seek(step) {
    this.#moveTo(Math.max(0, Math.min(step, this.#total)));
    this.#onSeek(this.#step);
  }

  focus() {
    this.#slider.focus();
  }

  /** @param {number} step */
  #moveTo(step) {
    this.#step = step;
    this.#slider.value = String(step);
    this.#slider.style.setProperty("--progress", `${(100 * step) / (this.#total || 1)}%`);
    this.#field.value = formatCount(step);
  }

  /** @param {KeyboardEvent} event */
  #handleKey(event) {
    if (this.#panel.disabled || event.ctrlKey || event.metaKey || event.altKey) return;
    const isTaken = event.target instanceof Element && event.target.closest(USES_ARROWS);
    if (isTaken && event.key !== "F8") return;
    const step = new Map([
      ["F8", this.#step + (event.shiftKey ? -1 : 1)],
      ["ArrowLeft", this.#step - 1],
      ["ArrowRight", this.#step + 1],
      ["Home", 0],
      ["End", this.#total],
    ]).get(event.key);
    if (step === undefined) return;
    event.preventDefault();
    this.seek(step);
  }
}
