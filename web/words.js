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

/**
 * A number that is not zero never shows as zero.
 * @param {number} value
 * @param {number} places
 */
export const decimals = (value, places) =>
  value.toLocaleString(
    "en",
    value < 10 ** -places ? { maximumSignificantDigits: 1 } : { maximumFractionDigits: places },
  );

/**
 * A cost that is above zero, though rounding may have lost it.
 * @param {number} cost
 */
export const small = (cost) =>
  cost < 1e-6 ? "less than a millionth" : String(Number(cost < 0.1 ? cost.toPrecision(2) : cost.toFixed(2)));

/**
 * @param {number | undefined} cost None for a best seat.
 * @param {string} verb
 */
export const costing = (cost, verb) =>
  cost ? `${verb} ${small(cost)} against the best` : `${verb} nothing: no seat is better`;

/**
 * @param {number} share
 * @param {number} digits
 */
export const percent = (share, digits = 4) => `${Number((100 * share).toPrecision(digits))}%`;

/**
 * The `exact` fraction if it is short, and else decimals.
 * @param {number} value
 * @param {string | undefined} exact
 */
export const short = (value, exact) =>
  // A value just below 1 must not show as 1.
  exact && exact.length <= "1000/1001".length ? exact : String(Number(value.toPrecision(value > 0.99 ? 6 : 4)));

/**
 * @param {(string | number)[]} items
 * @param {string} word
 */
export const listed = (items, word) =>
  items.length > 1 ? `${items.slice(0, -1).join(", ")} ${word} ${items.at(-1)}` : items.join("");

/** @param {number} value */
export const grouped = (value) => value.toLocaleString("en", { maximumFractionDigits: 6 });
