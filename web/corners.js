// The corners of the limit by density, where optimal play changes from one pair of sweeps to the next.

import { get } from "./api.js";

/** @import { Ask } from "./view.js" */

/** They go on toward density 0, but later ones bend the line too little to see. */
const MOST_CORNERS = 6;

/** Far less than the distance between those corners, and far more than rounding. */
const NUDGE = 1e-6;

/** The walk also meets sweeps that only tie with their neighbours. */
const MOST_SWEEPS = 2 * MOST_CORNERS;

/** A change of slope that is more than rounding. */
const LEAST_BEND = 1e-9;

/** @typedef {[number, number]} Point A density, and the napkinless share there. */

/**
 * That of the napkinless per seat.
 * @param {Point} one
 * @param {Point} other
 */
const slope = (one, other) => (one[0] * one[1] - other[0] * other[1]) / (one[0] - other[0]);

/**
 * Walks down from density 1. The napkinless per seat run straight to the density of the plan's thinnest sweep.
 * @param {{p: string, french: string}} habits
 * @param {Ask} ask
 * @returns {Promise<Point[]>} Descending.
 */
export async function corners(habits, ask) {
  const limit = (/** @type {number} */ density) => ask(get("/v1/limit", { ...habits, density: density.toFixed(15) }));
  /** @type {Point[]} */
  const walk = [[1, (await limit(1)).low]];
  const bends = () =>
    walk.filter(
      (at, index) =>
        index > 0 && walk[index + 1] && slope(at, walk[index + 1]) - slope(walk[index - 1], at) > LEAST_BEND,
    );
  for (let below = 1 - NUDGE; below > 0 && walk.length <= MOST_SWEEPS && bends().length < MOST_CORNERS;) {
    const thinnest = (await limit(below)).plan?.at(-1)?.density ?? 0;
    // A sweep that is denser than was asked covers only a part of the table, and the line runs straight to 0.
    const next = thinnest > below ? 0 : thinnest;
    walk.push([next, (await limit(next)).low]);
    below = next - NUDGE;
  }
  return bends();
}
