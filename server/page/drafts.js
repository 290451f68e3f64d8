// Which draft is in the form. Each person has one for each problem, and one for none. The program of
// a link or an attempt is only on loan: it takes a draft's place once it is edited.
// It sends "load" when the form has got another draft.
import { button, byId, element, fill } from "./dom.js";
import { decodeDraft, encodeDraft, haveSameProgram } from "./draft.js";
import { forget, keep, recall } from "./storage.js";
import { toast } from "./toast.js";

/** @import { Draft } from "./draft.js" */
/** @import { Examples } from "./examples.js" */
/** @import { Form } from "./form.js" */
/** @import { Key } from "./storage.js" */

/** The one draft of whoever has not signed in, which is also where earlier releases kept theirs. */
const UNOWNED = /** @type {Key} */ (["draft"]);

export class Drafts extends EventTarget {
  #form;
  #examples;
  #owner;
  /** By problem, what the browser would not keep. @type {Map<string, string>} */
  #unkept = new Map();
  /** @type {{isEdited: (draft: Draft) => boolean} | null} */
  #loan = null;
  #isLoading = false;
  /** What the form held, while it is being replaced. @type {Draft | null} */
  #replaced = null;
  /** A program that was just written with no problem open is probably for the one that opens next. */
  #mayCarryOver = false;

  /** @param {Form} form @param {Examples} examples @param {Key | null} owner null before signing in */
  constructor(form, examples, owner) {
    super();
    this.#form = form;
    this.#examples = examples;
    this.#owner = owner;
    form.addEventListener("change", () => this.#keep());
    addEventListener("hashchange", () => this.#follow(location.hash.slice(1)));
  }

  start() {
    const fragment = location.hash.slice(1);
    const unowned = decodeDraft(recall(UNOWNED) ?? "");
    if (this.#owner && recall(UNOWNED) && !this.#recall(unowned.problem) && this.#store(unowned)) {
      keep([...this.#owner, "open"], unowned.problem);
      forget(UNOWNED);
    }
    const problem = this.#owner ? recall([...this.#owner, "open"]) ?? "" : unowned.problem;
    this.#load(this.#own(problem));
    if (!this.#follow(fragment)) this.#noteProblem(problem);
  }

  /** @param {string} problem "" for none */
  open(problem) {
    const present = this.#form.read();
    const isCarried = problem && this.#mayCarryOver && !this.#recall(problem) && this.#isWork(present);
    this.#loan = null;
    this.#load(isCarried ? { ...present, problem } : this.#own(problem));
    if (isCarried) this.#keep();
    this.#noteProblem(problem);
  }

  /** Offers the old one back, if it was worth anything. @param {Draft} draft */
  replace(draft) {
    this.#loan = null;
    this.#replaced = this.#form.read();
    this.#form.write(draft);
    this.dispatchEvent(new Event("load"));
  }

  /** Other inputs may be tried on it without ending the loan. @param {Draft} draft @param {string} label */
  borrowAttempt(draft, label) {
    this.#load(draft);
    const lent = this.#form.read();
    this.#loan = { isEdited: (now) => !haveSameProgram(lent, now) };
    this.#showLoan(label);
    this.#noteProblem(draft.problem);
  }

  /** False if it is no link to anything. @param {string} fragment */
  #follow(fragment) {
    const [names, draft] = [new URLSearchParams(fragment), decodeDraft(fragment)];
    if (names.has("source")) {
      this.#load(draft);
      this.#loan = { isEdited: () => true };
      this.#mayCarryOver = !draft.problem;
      if (this.#isWork(this.#own(draft.problem))) this.#showLoan("This program came in a link.");
    } else if (names.has("problem")) {
      this.open(draft.problem);
    }
    return names.has("source") || names.has("problem");
  }

  /** @param {string} label */
  #showLoan(label) {
    const giveBack = () => {
      this.open(this.#form.read().problem);
      this.#form.editor.focus();
    };
    fill(byId("loan"), element("span", {}, label), button("Back to my draft", giveBack));
  }

  /** @param {Draft} draft */
  #load(draft) {
    fill(byId("loan"));
    this.#mayCarryOver = false;
    this.#isLoading = true;
    this.#form.write(draft);
    this.#isLoading = false;
    this.#form.editor.forgetHistory();
    this.dispatchEvent(new Event("load"));
  }

  #keep() {
    const draft = this.#form.read();
    if (this.#isLoading || (this.#loan && !this.#loan.isEdited(draft))) return;
    const displaced = this.#loan || this.#replaced ? [this.#own(draft.problem), this.#replaced] : [];
    const old = displaced.find((each) => each && this.#isWork(each));
    this.#loan = this.#replaced = null;
    this.#mayCarryOver = !draft.problem;
    fill(byId("loan"));
    if (old && encodeDraft(old) !== encodeDraft(draft)) {
      toast("Your draft was replaced.", button("Undo", () => this.#form.write(old), {}));
    }
    const wasKept = !this.#unkept.has(draft.problem);
    if (!this.#store(draft) && wasKept) toast("This browser cannot keep the draft across a reload.");
    this.#noteProblem(draft.problem);
  }

  /** For a reload, and for the next tab. @param {string} problem */
  #noteProblem(problem) {
    if (this.#owner) keep([...this.#owner, "open"], problem);
    const hash = problem && `#${new URLSearchParams({ problem })}`;
    if (location.hash !== hash) history.replaceState(null, "", location.pathname + location.search + hash);
  }

  /** @param {Draft} draft */
  #isWork(draft) {
    const hasText = draft.source.trim() || draft.stdin || draft.files.size;
    return Boolean(hasText) && !this.#examples.isUntouched(draft);
  }

  /** @param {string} problem @returns {Draft} */
  #own(problem) {
    const [kept, { language }] = [this.#recall(problem), this.#form.read()];
    if (kept) return { ...decodeDraft(kept), problem };
    return { ...(problem ? decodeDraft("") : this.#examples.draftOf(language, 0)), language, problem };
  }

  /** @param {string} problem @returns {Key} */
  #keyOf(problem) {
    return this.#owner ? [...this.#owner, "draft", problem] : UNOWNED;
  }

  /** @param {string} problem */
  #recall(problem) {
    return this.#unkept.get(problem) ?? recall(this.#keyOf(problem));
  }

  /** @param {Draft} draft */
  #store(draft) {
    const text = encodeDraft(draft);
    const isKept = keep(this.#keyOf(draft.problem), text);
    if (isKept) this.#unkept.delete(draft.problem);
    else this.#unkept.set(draft.problem, text);
    return isKept;
  }
}
