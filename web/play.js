// The reader as maitre d'. The game is `moves` in the address, and `seat` while a diner is about to reach.

import { friend, introduced, isPractice, occasion, shareButton, today } from "./day.js";
import {
  adviceAfter,
  checkChances,
  isPastSearch,
  isTeaching,
  movesOf,
  reachesIn,
  showsCosts,
  standing,
} from "./dinner.js";
import { button, html } from "./dom.js";
import { chanceOfBeatingPar } from "./goal.js";
import { resultAt } from "./own.js";
import { show } from "./panel.js";
import { parOf, verdict } from "./par.js";
import { review } from "./review.js";
import { costsOf } from "./table.js";
import { decimals, foretold, percent, reported, small } from "./words.js";

/** @import { Query } from "./address.js" */
/** @import { Advice, Schemas } from "./api.js" */
/** @import { Panel, Turn } from "./panel.js" */
/** @import { Par } from "./par.js" */
/** @import { Ask } from "./view.js" */

/**
 * @typedef {object} Player
 * @property {(seat: number) => void} choose
 * @property {(seat: number, outcomes: Schemas["Outcome"][]) => void} reach Draws one of the outcomes.
 * @property {() => void} replayDay
 * @property {(day: string) => void} openDay Shows the reader's own game at that day's table.
 */

/**
 * @param {Advice} advice
 * @param {Par} par
 */
const aim = ({ french }, { isRange }) =>
  "A diner is napkinless when both neighbours have taken the napkins beside that seat" +
  (french === "0" ? "" : ", or when the diner is French and finds the preferred one gone") +
  ". Par is what the best play leaves on average: try to leave more." +
  (isRange ? " For so many diners par is known only as a range, and the advice is nearly optimal." : "");

/**
 * @param {Advice} advice
 * @param {number} seat
 * @param {string} verb
 */
function costing(advice, seat, verb) {
  const cost = costsOf(advice).get(seat);
  if (isPastSearch(advice))
    return cost
      ? `differs from the advice, at an estimated cost of ${small(cost)}`
      : `${verb} nothing, by the advice’s estimate`;
  return cost ? `${verb} ${small(cost)} against the best` : `${verb} nothing: no seat is better`;
}

/** @param {Advice} advice */
const outlook = (advice) =>
  isPastSearch(advice)
    ? `With this nearly optimal play, expect at least ${decimals(advice.expected, 3, Math.floor)} napkinless in all.`
    : `With the best play from here, expect ${decimals(advice.expected, 3)} napkinless in all.`;

/**
 * What is said before the first move.
 * @param {Query} query
 */
function opening(query) {
  if (isPractice(query)) return "This is practice, with the same diners. Your own game at this table stays as it is.";
  if (friend(query)) return friend(query);
  if (query.mine && query.day) return "This is a new game, in which everyone gets the same diners.";
  if (query.mine) return "This is a new game, with other diners. Your other one is under My game.";
  if (query.day) return `Tap any empty seat. ${introduced(query.day)}`;
  if (isTeaching(query) || query.seat) return "Tap any empty seat, and then choose how its diner reaches.";
  return "Tap any empty seat. The diner who sits there reaches for a napkin at random.";
}

/**
 * What is said and offered after the last move. Practice is neither compared nor shared in place of the reader's result.
 * @param {Query} query
 * @param {number} napkinless
 * @param {Player} player
 */
function ending(query, napkinless, player) {
  const { day } = query;
  const todays = day === today() ? [] : [button("Play today’s table", () => player.openDay(today()))];
  if (!day) return { words: "", actions: todays };
  const result = isPractice(query) ? resultAt(day) : undefined;
  const again = button("Play this table again, for practice", player.replayDay);
  return {
    words:
      result === undefined ? friend(query, napkinless) : `This was practice, so your result here is still ${result}.`,
    actions: [shareButton(day, result ?? napkinless), again, ...todays],
  };
}

