// The teacher's view, which takes the place of the editor: marks, downloads, regrading and deleting.
import { withQuery } from "../api.js";
import { button, byId, control, element, fill } from "../dom.js";
import { download } from "../download.js";
import { countOf, messageOf } from "../format.js";
import { toast } from "../toast.js";
import { MarksTable } from "./marks_table.js";
import { formatSchedule } from "./records.js";
import { Regrade } from "./regrade.js";

/** @import { Api } from "../api.js" */
/** @import { Child } from "../dom.js" */
/** @import { Drafts } from "../drafts.js" */
/** @import { Attempts } from "./attempts.js" */
/** @import { Column, Row } from "./records.js" */

export class Classroom {
  #view = byId("classroom");
  #dialog = control("class-dialog", HTMLDialogElement);
  #table = new MarksTable({
    onAttempt: (id) => this.#attempts.open(id),
    onStudent: (row) => this.#showStudent(row),
    onProblem: (problem) => this.#showProblem(problem),
  });
  #api;
  #attempts;
  #reading = new AbortController();

  /** @param {Api} api @param {Attempts} attempts @param {Drafts} drafts */
  constructor(api, attempts, drafts) {
    this.#api = api;
    this.#attempts = attempts;
    byId("class").hidden = false;
    byId("class").addEventListener("click", () => {
      this.toggle(this.#view.hidden);
      if (!this.#view.hidden) this.#table.focus();
    });
    // What these open must not be hidden behind the table.
    for (const id of ["list", "learn"]) {
      const reveal = () => {
        const isOpenBehind = !this.#view.hidden && byId(id).ariaExpanded === "true";
        this.toggle(false);
        return isOpenBehind;
      };
      byId(id).addEventListener("click", (event) => reveal() && event.stopImmediatePropagation(), true);
    }
    attempts.addEventListener("open", () => this.toggle(false));
    drafts.addEventListener("load", () => this.toggle(false));
    byId("marks-refresh").addEventListener("click", () => this.#refresh());
    byId("marks-file").addEventListener("click", () => this.#save("marks.csv", "results", "text/csv"));
    byId("marks-sources").addEventListener("click", () => this.#save("sources.zip", "sources"));
  }

  /** @param {boolean} isShown */
  toggle(isShown) {
    this.#dialog.close();
    this.#view.hidden = !isShown;
    byId("playground").hidden = isShown;
    byId("class").ariaExpanded = String(isShown);
    if (isShown) this.#refresh();
  }

  async #refresh() {
    this.#reading.abort();
    const { signal } = (this.#reading = new AbortController());
    this.#view.ariaBusy = "true";
    try {
      this.#table.show(await this.#api.get("results", signal));
      fill(byId("marks-fault"));
    } catch (error) {
      if (signal.aborted) return;
      fill(byId("marks-fault"), `The marks cannot be fetched: ${messageOf(error)}`);
    }
    this.#view.ariaBusy = "false";
  }

  /** @param {string} message */
  #complain(message) {
    fill(byId(this.#dialog.open ? "class-dialog-fault" : "marks-fault"), message);
  }

  /** @param {string} name @param {string} path */
  async #save(name, path, type = "*/*") {
    this.#complain("");
    try {
      download(name, await (await this.#api.send(path, { headers: { Accept: type } })).blob());
    } catch (error) {
      this.#complain(`Not downloaded: ${messageOf(error)}`);
    }
  }

  /** @param {{user: string} | {problem: string}} whose */
  #sourcesView(whose) {
    const [name] = Object.values(whose);
    /** @param {string} label @param {boolean} all */
    const choice = (label, all) =>
      button(label, () => this.#save(`${name}.zip`, withQuery("sources", { ...whose, all })), {});
    const choices = [choice("Download the sources that count", false), choice("Download all sources", true)];
    return element("p", { class: "buttons" }, ...choices);
  }

  /** @param {string} title @param {Child[]} parts */
  #showDialog(title, ...parts) {
    fill(byId("class-dialog-title"), title);
    fill(byId("class-dialog-body"), ...parts);
    fill(byId("class-dialog-fault"));
    if (!this.#dialog.open) this.#dialog.showModal();
  }

  /** @param {Column} problem */
  #showProblem(problem) {
    const watching = new AbortController();
    const regrade = new Regrade(this.#api, problem.id, watching.signal, {
      onAttempt: (id) => this.#attempts.open(id),
      onDone: () => this.#refresh(),
    });
    const schedule = element("p", { class: "note" }, formatSchedule(problem));
    this.#showDialog(problem.title, schedule, this.#sourcesView({ problem: problem.id }), regrade.view);
    this.#dialog.onclose = () => {
      watching.abort();
      if (!this.#view.hidden) this.#table.focus();
    };
  }

  /** @param {Row} row */
  #showStudent({ user, solved, problems }) {
    const count = Object.values(problems).reduce((sum, { attempts }) => sum + attempts, 0);
    const attempts = countOf(count, "attempt");
    const confirm = () => {
      const keep = button("Keep them", () => this.#dialog.close(), {});
      const erase = button("Delete", () => this.#delete(user), { class: "danger" });
      this.#showDialog(
        `Delete the data of ${user}?`,
        element("p", {}, `This deletes ${attempts}, with their sources and marks, and cannot be undone.`),
        element("p", { class: "muted" }, "Their token works until it is taken out of the token file."),
        element("p", { class: "buttons" }, keep, erase),
      );
      keep.focus();
    };
    this.#showDialog(
      user,
      element("p", {}, `${countOf(solved, "problem")} solved, in ${attempts}.`),
      this.#sourcesView({ user }),
      element("p", {}, button("Delete this student’s data…", confirm, { class: "danger" })),
    );
  }

  /** @param {string} user */
  async #delete(user) {
    try {
      const response = await this.#api.send(withQuery("attempts", { user }), { method: "DELETE" });
      toast(`Deleted ${countOf((await response.json()).deleted, "attempt")} of ${user}.`);
      this.#dialog.close();
      this.#refresh();
    } catch (error) {
      this.#complain(`Not deleted: ${messageOf(error)}`);
    }
  }
}
