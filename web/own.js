// The saved game is the reader's own game at its day's table. A query at that table has a `role`: `own` if it shows that
// game, and `practice` if it shows any other, which is never saved. It has none until it has arrived.

import { checkDay, isOwn, isScore, today } from "./day.js";
import { countOf, movesOf, standing } from "./dinner.js";
import { isRefused } from "./refusals.js";
import { save, savedGame } from "./saved.js";

/** @import { Query } from "./address.js" */
/** @import { Ask } from "./view.js" */

/** A day's table has the default dinner. */
const DINERS = 12;

/** @param {Query} query */
export const isFinished = (query) => countOf(query) === DINERS;

/**
 * Whether `query` shows the reader's own game as it was before another tab changed it.
 * @param {Query} query
 */
export const isBehind = (query) => isOwn(query) && (savedGame(query.day) ?? query).moves !== query.moves;

/**
 * Saves `moves` in place of those of `query`, if that is the reader's own game, unfinished and up to date.
 * @param {Query} query
 * @param {string} moves
 */
export function saveChange(query, moves) {
  if (isOwn(query) && !isFinished(query) && !isBehind(query)) save({ ...query, moves });
}

/**
 * The saved game at the table of `query`. One whose moves cannot happen there gives way to a fresh table.
 * @param {Query} query
 * @param {Query} usual
 * @param {Ask} ask
 */
async function readableGame({ day, moves }, usual, ask) {
  const saved = savedGame(day);
  if (!saved || saved.moves === moves) return saved;
  const game = { ...usual, day, moves: saved.moves };
  try {
    await checkDay(game, usual, ask);
    await standing(game, ask, false);
    return saved;
  } catch (error) {
    if (!isRefused(error) || error.field !== "state") throw error;
    save({ day, moves: "", score: "" });
    return savedGame(day);
  }
}

/**
 * What to show for `query`. With no moves, or with just the saved ones, it arrives as the reader's own game, which always
 * has the saved moves. `resumed` counts the moves that it came with.
 * @param {Query} query
 * @param {Query} usual
 * @param {Ask} ask
 * @returns {Promise<Query>}
 */
export async function withSavedGame(query, usual, ask) {
  if (!query.day || query.seed) return query;
  const saved = await readableGame(query, usual, ask);
  const role = query.role || (!query.moves || query.moves === saved?.moves ? "own" : "practice");
  const game = { ...query, role };
  if (saved && isOwn(game)) {
    const score = query.score || (isScore(saved.score, DINERS) ? saved.score : "");
    Object.assign(game, { moves: saved.moves, score });
  }
  const resumed = Math.min(countOf(game), query.role ? Number(query.resumed) : Infinity);
  return { ...game, resumed: String(resumed) };
}

/**
 * The saved game at that day's table, if it has moves and they are well formed.
 * @param {string} day
 */
function begunGame(day) {
  const saved = savedGame(day);
  try {
    return saved && movesOf({ ...saved, n: String(DINERS), diners: "" }).length > 0 ? saved : undefined;
  } catch {
    return undefined;
  }
}

/**
 * How many the reader's own game at that day's table left napkinless, once it is finished.
 * @param {string} day
 */
export function resultAt(day) {
  const saved = begunGame(day);
  return saved && isFinished(saved) ? saved.moves.replace(/[^*∗]/g, "").length : undefined;
}

/**
 * The words on the button for today's table.
 * @param {Query} query What is on screen.
 */
export function todaysLabel(query) {
  const saved = begunGame(today());
  if (!saved || (isOwn(query) && query.day === saved.day)) return "Today’s table";
  return isFinished(saved) ? "Today’s table (finished)" : `Resume today’s table (${countOf(saved)} of ${DINERS})`;
}
