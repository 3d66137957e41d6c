// The end of a game: its grade, and the best play with the same diners.

import { get } from "./api.js";
import { isPastSearch, movesOf, settingOf, written } from "./dinner.js";
import { html } from "./dom.js";
import { account } from "./grade.js";
import { isRefused } from "./refusals.js";

/** @import { Query } from "./address.js" */
/** @import { Advice } from "./api.js" */
/** @import { Account } from "./grade.js" */
/** @import { Par } from "./par.js" */
/** @import { Ask } from "./view.js" */

/**
 * A diner, as far as the game showed. Being French shows only if the preferred napkin was gone and the other was there.
 * @typedef {{diner: number, seat: number, mark: string, prefers: string, isFrench?: boolean}} Seen
 */

/**
 * @param {Query} query
 * @param {Ask} ask
 * @param {Advice} end
 * @param {Par} par
 * @returns {Promise<Account>}
 */
export async function review(query, ask, end, par) {
  const diners = seenDiners(query, end);
  const game = await graded(query, ask, diners);
  if (!game) return { parts: [html("p", {}, "The earlier moves of this game cannot be scored.")] };

  return account(game, par, await rematch(query, ask, end, diners, isPastSearch(game)));
}

/**
 * @param {Query} query
 * @param {Advice} end
 * @returns {Seen[]}
 */
function seenDiners(query, { p, french, layout = { marks: [], napkins: [] } }) {
  const seats = movesOf(query).map(({ seat }) => seat);
  return seats.map((seat, index) => {
    const lying = layout.napkins.filter((it) => !seats.slice(0, index).includes(it.taken_by ?? 0));
    const [hadLeft, hadRight] = [lying.some((it) => it.right_seat === seat), lying.some((it) => it.left_seat === seat)];
    const mark = layout.marks[seat - 1];
    const passedNapkin = /[*X]/.test(mark) && (hadLeft || hadRight);
    const isFrench = french === "0" || mark.endsWith("'") ? false : passedNapkin || french === "1" || undefined;
    // An X reached for a napkin that was gone. Where both were, any side that p allows will do.
    const reached = hadLeft || (!hadRight && p === "0") ? "R" : "L";
    return { diner: index + 1, seat, mark, prefers: mark === "X" ? reached : mark[0], isFrench };
  });
}

/**
 * The replay of the game with its grade, unless a link has moves that no game leads to.
 * @param {Query} query
 * @param {Ask} ask
 * @param {Seen[]} diners
 */
async function graded(query, ask, diners) {
  const { n, table, p, french } = settingOf(query);
  const request = get("/v1/play", {
    n,
    table,
    p,
    french,
    moves: written(diners.map(({ seat, mark, prefers }) => ({ seat, mark: mark.replace("X", `${prefers}*`) }))),
    diners: diners.length,
    grade: true,
    bounds: true,
    // At a sparse table fractions reach less far than the game does.
    exact: diners.length === n,
  });
  return ask(request).catch((error) =>
    isRefused(error) && ["grade", "p", "french", "moves"].includes(error.field) ? undefined : Promise.reject(error),
  );
}

/**
 * How optimal play does with diners who prefer what the reader's did, in the same order.
 * @param {Query} query
 * @param {Ask} ask
 * @param {Advice} end
 * @param {Seen[]} diners
 * @param {boolean} isRough Whether that play is only nearly optimal.
 */
async function rematch(query, ask, end, diners, isRough) {
  if (diners.some(({ mark }) => mark === "X")) return "This link does not say which way every diner reached.";
  const { n, table, p, french } = settingOf(query);
  const dinner = { bounds: true, n, table, p, french };
  // What did not show had no effect on the game, so drawing it now is as good as having drawn it first. The seed comes
  // from the moves, so that a link gives one answer.
  const seed = diners.reduce((hash, { seat, prefers }) => (hash * 131 + 2 * seat + Number(prefers === "L")) % 1e9, 0);
  const isOpen = diners.some((it) => it.isFrench === undefined);
  const drawn =
    end.french === "0" ? [] : (await ask(get("/v1/play", { ...dinner, roll: diners.length, seed }))).french_diners;
  const frenchDiners = diners.filter((it) => it.isFrench ?? drawn.includes(it.diner)).map(({ diner }) => diner);
  const preferences = diners.map(({ prefers }) => prefers).join("");
  const { napkinless } = await ask(get("/v1/play", { ...dinner, preferences, french_diners: frenchDiners }));
  const doubt = isOpen ? " (Where it did not show who was French, that was drawn by chance.)" : "";
  return `With the same diners, ${isRough ? "nearly " : ""}optimal play left ${napkinless || "nobody"}.${doubt}`;
}
