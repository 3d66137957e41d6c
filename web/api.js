// Requests to the API, typed by its OpenAPI document. Addresses are relative, so the page also works under a prefix.

/** @import { components, paths } from "maitre-api" */
/** @typedef {components["schemas"]} Schemas */

/**
 * What people type is sent as it is: the API reads it.
 * @template T
 * @typedef {{[Name in keyof T]: T[Name] | string}} AsTyped
 */

/**
 * @template Operation
 * @typedef {Operation extends {responses: {200: {content: {"application/json": infer T}}}} ? T : never} Answer
 */

/**
 * @template T
 * @typedef {{url: string, curl: string, send: (signal?: AbortSignal) => Promise<T>}} Call
 */

/** An error to show beside the control for `field`. */
export class Refusal extends Error {
  /**
   * @param {string} detail
   * @param {string} [field]
   */
  constructor(detail, field) {
    super(detail);
    this.field = field;
  }
}

/** @param {string} text */
const shellQuoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** @param {object} fields */
const withoutBlanks = (fields) => Object.entries(fields).filter(([, value]) => value !== "" && value !== undefined);

/**
 * @template T
 * @param {string} address
 * @param {string} [body]
 * @returns {Call<T>}
 */
function call(address, body) {
  const url = new URL(`.${address}`, location.href).href;
  return {
    url,
    curl: `curl ${shellQuoted(url)}${body ? ` -d ${shellQuoted(body)}` : ""}`,
    async send(signal) {
      const response = await fetch(url, { signal, body, method: body ? "POST" : "GET" });
      if (response.ok) return response.json();
      /** @type {Schemas["Problem"]} */
      const problem = await response.json();
      throw new Refusal(problem.detail, problem.field);
    },
  };
}

/**
 * @template {keyof paths} Route
 * @param {Route} route
 * @param {paths[Route] extends {get: {parameters: {query?: infer Query}}} ? AsTyped<Query> | undefined : never} query
 * @returns {Call<Answer<paths[Route]["get"]>>}
 */
export function get(route, query) {
  const text = String(new URLSearchParams(withoutBlanks(query ?? {}))).replaceAll("%2F", "/");
  return call(text ? `${route}?${text}` : route);
}

/**
 * @template {keyof paths} Route
 * @param {Route} route
 * @param {paths[Route] extends {post: {requestBody: {content: {"application/json": infer Body}}}} ? AsTyped<Body> : never} body
 * @returns {Call<Answer<paths[Route]["post"]>>}
 */
export function post(route, body) {
  return call(route, JSON.stringify(Object.fromEntries(withoutBlanks(body))));
}
