// Hands bytes to the person as a file.
import { element } from "./dom.js";

/**
 * The type keeps a browser from showing the file under this origin.
 * @param {string} name @param {BlobPart} content
 */
export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
