// The reader's game, set aside in the address as `mine` while the fields describe another dinner.

/** @import { Query } from "./address.js" */

const GAME = ["n", "table", "p", "french", "diners", "day", "moves", "seat", "hint"];

/**
 * A game that is aside already stays there, until a move begins another.
 * @param {Query} query
 * @param {Query} usual
 */
export function setAside(query, usual) {
  // With `n`, the text is never empty.
  const own = GAME.filter((name) => name === "n" || query[name] !== usual[name]).map((name) => [name, query[name]]);
  return { mine: query.mine || String(new URLSearchParams(own)) };
}

/**
 * The changes that bring it back, if it is aside.
 * @param {Query} query
 * @param {Query} usual
 * @returns {Query}
 */
export function takeUp({ mine }, usual) {
  const own = new URLSearchParams(mine);
  return mine ? { mine: "", ...Object.fromEntries(GAME.map((name) => [name, own.get(name) || usual[name]])) } : {};
}
