// Runs a draft and moves through its steps. Each action cancels the one before it, so an answer
// that comes late is never shown. It sends "run" when the draft itself is run, and "step" for the debugger.
import { button, byId, fill } from "./dom.js";
import { haveSameProgram, LIMITS, runJson } from "./draft.js";
import { messageOf } from "./format.js";
import { Console } from "./live/console.js";
import { showOutput } from "./output_view.js";
import { showStacks } from "./stack_view.js";
import { limitsOf, showStatus, showSummary } from "./summary_view.js";
import { Timeline } from "./timeline.js";
import { toast } from "./toast.js";
import { Transport } from "./transport.js";
import { showVariables } from "./variables_view.js";

/** @import { Api, Limits, Patience, Result, ServerLimits } from "./api.js" */
/** @import { Draft } from "./draft.js" */
/** @import { Form } from "./form.js" */

/** Laying out megabytes in the input box would freeze the page. */
const MAX_CASE_IN_BOX = 50_000;

export class Runner extends EventTarget {
  #api;
  #form;
  #server;
  #console;
  #transport = new Transport((step) => this.#seek(step));
  #action = new AbortController();
  /** @type {Timeline | null} */
  #timeline = null;
  /** What the form held when that run began. */
  #formThen;

  /** @param {Api} api @param {Form} form @param {ServerLimits} server */
  constructor(api, form, server) {
    super();
    this.#api = api;
    this.#form = form;
    this.#server = server;
    this.#formThen = form.read();
    this.#console = new Console(api, () => this.#blank());
    byId("stop").addEventListener("click", () => {
      if (!this.#console.stop()) this.#cutOff("Stopped", "", "plain");
    });
    form.addEventListener("change", () => this.#noteChanges());
  }

  /**
   * The program asks for input only if it was given none.
   * @param {{debug: boolean}} options with `debug`, go to step 0 afterwards
   */
  async run({ debug }) {
    const draft = this.#form.read();
    this.dispatchEvent(new Event("run"));
    const end = await this.#run(draft, !draft.stdin, "");
    if (debug && end?.steps) {
      this.#transport.seek(0);
      this.#transport.focus();
    }
  }

  /**
   * Runs it as it is graded: on the case's own line ends, which the input box would change.
   * @param {{name: string, stdin: string, limits: Limits, files?: Map<string, string>}} test
   */
  runCase({ name, stdin, limits, files = new Map() }) {
    /** @type {Partial<Draft>} */
    const changes = { stdin: stdin.slice(0, MAX_CASE_IN_BOX), stack: "", seed: "" };
    if (stdin.length > MAX_CASE_IN_BOX) toast("The run has all of this input; the box holds only its start.");
    for (const limit of LIMITS) {
      changes[limit] = limits[limit] === this.#server.defaults[limit] ? "" : String(limits[limit]);
    }
    this.#form.write(changes);
    const draft = this.#form.read();
    return this.#run({ ...draft, stdin, files: new Map([...draft.files, ...files]) }, false, name);
  }

  /** On the debugger, if there are steps to go through. */
  focus() {
    if (this.#timeline?.end.steps) this.#transport.focus();
    else byId("output").focus();
  }

  /** @param {Draft} draft @param {boolean} mayAsk @param {string} caseName */
  async #run(draft, mayAsk, caseName) {
    const { editor } = this.#form;
    this.#formThen = this.#form.read();
    fill(byId("case-name"), caseName && `on ${caseName}`);
    this.#timeline = null;
    this.#transport.reset(0);
    this.#form.clearBlame();
    editor.clearMarks();
    showStatus("Running", "active");
    /** @param {Patience} patience */
    const send = (patience) => {
      byId("stop").hidden = false;
      return this.#console.run((token) => runJson(draft, token), mayAsk, patience);
    };
    const end = await this.#attempt(send, (message) => {
      const { output, typed } = this.#console.transcript;
      this.#cutOff(output || typed ? "Cut off" : "Not run", message, "bad");
    });
    if (!end) return null;
    draft.stdin += this.#console.transcript.typed;
    this.#timeline = new Timeline(this.#api, draft, limitsOf(draft, this.#server), end);
    this.#transport.reset(end.steps);
    this.#show(this.#timeline, end);
    // In one column the result may be below the window.
    byId("output-card").scrollIntoView({ block: "nearest" });
    return end;
  }

  /** Forgets the run. @param {string} status @param {string} message */
  clear(status, message, tone = "plain") {
    this.#action.abort();
    this.#settle();
    this.#timeline = null;
    this.#transport.reset(0);
    this.#blank();
    fill(byId("case-name"));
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
    this.dispatchEvent(new Event("step"));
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
    showSummary(moment, this.#form.editor, haveSameProgram(this.#formThen, this.#form.read()));
    const { echoes, typed } = this.#console.transcript;
    const reached = end.output.startsWith(result.output) ? result.output.length : 0;
    showOutput(result, result === end ? echoes : echoes.filter(({ at }) => at < reached));
    if (typed) byId("remarks").append(button("Keep what you typed as the input", () => this.#keepTyped()));
    showStacks(result);
    showVariables(result.variables);
    this.#noteChanges();
  }

  #keepTyped() {
    this.#formThen.stdin = this.#console.transcript.typed;
    this.#form.write({ stdin: this.#formThen.stdin });
    byId("stdin").focus();
  }

  #noteChanges() {
    if (!this.#timeline) return;
    const [then, now] = [this.#formThen, this.#form.read()];
    const isSameProgram = haveSameProgram(then, now);
    if (!isSameProgram) this.#form.editor.clearMarks();
    const isSameInput = then.stdin === now.stdin && then.stack === now.stack && then.seed === now.seed;
    byId("outdated").hidden = isSameProgram && isSameInput;
  }
}
