// Runs a draft and moves through its steps. Each action cancels the one before it, so an answer
// that comes late is never shown. It sends "run" when a run begins.
import { byId, fill } from "./dom.js";
import { runJson } from "./draft.js";
import { messageOf } from "./format.js";
import { showOutput } from "./output_view.js";
import { showStacks } from "./stack_view.js";
import { limitsOf, showStatus, showSummary } from "./summary_view.js";
import { Timeline } from "./timeline.js";
import { Transport } from "./transport.js";
import { showVariables } from "./variables_view.js";

/** @import { Api, Patience, Result, ServerLimits } from "./api.js" */
/** @import { Draft } from "./draft.js" */
/** @import { Form } from "./form.js" */

/** @param {Draft} a @param {Draft} b */
function haveSameProgram(a, b) {
  /** @param {Draft} draft */
  const program = ({ language, source, files }) => JSON.stringify([language, source, ...files]);
  return program(a) === program(b);
}

export class Runner extends EventTarget {
  #api;
  #form;
  #server;
  #transport = new Transport((step) => this.#seek(step));
  #action = new AbortController();
  /** @type {Timeline | null} */
  #timeline = null;

  /** @param {Api} api @param {Form} form @param {ServerLimits} server */
  constructor(api, form, server) {
    super();
    this.#api = api;
    this.#form = form;
    this.#server = server;
    byId("stop").addEventListener("click", () => {
      this.clear("Stopped", "");
      byId("run").focus();
    });
    form.addEventListener("change", () => this.#noteChanges());
  }

  /** @param {{debug: boolean}} options with `debug`, go to step 0 afterwards */
  async run({ debug }) {
    const draft = this.#form.read();
    const { editor } = this.#form;
    this.#timeline = null;
    this.#transport.reset(0);
    this.#form.clearBlame();
    editor.clearMarks();
    showStatus("Running", "active");
    this.dispatchEvent(new Event("run"));
    /** @param {Patience} patience */
    const send = (patience) => {
      byId("stop").hidden = false;
      return this.#api.post("run", runJson(draft), patience);
    };
    const end = await this.#attempt(send, (message) => this.clear("Not run", message, "bad"));
    if (!end) return;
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
    this.#form.editor.clearMarks();
    byId("outdated").hidden = true;
    for (const id of ["place", "remarks", "costs", "output", "output-note", "downloads", "depth", "stacks"]) {
      fill(byId(id));
    }
    showVariables(undefined);
    showStatus(status, tone, message);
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
    byId("stop").hidden = true;
    fill(byId("notice"));
  }

  /** @param {Timeline} timeline @param {Result} result */
  #show({ draft, limits, end }, result) {
    const isPaused = result !== end && result.status === "step_limit";
    const moment = { draft, limits, result, isPaused };
    showSummary(moment, this.#form.editor, haveSameProgram(draft, this.#form.read()));
    showOutput(result);
    showStacks(result);
    showVariables(result.variables);
    this.#noteChanges();
  }

  #noteChanges() {
    if (!this.#timeline) return;
    const [then, now] = [this.#timeline.draft, this.#form.read()];
    const isSameProgram = haveSameProgram(then, now);
    if (!isSameProgram) this.#form.editor.clearMarks();
    const isSameInput = then.stdin === now.stdin && then.stack === now.stack && then.seed === now.seed;
    byId("outdated").hidden = isSameProgram && isSameInput;
  }
}
