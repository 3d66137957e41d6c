// Requests to the API, typed by its OpenAPI document. Addresses are relative, so the page also works under a prefix.

import { PAGE } from "./url.js";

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

/** @typedef {Answer<paths["/v1/advice"]["get"]>} Advice With the echo of its request. */

export class Refusal extends Error {
  /**
   * @param {Schemas["Code"]} code
   * @param {string} [field] The parameter at fault.
   * @param {string} [detail] The API's own words.
   */
  constructor(code, field, detail) {
    super(detail ?? code);
    this.code = code;
    this.field = field;
  }
}

/** Longer than the server's usual deadline, so that only a server that hangs meets it. */
const PATIENCE_MILLISECONDS = 30_000;

/**
 * @template T
 * @param {Promise<T>} answer
 * @returns {Promise<T>}
 */
const inTime = (answer) =>
  new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Refusal("timeout")), PATIENCE_MILLISECONDS);
    answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });

/**
 * @param {string} url
 * @param {AbortSignal} [signal]
 */
async function fetchAnswer(url, signal) {
  // The browser checks any copy that it holds, since that may be from an older release than these scripts.
  const response = await fetch(url, { signal, cache: "no-cache" });
  const answer = await response.json();
  if (!response.ok) throw new Refusal(answer.code, answer.field, answer.detail);
  return answer;
}

/** @param {string} text */
const shellQuoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** @param {object} fields */
const withoutBlanks = (fields) => Object.entries(fields).filter(([, value]) => String(value ?? "") !== "");

/**
 * @template T
 * @param {string} address
 * @returns {Call<T>}
 */
function call(address) {
  const url = new URL(`.${address}`, PAGE).href;
  return { url, curl: `curl ${shellQuoted(url)}`, send: (signal) => inTime(fetchAnswer(url, signal)) };
}

/**
 * @template {keyof paths} Route
 * @param {Route} route
 * @param {paths[Route] extends {get: {parameters: {query?: infer Query}}} ? AsTyped<Query> | undefined : never} query
 * @returns {Call<Answer<paths[Route]["get"]>>}
 */
export function get(route, query) {
  const text = String(new URLSearchParams(withoutBlanks(query ?? {}))).replace(/%2[CF]/g, decodeURIComponent);
  return call(text ? `${route}?${text}` : route);
}
