// The tabular environment and its kin.
import { branch } from "../prose/tree.js";

/** @import { Branch } from "../prose/tree.js" */
/** @import { Handler, Reader } from "./reader.js" */
/** @import { Stream } from "./tokens.js" */

const MAX_COLUMNS = 200;
const ALIGNMENTS = new Map([["c", "center"], ["r", "right"]]);
/** What may start a row without being part of its first cell, each with the shape of its arguments. */
const RULES = new Map([
  [" ", ""], ["\\par", ""], ["\\hline", ""], ["\\toprule", "o"], ["\\midrule", "o"], ["\\bottomrule", "o"],
  ["\\cline", "m"], ["\\cmidrule", "o"], ["\\endhead", ""], ["\\rowcolor", "om"],
]);

/** @param {Stream} columns such as `|l|*{3}{c}p{2cm}` @returns {string[]} */
function alignmentsOf(columns) {
  const alignments = [];
  for (let token; (token = columns.next()) && alignments.length < MAX_COLUMNS;) {
    if (token === "{") {
      columns.until("}");
    } else if (token === "*") {
      const [count, repeated] = [Number(columns.name()), columns.argument()];
      for (let i = 0; i < Math.min(count, MAX_COLUMNS); i++) columns.putBack(repeated);
    } else if (/^[a-z]$/i.test(token)) {
      alignments.push(ALIGNMENTS.get(token.toLowerCase()) ?? "left");
    }
  }
  return alignments;
}

/** @param {Stream} body */
function skipRules(body) {
  while (RULES.has(body.peek())) {
    const rule = body.next();
    body.skip(RULES.get(rule) ?? "");
    if (rule !== "\\cmidrule") continue;
    if (body.accept("(")) body.until(")");
    body.skip("m");
  }
}

/** @param {Stream} row @param {string[]} alignments @param {Reader} reader */
function rowOf(row, alignments, reader) {
  /** @type {Branch[]} */
  const cells = [];
  let column = 0;
  do {
    let [span, alignment] = [1, alignments[column] ?? "left"];
    if (row.accept("\\multicolumn")) {
      span = Math.min(Number(row.name()) || 1, MAX_COLUMNS);
      alignment = alignmentsOf(reader.open(row.argument()))[0] ?? alignment;
    }
    cells.push(branch("td", reader.read(row.before("&")), { class: alignment, colspan: String(span) }));
    column += span;
  } while (row.next());
  return branch("tr", cells);
}

/** @param {string} shape of the arguments before the columns @returns {Handler} */
export function table(shape) {
  return (body, reader) => {
    body.skip(shape);
    const columns = body.argument();
    const alignments = alignmentsOf(reader.open(columns));
    const rows = [];
    for (skipRules(body); body.peek(); skipRules(body)) {
      rows.push(rowOf(reader.open(body.before("\\\\", "\\tabularnewline")), alignments, reader));
      body.next();
      if (body.peek() !== " ") body.skip("so");
    }
    const grid = branch("table", rows, columns.includes("|") ? { class: "ruled" } : {});
    return [branch("div", [grid], { class: "table" })];
  };
}
