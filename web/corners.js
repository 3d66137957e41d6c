// The corners of the limit by density, where optimal play changes from one pair of sweeps to the next. They can lie
// closer together than floats do, so they are found and written from their fractions.

import { get } from "./api.js";
import { unlessRefused } from "./refusals.js";
import { listed, percent } from "./words.js";

/** @import { Corner } from "./chart.js" */
/** @import { Ask } from "./view.js" */

/** They go on toward density 0, but later ones bend the line too little to see. */
const MAX_CORNERS = 6;

/** The walk also meets sweeps that only tie with their neighbours. */
const MAX_SWEEPS = 2 * MAX_CORNERS;

/** The most decimals that the API takes in a density. */
const PLACES = 39;

/** The most characters of a fraction in the drawing and in the caption, and of any label in the drawing. */
const LENGTHS = { drawn: 9, listed: 15, label: 12 };

/**
 * The decimals of a `fraction` from 0 to 1, cut off after `PLACES` and then lowered by `less` in the last place.
 * @param {string} fraction
 */
function digits(fraction, less = 0n) {
  const [above, below = 1n] = fraction.split("/").map(BigInt);
  return String((above * 10n ** BigInt(PLACES)) / below - less).padStart(PLACES, "0");
}

/**
 * Walks down from density 1. The napkinless per seat run straight to the density of the plan's thinnest sweep, and
 * their slope is the certificate's price. The walk ends early where fractions are out of reach.
 * @param {{p: string, french: string}} habits
 * @param {Ask} ask
 * @returns {Promise<{at: number, value: number, fraction: string}[]>} Descending.
 */
async function walk(habits, ask) {
  const limitAt = (/** @type {string} */ density) =>
    unlessRefused(ask(get("/v1/limit", { ...habits, density, exact: true })));
  const found = [];
  let limit = await limitAt("1");
  for (let sweeps = 0; limit && sweeps < MAX_SWEEPS && found.length < MAX_CORNERS; sweeps++) {
    const { price, gain = "0" } = limit.certificate ?? {};
    const { density: at = 0, density_exact: fraction } = limit.plan?.at(-1) ?? {};
    // Where a seat is worth nothing, the line runs straight to 0.
    if (!fraction || gain === "0") break;
    limit = await limitAt(`0.${digits(fraction, 1n)}`);
    if (!limit || limit.certificate?.price === price) continue;
    // Unless the next plan starts at this sweep, even so small a step has passed a corner.
    if (limit.plan?.[0].density_exact !== fraction) break;
    if (fraction !== "1") found.push({ at, value: limit.low, fraction });
  }
  return found;
}

/**
 * The first decimals of a `fraction`: at least four, and enough to tell it from its `neighbours`.
 * @param {string} fraction
 * @param {string[]} neighbours The digits of each.
 */
function leading(fraction, neighbours) {
  const own = digits(fraction);
  let places = 4;
  while (places < PLACES && neighbours.some((other) => other.startsWith(own.slice(0, places)))) places++;
  return `0.${own.slice(0, places)}…`;
}

/**
 * @param {{p: string, french: string}} habits
 * @param {Ask} ask
 * @returns {Promise<{corners: Corner[], note?: string}>} With the caption that lists them.
 */
export async function corners(habits, ask) {
  const found = await walk(habits, ask);
  // The first corner is told from 1, which is 0.999…
  const all = [digits("1", 1n), ...found.map(({ fraction }) => digits(fraction))];
  const written = (/** @type {number} */ length) =>
    found.map(({ fraction }, index) =>
      fraction.length <= length ? fraction : leading(fraction, [all[index], ...all.slice(index + 2, index + 3)]),
    );
  const labels = written(LENGTHS.drawn).map((label) => (label.length <= LENGTHS.label ? label : ""));
  const entries = written(LENGTHS.listed).map((text, index) => `${text} (${percent(found[index].value)})`);
  const marked = found.length > 1 ? "Dots mark the first corners" : "A dot marks the first corner";
  const note = `${marked} from the right, in diners per seat: ${listed(entries, "and")}. More can follow toward 0.`;
  return {
    corners: found.map((corner, index) => ({ ...corner, label: labels[index] })),
    note: found.length > 0 ? note : undefined,
  };
}
