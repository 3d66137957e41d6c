// The API's grade of a finished game, in words: par, less what the moves cost, plus luck, is the result.

import { isPastSearch, isShortOf } from "./dinner.js";
import { html } from "./dom.js";
import { small } from "./words.js";

/** @import { Schemas } from "./api.js" */
/** @import { Par } from "./par.js" */

/** @typedef {{par?: number, luck?: number, shortfall?: number, price?: number, napkinless: number, steps: Schemas["Step"][]}} Grade */
/** @typedef {{diner: number, seat: number, best?: number, cost: number}} Charge Past the search, a cost may be negative. */

const DECIMALS = [2, 3, 4];

/**
 * The moves whose seat is not worth what the advised one is.
 * @param {Grade} grade
 * @returns {Charge[]}
 */
export function chargesOf(grade) {
  const charged = grade.steps.filter(({ expected = 0, shortfall = 0, shortfall_exact: exact }) => {
    if (isPastSearch(grade)) return isShortOf(expected, Math.abs(shortfall));
    // A cost can be too small for a float.
    return exact ? exact !== "0" : shortfall > 0;
  });
  return charged.map(({ diner, seat, best_seat: best, shortfall: cost = 0 }) => ({ diner, seat, best, cost }));
}

/**
 * The fewest decimals at which no figure is lost and the rounded ones add up; failing that, the most.
 * @param {Grade} grade
 * @param {number[]} costs
 */
function decimalsFor({ par = 0, shortfall = 0, luck = 0, napkinless }, costs) {
  const suffices = (/** @type {number} */ decimals) => {
    const units = (/** @type {number} */ value) => Math.round(Number(value.toFixed(decimals)) * 10 ** decimals);
    return (
      units(par) - units(shortfall) + units(luck) === units(napkinless) &&
      costs.reduce((sum, cost) => sum + units(cost), 0) === units(shortfall) &&
      costs.every(units)
    );
  };
  return DECIMALS.find(suffices) ?? Math.max(...DECIMALS);
}

/**
 * Past the search the advice is only nearly optimal, so a move that it charges may be the better one.
 * @param {Charge[]} charges
 * @param {number} total
 * @param {(value: number) => string} size
 */
function estimates(charges, total, size) {
  const worth = (/** @type {number} */ cost) => `an estimated ${cost < 0 ? "gain" : "cost"} of ${size(cost)}`;
  const moves = charges.length === 1 ? "This move differs" : `These ${charges.length} moves differ`;
  const some = `${moves} from the advice, at ${worth(total)}:`;
  return {
    heading: `The advice here is only nearly optimal. ${charges.length > 0 ? some : "By its estimates, your moves cost nothing."}`,
    label: "Moves that differ from the advice",
    lines: charges.map(
      ({ diner, seat, best, cost }) =>
        `Diner ${diner} in seat ${seat} differs from the advice, seat ${best}: ${worth(cost)}.`,
    ),
  };
}

/** @type {typeof estimates} */
function mistakes(charges, total, size) {
  const moves = charges.length === 1 ? "mistake" : `${charges.length} mistakes`;
  return {
    heading:
      charges.length > 0 ? `Your ${moves} lowered the expected count by ${size(total)}:` : "You made no mistake.",
    label: "Your mistakes",
    lines: charges.map(
      ({ diner, seat, best, cost }) => `Diner ${diner} in seat ${seat} cost ${size(cost)}. Better: seat ${best}.`,
    ),
  };
}

/**
 * @param {Grade} grade
 * @param {Par} par
 * @param {string} rematch A sentence that follows the luck.
 */
export function account(grade, par, rematch) {
  const { par: start = 0, shortfall = 0, luck = 0 } = grade;
  const [charges, isRough] = [chargesOf(grade), isPastSearch(grade)];
  const decimals = decimalsFor(
    grade,
    charges.map(({ cost }) => cost),
  );
  const rounded = (/** @type {number} */ value) => Number(Math.abs(value).toFixed(decimals));
  const size = (/** @type {number} */ value) => String(rounded(value) || small(Math.abs(value)));

  // Only the text of par tells a whole number from one next to it.
  const exactly = `Par is ${Number.isInteger(rounded(start)) ? par.text : size(start)}.`;
  const opening = par.isRange ? `Par is ${par.text}. The estimates start from its low end, ${size(start)}.` : exactly;
  const chance = `${luck > 0 ? "Good luck added" : "Bad luck took away"} ${isRough ? "an estimated " : ""}${size(luck)}.`;
  const fortune = Math.abs(luck) < 1e-6 ? "Luck made no difference." : chance;
  const { heading, label, lines } = (isRough ? estimates : mistakes)(charges, shortfall, size);
  const list = html("ul", { tabindex: 0, "aria-label": label }, ...lines.map((line) => html("li", {}, line)));
  return [
    html("p", {}, `${opening} ${fortune} ${rematch}`),
    html("p", {}, heading),
    ...(lines.length > 0 ? [list] : []),
  ];
}
