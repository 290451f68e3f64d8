// The locals and variables of a program that uses Jeru's library.
import { byId, element, fill } from "./dom.js";
import { inBatches, plate } from "./value_view.js";

/** @import { Result } from "./api.js" */
/** @import { Value } from "./values.js" */

/** @param {string} title @param {Record<string, Value>} variables */
function scopeView(title, variables = {}) {
  const named = Object.entries(variables);
  if (!named.length) return [];
  /** @param {number} index */
  const row = (index) => plate(named[index][1], `${title} ${named[index][0]}`, named[index][0]);
  const rows = inBatches(named.length, row, "more");
  return [element("h3", {}, title), element("ul", { "class": "members", "aria-label": title }, ...rows)];
}

/** @param {Result["variables"]} variables */
export function showVariables(variables) {
  byId("variables-card").hidden = !variables;
  const { locals, globals } = variables ?? {};
  fill(byId("variables"), ...scopeView("Locals", locals), ...scopeView("Globals", globals));
}
