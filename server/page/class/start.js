// Joins the parts that need to know who is at the page.
import { byId } from "../dom.js";
import { Problems } from "../problems.js";
import { Attempts } from "./attempts.js";
import { HandIn } from "./hand_in.js";
import { ProblemList } from "./problem_list.js";
import { setClock } from "./records.js";

/** @import { Api } from "../api.js" */
/** @import { Drafts } from "../drafts.js" */
/** @import { Form } from "../form.js" */
/** @import { Runner } from "../runner.js" */
/** @import { Me } from "./session.js" */

/**
 * @param {Api} api @param {Me} me @param {{form: Form, drafts: Drafts, runner: Runner}} parts
 * @param {boolean} cameByLink to a problem or a program
 */
export async function startClass(api, me, parts, cameByLink) {
  setClock(me.now);
  const { form, drafts } = parts;
  const problems = new Problems(api, parts);
  const attempts = new Attempts(api, me, { ...parts, problems });
  const list = new ProblemList(api, me, problems, drafts);
  new HandIn(api, form, problems, attempts).addEventListener("graded", () => list.refresh());
  const hasProblems = (await problems.list()).length > 0;
  byId("list").hidden = !hasProblems;
  if (me.teacher) {
    const { Classroom } = await import("./classroom.js");
    new Classroom(api, attempts, drafts).toggle(hasProblems && !cameByLink);
  } else if (me.tokens && hasProblems && !problems.openId) {
    list.toggle(true);
  }
}
