// The reader as maitre d'. The game is `moves` in the address, and `seat` while a diner is about to reach.

import { introduced, occasion, shareButton } from "./day.js";
import { adviceAfter, checkChances, isTeaching, movesOf } from "./dinner.js";
import { button, html } from "./dom.js";
import { chanceOfBeatingPar } from "./goal.js";
import { show } from "./panel.js";
import { isPastSearch } from "./refusals.js";
import { review } from "./review.js";
import { costsOf } from "./table.js";
import { costing, decimals, foretold, percent, reported } from "./words.js";

/** @import { Query } from "./address.js" */
/** @import { Advice, Schemas } from "./api.js" */
/** @import { Panel, Turn } from "./panel.js" */
/** @import { Ask } from "./view.js" */

/**
 * @typedef {object} Player
 * @property {(seat: number) => void} choose
 * @property {(seat: number, outcomes: Schemas["Outcome"][]) => void} reach Draws one of the outcomes.
 * @property {() => void} watchThrifty
 * @property {() => void} replayDay
 */

/** @param {Advice} advice */
const aim = ({ french }) =>
  "A diner is napkinless when both neighbours have taken the napkins beside that seat" +
  (french === "0" ? "" : ", or when the diner is French and finds the preferred one gone") +
  ". Par is what the best play leaves on average: try to leave more.";

/**
 * What is said before the first move.
 * @param {Query} query
 */
function opening(query) {
  if (query.mine) return "This is a new game. My game brings back the one before.";
  if (query.day) return `Tap any empty seat. ${introduced(query.day)}`;
  return "Tap any empty seat. The diner who sits there reaches for a napkin at random.";
}

/**
 * For what a game can do without. A link may lead to the end of a dinner whose start is past the search.
 * @param {unknown} error
 */
const unlessPastSearch = (error) => (isPastSearch(error) ? undefined : Promise.reject(error));

/**
 * @param {Query} query
 * @param {Ask} ask
 * @param {Player} player
 * @param {Schemas["CommonLimits"]} limits
 * @returns {Promise<Turn>}
 */
export async function play(query, ask, player, limits) {
  const advice = await ask(adviceAfter(query, movesOf(query))).catch(unlessPastSearch);
  const panel = await (advice ? playing(query, ask, player, advice, limits) : onlyWatched(query, ask, player));
  const hint = Boolean(advice && !advice.finished && !isTeaching(query));
  const bar = { hint, reset: true, ...(query.mine ? { leave: true } : {}) };
  return { paint: (undo) => show({ ...panel, bar: { undo, ...bar } }), watched: 0, goesOn: false };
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
  const [start, before, choice] = await Promise.all([
    ask(adviceAfter(query, [])).catch(unlessPastSearch),
    isTeaching(query) && latest ? ask(adviceAfter(query, moves.slice(0, -1))).catch(unlessPastSearch) : undefined,
    query.seat && !query.day ? ask(adviceAfter(query, moves, query.seat)) : undefined,
  ]);
  const { layout = { marks: [], napkins: [] }, seated, napkinless, seat: advised } = advice;
  const table = { round: advice.table === "circle", layout, latest };
  const cost = before && latest ? ` That seat ${costing(costsOf(before).get(latest), "cost")}.` : "";
  const texts = {
    occasion: occasion(query),
    seated: `${seated} of ${advice.diners}`,
    napkinless: String(napkinless),
    par: start ? decimals(start.expected, 2) : "–",
    last: latest ? reported(layout, seated, latest) + cost : opening(query),
  };
  if (!advised) {
    const { mistakes, parts } = await review(query, ask, advice);
    const prompt = `You left ${napkinless || "nobody"} without a napkin.`;
    const reason = query.day && introduced(query.day);
    const actions = query.day ? [shareButton(), button("Play this table", player.replayDay)] : [];
    return { scene: { ...table, mistakes }, texts: { ...texts, prompt, reason }, actions, review: parts };
  }

  const costs = isTeaching(query) || query.hint === "1" ? costsOf(advice) : undefined;
  const scene = { ...table, costs, choose: player.choose };
  if (choice?.seat) {
    const { seat, outcomes } = choice;
    const prompt = `Diner ${seated + 1}, in seat ${seat}, reaches…`;
    const reason = `This seat ${costing(costsOf(advice).get(seat), "costs")}.`;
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
  if (!costs) return { scene, texts: { ...texts, prompt, reason: aim(advice) } };
  const outlook = `With the best play from here, expect ${decimals(advice.expected, 3)} napkinless in all.`;
  const goal = await chanceOfBeatingPar(ask, advice, limits);
  return {
    scene,
    texts: { ...texts, prompt, reason: `The advice is seat ${advised}. ${advice.explanation} ${outlook}${goal}` },
    actions: [button("Take the advice", () => player.choose(advised), { class: "primary" })],
  };
}

/**
 * A sparse table with too many diners to search.
 * @param {Query} query
 * @param {Ask} ask
 * @param {Player} player
 * @returns {Promise<Omit<Panel, "bar">>}
 */
async function onlyWatched(query, ask, player) {
  const ifFull = await ask(adviceAfter({ ...query, diners: "" }, movesOf(query)));
  checkChances(ifFull);
  const { table, layout } = ifFull;
  const round = table === "circle";
  return {
    scene: layout && { round, layout },
    texts: {
      prompt: "Too many diners to score.",
      last: "With seats to spare, the best play for so many takes too long to find.",
      reason: "To play, invite fewer diners or fill the table. At a round table you can watch thrifty instead.",
    },
    actions: round ? [button("Watch thrifty", player.watchThrifty, { class: "primary" })] : [],
  };
}
