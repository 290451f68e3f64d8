// Choosing a problem, reading it and submitting to it. The choice is part of the draft.
import { button, byId, control, element, fill } from "./dom.js";
import { LIMITS, programJson } from "./draft.js";
import { countOf, formatBytes, messageOf } from "./format.js";
import { comparison, foldGrade, hideGrade, showGrade, showGradeStatus } from "./grade_view.js";
import { languageOptions, statementView } from "./statement.js";
import { keep, recall } from "./storage.js";

/** @import { Api, Limits, ServerLimits } from "./api.js" */
/** @import { Draft } from "./draft.js" */
/** @import { Form } from "./form.js" */
/** @import { Runner } from "./runner.js" */
/** @import { Statement } from "./statement.js" */

/**
 * @typedef {object} Sample
 * @property {string} name
 * @property {string} stdin
 * @property {string} expected_output
 * @property {string} [shown_stdin]
 * @property {string} [shown_output]
 *
 * @typedef {object} Terms
 * @property {string} id
 * @property {number} total
 * @property {string[]} languages
 * @property {Limits} limits
 * @property {Sample[]} samples
 *
 * @typedef {Terms & Statement} Problem
 */

/** @param {string} id */
function pathOf(id) {
  return `problems/${encodeURIComponent(id)}`;
}

export class Problems {
  #menu = control("problem", HTMLSelectElement);
  #translations = control("statement-language", HTMLSelectElement);
  #api;
  #form;
  #runner;
  #defaults;
  #listing = new AbortController();
  #reading = new AbortController();
  #grading = new AbortController();
  #openId = "";

  /** @param {Api} api @param {Form} form @param {Runner} runner @param {ServerLimits} server */
  constructor(api, form, runner, { defaults }) {
    this.#api = api;
    this.#form = form;
    this.#runner = runner;
    this.#defaults = defaults;
    this.#menu.addEventListener("change", () => form.write({ problem: this.#menu.value }));
    form.addEventListener("change", () => this.#followDraft());
    runner.addEventListener("run", foldGrade);
    byId("submit").addEventListener("click", () => this.#submit());
    this.#translations.addEventListener("change", () => {
      keep("language", this.#translations.value);
      this.#read(this.#translations.value);
    });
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
  #open(id) {
    this.#reading.abort();
    this.#grading.abort();
    this.#openId = id;
    byId("problem-panel").hidden = !id;
    byId("submit").hidden = this.#translations.hidden = true;
    for (const part of ["statement", "terms", "samples"]) fill(byId(part));
    hideGrade();
    if (!id) return;
    fill(byId("problem-title"), this.#menu.selectedOptions[0].text);
    this.#read();
  }

  /** @param {string} [language] without one, that which was chosen last, if the statement has it */
  async #read(language) {
    this.#reading.abort();
    const { signal } = (this.#reading = new AbortController());
    const path = pathOf(this.#openId);
    try {
      const query = language ? `?statement_language=${encodeURIComponent(language)}` : "";
      /** @type {Problem} */
      const problem = await this.#api.get(path + query, signal);
      const liked = problem.statement_languages?.find((each) => each === recall("language"));
      if (!language && liked && liked !== problem.statement_language) return void this.#read(liked);
      const statement = await statementView(problem, (name) =>
        this.#api.getFile(`${path}/statement-file?name=${encodeURIComponent(name)}`, signal));
      if (signal.aborted) return;
      fill(byId("statement"), ...statement);
      this.#show(problem);
    } catch (error) {
      if (!signal.aborted) fill(byId("statement"), `The problem cannot be shown: ${messageOf(error)}`);
    }
  }

  /** @param {Problem} problem */
  #show(problem) {
    const { title, total, limits, languages, samples } = problem;
    fill(byId("problem-title"), title);
    byId("statement").lang = problem.statement_language ?? "";
    fill(this.#translations, ...languageOptions(problem));
    this.#translations.hidden = this.#translations.length < 2;
    const all = [...control("language", HTMLSelectElement).options];
    const allowed = all.filter(({ value }) => languages.includes(value)).map(({ text }) => text);
    fill(
      byId("terms"),
      `${countOf(total, "case")}, each within ${countOf(limits.steps, "step")}`,
      ` and ${formatBytes(limits.memory_bytes)}.`,
      allowed.length < all.length && ` Only in ${allowed.join(", ")}.`,
    );
    fill(byId("samples"), ...samples.map((sample) => this.#sampleView(sample, limits)));
    byId("submit").hidden = false;
  }

  /** @param {Sample} sample @param {Limits} limits */
  #sampleView(sample, limits) {
    const { name, stdin, shown_stdin: input = stdin, shown_output: output = sample.expected_output } = sample;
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
      comparison(["Input", input], ["Output", output]),
    );
  }

  async #submit() {
    this.#grading.abort();
    const { signal } = (this.#grading = new AbortController());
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
}
