// What a run printed and saved.
import { button, byId, element, fill } from "./dom.js";
import { download } from "./download.js";
import { bytesOf } from "./values.js";

/** @import { Result } from "./api.js" */
/** @import { Echo } from "./live/transcript.js" */

/** Laying out more than this would stall the slider. */
const MAX_SHOWN = 100_000;
const MAX_SHOWN_WHILE_RUNNING = 10_000;

/** The output's end, with what was typed in its place. @param {string} output @param {Echo[]} echoes */
function showEnd(output, echoes, room = MAX_SHOWN) {
  let from = Math.max(0, output.length - room);
  if (/[\udc00-\udfff]/.test(output.charAt(from))) from++;
  const parts = echoes.filter(({ at }) => at >= from).flatMap(({ at, text }) => {
    const printed = output.slice(from, at);
    from = at;
    return [printed, element("span", { class: "typed" }, text.slice(-room))];
  });
  fill(byId("output"), ...parts, output.slice(from));
  byId("output").scrollTop = byId("output").scrollHeight;
}

/** @param {{output: string, echoes: Echo[]}} transcript */
export function showOutputSoFar({ output, echoes }) {
  showEnd(output, echoes, MAX_SHOWN_WHILE_RUNNING);
}

/** @param {Pick<Result, "output" | "output_base64" | "files">} result @param {Echo[]} echoes */
export function showOutput({ output, output_base64: exact, files = {} }, echoes) {
  const isCut = output.length > MAX_SHOWN;
  showEnd(output, echoes);
  fill(
    byId("output-note"),
    isCut && "Only the end is shown; the download has it all. ",
    exact && "Bytes that are not UTF-8 show as \ufffd; the download is exact.",
  );
  fill(
    byId("downloads"),
    output && button("Download", () => download("output.txt", exact ? bytesOf(exact) : output)),
    ...Object.entries(files).map(([name, { base64 }]) =>
      button(`↓ ${name}`, () => download(name, bytesOf(base64)))),
  );
}
