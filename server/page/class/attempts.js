// The attempts at the open problem: their list, whether the editor holds one, and opening one in the
// debugger. They are one's own, unless a teacher has opened a student's. It sends "open" for that.
import { problemPath, withQuery } from "../api.js";
import { button, byId, element, fill } from "../dom.js";
import { decodeDraft, haveSameProgram } from "../draft.js";
import { messageOf } from "../format.js";
import { hasFailed, showGrade, showGradeStatus } from "../grade_view.js";
import { withoutMarks } from "../text_files.js";
import { toast } from "../toast.js";
import { bytesOf } from "../values.js";
import { detailsView, formatMoment, verdictBadge } from "./records.js";

/** @import { Api } from "../api.js" */
/** @import { Draft, Program } from "../draft.js" */
/** @import { Drafts } from "../drafts.js" */
/** @import { Form } from "../form.js" */
/** @import { Case } from "../grade_view.js" */
/** @import { Problem, Problems } from "../problems.js" */
/** @import { Runner } from "../runner.js" */
/** @import { Attempt, Files, Summary } from "./records.js" */
/** @import { Me } from "./session.js" */

const PAGE_SIZE = 20;

/** @param {Files} files */
function textsOf(files = {}) {
  return new Map(Object.entries(files).map(([name, content]) =>
    [name, typeof content === "string" ? content : new TextDecoder().decode(bytesOf(content.base64))]));
}

/** As the editor would hold it. @param {Attempt} attempt @returns {Program} */
function programOf({ language, source, files }) {
  /** @param {string} text */
  const tidy = (text) => withoutMarks(text).replace(/\r\n?/g, "\n");
  const tidied = new Map([...textsOf(files)].map(([name, text]) => [name, tidy(text)]));
  return { language, source: tidy(source), files: tidied };
}

export class Attempts extends EventTarget {
  #api;
  #me;
  #form;
  #drafts;
  #runner;
  #user;
  #listing = new AbortController();
  #opening = new AbortController();
  /** Newest first; null until they are known. @type {Summary[] | null} */
  #list = null;
  /** Those that have been fetched, by id. @type {Map<number, Program>} */
  #programs = new Map();

