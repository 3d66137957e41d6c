// The corners of the limit by density, where optimal play changes from one pair of sweeps to the next.

import { Refusal, get } from "./api.js";
import { short } from "./words.js";

/** @import { Corner } from "./chart.js" */
/** @import { Ask } from "./view.js" */

/** They go on toward density 0, but later ones bend the line too little to see. */
const MAX_CORNERS = 6;

/** Less than the distance between any corners that can be told apart in a drawing. */
const NUDGE = 1e-6;

/** The walk also meets sweeps that only tie with their neighbours. */
const MAX_SWEEPS = 2 * MAX_CORNERS;

/**
 * Walks down from density 1. The napkinless per seat run straight to the density of the plan's thinnest sweep, and
 * their slope is the certificate's price. The walk ends early where fractions are out of reach.
 * @param {{p: string, french: string}} habits
 * @param {Ask} ask
 * @returns {Promise<Corner[]>} Descending.
 */
export async function corners(habits, ask) {
  const below = (/** @type {number} */ density) =>
    ask(get("/v1/limit", { ...habits, density: (density - NUDGE).toFixed(9), exact: true })).catch((error) =>
      error instanceof Refusal && error.field === "exact" ? undefined : Promise.reject(error),
    );
  /** @type {Corner[]} */
  const found = [];
  let limit = await below(1);
  for (let sweeps = 0; limit && sweeps < MAX_SWEEPS && found.length < MAX_CORNERS; sweeps++) {
    const { price, gain = "0" } = limit.certificate ?? {};
    const thinnest = limit.plan?.at(-1);
    // Where a seat is worth nothing, the line runs straight to 0.
    if (!thinnest || gain === "0") break;
    limit = await below(thinnest.density);
    if (limit && limit.certificate?.price !== price) {
      found.push({ at: thinnest.density, value: limit.low, label: short(thinnest.density, thinnest.density_exact) });
    }
  }
  return found;
}
