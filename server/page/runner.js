// Runs a draft and moves through its steps. Each action cancels the one before it, so an answer
// that comes late is never shown. It sends "run" when a run begins.
import { button, byId, fill } from "./dom.js";
import { haveSameProgram, runJson } from "./draft.js";
import { messageOf } from "./format.js";
import { Console } from "./live/console.js";
import { showOutput } from "./output_view.js";
import { showStacks } from "./stack_view.js";
import { limitsOf, showStatus, showSummary } from "./summary_view.js";
import { Timeline } from "./timeline.js";
import { Transport } from "./transport.js";
import { showVariables } from "./variables_view.js";

/** @import { Api, Patience, Result, ServerLimits } from "./api.js" */
/** @import { Draft } from "./draft.js" */
/** @import { Form } from "./form.js" */

export class Runner extends EventTarget {
  #api;
  #form;
  #server;
  #console;
  #transport = new Transport((step) => this.#seek(step));
  #action = new AbortController();
  /** @type {Timeline | null} */
  #timeline = null;
  /** What the input box held for that run. */
  #stdinThen = "";

  /** @param {Api} api @param {Form} form @param {ServerLimits} server */
  constructor(api, form, server) {
    super();
    this.#api = api;
    this.#form = form;
    this.#server = server;
    this.#console = new Console(api, () => this.#blank());
    byId("stop").addEventListener("click", () => {
      if (!this.#console.stop()) this.#cutOff("Stopped", "", "plain");
    });
    form.addEventListener("change", () => this.#noteChanges());
  }

  /**
   * The program asks for input only if it was given none.
   * @param {object} options
   * @param {boolean} options.debug whether to go to step 0 afterwards
   * @param {string} [options.stdin] all of the input, with the line ends that the box would change
   */
  async run({ debug, stdin }) {
    const draft = this.#form.read();
    const { editor } = this.#form;
    this.#stdinThen = draft.stdin;
    draft.stdin = stdin ?? draft.stdin;
    this.#timeline = null;
    this.#transport.reset(0);
    this.#form.clearBlame();
    editor.clearMarks();
    showStatus("Running", "active");
    this.dispatchEvent(new Event("run"));
    /** @param {Patience} patience */
    const send = (patience) => {
      byId("stop").hidden = false;
      return this.#console.run((token) => runJson(draft, token), !draft.stdin && stdin !== "", patience);
    };
    const end = await this.#attempt(send, (message) => {
      const { output, typed } = this.#console.transcript;
      this.#cutOff(output || typed ? "Cut off" : "Not run", message, "bad");
    });
    if (!end) return;
    draft.stdin += this.#console.transcript.typed;
    this.#timeline = new Timeline(this.#api, draft, limitsOf(draft, this.#server), end);
    this.#transport.reset(end.steps);
    this.#show(this.#timeline, end);
    // In one column the result may be below the window.
    byId("output-card").scrollIntoView({ block: "nearest" });
    if (debug && end.steps > 0) {
      this.#transport.seek(0);
      this.#transport.focus();
    }
  }

  /** Forgets the run. @param {string} status @param {string} message */
  clear(status, message, tone = "plain") {
    this.#action.abort();
    this.#settle();
    this.#timeline = null;
    this.#transport.reset(0);
    this.#blank();
    showStatus(status, tone, message);
  }

  /**
   * Ends a run that has no result, and keeps its output.
   * @param {string} status @param {string} message @param {string} tone
   */
  #cutOff(status, message, tone) {
    this.clear(status, message, tone);
    showOutput(this.#console.transcript, this.#console.transcript.echoes);
  }

  #blank() {
    this.#form.editor.clearMarks();
    byId("outdated").hidden = true;
    for (const id of ["place", "remarks", "costs", "output", "output-note", "downloads", "depth", "stacks"]) {
      fill(byId(id));
    }
    showVariables(undefined);
  }

  /** @param {number} step */
  async #seek(step) {
    const timeline = this.#timeline;
    if (!timeline) return;
    const result = await this.#attempt(
      (patience) => timeline.stateAt(step, patience),
      (message) => fill(byId("notice"), `Step ${step} cannot be shown: ${message}`),
    );
    if (result) this.#show(timeline, result);
  }

  /**
   * @param {(patience: Patience) => Promise<Result>} request
   * @param {(message: string) => void} onFailure
   * @returns {Promise<Result | null>} null if it failed or was overtaken
   */
  async #attempt(request, onFailure) {
    this.#action.abort();
    const { signal } = (this.#action = new AbortController());
    byId("results").setAttribute("aria-busy", "true");
    try {
      const result = await request({ signal, onWait: (message) => fill(byId("notice"), message) });
      if (signal.aborted) return null;
      this.#settle();
      return result;
    } catch (error) {
      if (signal.aborted) return null;
      this.#settle();
      onFailure(messageOf(error));
      this.#form.blame(error);
      return null;
    }
  }

  #settle() {
    byId("results").setAttribute("aria-busy", "false");
    this.#console.close();
    if (document.activeElement === byId("stop")) byId("run").focus({ preventScroll: true });
    byId("stop").hidden = true;
    fill(byId("notice"));
  }

  /** @param {Timeline} timeline @param {Result} result */
  #show({ draft, limits, end }, result) {
    const isPaused = result !== end && result.status === "step_limit";
    const moment = { draft, limits, result, isPaused };
    showSummary(moment, this.#form.editor, haveSameProgram(draft, this.#form.read()));
    const { echoes, typed } = this.#console.transcript;
    const reached = end.output.startsWith(result.output) ? result.output.length : 0;
    showOutput(result, result === end ? echoes : echoes.filter(({ at }) => at < reached));
    if (typed) byId("remarks").append(button("Keep what you typed as the input", () => this.#keepTyped()));
    showStacks(result);
    showVariables(result.variables);
    this.#noteChanges();
  }

  #keepTyped() {
    this.#stdinThen = this.#console.transcript.typed;
    this.#form.write({ stdin: this.#stdinThen });
    byId("stdin").focus();
  }

  #noteChanges() {
    if (!this.#timeline) return;
    const [then, now] = [this.#timeline.draft, this.#form.read()];
    const isSameProgram = haveSameProgram(then, now);
    if (!isSameProgram) this.#form.editor.clearMarks();
    const isSameInput = this.#stdinThen === now.stdin && then.stack === now.stack && then.seed === now.seed;
    byId("outdated").hidden = isSameProgram && isSameInput;
  }
}
