// Par: the optimal expectation at the empty table, or a range for it where the best play is too long a search.

import { get } from "./api.js";
import { adviceAfter, isPastSearch, settingOf } from "./dinner.js";
import { unlessRefused } from "./refusals.js";
import { NEARLY_WHOLE, decimals } from "./words.js";

/** @import { Query } from "./address.js" */
/** @import { Ask } from "./view.js" */

/**
 * @typedef {object} Par
 * @property {string} text
 * @property {number} low A count below this is below par.
 * @property {number} high A count above this is above par.
 * @property {boolean} [isRange]
 */

/**
 * @param {Query} query
 * @param {Ask} ask
 * @returns {Promise<Par>}
 */
export async function parOf(query, ask) {
  const start = await ask(adviceAfter(query, []));
  const { expected: low, high = low } = start;
  if (isPastSearch(start) && low < high) {
    return { text: `${decimals(low, 2, Math.floor)}–${decimals(high, 2, Math.ceil)}`, low, high, isRange: true };
  }
  const whole = Math.round(low);
  if (isPastSearch(start) || Math.abs(low - whole) >= NEARLY_WHOLE) return { text: decimals(low, 2), low, high: low };

  // This close to a whole number, only the fraction tells on which side par lies.
  const exact = await unlessRefused(ask(get("/v1/expectation", { ...settingOf(query), exact: true })));
  if (!exact?.expected_exact) return { text: `about ${whole}`, low: whole - NEARLY_WHOLE, high: whole + NEARLY_WHOLE };
  const [above, below = 1n] = exact.expected_exact.split("/").map(BigInt);
  const side = Math.sign(Number(above - BigInt(whole) * below));
  const value = whole + side * NEARLY_WHOLE;
  return { text: ["just under ", "", "just over "][side + 1] + whole, low: value, high: value };
}

/**
 * Whether a game that left `count` diners napkinless beat par, in a sentence.
 * @param {Par} par
 * @param {number} count
 */
export function verdict({ low, high }, count) {
  if (count > high) return "You beat par.";
  if (count < low) return "You did not beat par.";
  return low === high
    ? "You matched par, but did not beat it."
    : "That is too close to par to say whether you beat it.";
}
