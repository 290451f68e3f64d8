// What a run printed and saved.
import { button, byId, fill } from "./dom.js";
import { download } from "./download.js";
import { bytesOf } from "./values.js";

/** @import { Result } from "./api.js" */

/** Laying out more than this would stall the slider. */
const MAX_SHOWN = 100_000;

/** @param {Result} result */
export function showOutput({ output, output_base64: exact, files = {} }) {
  const isCut = output.length > MAX_SHOWN;
  const shown = byId("output");
  fill(shown, isCut ? output.slice(-MAX_SHOWN).replace(/^[\udc00-\udfff]/, "") : output);
  shown.scrollTop = shown.scrollHeight;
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