/**
 * @param {Query} query
 * @param {Ask} ask
 * @param {Player} player
 * @param {Schemas["CommonLimits"]} limits
 * @returns {Promise<Turn>}
 */
export async function play(query, ask, player, limits) {
  const advice = await standing(query, ask, showsCosts(query) || Boolean(query.seat));
  const panel = await playing(query, ask, player, advice, limits);
  // The button above the table leads only to today's.
  const isAway = isPractice(query) && query.day !== today();
  const back = isAway ? [button("Go to your own game at this table", () => player.openDay(query.day))] : [];
  const actions = [...(panel.actions ?? []), ...back];
  const hint = !advice.finished && !isTeaching(query);
  const bar = { hint, reset: true, ...(query.mine ? { leave: true } : {}) };
  return { paint: (undo) => show({ ...panel, actions, bar: { undo, ...bar } }), watched: 0, goesOn: false };
}

/**
 * @param {Query} query
 * @param {Ask} ask
 * @param {Player} player
 * @param {Advice} advice
 * @param {Schemas["CommonLimits"]} limits
 * @returns {Promise<Omit<Panel, "bar">>}
 */
async function playing(query, ask, player, advice, limits) {
  checkChances(advice);
  const moves = movesOf(query);
  const latest = moves.at(-1)?.seat;
  const [par, before, choice] = await Promise.all([
    parOf(query, ask),
    isTeaching(query) && latest ? ask(adviceAfter(query, moves.slice(0, -1))) : undefined,
    query.seat && !query.day ? ask(reachesIn(query, query.seat)) : undefined,
  ]);
  const { layout = { marks: [], napkins: [] }, seated, napkinless, seat: advised } = advice;
  const table = { round: advice.table === "circle", layout, latest };
  const cost = before && latest ? ` That seat ${costing(before, latest, "cost")}.` : "";
  const texts = {
    occasion: occasion(query),
    seated: `${seated} of ${advice.diners}`,
    napkinless: String(napkinless),
    par: par.text,
    last: latest ? reported(layout, seated, latest) + cost : opening(query),
  };
  if (!advised) {
    const { parts, ...marks } = await review(query, ask, advice, par);
    const prompt = `You left ${napkinless || "nobody"} without a napkin.`;
    const { words, actions } = ending(query, napkinless, player);
    const reason = `${verdict(par, napkinless)} ${words}`.trim();
    return { scene: { ...table, ...marks }, texts: { ...texts, prompt, reason }, actions, review: parts };
  }

  const costs = showsCosts(query) ? costsOf(advice) : undefined;
  const scene = { ...table, costs, isRough: isPastSearch(advice), choose: player.choose };
  if (choice?.seat) {
    const { seat, outcomes } = choice;
    const prompt = `Diner ${seated + 1}, in seat ${seat}, reaches…`;
    const reason = `This seat ${costing(advice, seat, "costs")}.`;
    const roll = button("Roll for it", () => player.reach(seat, outcomes), { class: "primary" });
    const fixed = outcomes.map((outcome) => {
      const element = button(`${foretold(layout, seat, outcome.mark)} `, () => player.reach(seat, [outcome]), {
        class: "outcome",
      });
      element.append(html("small", {}, percent(outcome.probability)));
      return element;
    });
    return { scene: { ...scene, chosen: seat }, texts: { ...texts, prompt, reason }, actions: [roll, ...fixed] };
  }
  const prompt = `Choose a seat for diner ${seated + 1}.`;
  const challenge = latest && !isPractice(query) ? friend(query) : "";
  if (!costs) return { scene, texts: { ...texts, prompt, reason: `${challenge} ${aim(advice, par)}`.trim() } };
  const goal = await chanceOfBeatingPar(ask, advice, par, limits);
  return {
    scene,
    texts: {
      ...texts,
      prompt,
      reason: `The advice is seat ${advised}. ${advice.explanation} ${outlook(advice)}${goal}`,
    },
    actions: [button("Take the advice", () => player.choose(advised), { class: "primary" })],
  };
}
