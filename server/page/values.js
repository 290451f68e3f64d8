// Values on a stack, with the types and digits that the daemon gave them.

/** @typedef {string | boolean | null | {type: string, value?: string, base64?: string}} Value */

/**
 * JSON.parse makes 2.0 into 2 and rounds integers past 2^53. So a number in an array, which in
 * this API is always a stack, is first rewritten as {type: "integer" | "float", value: "digits"}.
 * @param {string} text
 * @returns {any}
 */
export function parseExactly(text) {
  // Strings are not matched whole, since a long one would overflow the matcher.
  const pieces = /(?:\\.){1,999}|"|([[,]\s*)(-?\d[\d.eE+-]*)/g;
  let isInString = false;
  const rewritten = text.replace(pieces, (piece, lead, digits) => {
    if (piece === '"') isInString = !isInString;
    if (isInString || !digits) return piece;
    return `${lead}{"type":"${/[.eE]/.test(digits) ? "float" : "integer"}","value":"${digits}"}`;
  });
  return JSON.parse(rewritten);
}

/** @param {string} base64 */
export function bytesOf(base64) {
  return Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
}

/** @param {number} byte */
function showByte(byte) {
  const isPlain = byte >= 0x20 && byte < 0x7f;
  if (isPlain) return JSON.stringify(String.fromCharCode(byte)).slice(1, -1);
  return `\\x${byte.toString(16).padStart(2, "0")}`;
}

/** @param {Value} value @returns {{type: string, text: string}} */
export function describe(value) {
  if (value === null) return { type: "null", text: "null" };
  if (typeof value === "boolean") return { type: "bool", text: String(value) };
  if (typeof value === "string") return { type: "string", text: JSON.stringify(value) };
  if (value.type === "block") return { type: "block", text: "{ … }" };
  if (value.base64 !== undefined) {
    return { type: "bytes", text: `"${Array.from(bytesOf(value.base64), showByte).join("")}"` };
  }
  return { type: value.type === "bigint" ? "integer" : value.type, text: value.value ?? "" };
}
