// Keeps a game when another takes its place. It stays in the address as `mine`, which My game brings back.

import { isOwn } from "./day.js";
import { DINNER } from "./dinner.js";
import { isStored } from "./saved.js";

/** @import { Query } from "./address.js" */

/** The names that say what has happened at a dinner, and those of a whole game. */
const PROGRESS = ["day", "moves", "seat", "hint", "score"];
const GAME = [...DINNER, ...PROGRESS];

/** An empty table that nobody watches. */
export const UNBEGUN = Object.fromEntries([...PROGRESS, "role", "resumed", "seed", "step"].map((name) => [name, ""]));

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
 * not name carry over. A game with a move in it is kept, but one at a day's table pushes out no ordinary one. If no other
 * game is kept, so is an empty table that is a day's, or that is left for a watched dinner.
 * @param {Query} query
 * @param {Query} next
 * @param {Query} usual
 * @returns {Query}
 */
export function replaced(query, next, usual) {
  const after = { ...query, ...UNBEGUN, ...next };
  const isOnScreen = (/** @type {Query} */ game) =>
    game.day ? game.day === after.day && game.moves === after.moves : written(game, usual) === written(after, usual);
  const isWorthKeeping = (/** @type {Query} */ game) => after.seed || ((game.moves || game.day) && !isOnScreen(game));
  // The day is enough to bring back a game that the browser has stored.
  const [left, earlier] = [isOwn(query) && isStored(query.day) ? { ...query, moves: "" } : query, keptIn(query, usual)];
  const ordinary = [left, earlier].filter((game) => game?.moves && !game.day);
  const kept = [...ordinary, query.moves && left, earlier, left].find((game) => game && isWorthKeeping(game));
  return { ...after, mine: kept ? written(kept, usual) : "" };
}
