// Choosing a problem and reading it. The choice is part of the draft. It sends "open" when that changes.
import { problemPath, withQuery } from "./api.js";
import { formatSchedule } from "./class/records.js";
import { byId, control, fill } from "./dom.js";
import { countOf, formatBytes, messageOf } from "./format.js";
import { foldGrade, hideGrade } from "./grade_view.js";
import { samplesView } from "./samples_view.js";
import { languageOptions, statementView } from "./statement.js";
import { keep, recall } from "./storage.js";
import { toast } from "./toast.js";

/** @import { Api, Limits } from "./api.js" */
/** @import { Column } from "./class/records.js" */
/** @import { Drafts } from "./drafts.js" */
/** @import { Form } from "./form.js" */
/** @import { Dialogue } from "./grade_view.js" */
/** @import { Runner } from "./runner.js" */
/** @import { Sample } from "./samples_view.js" */
/** @import { Statement } from "./statement.js" */

/**
 * @typedef {object} Terms
 * @property {number} total
 * @property {string[]} languages
 * @property {Limits} limits
 * @property {"comparison" | "checker" | "interactor"} judged_by
 * @property {Sample[]} samples
 * @property {Dialogue[]} [sample_dialogues]
 *
 * @typedef {Column & Terms & Statement} Problem
 */

export class Problems extends EventTarget {
  #menu = control("problem", HTMLSelectElement);
  #translations = control("statement-language", HTMLSelectElement);
  #api;
  #form;
  #runner;
  #reading = new AbortController();
  /** @type {Column[]} */
  #all = [];
  openId = "";

  /** @param {Api} api @param {{form: Form, drafts: Drafts, runner: Runner}} parts */
  constructor(api, { form, drafts, runner }) {
    super();
    this.#api = api;
    this.#form = form;
    this.#runner = runner;
    this.#menu.addEventListener("change", () => drafts.open(this.#menu.value));
    form.addEventListener("change", () => this.#followDraft());
    drafts.addEventListener("load", hideGrade);
    runner.addEventListener("run", foldGrade);
    // In one column the verdicts stand between the slider and the stack.
    runner.addEventListener("step", () => matchMedia("(max-width: 820px)").matches && foldGrade());
    this.#translations.addEventListener("change", () => {
      keep(["language"], this.#translations.value);
      this.#read(this.#translations.value);
    });
  }

  /** Asks anew, since problems open as time goes by. */
  async list() {
    try {
      this.#all = await this.#api.get("problems");
    } catch (error) {
      toast(`The problems cannot be listed: ${messageOf(error)}`);
    }
    this.#followDraft();
    this.#fillMenu();
    return this.#all;
  }

  /** A problem that the list lacks is in it too, so that it can be closed. */
  #fillMenu() {
    const options = this.#all.map(({ id, title }) => new Option(title, id));
    const id = this.openId;
    if (id && !options.some(({ value }) => value === id)) options.push(new Option(id, id));
    fill(this.#menu, new Option(id ? "Close problem" : "Problems", ""), ...options);
    this.#menu.hidden = options.length === 0;
    this.#menu.value = id;
  }

  #followDraft() {
    const { problem } = this.#form.read();
    if (problem !== this.openId) this.#open(problem);
  }

  /** @param {string} id "" for none */
  #open(id) {
    this.#reading.abort();
    this.openId = id;
    this.#fillMenu();
    byId("problem-panel").hidden = !id;
    byId("submit").hidden = this.#translations.hidden = true;
    for (const part of ["schedule", "statement", "terms", "samples"]) fill(byId(part));
    hideGrade();
    this.dispatchEvent(new Event("open"));
    if (!id) return;
    fill(byId("problem-title"), this.#menu.selectedOptions[0].text);
    this.#read();
  }

  /** @param {string} [language] without one, that which was chosen last, if the statement has it */
  async #read(language) {
    this.#reading.abort();
    const { signal } = (this.#reading = new AbortController());
    const path = problemPath(this.openId);
    try {
      /** @type {Problem} */
      const problem = await this.#api.get(withQuery(path, { statement_language: language }), signal);
      const liked = problem.statement_languages?.find((each) => each === recall(["language"]));
      if (!language && liked && liked !== problem.statement_language) return void this.#read(liked);
      const statement = await statementView(problem, (name) =>
        this.#api.getFile(withQuery(`${path}/statement-file`, { name }), signal));
      if (signal.aborted) return;
      fill(byId("statement"), ...statement);
      this.#show(problem);
    } catch (error) {
      if (!signal.aborted) fill(byId("statement"), `The problem cannot be shown: ${messageOf(error)}`);
    }
  }

  /** @param {Problem} problem */
  #show(problem) {
    const { title, total, limits, languages } = problem;
    fill(byId("problem-title"), title);
    fill(byId("schedule"), formatSchedule(problem));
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
    fill(byId("samples"), ...samplesView(problem, (sample) => this.#runner.runCase({ ...sample, limits })));
    byId("submit").hidden = false;
  }
}
