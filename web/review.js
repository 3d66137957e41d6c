// The end of a game: par, the mistakes, and the best play with the same diners.

import { post } from "./api.js";
import { adviceAfter, movesOf, settingOf } from "./dinner.js";
import { html } from "./dom.js";
import { blamesMoves } from "./refusals.js";
import { costsOf } from "./table.js";
import { decimals, hasNapkin, listed, small } from "./words.js";

/** @import { Query } from "./address.js" */
/** @import { Advice } from "./api.js" */
/** @import { Ask } from "./view.js" */

/** Of the seats that were better than a mistake. */
const MOST_NAMED = 3;

/**
 * A move, with its mark as the API writes it, and the advice just before it.
 * @typedef {{diner: number, seat: number, mark: string, before: Advice}} Judged
 */

/**
 * @param {Query} query
 * @param {Ask} ask
 * @param {Advice} end
 * @returns {Promise<{mistakes?: Map<number, number>, parts: HTMLElement[]}>} The cost of each poor seat, and the words.
 */
export async function review(query, ask, end) {
  const moves = movesOf(query);
  const judge = moves.map(async ({ seat }, index) => {
    const before = await ask(adviceAfter(query, moves.slice(0, index)));
    return { diner: index + 1, seat, mark: end.layout?.marks[seat - 1] ?? "", before };
  });
  const judged = await Promise.all(judge).catch((error) => (blamesMoves(error) ? undefined : Promise.reject(error)));
  if (!judged) return { parts: [html("p", {}, "The earlier moves of this game cannot be scored.")] };

  const poor = judged.filter(({ seat, before }) => !before.best_seats.includes(seat));
  const mistakes = new Map(poor.map(({ seat, before }) => [seat, costsOf(before).get(seat) ?? 0]));
  const total = [...mistakes.values()].reduce((sum, cost) => sum + cost, 0);
  const line = (/** @type {Judged} */ { diner, seat, before: { best_seats: best } }) => {
    const better = `seat ${listed(best.slice(0, MOST_NAMED), "or")}`;
    return html("li", {}, `Diner ${diner} in seat ${seat} cost ${small(mistakes.get(seat) ?? 0)}. Better: ${better}.`);
  };
  const verdict =
    poor.length === 0
      ? "You made no mistake: the rest is luck."
      : `Your ${poor.length === 1 ? "mistake" : `${poor.length} mistakes`} lowered the expected count by ${small(total)}:`;
  const par = `Par is ${decimals(judged[0].before.expected, 2)}.`;
  const parts = [
    html("p", {}, `${par} ${await rematch(query, ask, end, judged)}`),
    html("p", {}, verdict),
    ...(poor.length > 0 ? [html("ul", { tabindex: 0, "aria-label": "Your mistakes" }, ...poor.map(line))] : []),
  ];
  return { mistakes, parts };
}

/**
 * Whether a diner was French. That shows only if the preferred napkin was gone and the other was there.
 * @param {Judged} move
 */
function seenFrench({ seat, mark, before }) {
  if (mark.endsWith("'")) return false;
  return (mark.endsWith("*") && hasNapkin(before.layout, seat)) || undefined;
}

/**
 * How optimal play does with diners who prefer what the reader's did, in the same order.
 * @param {Query} query
 * @param {Ask} ask
 * @param {Advice} end
 * @param {Judged[]} judged
 */
async function rematch(query, ask, end, judged) {
  const preferences = judged.map(({ mark }) => mark[0]).join("");
  if (preferences.includes("X")) return "This link does not say which way every diner reached.";
  const { n, table, p, french } = settingOf(query);
  const dinner = { n, table, p, french };
  // What did not show had no effect on the game, so drawing it now is as good as having drawn it first. The seed comes
  // from the moves, so that a link gives one answer.
  const seed = judged.reduce((hash, { seat, mark }) => (hash * 131 + 2 * seat + Number(mark[0] === "L")) % 1e9, 0);
  const isOpen = !["0", "1"].includes(end.french ?? "0") && judged.some((move) => seenFrench(move) === undefined);
  const drawn =
    end.french === "0" ? [] : (await ask(post("/v1/play", { ...dinner, roll: judged.length, seed }))).french_diners;
  const frenchDiners = judged
    .filter((move) => seenFrench(move) ?? drawn.includes(move.diner))
    .map(({ diner }) => diner);
  const { napkinless } = await ask(post("/v1/play", { ...dinner, preferences, french_diners: frenchDiners }));
  const doubt = isOpen ? " (Where it did not show who was French, that was drawn by chance.)" : "";
  return `With the same diners, optimal play left ${napkinless || "nobody"}.${doubt}`;
}
