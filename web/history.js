// The current entry of the browser's history. The page works from its own copy, since a browser may refuse a change:
// Safari throws after 100 of them in 10 seconds.

import { searchOf, without, withoutStrayMarks } from "./url.js";

/** @import { Query } from "./address.js" */

/**
 * The page's whole query as `search`, and the trail of each section under the section's prefix.
 * @typedef {Record<string, string | Query[]>} State
 */

/** These names stay in the entry's state and out of its address, so that they outlive a reload but no link has them. */
const UNLISTED = ["role", "resumed"];

const RETRY_MILLISECONDS = 1000;

/** @returns {State} */
const arrived = () => ({
  search: String(without(new URLSearchParams(withoutStrayMarks(location.search)), UNLISTED)),
  ...history.state,
});

let state = arrived();
let fragment = withoutStrayMarks(location.hash);
let retry = 0;

/** @type {(() => void)[]} */
const listeners = [];

/** The names and values of every section. */
export const names = () => new URLSearchParams(String(state.search));

/** Those of the `names` that the address shows. */
export const listedNames = () => without(names(), UNLISTED);

/** @param {string} prefix */
export const trailOf = (prefix) => /** @type {Query[]} */ (state[prefix] ?? []);

/**
 * @param {"pushState" | "replaceState"} method
 * @param {URLSearchParams} shown
 */
function tellBrowser(method, shown = listedNames()) {
  clearTimeout(retry);
  // Chromium hides `user:password@` from `location`, and then refuses an absolute address that lacks them.
  const file = location.pathname.replace(/.*\//, "./");
  try {
    history[method](state, "", file + searchOf(shown) + fragment);
  } catch {
    retry = setTimeout(() => tellBrowser("replaceState", shown), RETRY_MILLISECONDS);
  }
}

/**
 * @typedef {object} Change
 * @property {URLSearchParams} [names]
 * @property {Record<string, Query[]>} [trails] By prefix.
 * @property {string} [fragment] With its #.
 * @property {boolean} [isStep] Whether Back returns from the change.
 * @property {URLSearchParams} [shown] What the address shows until the next change, if not all the listed names.
 */

/** @param {Change} change */
export function record(change) {
  state = { ...state, ...change.trails, search: String(change.names ?? names()) };
  fragment = change.fragment ?? fragment;
  tellBrowser(change.isStep ? "pushState" : "replaceState", change.shown);
  for (const listener of listeners) listener();
}

/**
 * Calls `listener` now, and after each change.
 * @param {() => void} listener
 */
export function onRecord(listener) {
  listeners.push(listener);
  listener();
}

/** This must come before any other listener for `popstate`, since they read the entry. */
export function followHistory() {
  addEventListener("popstate", () => {
    // A link within the page makes an entry with no state, and changes only the fragment.
    if (history.state) state = arrived();
    record({ fragment: location.hash });
  });
  record({});
}
