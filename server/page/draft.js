// All that a person has typed, and its three written forms: link, request and curl command.
import { Refusal } from "./api.js";

export const LIMITS = /** @type {const} */ ([
  "steps", "memory_bytes", "time_ms", "output_bytes", "stack_bytes",
]);
/** Each is the id of a field on the page, and its name in a link. */
export const FIELDS = /** @type {const} */ (["stdin", "stack", "seed", ...LIMITS]);
const TEXTS = /** @type {const} */ (["source", ...FIELDS, "problem"]);
const FILE_PREFIX = "file:";
/** Linux refuses a single argument of 128 KiB. */
const MAX_ARGUMENT = 100_000;

/** @typedef {Record<(typeof TEXTS)[number] | "language", string> & {files: Map<string, string>}} Draft */
/** @typedef {Pick<Draft, "language" | "source" | "files">} Program */

/**
 * The language goes last, since chat programs drop punctuation from the end of a link.
 * @param {Draft} draft
 */
export function encodeDraft(draft) {
  const pairs = new URLSearchParams({ source: draft.source });
  for (const name of TEXTS) if (draft[name]) pairs.set(name, draft[name]);
  for (const [name, text] of draft.files) pairs.set(FILE_PREFIX + name, text);
  pairs.set("language", draft.language);
  return pairs.toString();
}

/** @param {string} text */
export function decodeDraft(text) {
  const pairs = new URLSearchParams(text);
  const language = pairs.get("language")?.toLowerCase() ?? "jeru";
  const draft = /** @type {Draft} */ ({ language, files: new Map() });
  for (const name of TEXTS) draft[name] = pairs.get(name) ?? "";
  for (const [name, content] of pairs) {
    if (name.startsWith(FILE_PREFIX)) draft.files.set(name.slice(FILE_PREFIX.length), content);
  }
  return draft;
}

/**
 * The digits of a whole number, which may be grouped, or "" if none was given. They stay text
 * because a seed may be past 2^53.
 * @param {string} text @param {string} field
 */
export function digitsOf(text, field) {
  const digits = text.replace(/[\s,_]/g, "");
  if (!/^\d*$/.test(digits)) throw new Refusal(`${field} must be a whole number`, field);
  return digits.replace(/^0+(?=\d)/, "");
}

/** Checked, but sent as it was typed, so that 2.0 stays a float. @param {string} text */
function stackJson(text) {
  try {
    if (!text.trim() || Array.isArray(JSON.parse(text))) return text.replace(/\t/g, " ").trim();
  } catch {
    // Refused below, like JSON that is no array.
  }
  throw new Refusal('the initial stack must be a JSON array, such as [1, 2.0, "three"]', "stack");
}

/** @param {string[][]} members names with their JSON, of which the empty are left out */
function objectJson(members) {
  const written = members.filter(([, json]) => json).map(([name, json]) => `"${name}":${json}`);
  return written.length ? `{${written.join(",")}}` : "";
}

/** @param {Draft} draft */
function programMembers({ language, source, files }) {
  return [
    ["language", JSON.stringify(language)],
    ["source", JSON.stringify(source)],
    ["files", files.size ? JSON.stringify(Object.fromEntries(files)) : ""],
  ];
}

/** The body for a problem's grade route. @param {Draft} draft */
export function programJson(draft) {
  return objectJson(programMembers(draft));
}

/** @param {Draft} draft */
function runMembers(draft) {
  return [
    ...programMembers(draft),
    ["stdin", draft.stdin && JSON.stringify(draft.stdin)],
    ["stack", stackJson(draft.stack)],
    ["seed", digitsOf(draft.seed, "seed")],
    ["limits", objectJson(LIMITS.map((name) => [name, digitsOf(draft[name], name)]))],
  ];
}

/**
 * The request for a run. Only a program that names Jeru's library has variables.
 * @param {Draft} draft @param {string} [token] for a WebSocket, which has no header for it
 */
export function runJson(draft, token = "") {
  const hasVariables = draft.language === "jeru" && /\bstd\b/.test(draft.source);
  const extras = [["variables", hasVariables ? "true" : ""], ["token", token && JSON.stringify(token)]];
  return objectJson([...runMembers(draft), ...extras]);
}

/** Whether two would be handed in alike. @param {Program} a @param {Program} b */
export function haveSameProgram(a, b) {
  const isSame = a.language === b.language && a.source === b.source && a.files.size === b.files.size;
  return isSame && [...a.files].every(([name, text]) => b.files.get(name) === text);
}

/**
 * One line of ASCII. JSON's own escapes stand for all that a shell or a terminal might act on
 * between single quotes: the quote, a doubled backslash (fish) and control characters.
 * @param {Draft} draft @param {string} url @param {boolean} needsToken
 */
export function curlCommand(draft, url, needsToken) {
  const body = objectJson(runMembers(draft)).replace(
    /\\\\|'|[^ -~]/g,
    (text) => `\\u${text.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  const token = needsToken ? ' -H "Authorization: Bearer $JERU_TOKEN"' : "";
  const curl = `curl '${url.replaceAll("'", "%27")}'${token} -H 'Content-Type: application/json'`;
  if (body.length < MAX_ARGUMENT) return `${curl} -d '${body}'`;
  return `printf %s '${body}' | ${curl} --data-binary @-`;
}
