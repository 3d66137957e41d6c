// The reader's games at the tables of days, which the browser keeps: one query on a line for each day, the latest first.

/** @import { Query } from "./address.js" */

const NAME = "maitre.today";

/**
 * By day, the games that the browser has refused to store. They last until the page is left.
 * @type {Map<string, Query>}
 */
const unstored = new Map();

/** @returns {Query[]} */
function stored() {
  try {
    const lines = (localStorage.getItem(NAME) ?? "").split("\n");
    const games = lines.map((line) => Object.fromEntries(new URLSearchParams(line)));
    return games.filter((game) => game.day).map(({ day, moves = "", score = "" }) => ({ day, moves, score }));
  } catch {
    return [];
  }
}

/**
 * The game at that day's table, as `day`, `moves` and a friend's `score`.
 * @param {string} day
 */
export const savedGame = (day) => unstored.get(day) ?? stored().find((game) => game.day === day);

/**
 * Whether the game at that day's table will outlive the page.
 * @param {string} day
 */
export const isStored = (day) => !unstored.has(day) && stored().some((game) => game.day === day);

/** @param {Query} game */
export function save({ day, moves, score }) {
  const games = [{ day, moves, score }, ...stored().filter((game) => game.day !== day)];
  try {
    localStorage.setItem(NAME, games.map((game) => new URLSearchParams(game)).join("\n"));
    unstored.delete(day);
  } catch {
    unstored.set(day, games[0]);
  }
}

/**
 * Calls `listener` whenever another tab may have saved a game. A page that is frozen in the background hears of none.
 * @param {() => void} listener
 */
export function onSavedElsewhere(listener) {
  addEventListener("storage", listener);
  document.addEventListener("visibilitychange", () => document.hidden || listener());
}
