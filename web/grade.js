// The API's grade of a finished game, in words: par, less what the moves cost, plus luck, is the result.

import { isPastSearch, isShortOf } from "./dinner.js";
import { html } from "./dom.js";
import { small } from "./words.js";

/** @import { Schemas } from "./api.js" */
/** @import { Par } from "./par.js" */

/** @typedef {{par?: number, luck?: number, shortfall?: number, price?: number, napkinless: number, steps: Schemas["Step"][]}} Grade */
/** @typedef {{diner: number, seat: number, best?: number, cost: number}} Charge Past the search, a cost may be negative. */
/** @typedef {{cost: number, size: string}} Amount A cost, and its size as it is written. */
/** @typedef {{charges?: Map<number, number>, isRough?: boolean, parts: HTMLElement[]}} Account Marks and words. */

const DECIMALS = [2, 3, 4];

/**
 * The moves whose seat is not worth what the advised one is.
 * @param {Grade} grade
 * @returns {Charge[]}
 */
function chargesOf(grade) {
  const charged = grade.steps.filter(({ expected = 0, shortfall = 0, shortfall_exact: exact }) => {
    if (isPastSearch(grade)) return isShortOf(expected, Math.abs(shortfall));
    // A cost can be too small for a float.
    return exact ? exact !== "0" : shortfall > 0;
  });
  return charged.map(({ diner, seat, best_seat: best, shortfall: cost = 0 }) => ({ diner, seat, best, cost }));
}

/**
 * Rounds `values` to whole numbers with the sum `total`. If the nearest ones miss it, those that were the closest calls
 * are rounded the other way.
 * @param {number[]} values
 * @param {number} total
 */
function apportioned(values, total) {
  const rounded = values.map((value) => Math.round(value));
  const missing = rounded.reduce((rest, value) => rest - value, total);
  const claim = (/** @type {number} */ index) => missing * (values[index] - rounded[index]);
  const closest = [...values.keys()].sort((one, other) => claim(other) - claim(one)).slice(0, Math.abs(missing));
  return rounded.map((value, index) => (closest.includes(index) ? value + Math.sign(missing) : value));
}

/**
 * Par, luck, the total and each cost, rounded so that they add up. They get the fewest decimals at which that leaves
 * each at its nearest value and no cost at 0; failing that, the most.
 * @param {Grade} grade
 * @param {number[]} costs
 */
function figuresOf({ par = 0, shortfall = 0, luck = 0, napkinless }, costs) {
  const tries = DECIMALS.map((decimals) => {
    const scale = 10 ** decimals;
    const [terms, parts] = [[par, luck, -shortfall], costs].map((values) => values.map((value) => value * scale));
    const sum = apportioned(terms, napkinless * scale);
    const items = apportioned(parts, -sum[2]);
    const exact = [...terms, ...parts];
    const isPlain = items.every(Boolean) && [...sum, ...items].every((it, index) => Math.abs(it - exact[index]) <= 0.5);
    return { isPlain, figures: [...sum, ...items].map((it) => Math.abs(it) / scale) };
  });
  return (tries.find(({ isPlain }) => isPlain) ?? tries[tries.length - 1]).figures;
}

/**
 * Past the search the advice is only nearly optimal, so a move that it charges may be the better one.
 * @param {(Charge & Amount)[]} charges
 * @param {Amount} total
 */
function estimates(charges, total) {
  const worth = (/** @type {Amount} */ { cost, size }) => `an estimated ${cost < 0 ? "gain" : "cost"} of ${size}`;
  const moves = charges.length === 1 ? "This move differs" : `These ${charges.length} moves differ`;
  const some = `${moves} from the advice, at ${worth(total)}:`;
  return {
    heading: `The advice here is only nearly optimal. ${charges.length > 0 ? some : "By its estimates, your moves cost nothing."}`,
    label: "Moves that differ from the advice",
    lines: charges.map(
      ({ diner, seat, best, ...amount }) =>
        `Diner ${diner} in seat ${seat} differs from the advice, seat ${best}: ${worth(amount)}.`,
    ),
  };
}

/** @type {typeof estimates} */
function mistakes(charges, total) {
  const moves = charges.length === 1 ? "mistake" : `${charges.length} mistakes`;
  return {
    heading: charges.length > 0 ? `Your ${moves} lowered the expected count by ${total.size}:` : "You made no mistake.",
    label: "Your mistakes",
    lines: charges.map(
      ({ diner, seat, best, size }) => `Diner ${diner} in seat ${seat} cost ${size}. Better: seat ${best}.`,
    ),
  };
}

/**
 * @param {Grade} grade
 * @param {Par} par
 * @param {string} rematch A sentence that follows the luck.
 * @returns {Account}
 */
export function account(grade, par, rematch) {
  const { par: start = 0, shortfall = 0, luck = 0 } = grade;
  const [charges, isRough] = [chargesOf(grade), isPastSearch(grade)];
  const costs = charges.map(({ cost }) => cost);
  const figures = figuresOf(grade, costs);
  const [from, fortune, total, ...sizes] = [start, luck, shortfall, ...costs].map((value, index) =>
    String(figures[index] || small(Math.abs(value))),
  );

  // Only the text of par tells a whole number from one next to it.
  const exactly = `Par is ${Number.isInteger(figures[0]) ? par.text : from}.`;
  const opening = par.isRange ? `Par is ${par.text}. The estimates start from its low end, ${from}.` : exactly;
  const swing = `${luck > 0 ? "Good luck added" : "Bad luck took away"} ${isRough ? "an estimated " : ""}${fortune}.`;
  const chance = Math.abs(luck) < 1e-6 ? "Luck made no difference." : swing;
  const sized = charges.map((charge, index) => ({ ...charge, size: sizes[index] }));
  const { heading, label, lines } = (isRough ? estimates : mistakes)(sized, { cost: shortfall, size: total });
  const list = html("ul", { tabindex: 0, "aria-label": label }, ...lines.map((line) => html("li", {}, line)));
  const parts = [html("p", {}, `${opening} ${chance} ${rematch}`), html("p", {}, heading)];
  const costly = charges.filter(({ cost }) => cost >= 0);
  return {
    charges: new Map(costly.map(({ seat, cost }) => [seat, cost])),
    isRough,
    parts: lines.length > 0 ? [...parts, list] : parts,
  };
}
