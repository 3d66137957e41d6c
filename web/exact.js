// The fractions and the polynomial behind a chart.

import { Refusal, get } from "./api.js";
import { html } from "./dom.js";
import { unlessRefused } from "./refusals.js";

/** @import { Corner } from "./chart.js" */
/** @import { Ask } from "./view.js" */

/** @param {string} n As it was typed. */
const seats = (n) => `${n} ${Number(n) === 1 ? "seat" : "seats"}`;

/**
 * A heading, and the lines that `answer` gives.
 * @param {string} heading
 * @param {Promise<string[]>} answer
 */
async function block(heading, answer) {
  const lines = await answer.catch((error) =>
    error instanceof Refusal && error.code === "too-large" ? undefined : Promise.reject(error),
  );
  const body = lines
    ? html("pre", { tabindex: 0 }, lines.join("\n"))
    : html("p", { class: "note" }, "That is too long to write out. Try a smaller table.");
  return html("div", {}, html("h3", {}, heading), body);
}

/**
 * @param {Ask} ask
 * @param {string} n
 */
const polynomial = (ask, n) =>
  block(
    `Optimal play at ${seats(n)}: the expected count at every p`,
    ask(get("/v1/formula", { n })).then(({ pieces }) =>
      pieces.map((it) => `p from ${it.from} to ${it.to}: ${it.text}`),
    ),
  );

/**
 * @param {Ask} ask
 * @param {string} n
 * @param {string} p
 * @param {{name: string, strategy: string, places?: string}[]} rivals
 */
export function exactMeans(ask, n, p, rivals) {
  const blocks = rivals.map(({ name, strategy, places }) => {
    const answer = ask(get("/v1/expectation", { strategy, places, n, p, exact: true }));
    return block(
      `${name}: the share at ${seats(n)}`,
      answer.then((it) => [it.proportion_exact ?? ""]),
    );
  });
  return Promise.all([...blocks, polynomial(ask, n)]);
}

/**
 * @param {Ask} ask
 * @param {string} n
 * @param {string[]} chances Each p.
 * @param {string} least The least chance of a count that is listed.
 */
export function exactChances(ask, n, chances, least) {
  const blocks = chances.map((p) => {
    const answer = ask(get("/v1/distribution", { n, p, min_probability: least, exact: true }));
    const lines = answer.then(({ pmf }) => {
      const isWhole = pmf[0].cumulative_exact === pmf[0].probability_exact && pmf.at(-1)?.cumulative_exact === "1";
      const listed = pmf.map((it) => `${it.napkinless} napkinless: ${it.probability_exact}`);
      return isWhole ? listed : [`Counts with a chance below ${least} are left out.`, ...listed];
    });
    return block(`The chance of each count at p = ${p}`, lines);
  });
  return Promise.all([...blocks, polynomial(ask, n)]);
}

/**
 * @param {Ask} ask
 * @param {{p: string, french: string}} habits
 * @param {Corner[]} corners
 */
export async function exactCorners(ask, habits, corners) {
  const lines = corners.map(async ({ fraction: density }) => {
    // A corner can have more digits than the API takes in a density.
    const limit = await unlessRefused(ask(get("/v1/limit", { ...habits, density, exact: true })));
    return `${density} diners per seat${limit?.low_exact ? `: a share of ${limit.low_exact} is napkinless` : ""}`;
  });
  if (lines.length === 0) return [html("p", { class: "note" }, "The chart marks no corner at these settings.")];
  return [await block("Optimal play at each marked corner", Promise.all(lines))];
}
