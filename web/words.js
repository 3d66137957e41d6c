// The API's marks and numbers, as people read them.

/** @import { Schemas } from "./api.js" */

/** @type {Record<string, [string, string]>} */
const MARKS = {
  L: ["Takes the left napkin", "took the left napkin"],
  R: ["Takes the right napkin", "took the right napkin"],
  "L'": ["Reaches left, settles for the right", "reached left, and had to take the right napkin"],
  "R'": ["Reaches right, settles for the left", "reached right, and had to take the left napkin"],
  "L*": ["Reaches left, goes without", "reached left, and is napkinless"],
  "R*": ["Reaches right, goes without", "reached right, and is napkinless"],
};

/** @type {Record<string, [string, string]>} */
const FRENCH_MARKS = {
  "L*": ["Reaches left, is French, goes without", "reached left, is French, and would not take the other napkin"],
  "R*": ["Reaches right, is French, goes without", "reached right, is French, and would not take the other napkin"],
  X: ["Is French, goes without", "is French, and would not take the other napkin"],
};

/**
 * Whether a napkin still lies beside `seat`. A diner who goes without there is French.
 * @param {Schemas["Layout"] | undefined} layout
 * @param {number} seat
 */
const hasNapkin = (layout, seat) =>
  Boolean(layout?.napkins.some((it) => it.taken_by === null && [it.left_seat, it.right_seat].includes(seat)));

/**
 * What the diner in `seat` does, and what that diner did.
 * @param {Schemas["Layout"]} layout
 * @param {number} seat
 * @param {string} mark
 */
function deeds(layout, seat, mark) {
  const french = hasNapkin(layout, seat) ? FRENCH_MARKS[mark] : undefined;
  return french ?? MARKS[mark] ?? [mark, "is napkinless"];
}

/** @type {typeof told} */
export const foretold = (layout, seat, mark) => deeds(layout, seat, mark)[0];

/** @type {(layout: Schemas["Layout"], seat: number, mark: string) => string} */
export const told = (layout, seat, mark) => deeds(layout, seat, mark)[1];

/**
 * @param {Schemas["Layout"]} layout Just after that diner sat down.
 * @param {number} diner
 * @param {number} seat
 */
export const reported = (layout, diner, seat) =>
  `Diner ${diner}, in seat ${seat}, ${told(layout, seat, layout.marks[seat - 1])}.`;

/** @param {string} mark */
export const marked = (mark) => mark.replace("'", "′");

/** Closer than this to a whole number, a value has more decimals than anyone would read. */
export const NEARLY_WHOLE = 1e-6;

/**
 * Shows more than `places` decimals where fewer would give a whole number, so 3.998 does not show as 4. A number that is
 * not zero shows as zero only if it is rounded down.
 * @param {number} value
 * @param {number} places
 * @param {(scaled: number) => number} round
 */
export function decimals(value, places, round = Math.round) {
  const rounded = (/** @type {number} */ scale) => round(value * scale) / scale;
  if (value < NEARLY_WHOLE && round === Math.round) return value.toLocaleString("en", { maximumSignificantDigits: 1 });
  for (let scale = 10 ** places; scale * NEARLY_WHOLE <= 1; scale *= 10) {
    if (!Number.isInteger(rounded(scale))) return String(rounded(scale));
  }
  return String(rounded(10 ** places));
}

/**
 * A cost that is above zero, though rounding may have lost it.
 * @param {number} cost
 */
export const small = (cost) =>
  cost < 1e-6 ? "less than a millionth" : cost < 0.1 ? String(Number(cost.toPrecision(2))) : decimals(cost, 2);

/**
 * @param {number} share
 * @param {number} digits
 */
export const percent = (share, digits = 4) => `${Number((100 * share).toPrecision(digits))}%`;

/**
 * @param {(string | number)[]} items
 * @param {string} word
 */
export const listed = (items, word) =>
  items.length > 1 ? `${items.slice(0, -1).join(", ")} ${word} ${items.at(-1)}` : items.join("");

/** @param {number} value */
export const grouped = (value) => value.toLocaleString("en", { maximumFractionDigits: 6 });
