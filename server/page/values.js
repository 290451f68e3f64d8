// A program's values, with the types and digits that the daemon gave them.
import { formatCount } from "./format.js";

/**
 * @typedef {{type: string, value?: string, base64?: string, entries?: [Value, Value][]}} Tagged
 * @typedef {string | boolean | null | Tagged | List} Value
 * @typedef {{[index: number]: Value, length: number}} List an array, which a type in a comment cannot nest
 * @typedef {[key: Value | undefined, value: Value]} Member a list's has no key
 */

/** A container's text stops at about this many characters. */
const PREVIEW = 48;
const LONG_TEXT = /^(.{60}).+/su;

/**
 * JSON.parse makes 2.0 into 2 and rounds integers past 2^53. So a number in an array or among the
 * variables, which in this API is always a program's value, is first rewritten as
 * {type: "integer" | "float", value: "digits"}.
 * @param {string} text
 * @returns {any}
 */
export function parseExactly(text) {
  // Strings are not matched whole, since a long one would overflow the matcher.
  const pieces = /(?:\\.){1,999}|"variables":\s*\{|["{}]|([[,:]\s*)(-?\d[\d.eE+-]*)/g;
  let isInString = false;
  let depthInVariables = 0;
  const rewritten = text.replace(pieces, (piece, lead, digits) => {
    if (piece === '"') isInString = !isInString;
    if (isInString) return piece;
    if (piece.startsWith('"v') || (depthInVariables && piece === "{")) depthInVariables++;
    if (depthInVariables && piece === "}") depthInVariables--;
    if (!digits || (lead[0] === ":" && !depthInVariables)) return piece;
    return `${lead}{"type":"${/[.eE]/.test(digits) ? "float" : "integer"}","value":"${digits}"}`;
  });
  return JSON.parse(rewritten);
}

/** @param {string} base64 */
export function bytesOf(base64) {
  return Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
}

/** @param {Blob} blob @returns {Promise<string>} */
export function base64Of(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^.*,/, ""));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

/** @param {number} byte */
function showByte(byte) {
  const isPlain = byte >= 0x20 && byte < 0x7f;
  if (isPlain) return JSON.stringify(String.fromCharCode(byte)).slice(1, -1);
  return `\\x${byte.toString(16).padStart(2, "0")}`;
}

/** Null for what is no list or dict. @param {Value} value @returns {Member[] | null} */
export function membersOf(value) {
  if (value === null || typeof value !== "object") return null;
  return "length" in value ? Array.from(value, (item) => [undefined, item]) : value.entries ?? null;
}

/** As Jeru prints it, until there is no more room. @param {Member[]} members @param {number} room */
function previewOf(members, room) {
  let text = "";
  for (const [key, value] of members) {
    if (text.length >= room) return `${text} …`;
    const parts = key === undefined || describe(key, 0).type === "elided" ? [value] : [key, value];
    const left = room - text.length - 2;
    text += ` ${parts.map((part) => describe(part, left).text.replace(LONG_TEXT, "$1…")).join(": ")}`;
  }
  return text;
}

/** @param {Value} value @returns {{type: string, text: string, size?: string}} */
export function describe(value, room = PREVIEW) {
  if (value === null) return { type: "null", text: "null" };
  if (typeof value === "boolean") return { type: "bool", text: String(value) };
  if (typeof value === "string") return { type: "string", text: JSON.stringify(value) };
  if ("length" in value || value.entries) {
    const members = membersOf(value) ?? [];
    const type = "length" in value ? "list" : "dict";
    if (!members.length) return { type, text: type === "list" ? "{ }" : "{ : }" };
    const isCut = Object(members.at(-1)?.[1]).type === "elided";
    const size = isCut ? `${formatCount(members.length - 1)}+` : formatCount(members.length);
    return { type, text: `{${previewOf(members, room)} }`, size };
  }
  if (value.type === "block") return { type: "block", text: "{ … }" };
  if (value.type === "elided") return { type: "elided", text: "…" };
  if (value.base64 !== undefined) {
    return { type: "bytes", text: `"${Array.from(bytesOf(value.base64), showByte).join("")}"` };
  }
  return { type: value.type === "bigint" ? "integer" : value.type, text: value.value ?? "" };
}
