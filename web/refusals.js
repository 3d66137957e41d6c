// Refusals in the page's own words. The API's are for programmers: they name parameters and routes.

import { Refusal } from "./api.js";
import { faultOfRule } from "./rule.js";

const CHANCES = ["p", "other", "french"];
const BAD_MOVES = "The moves in this link cannot happen at this dinner.";
const NO_FRENCH = "This strategy cannot serve French diners at this table.";
const NEEDS_ROOM = "This strategy needs many more seats than diners, such as 48 seats for 6.";

/**
 * By the field that the API blames. For a replay, the number of diners is `roll`.
 * @type {Record<string, string>}
 */
const UNSUPPORTED = {
  table: "This strategy needs a round table.",
  french: NO_FRENCH,
  french_diners: NO_FRENCH,
  roll: "This strategy needs a diner for every seat.",
  strategy: NEEDS_ROOM,
  n: NEEDS_ROOM,
};

/**
 * Whether `error` is about what was asked. Any other may pass by itself.
 * @param {unknown} error
 * @returns {error is Refusal & {field: string}}
 */
export const isRefused = (error) => error instanceof Refusal && Boolean(error.field);

/**
 * Takes the `wanted` step. If that is refused it takes the `lesser` one, and then still reports the refusal.
 * @param {() => Promise<unknown>} wanted
 * @param {() => Promise<unknown>} lesser
 */
export const orElse = (wanted, lesser) =>
  wanted().catch(async (error) => {
    if (isRefused(error)) await lesser();
    throw error;
  });

/**
 * For what the page can do without: gives the answer, or nothing if the request is refused.
 * @template T
 * @param {Promise<T>} answer
 */
export const unlessRefused = (answer) =>
  answer.catch((error) => (isRefused(error) ? undefined : Promise.reject(error)));

/**
 * @param {unknown} error
 * @param {(field: string) => HTMLInputElement | HTMLSelectElement | undefined} controlOf
 * @returns {{words: string, field?: string}} With the field, if it is wrong in itself.
 */
export function explain(error, controlOf) {
  const isBusy = error instanceof Refusal && error.code === "busy";
  if (!isRefused(error))
    return { words: `The server ${isBusy ? "is busy" : "did not answer"}. Try again in a moment.` };
  const { code, field } = error;
  if (code === "unsupported") return { words: UNSUPPORTED[field] ?? "This strategy cannot serve this dinner." };
  const control = controlOf(field);
  if (control && field === "places") return { field, words: faultOfRule(control.value, code === "too-large") };
  const words = control?.dataset.wants;
  if (words) return { field, words: code === "too-large" && CHANCES.includes(field) ? "Use fewer digits." : words };
  return { words: field === "state" ? BAD_MOVES : "A part of this link makes no sense." };
}
