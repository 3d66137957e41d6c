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
   */
  constructor(code, field) {
    super(code);
    this.code = code;
    this.field = field;
  }
}

/** Longer than the server's usual deadline, so that only a server that hangs meets it. */
const PATIENCE_MILLISECONDS = 30_000;

/** A busy server answers 503, and a proxy that limits the rate 429. */
const BUSY = [503, 429];
const RETRIES = 2;

/** The wait where Retry-After gives no seconds. */
const USUAL_WAIT_MILLISECONDS = 2000;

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
 * Waits as long as a busy server asks, unless the answer is no longer wanted or the wait is past the page's patience.
 * @param {Response} response
 * @param {AbortSignal} [signal]
 */
function backOff({ headers }, signal) {
  const asked = 1000 * parseInt(headers.get("Retry-After") ?? "");
  if (asked > PATIENCE_MILLISECONDS) throw new Refusal("busy");
  return new Promise((resolve) => {
    setTimeout(resolve, Number.isNaN(asked) ? USUAL_WAIT_MILLISECONDS : asked);
    signal?.addEventListener("abort", resolve, { once: true });
  });
}

/**
 * @param {string} url
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
async function fetchAnswer(url, signal, retries = RETRIES) {
  // The browser checks any copy that it holds, since that may be from an older release than these scripts.
  const response = await inTime(fetch(url, { signal, cache: "no-cache" }));
  if (BUSY.includes(response.status)) {
    if (retries === 0) throw new Refusal("busy");
    await backOff(response, signal);
    return fetchAnswer(url, signal, retries - 1);
  }
  const answer = await inTime(response.json());
  if (!response.ok) throw new Refusal(answer.code, answer.field);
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
  return { url, curl: `curl ${shellQuoted(url)}`, send: (signal) => fetchAnswer(url, signal) };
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
