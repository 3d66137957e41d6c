// Reads the game's part of the address.

import { Refusal, get } from "./api.js";
import { unlessRefused } from "./refusals.js";

/** @import { Query } from "./address.js" */
/** @import { Advice } from "./api.js" */
/** @import { Ask } from "./view.js" */
/** @typedef {{seat: number, mark: string}} Move */

const MAX_SEATS = 60;

/** The names that describe a dinner. */
export const DINNER = ["n", "table", "p", "french", "diners"];

/** A seat and a mark, such as 12R*. */
const MOVE = /^(\d+)\s*([LR]\^?['’′‘´*∗]?|X)$/i;

/** @param {Query} query */
export function settingOf({ n: seats, table, p, french, diners }) {
  const n = Number(seats);
  if (!Number.isInteger(n) || n < 2 || n > MAX_SEATS) throw new Refusal("invalid", "n");
  return { n, table, p, french, diners: diners.toLowerCase() === "all" ? "" : diners };
}

/**
 * The dinner in the API's own spelling. A replay of one given move echoes that, and computes nothing.
 * @param {Query} query
 * @param {Ask} ask
 */
async function spelling(query, ask) {
  const setting = settingOf(query);
  const seating = Array.from({ length: setting.n }, (_, index) => Number(index === 0));
  const request = get("/v1/play", { ...setting, diners: setting.diners || "all", seating, roll: 1 });
  const { n, table, p, french, diners } = await ask(request);
  return [n, table, p, french, diners].join();
}

/**
 * Whether two queries describe one dinner, as p = 0.5 and p = 1/2 do. A value that is refused is like no other.
 * @param {Query} one
 * @param {Query} other
 * @param {Ask} ask
 */
export async function isSameDinner(one, other, ask) {
  if (DINNER.every((name) => one[name] === other[name])) return true;
  const spellings = await unlessRefused(Promise.all([spelling(one, ask), spelling(other, ask)]));
  return spellings !== undefined && spellings[0] === spellings[1];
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
 * The number of moves, whether or not they can be read.
 * @param {Query} query
 */
export const countOf = ({ moves }) => moves.split("_").filter(Boolean).length;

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

/** @param {Query} query */
export const showsCosts = (query) => isTeaching(query) || query.hint === "1";

/** @param {Move[]} moves */
export const written = (moves) => moves.map(({ seat, mark }) => `${seat}${mark}`).join("_");

/**
 * @param {Query} query
 * @param {Move[]} moves
 */
function positionAfter(query, moves) {
  const { n, ...setting } = settingOf(query);
  const state = Array.from({ length: n }, (_, index) => moves.find((move) => move.seat === index + 1)?.mark ?? "-");
  return { state: state.join(""), ...setting };
}

/**
 * The request for the advice after `moves`. It is always the same one, so the browser can reuse its copy.
 * @param {Query} query
 * @param {Move[]} moves
 */
export const adviceAfter = (query, moves) =>
  get("/v1/advice", { ...positionAfter(query, moves), all_seats: true, layout: true, bounds: true });

/**
 * The table as it stands. A search can take seconds, so the advice is that for a table that fills, unless `isAdvised`.
 * @param {Query} query
 * @param {Ask} ask
 * @param {boolean} isAdvised
 * @returns {Promise<Advice>}
 */
export async function standing(query, ask, isAdvised) {
  const moves = movesOf(query);
  if (!query.diners) return ask(adviceAfter(query, moves));
  const { diners } = await ask(adviceAfter(query, []));
  if (moves.length > diners) throw new Refusal("invalid", "state");
  const asked = isAdvised || moves.length === diners ? query : { ...query, diners: "" };
  return { ...(await ask(adviceAfter(asked, moves))), diners };
}

/**
 * The request for what the next diner may do in `seat`. That does not depend on how many follow, so it asks about a
 * table that fills, which needs no search.
 * @param {Query} query
 * @param {number | string} seat
 */
export const reachesIn = (query, seat) =>
  get("/v1/advice", { ...positionAfter(query, movesOf(query)), diners: "", seat });

/**
 * Whether the best play was too long a search, so that the answer rests on nearly optimal play.
 * @param {{price?: number}} answer
 */
export const isPastSearch = ({ price }) => price !== undefined;

/**
 * Whether a `shortfall` from `expected` is more than rounding, which is a relative 1e-9 at most.
 * @param {number} expected
 * @param {number} shortfall
 */
export const isShortOf = (expected, shortfall) => shortfall > 1e-9 * expected;
