// Keeps a game when another takes its place. It stays in the address as `mine`, which My game brings back.

import { DINNER } from "./dinner.js";

/** @import { Query } from "./address.js" */

/** The names that say what has happened at a dinner, and those of a whole game. */
const PROGRESS = ["day", "moves", "seat", "hint", "score"];
const GAME = [...DINNER, ...PROGRESS];

/** An empty table that nobody watches. */
export const UNBEGUN = Object.fromEntries([...PROGRESS, "seed", "step"].map((name) => [name, ""]));

/**
 * The part of `query` that is its game.
 * @param {Query} query
 * @returns {Query}
 */
export const gameOf = (query) => Object.fromEntries(GAME.map((name) => [name, query[name]]));

/**
 * The game that is kept in `query`, if there is one.
 * @param {Query} query
 * @param {Query} usual
 */
export function keptIn({ mine }, usual) {
  const own = new URLSearchParams(mine);
  return mine ? Object.fromEntries(GAME.map((name) => [name, own.get(name) || usual[name]])) : undefined;
}

/**
 * Always writes `n`, so that the text is never empty.
 * @param {Query} game
 * @param {Query} usual
 */
function written(game, usual) {
  const names = GAME.filter((name) => name === "n" || game[name] !== usual[name]);
  return String(new URLSearchParams(names.map((name) => [name, game[name]])));
}

/**
 * The query in which `next` takes the place of the game of `query`. Of that game, only the settings that `next` does
 * not name carry over. A game with a move in it is always kept. A day's table without one is kept if no other game is.
 * @param {Query} query
 * @param {Query} next
 * @param {Query} usual
 * @returns {Query}
 */
export function replaced(query, next, usual) {
  const after = { ...query, ...UNBEGUN, ...next };
  const candidates = [query.moves && query, keptIn(query, usual), query.day && query];
  const texts = candidates.flatMap((game) => (game ? [written(game, usual)] : []));
  return { ...after, mine: texts.find((text) => text !== written(after, usual)) ?? "" };
}
