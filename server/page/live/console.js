// A run while it lasts: its output as it comes, and the prompt for its input.
import { byId, control } from "../dom.js";
import { showOutputSoFar } from "../output_view.js";
import { showStatus } from "../summary_view.js";
import { LiveSocket, NoSocket } from "./socket.js";
import { Transcript } from "./transcript.js";

/** @import { Api, Patience, Result } from "../api.js" */
/** @import { News } from "./socket.js" */

/** However fast the output comes. A run that ends sooner is drawn only once. */
const MILLISECONDS_BETWEEN_DRAWINGS = 100;
const MILLISECONDS_WITHOUT_SOCKETS = 60_000;

export class Console {
  #prompt = control("prompt", HTMLFormElement);
  #line = control("prompt-line", HTMLTextAreaElement);
  #api;
  #onBegin;
  /** @type {LiveSocket | null} */
  #socket = null;
  #drawing = 0;
  #isStopping = false;
  #trySocketsFrom = 0;
  transcript = new Transcript();

  /** @param {Api} api @param {() => void} onBegin before anything of a run is drawn */
  constructor(api, onBegin) {
    this.#api = api;
    this.#onBegin = onBegin;
    this.#prompt.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#type(`${this.#line.value}\n`);
      this.#line.focus();
    });
    byId("prompt-end").addEventListener("click", () => this.#endInput());
    this.#line.addEventListener("keydown", (event) => {
      if (event.isComposing || event.shiftKey || event.metaKey) return;
      if (event.key.toLowerCase() !== (event.ctrlKey ? "d" : "enter")) return;
      event.preventDefault();
      if (event.ctrlKey) this.#endInput();
      else this.#prompt.requestSubmit();
    });
  }

  /**
   * By POST /run if WebSockets do not get through. The caller closes the console afterwards.
   * @param {(token?: string) => string} requestWith
   * @param {boolean} mayAsk for more input than the request has @param {Patience} patience
   * @returns {Promise<Result>}
   */
  async run(requestWith, mayAsk, patience) {
    this.close();
    const transcript = (this.transcript = new Transcript());
    if (performance.now() < this.#trySocketsFrom) return this.#api.post("run", requestWith(), patience);
    const opening = [requestWith(this.#api.token()), ...(mayAsk ? [] : ['{"type":"eof"}'])];
    try {
      const ending = await this.#api.persist(() => {
        this.#socket = new LiveSocket(opening, (news) => this.#hear(news), patience.signal);
        return this.#socket.ending;
      }, patience);
      return { ...ending, ...(await transcript.wholeOutput()) };
    } catch (error) {
      if (!(error instanceof NoSocket)) throw error;
    }
    const result = await this.#api.post("run", requestWith(), patience);
    this.#trySocketsFrom = performance.now() + MILLISECONDS_WITHOUT_SOCKETS;
    return result;
  }

  /** Asks for the run's result as it stands. False if that cannot be asked, or was asked before. */
  stop() {
    if (this.#isStopping || !this.#socket?.send({ type: "stop" })) return false;
    this.#isStopping = true;
    showStatus("Stopping", "active");
    return true;
  }

  close() {
    clearTimeout(this.#drawing);
    this.#drawing = 0;
    this.#socket = null;
    this.#isStopping = false;
    this.#hidePrompt();
    byId("output-card").classList.remove("live");
  }

  /** @param {News} news */
  #hear(news) {
    if (news.type === "waiting") return this.#ask();
    if (news.type === "output") this.transcript.print(news);
    if (news.type === "clear") this.transcript.clear();
    this.#drawing ||= setTimeout(() => this.#draw(), MILLISECONDS_BETWEEN_DRAWINGS);
  }

  #draw() {
    clearTimeout(this.#drawing);
    this.#drawing = 0;
    if (!byId("output-card").classList.contains("live")) {
      this.#onBegin();
      byId("output-card").classList.add("live");
      byId("output-card").scrollIntoView({ block: "nearest" });
    }
    showOutputSoFar(this.transcript);
  }

  /** The prompt then stays until the input or the run ends, so one can type ahead. */
  #ask() {
    if (this.#isStopping) return;
    const isFirst = this.#prompt.hidden;
    this.#prompt.hidden = false;
    this.#draw();
    showStatus("Waiting", "warning", "The program wants input.");
    byId("results").setAttribute("aria-busy", "false");
    if (!isFirst) return;
    this.#line.focus({ preventScroll: true });
    byId("output-card").scrollIntoView({ block: "nearest" });
  }

  /** @param {string} text */
  #type(text) {
    if (text && this.#socket?.send({ type: "input", text })) this.transcript.type(text);
    this.#line.value = "";
    this.#draw();
    showStatus("Running", "active");
    byId("results").setAttribute("aria-busy", "true");
  }

  #endInput() {
    this.#type(this.#line.value);
    this.#socket?.send({ type: "eof" });
    this.#hidePrompt();
  }

  /** The focus does not go back into the editor, where a line typed too late would land in the program. */
  #hidePrompt() {
    if (this.#prompt.contains(document.activeElement)) byId("output").focus({ preventScroll: true });
    this.#prompt.hidden = true;
    this.#line.value = "";
  }
}