  /**
   * @param {Api} api @param {Me} me
   * @param {{form: Form, drafts: Drafts, runner: Runner, problems: Problems}} parts
   */
  constructor(api, me, { form, drafts, runner, problems }) {
    super();
    this.#api = api;
    this.#me = me;
    this.#form = form;
    this.#drafts = drafts;
    this.#runner = runner;
    this.#user = me.user;
    form.addEventListener("change", () => this.#showWhetherHandedIn());
    problems.addEventListener("open", () => this.#turnTo(me.user));
    drafts.addEventListener("load", () => {
      this.#opening.abort();
      if (this.#user !== me.user) this.#turnTo(me.user);
    });
  }

  /** If the list is not known, any attempt may be new. */
  newestId() {
    return this.#list?.[0]?.id ?? 0;
  }

  /** One's newest attempt, if it is of this draft. @param {Draft} draft */
  async findNewest(draft) {
    const query = { problem: draft.problem, user: this.#me.user, limit: 1 };
    const [newest] = (await this.#api.get(withQuery("attempts", query))).attempts;
    const attempt = newest && await this.#fetch(newest.id);
    return attempt && haveSameProgram(programOf(attempt), draft) ? attempt : null;
  }

  refresh() {
    const { problem } = this.#form.read();
    this.#listing.abort();
    this.#listing = new AbortController();
    byId("attempts").hidden = !problem || !this.#list?.length;
    if (problem) this.#extend([], withQuery("attempts", { problem, user: this.#user, limit: PAGE_SIZE }));
  }

  /** In the debugger, on the first case that it failed, if that may be seen. @param {number} id */
  async open(id) {
    this.#opening.abort();
    try {
      const attempt = await this.#fetch(id, (this.#opening = new AbortController()).signal);
      const { user, problem, created_at: moment } = attempt;
      const label = `${user === this.#me.user ? "You" : user} handed this in on ${formatMoment(moment)}.`;
      this.dispatchEvent(new Event("open"));
      this.#drafts.borrowAttempt({ ...decodeDraft(""), ...programOf(attempt), problem }, label);
      if (user !== this.#user) this.#turnTo(user);
      this.showGradeOf(attempt);
      const seen = attempt.cases?.filter((each) => this.#mayDebug(each)) ?? [];
      const chosen = seen.find(hasFailed) ?? seen[0];
      if (chosen) await this.#debug(problem, chosen);
      else this.#form.editor.focus();
    } catch (error) {
      if (!this.#opening.signal.aborted) toast(`The attempt cannot be opened: ${messageOf(error)}`);
    }
  }

  /** @param {Attempt} attempt */
  showGradeOf(attempt) {
    const { problem, verdict, message, late, cases = [], total = 0 } = attempt;
    if (!verdict) return showGradeStatus("Handed in", "active", "It has no verdict yet.");
    if (verdict === "not_allowed") return showGradeStatus("Not allowed", "bad", message);
    const grade = { ...attempt, verdict, cases, total };
    showGrade(grade, late ? "Handed in late, so it does not count" : "Handed in", (result) =>
      this.#mayDebug(result) && button("Debug", () => this.#debug(problem, result), {
        "class": "place", "aria-label": `Debug ${result.name}`,
      }));
  }

  /** @param {Case} result */
  #mayDebug({ secret, verdict, stdin, dialogue }) {
    return verdict !== "skipped" && (this.#me.teacher || !secret || Boolean(dialogue ?? stdin));
  }

  /** @param {string} id the problem's @param {Case} result */
  async #debug(id, { name, secret, stdin, dialogue, dialogue_truncated: isCut, stdin_size: fullSize }) {
    this.#opening.abort();
    const { signal } = (this.#opening = new AbortController());
    try {
      const path = this.#me.teacher ? withQuery(`${problemPath(id)}/case`, { name }) : problemPath(id);
      /** @type {Problem & {stdin?: string, stdin_base64?: string, files?: Files}} */
      const found = await this.#api.get(path, signal);
      const test = this.#me.teacher ? found : found.samples.find((each) => each.name === name);
      const heard = dialogue?.filter(({ from }) => from === "interactor").map(({ text }) => text).join("");
      const input = heard ?? test?.stdin ?? (secret ? stdin : undefined);
      if (input === undefined) throw new Error("the problem no longer has it");
      if (isCut || test?.stdin_base64 || (!test && fullSize)) {
        toast("This input is cut short or is not text, so the run may differ from the graded one.");
      }
      await this.#runner.runCase({ name, stdin: input, limits: found.limits, files: textsOf(found.files) });
      if (!signal.aborted) this.#runner.focus();
    } catch (error) {
      if (!signal.aborted) toast(`${name} cannot be run: ${messageOf(error)}`);
    }
  }

  /** @param {string} user */
  #turnTo(user) {
    this.#user = user;
    this.#list = null;
    this.#showWhetherHandedIn();
    this.refresh();
  }

  /** @param {number} id @param {AbortSignal} [signal] @returns {Promise<Attempt>} */
  async #fetch(id, signal) {
    const attempt = await this.#api.get(`attempts/${id}`, signal);
    this.#programs.set(id, programOf(attempt));
    return attempt;
  }

  /** @param {Summary[]} known @param {string} path of the next page */
  async #extend(known, path) {
    const { signal } = this.#listing;
    try {
      /** @type {{attempts: Summary[], next: string | null}} */
      const { attempts, next } = await this.#api.get(path.replace(/^\//, ""), signal);
      const list = [...known, ...attempts];
      if (list.length && !this.#programs.has(list[0].id)) await this.#fetch(list[0].id, signal);
      this.#list = list;
      const more = next && element("li", {}, button("Older attempts", () => this.#extend(list, next)));
      const whose = this.#user === this.#me.user ? "Your attempts" : `Attempts of ${this.#user}`;
      fill(byId("attempts-title"), `${whose} (${list.length}${next ? "+" : ""})`);
      fill(byId("attempt-items"), ...list.map((attempt) => this.#itemView(attempt)), more);
      if (known.length) byId("attempt-items").querySelectorAll("button")[known.length]?.focus();
      byId("attempts").hidden = list.length === 0;
      this.#showWhetherHandedIn();
    } catch (error) {
      if (signal.aborted) return;
      this.#list = null;
      this.#say(`What was handed in cannot be looked up: ${messageOf(error)}`, "warning");
    }
  }

  /** @param {Summary} attempt */
  #itemView(attempt) {
    const open = button(formatMoment(attempt.created_at), () => this.open(attempt.id), { class: "link" });
    return element("li", {}, open, detailsView(attempt), verdictBadge(attempt.verdict));
  }

  #showWhetherHandedIn() {
    if (!this.#list || this.#user !== this.#me.user) return this.#say("", "plain");
    const [draft, [newest]] = [this.#form.read(), this.#list];
    const same = this.#list.find(({ id }) => {
      const program = this.#programs.get(id);
      return program && haveSameProgram(program, draft);
    });
    if (!newest) return this.#say("Not handed in yet.", "plain");
    const when = formatMoment((same ?? newest).created_at);
    if (!same) return this.#say(`This is not what you last handed in, on ${when}.`, "warning");
    const which = same.late ? "late" : same !== newest && "earlier";
    this.#say(`This text was handed in ${which ? `${which}, ` : ""}on ${when}.`, which ? "warning" : "good");
  }

  /** Only what is new is read aloud. @param {string} text @param {string} tone */
  #say(text, tone) {
    byId("handed-in").dataset.tone = tone;
    if (byId("handed-in").textContent !== text) fill(byId("handed-in"), text);
  }
}
