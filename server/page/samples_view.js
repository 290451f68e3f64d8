// A problem's samples.
import { button, element } from "./dom.js";
import { comparison, dialogueView } from "./grade_view.js";

/** @import { Problem } from "./problems.js" */

/**
 * @typedef {object} Sample
 * @property {string} name
 * @property {string} stdin
 * @property {string} [stdin_base64]
 * @property {string} expected_output
 * @property {string} [shown_stdin]
 * @property {string} [shown_output]
 */

const HOW_TO_TALK = "Your program talks with a judge. To play the judge yourself, run it with no input.";

/** @param {string} title @param {HTMLElement} body @param {HTMLElement} [action] */
function sampleView(title, body, action) {
  return element("section", {}, element("header", {}, element("h3", {}, title), action), body);
}

/** @param {Problem} problem @param {(sample: Sample) => void} run */
export function samplesView({ samples, judged_by: judge, sample_dialogues: dialogues = [] }, run) {
  // The input of an interactive problem's sample is the interactor's, and of no use to a solver.
  if (judge === "interactor") {
    const views = dialogues.map((each, i) => sampleView(`Sample dialogue ${i + 1}`, dialogueView(each)));
    return [element("p", { class: "note" }, HOW_TO_TALK), ...views];
  }
  return samples.map((sample) => {
    const { name, stdin, shown_stdin: input = stdin, shown_output: output = sample.expected_output } = sample;
    const sides = comparison(["Input", input], [judge === "checker" ? "One right output" : "Output", output]);
    return sampleView(name, sides, button("Run with this input", () => run(sample)));
  });
}
