// Draws openapi.yaml, which the build has turned into JSON.
import { byId, element, fill } from "./dom.js";
import { messageOf } from "./format.js";
import { description, row, schemaView } from "./schema_view.js";

/** @import { Schema } from "./schema_view.js" */

/**
 * A parameter, a request body or a response, or a reference to one.
 * @typedef {object} Part
 * @property {string} [$ref]
 * @property {string} [name]
 * @property {string} [in]
 * @property {string} [description]
 * @property {boolean} [required]
 * @property {Schema} [schema]
 * @property {Record<string, Part>} [headers]
 * @property {Record<string, {schema?: Schema, example?: unknown}>} [content]
 *
 * @typedef {object} Operation
 * @property {string[]} [tags]
 * @property {string} [summary]
 * @property {string} [description]
 * @property {object[]} [security]
 * @property {Part[]} [parameters]
 * @property {Part} [requestBody]
 * @property {Record<string, Part>} [responses]
 *
 * @typedef {Operation & {method: string, path: string, id: string}} Route
 *
 * @typedef {object} Contract
 * @property {{title: string, version: string, summary?: string, description?: string}} info
 * @property {{name: string, description?: string}[]} [tags]
 * @property {Record<string, Record<string, Operation> & {parameters?: Part[]}>} paths
 * @property {Record<string, Record<string, Part>> & {schemas: Record<string, Schema>}} components
 */

const TONES = new Map([
  ["get", "good"], ["post", "active"], ["put", "warning"], ["patch", "warning"], ["delete", "bad"],
]);

/** @param {Contract} contract @param {Part} part @returns {Part} */
function resolve(contract, part) {
  if (!part.$ref) return part;
  const [kind, name] = part.$ref.split("/").slice(-2);
  const { description: own } = part;
  return { ...resolve(contract, contract.components[kind][name]), ...(own && { description: own }) };
}

/** @param {Contract} contract @returns {Route[]} */
function routesOf(contract) {
  return Object.entries(contract.paths).flatMap(([path, item]) =>
    [...TONES.keys()].filter((method) => method in item).map((method) => ({
      ...item[method],
      method,
      path,
      id: method + path.replace(/\W+/g, "-"),
      parameters: [...(item.parameters ?? []), ...(item[method].parameters ?? [])],
    })));
}

/** @param {Part} part */
function contentView({ content = {} }) {
  return Object.entries(content).flatMap(([type, { schema = {}, example }]) => {
    const [shape, ...details] = schemaView(schema);
    if (shape instanceof Element) shape.prepend(shape.textContent ? `${type}: ` : type);
    const text = typeof example === "string" ? example : JSON.stringify(example, null, 2);
    return [shape, ...details, text && element("pre", { class: "sample" }, text)];
  });
}

/** @param {string} title @param {HTMLElement[]} rows */
function table(title, rows) {
  return rows.length ? [element("h4", {}, title), element("dl", {}, ...rows)] : [];
}

/** @param {Route} route @param {string} look */
function methodLabel({ method }, look) {
  return element("span", { "class": look, "data-tone": TONES.get(method) ?? "" }, method.toUpperCase());
}

/** @param {Part} part */
function parameterRow({ name = "", in: where, required, schema = {}, description: text }) {
  const [shape, ...details] = schemaView(schema);
  if (shape instanceof Element) shape.prepend(`${where}: `);
  return row(name, required, shape, description(text), ...details);
}

/** @param {string} status @param {Part} response */
function responseRow(status, response) {
  const headers = Object.keys(response.headers ?? {}).join(", ");
  const note = headers && element("p", { class: "shape" }, `With ${headers}`);
  return row(status, false, description(response.description), note, ...contentView(response));
}

/** @param {Contract} contract @param {Route} route */
function routeCard(contract, route) {
  const { parameters = [], responses = {}, requestBody } = route;
  const body = requestBody && resolve(contract, requestBody);
  const takesToken = route.security?.some((choice) => Object.keys(choice).length);
  const heading = element(
    "h3",
    {},
    methodLabel(route, "badge"),
    element("code", {}, route.path),
    takesToken && element("span", { class: "badge" }, "token"),
  );
  return element(
    "section",
    { id: route.id, class: "card" },
    heading,
    element("p", {}, element("strong", {}, route.summary)),
    description(route.description),
    ...(body ? [element("h4", {}, "Body"), description(body.description), ...contentView(body)] : []),
    ...table("Parameters", parameters.map((part) => parameterRow(resolve(contract, part)))),
    ...table("Responses", Object.entries(responses).map(([status, part]) =>
      responseRow(status, resolve(contract, part)))),
  );
}

/** @param {Contract} contract */
function show(contract) {
  const { info, tags = [], components } = contract;
  const [page, contents] = [byId("reference"), byId("contents")];
  fill(page, element("h2", {}, `${info.title} ${info.version}`), description(info.summary),
    description(info.description));

  const routes = routesOf(contract);
  /** @param {Route} route */
  const groupOf = (route) => route.tags?.[0] ?? "Other";
  for (const group of new Set([...tags.map(({ name }) => name), ...routes.map(groupOf)])) {
    const about = tags.find(({ name }) => name === group)?.description;
    page.append(element("h2", {}, group), description(about) ?? "");
    contents.append(element("h2", {}, group));
    for (const route of routes.filter((each) => groupOf(each) === group)) {
      page.append(routeCard(contract, route));
      contents.append(element("a", { href: `#${route.id}` }, methodLabel(route, "method"), route.path));
    }
  }

  page.append(element("h2", {}, "Schemas"));
  contents.append(element("h2", {}, "Schemas"));
  for (const [name, schema] of Object.entries(components.schemas)) {
    const id = `schema-${name}`;
    page.append(element("section", { id, class: "card" }, element("h3", {}, name), ...schemaView(schema)));
    contents.append(element("a", { href: `#${id}` }, name));
  }
  document.getElementById(location.hash.slice(1) || "top")?.scrollIntoView();
}

fetch(new URL("openapi.json", import.meta.url))
  .then((response) => response.json())
  .then(show)
  .catch((error) => fill(byId("reference"), `The reference cannot be shown: ${messageOf(error)}`));
