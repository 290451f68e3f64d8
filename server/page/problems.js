// Choosing a problem, reading it and submitting to it. The choice is part of the draft.
import { button, byId, control, element, fill } from "./dom.js";
import { LIMITS, programJson } from "./draft.js";
import { countOf, formatBytes, messageOf } from "./format.js";
import { comparison, showGrade, showGradeStatus } from "./grade_view.js";
import { prose } from "./prose.js";

/** @import { Api, Limits, ServerLimits } from "./api.js" */
/** @import { Draft } from "./draft.js" */
/** @import { Form } from "./form.js" */
/** @import { Runner } from "./runner.js" */

/**
 * @typedef {{name: string, stdin: string, expected_output: string}} Sample
 *
 * @typedef {object} Problem
 * @property {string} id
 * @property {string} title
 * @property {number} total
 * @property {string[]} languages
 * @property {Limits} limits
 * @property {string | null} statement
 * @property {string | null} statement_format
 * @property {Sample[]} samples
 */

/** @param {string} id */
function pathOf(id) {
  return `problems/${encodeURIComponent(id)}`;
}

export class Problems {
  #menu = control("problem", HTMLSelectElement);
  #api;
  #form;
  #runner;
  #defaults;
  #listing = new AbortController();
  /** Reading or grading the open problem; each cancels the one before. */
  #action = new AbortController();
  #openId = "";

  /** @param {Api} api @param {Form} form @param {Runner} runner @param {ServerLimits} server */
  constructor(api, form, runner, { defaults }) {
    this.#api = api;
    this.#form = form;
    this.#runner = runner;
    this.#defaults = defaults;
    this.#menu.addEventListener("change", () => form.write({ problem: this.#menu.value }));
    form.addEventListener("change", () => this.#followDraft());
    byId("submit").addEventListener("click", () => this.#submit());
  }

  /** Fills the menu. A server with no problems gets none. */
  async list() {
    this.#listing.abort();
    const { signal } = (this.#listing = new AbortController());
    try {
      /** @type {Problem[]} */
      const problems = await this.#api.get("problems", signal);
      const options = problems.map(({ id, title }) => new Option(title, id));
      fill(this.#menu, new Option("Problems", ""), ...options);
      this.#menu.hidden = problems.length === 0;
      this.#form.clearBlame();
      this.#followDraft();
    } catch (error) {
      if (!signal.aborted) this.#form.flag(error);
    }
  }

  #followDraft() {
    this.#menu.value = this.#form.read().problem;
    if (!this.#menu.value) this.#menu.value = "";
    const id = this.#menu.value;
    if (this.#menu.length) this.#menu.options[0].text = id ? "Close problem" : "Problems";
    if (id !== this.#openId) this.#open(id);
  }

  /** @param {string} id "" for none */
  async #open(id) {
    const signal = this.#beginAction();
    this.#openId = id;
    byId("problem-panel").hidden = !id;
    byId("submit").hidden = true;
    for (const part of ["statement", "samples", "grade-summary", "grade-cases"]) fill(byId(part));
    if (!id) return;
    fill(byId("problem-title"), this.#menu.selectedOptions[0].text);
    try {
      this.#show(await this.#api.get(pathOf(id), signal));
    } catch (error) {
      if (!signal.aborted) showGradeStatus("Not loaded", "bad", messageOf(error));
    }
  }

  /** @param {Problem} problem */
  #show({ statement, statement_format: format, total, limits, languages, samples }) {
    const all = [...control("language", HTMLSelectElement).options];
    const allowed = all.filter(({ value }) => languages.includes(value)).map(({ text }) => text);
    const terms = element(
      "p",
      { class: "muted" },
      `${countOf(total, "case")}, each within ${countOf(limits.steps, "step")}`,
      ` and ${formatBytes(limits.memory_bytes)}.`,
      allowed.length < all.length && ` Only in ${allowed.join(", ")}.`,
    );
    const text = statement && (format === "markdown" ? prose(statement) : [element("pre", {}, statement)]);
    fill(byId("statement"), ...(text || []), terms);
    fill(byId("samples"), ...samples.map((sample) => this.#sampleView(sample, limits)));
    byId("submit").hidden = false;
  }

  /** @param {Sample} sample @param {Limits} limits */
  #sampleView({ name, stdin, expected_output: output }, limits) {
    const run = () => {
      /** @type {Partial<Draft>} */
      const changes = { stdin, stack: "", seed: "" };
      for (const limit of LIMITS) {
        changes[limit] = limits[limit] === this.#defaults[limit] ? "" : String(limits[limit]);
      }
      this.#form.write(changes);
      this.#runner.run({ debug: false });
    };
    return element(
      "section",
      {},
      element("header", {}, element("h3", {}, name), button("Run with this input", run)),
      comparison(["Input", stdin], ["Output", output]),
    );
  }

  async #submit() {
    const signal = this.#beginAction();
    /** @param {string} message */
    const onWait = (message) => showGradeStatus("Waiting", "warning", message);
    showGradeStatus("Grading", "active");
    this.#form.clearBlame();
    try {
      const body = programJson(this.#form.read());
      showGrade(await this.#api.post(`${pathOf(this.#openId)}/grade`, body, { signal, onWait }));
    } catch (error) {
      if (signal.aborted) return;
      showGradeStatus("Not graded", "bad", messageOf(error));
      this.#form.blame(error);
    }
  }

  #beginAction() {
    this.#action.abort();
    this.#action = new AbortController();
    return this.#action.signal;
  }
}
