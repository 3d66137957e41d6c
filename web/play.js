// The reader as maitre d'. The game is `moves` and `seat` in the URL; the API says what they mean.

import { Refusal, post } from "./api.js";
import { button, html } from "./dom.js";
import { show } from "./panel.js";
import { decimals, foretold, percent, told } from "./words.js";

/** @import { Schemas } from "./api.js" */
/** @import { Game, Setting } from "./game.js" */
/** @import { Ask } from "./view.js" */

/** @param {Schemas["Advice"]} choice */
function cost({ seat, best_seats: best, shortfall }) {
  return seat && best.includes(seat) ? "nothing: no seat is better" : `${decimals(shortfall, 4)} against the best`;
}

/** @param {Schemas["Outcome"][]} outcomes */
function roll(outcomes) {
  let luck = Math.random();
  return outcomes.find((outcome) => (luck -= outcome.probability) < 0) ?? outcomes[0];
}

/**
 * @param {Game} game
 * @param {Setting} setting
 * @param {Ask} ask
 */
export async function play({ view, change }, { n, ...setting }, ask) {
  // A move is a seat and a mark, such as 12R*.
  const written = view.recall("moves").split("_").filter(Boolean);
  const moves = written.map((move) => ({ seat: parseInt(move), mark: move.replace(/^\d+/, "") }));
  if (moves.some(({ seat }) => !(seat >= 1 && seat <= n))) {
    throw new Refusal("This link has a move at no seat. Clear the table to start again.");
  }
  const state = (/** @type {number} */ count) =>
    Array.from(
      { length: n },
      (_, index) => moves.slice(0, count).find(({ seat }) => seat === index + 1)?.mark ?? "-",
    ).join("");
  const [last, seat] = [moves.at(-1), view.recall("seat")];
  const [advice, choice, lastChoice] = await Promise.all([
    ask(post("/v1/advice", { ...setting, state: state(moves.length), all_seats: true, layout: true })),
    seat ? ask(post("/v1/advice", { ...setting, state: state(moves.length), seat })) : undefined,
    last && ask(post("/v1/advice", { ...setting, state: state(moves.length - 1), seat: last.seat })),
  ]);
  if (!advice.layout) return;

  const choose = (/** @type {number} */ chosen) => change({ seat: chosen });
  const diner = advice.seated + 1;
  /** @type {[string, string, HTMLElement[]]} */
  let turn = [
    "Dinner is served.",
    `You left ${advice.napkinless} of ${advice.seated} diners without a napkin.`,
    [button("Play again", () => change({ moves: "" }), { class: "primary" })],
  ];
  if (choice) {
    const reach = (/** @type {Schemas["Outcome"]} */ { mark }) =>
      change({ seat: "", moves: [...written, `${choice.seat}${mark}`].join("_") });
    const reaches = choice.outcomes.map((outcome) => {
      const element = button(`${foretold(outcome.mark)} `, () => reach(outcome), { class: "outcome" });
      element.append(html("small", {}, percent(outcome.probability)));
      return element;
    });
    turn = [
      `Diner ${diner} sits in seat ${choice.seat}, and reaches…`,
      `This seat costs you ${cost(choice)}.`,
      [button("Roll for it", () => reach(roll(choice.outcomes)), { class: "primary" }), ...reaches],
    ];
  } else if (advice.seat) {
    const advised = advice.seat;
    turn = [
      `Choose a seat for diner ${diner}.`,
      `The advice is seat ${advised}. ${advice.explanation}`,
      [button("Take the advice", () => choose(advised), { class: "primary" })],
    ];
  }
  const { layout, seats: values, best_seats: best, finished } = advice;
  const scene = { round: advice.table === "circle", layout, values, best, chosen: choice?.seat ?? undefined };
  const texts = {
    seated: `${advice.seated} of ${advice.diners}`,
    napkinless: String(advice.napkinless),
    expected: decimals(advice.expected, 3),
    last:
      last && lastChoice
        ? `The diner in seat ${last.seat} ${told(last.mark)}. That seat cost ${cost(lastChoice)}.`
        : "",
    prompt: turn[0],
    reason: turn[1],
  };
  show({ ...scene, choose: finished ? undefined : choose }, texts, turn[2]);
}
