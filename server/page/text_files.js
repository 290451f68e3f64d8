// Text as other programs save it. The editor and the fields turn CR and CRLF into LF by themselves.
import { messageOf } from "./format.js";
import { toast } from "./toast.js";

/** Byte-order marks, of which joined files have several. @param {string} text */
export function withoutMarks(text) {
  return text.replace(/^\ufeff+/gm, "");
}

/** UTF-8, or UTF-16 with its mark, as PowerShell writes it. @param {File} file */
async function readText(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error("it is not text in UTF-8 or UTF-16");
  }
}

/** @param {HTMLElement} target @param {(text: string) => void} onText */
export function acceptDroppedFile(target, onText) {
  target.addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  /** @param {DragEvent} event */
  const handleDrop = (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    readText(file).then(onText, (error) => toast(`${file.name} was not read: ${messageOf(error)}`));
  };
  target.addEventListener("drop", handleDrop, { capture: true });
}
