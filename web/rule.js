// What is wrong with a rule of one's own, once the API has refused it. Only the API decides whether a rule is good.

/** The API's `place_distance` and `place_period`. */
const MAX_DISTANCE = 8;
const MAX_PERIOD = 6;

/** By the name before its list. A list with no name is for `inner` gaps. */
const KINDS = new Map([
  ["inner", "no napkin at either end"],
  ["left", "a napkin at the left end"],
  ["right", "a napkin at the right end"],
  ["outer", "a napkin at each end"],
]);

const NAMES =
  "For gaps with a napkin at the left end, the right end or both, put left:, right: or outer: before a list";
const PLACES = `A place is from 1 to ${MAX_DISTANCE} from the left end of a gap, or from -1 to -${MAX_DISTANCE} from the right`;

/**
 * @param {string} rule As it was typed.
 * @param {boolean} isTooLarge Whether the API refused it as past a maximum size.
 */
export function faultOfRule(rule, isTooLarge) {
  // A space beside a comma, a colon or a bracket ends no list, and a comma before a name ends one.
  const tidy = rule
    .toLowerCase()
    .replace(/[[\]()]/g, " ")
    .replace(/\s*([,:])\s*/g, "$1");
  const lists = tidy.split(/[\s;]+|,(?=[a-z]+:)/).filter(Boolean);
  const kinds = lists.map((list) => (list.includes(":") ? list.split(":")[0] : "inner"));
  const places = lists.flatMap((list) => list.replace(/^.*?:/, "").split(","));
  const distances = places.map((place) => Number(/^[-−–+]?(\d+)$/.exec(place)?.[1]));

  const outside = distances.findIndex((distance) => distance === 0 || distance > MAX_DISTANCE);
  if (outside >= 0) return `This rule has the place ${places[outside]}. ${PLACES}.`;
  if (isTooLarge) {
    return `This rule has lists that take too long to repeat. The lengths of all its lists must divide one number up to ${MAX_PERIOD}, as 2 and 3 divide 6.`;
  }
  if (kinds.some((kind) => !KINDS.has(kind))) return `This rule names an unknown kind of gap. ${NAMES}.`;
  const twice = kinds.find((kind, index) => kinds.indexOf(kind) < index);
  if (twice && !distances.some(Number.isNaN)) {
    return `This rule has two lists for gaps with ${KINDS.get(twice)}. Put commas between the places of one list, as in -2,-3. ${NAMES}.`;
  }
  return `This rule has no whole number where a place belongs. ${PLACES}, with commas between places, as in -2,-3.`;
}
