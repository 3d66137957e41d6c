// Reads the game's part of the address.

import { Refusal, get } from "./api.js";

/** @import { Query } from "./address.js" */
/** @import { Advice } from "./api.js" */
/** @typedef {{seat: number, mark: string}} Move */

const MAX_SEATS = 60;

/** A seat and a mark, such as 12R*. */
const MOVE = /^(\d+)\s*([LR]\^?['’′‘´*∗]?|X)$/i;

/** @param {Query} query */
export function settingOf({ n: seats, table, p, french, diners }) {
  const n = Number(seats);
  if (!Number.isInteger(n) || n < 2 || n > MAX_SEATS) throw new Refusal("invalid", "n");
  return { n, table, p, french, diners: diners.toLowerCase() === "all" ? "" : diners };
}

/**
 * @param {Query} query
 * @returns {Move[]}
 */
export function movesOf(query) {
  const { n } = settingOf(query);
  const read = (/** @type {string} */ move) => {
    const [, seat, mark] = MOVE.exec(move.trim()) ?? [];
    return { seat: Number(seat), mark };
  };
  const moves = query.moves.split("_").filter(Boolean).map(read);
  const seats = new Set(moves.map(({ seat }) => seat).filter((seat) => seat >= 1 && seat <= n));
  if (seats.size < moves.length) throw new Refusal("invalid", "state");
  return moves;
}

/**
 * Refuses a mark of chance 0. The API advises on such a state, but no game leads there.
 * @param {Advice} advice
 */
export function checkChances({ p, french, layout }) {
  const ruledOut = [p === "0" && "L", p === "1" && "R", french === "1" && "'"];
  const isImpossible = (/** @type {string} */ mark) => ruledOut.some((sign) => sign && mark.includes(sign));
  if (layout?.marks.some(isImpossible)) throw new Refusal("invalid", "state");
}

/** @param {Query} query */
export const isTeaching = (query) => query.teacher === "1";

/** @param {Move[]} moves */
export const written = (moves) => moves.map(({ seat, mark }) => `${seat}${mark}`).join("_");

/**
 * The request for the advice after `moves`. Without a `seat` it is always the same one, so the browser can reuse its copy.
 * @param {Query} query
 * @param {Move[]} moves
 * @param {number | string} [seat]
 */
export function adviceAfter(query, moves, seat) {
  const { n, ...setting } = settingOf(query);
  const state = Array.from({ length: n }, (_, index) => moves.find((move) => move.seat === index + 1)?.mark ?? "-");
  return get("/v1/advice", {
    state: state.join(""),
    ...setting,
    ...(seat ? { seat } : { all_seats: true, layout: true }),
  });
}
