// The API's marks and numbers, as people read them.

/** @type {Record<string, [string, string]>} */
const MARKS = {
  L: ["Takes the left napkin", "took the left napkin"],
  R: ["Takes the right napkin", "took the right napkin"],
  "L'": ["Reaches left, settles for the right", "reached left, and had to take the right napkin"],
  "R'": ["Reaches right, settles for the left", "reached right, and had to take the left napkin"],
  "L*": ["Reaches left, goes without", "reached left, and is napkinless"],
  "R*": ["Reaches right, goes without", "reached right, and is napkinless"],
};

/** @param {string} mark */
export const foretold = (mark) => MARKS[mark]?.[0] ?? mark;

/** @param {string} mark */
export const told = (mark) => MARKS[mark]?.[1] ?? "is napkinless";

/** @param {string} mark */
export const marked = (mark) => mark.replace("'", "′");

/**
 * A number that is not zero never shows as zero.
 * @param {number} value
 * @param {number} places
 */
export const decimals = (value, places) =>
  value !== 0 && value < 10 ** -places ? value.toExponential(1) : String(Number(value.toFixed(places)));

/** @param {number} share */
export const percent = (share) => `${Number((100 * share).toPrecision(4))}%`;

/** @param {number} value */
export const grouped = (value) => value.toLocaleString("en", { maximumFractionDigits: 6 });
