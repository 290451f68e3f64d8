// JSON Schemas, as tables of fields.
import { element } from "./dom.js";
import { draw } from "./prose/draw.js";
import { readMarkdown } from "./prose/markdown.js";

/** @import { Child } from "./dom.js" */

/**
 * @typedef {object} Keywords
 * @property {string} [$ref]
 * @property {string | string[]} [type]
 * @property {string} [description]
 * @property {unknown[]} [enum]
 * @property {unknown} [const]
 * @property {Schema} [items]
 * @property {Record<string, Schema>} [properties]
 * @property {string[]} [required]
 * @property {Schema | boolean} [additionalProperties]
 * @property {Schema[]} [oneOf]
 * @property {Schema[]} [anyOf]
 * @property {Schema[]} [allOf]
 *
 * @typedef {Keywords & Partial<Record<keyof BOUNDS, unknown>>} Schema
 */

const BOUNDS = {
  default: "default",
  minimum: "at least",
  exclusiveMinimum: "above",
  maximum: "at most",
  minItems: "fewest items",
  maxItems: "most items",
  maxLength: "longest",
  pattern: "matching",
};

/** @param {string} [text] */
export function description(text) {
  return text && element("div", { class: "prose" }, ...draw(readMarkdown(text)));
}

/** @param {string} name @param {boolean | undefined} isRequired @param {Child[]} details */
export function row(name, isRequired, ...details) {
  const note = isRequired && element("small", {}, "required");
  const term = element("dt", {}, element("code", {}, name), note);
  return element("div", {}, term, element("dd", {}, ...details));
}

/** @param {Schema} schema @returns {Child[]} */
function shapeOf(schema) {
  if (schema.$ref) {
    const name = schema.$ref.split("/").pop();
    return [element("a", { href: `#schema-${name}` }, name)];
  }
  const values = schema.enum ?? ("const" in schema ? [schema.const] : null);
  if (values) return [values.map((value) => JSON.stringify(value)).join(" | ")];
  const type = [schema.type ?? []].flat().join(" or ");
  const items = schema.items ? shapeOf(schema.items) : [];
  return items.some(Boolean) ? [type, ", of ", ...items] : [type];
}

/** @param {Schema} schema */
function boundsOf(schema) {
  return Object.entries(BOUNDS).map(([keyword, label]) => {
    const value = schema[/** @type {keyof BOUNDS} */ (keyword)];
    return value !== undefined && ` · ${label} ${JSON.stringify(value)}`;
  });
}

/** @param {Schema} schema @returns {Child[]} */
function partsOf(schema) {
  const { properties = {}, required, additionalProperties: others, items, allOf = [] } = schema;
  const rows = Object.entries(properties).map(([name, field]) =>
    row(name, required?.includes(name), ...schemaView(field)));
  if (typeof others === "object") rows.push(row("(any name)", false, ...schemaView(others)));
  const choices = (schema.oneOf ?? schema.anyOf)?.map((choice) =>
    element("li", {}, ...schemaView(choice)));
  return [
    ...allOf.flatMap(schemaView),
    rows.length > 0 && element("dl", {}, ...rows),
    choices && element("p", { class: "shape" }, "One of:"),
    choices && element("ul", { class: "choices" }, ...choices),
    ...(items ? partsOf(items) : []),
  ];
}

/** @param {Schema} schema @returns {Child[]} */
export function schemaView(schema) {
  if (typeof schema !== "object") return [];
  return [
    element("p", { class: "shape" }, ...shapeOf(schema), ...boundsOf(schema)),
    description(schema.description),
    ...partsOf(schema),
  ];
}
