// Submit. It says "handed in" only once the server has said that the attempt is stored.
import { problemPath, Refusal, sleep } from "../api.js";
import { button, byId } from "../dom.js";
import { programJson } from "../draft.js";
import { messageOf } from "../format.js";
import { showGrade, showGradeStatus } from "../grade_view.js";
import { toast } from "../toast.js";

/** @import { Api } from "../api.js" */
/** @import { Draft } from "../draft.js" */
/** @import { Form } from "../form.js" */
/** @import { Problems } from "../problems.js" */
/** @import { Attempts } from "./attempts.js" */
/** @import { Attempt, Summary } from "./records.js" */

const MAX_MILLISECONDS_BETWEEN_LOOKS = 2000;
const NEVER = new AbortController().signal;

/** With no answer, or only a proxy's, the attempt may yet have arrived. @param {unknown} error */
function isInDoubt(error) {
  return !(error instanceof Refusal) || [0, 502, 504].includes(error.status);
}

/** It sends "graded" when an attempt has its verdict. */
export class HandIn extends EventTarget {
  #api;
  #form;
  #attempts;
  #isSending = false;
  /** Ends when the card of verdicts is wanted for something else. The attempt goes on. */
  #showing = new AbortController();

  /** @param {Api} api @param {Form} form @param {Problems} problems @param {Attempts} attempts */
  constructor(api, form, problems, attempts) {
    super();
    this.#api = api;
    this.#form = form;
    this.#attempts = attempts;
    problems.addEventListener("open", () => this.#showing.abort());
    attempts.addEventListener("open", () => this.#showing.abort());
    byId("submit").addEventListener("click", () => this.#submit());
  }

  #takeCard() {
    this.#showing.abort();
    return (this.#showing = new AbortController()).signal;
  }

  async #submit() {
    if (this.#isSending) return;
    const draft = this.#form.read();
    if (!draft.source) return showGradeStatus("Not handed in", "bad", "The editor is empty.");
    const signal = this.#takeCard();
    this.#isSending = true;
    this.#form.clearBlame();
    const stored = await this.#send(draft, signal);
    this.#isSending = false;
    if (!stored) return;
    this.#attempts.refresh();
    if (signal.aborted) return toast(`Handed in: ${draft.problem}`);
    showGradeStatus("Handed in", "active", "It is being graded, also if you leave.");
    const attempt = await this.#awaitGrade(stored, signal).catch((error) => {
      if (!signal.aborted) showGradeStatus("Handed in", "active", `No verdict: ${messageOf(error)}`);
    });
    if (!attempt) return;
    this.#attempts.showGradeOf(attempt);
    this.#attempts.refresh();
    this.dispatchEvent(new Event("graded"));
  }

  /** Null if it is not known to be stored. @param {Draft} draft @param {AbortSignal} signal */
  async #send(draft, signal) {
    const path = `${problemPath(draft.problem)}/attempts?wait=false`;
    /** @param {string} message */
    const onWait = (message) => signal.aborted || showGradeStatus("Not handed in yet", "warning", message);
    const newestBefore = this.#attempts.newestId();
    showGradeStatus("Handing in", "active");
    try {
      const patience = { signal: NEVER, onWait };
      return /** @type {Summary} */ (await this.#api.post(path, programJson(draft), patience));
    } catch (error) {
      const found = isInDoubt(error) && await this.#attempts.findNewest(draft).catch(() => undefined);
      if (found && found.id > newestBefore) return found;
      const status = found === undefined ? "May not be handed in" : "Not handed in";
      const message = `${messageOf(error).replace(/^not handed in\W*/, "")}. Your draft is kept.`;
      const isStoreDown = error instanceof Refusal && error.status === 503;
      const offer = isStoreDown ? button("Grade it only", () => this.#gradeOnly(), {}) : undefined;
      if (signal.aborted) toast(`${status}: ${draft.problem}: ${message}`, button("OK", () => {}, {}));
      else showGradeStatus(status, "bad", message, offer);
      this.#form.blame(error);
      return null;
    }
  }

  /** @param {Summary} stored @param {AbortSignal} signal @returns {Promise<Attempt>} */
  async #awaitGrade({ id }, signal) {
    for (let wait = 50; ; wait = Math.min(2 * wait, MAX_MILLISECONDS_BETWEEN_LOOKS)) {
      await sleep(wait, signal);
      try {
        const attempt = await this.#api.get(`attempts/${id}`, signal);
        if (attempt.verdict) return attempt;
      } catch (error) {
        if (error instanceof Refusal && [401, 404].includes(error.status)) throw error;
      }
    }
  }

  async #gradeOnly() {
    const [draft, signal] = [this.#form.read(), this.#takeCard()];
    /** @param {string} message */
    const onWait = (message) => showGradeStatus("Not handed in", "bad", message);
    onWait("It is being graded.");
    try {
      const path = `${problemPath(draft.problem)}/grade`;
      showGrade(await this.#api.post(path, programJson(draft), { signal, onWait }), "Not handed in");
    } catch (error) {
      if (!signal.aborted) onWait(`Not graded either: ${messageOf(error)}`);
    }
  }
}
