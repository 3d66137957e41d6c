// The paper's three charts, and the limit by density.

import { Refusal, get } from "./api.js";
import { drawChart } from "./chart.js";
import { corners } from "./corners.js";
import { canvas, find, html, redraw } from "./dom.js";
import { exactChances, exactCorners, exactMeans } from "./exact.js";
import { orElse } from "./refusals.js";
import { View } from "./view.js";
import { percent } from "./words.js";

/** @import { Query } from "./address.js" */
/** @import { Call } from "./api.js" */
/** @import { Chart, Series } from "./chart.js" */
/** @import { Ask } from "./view.js" */

const RANDOM = { name: "Random seating", strategy: "random", style: 3 };
const RIVALS = [
  { name: "Two-seat traps (optimal)", strategy: "optimal", style: 0 },
  { name: "Napkin shunning", strategy: "napkin-shunning", style: 1 },
  { name: "Trap setting", strategy: "trap-setting", style: 2 },
  RANDOM,
];

/**
 * @param {string} places The visitor's own rule, if there is one.
 * @returns {{name: string, strategy: string, places?: string, style: number}[]}
 */
const rivals = (places) => [
  ...RIVALS,
  ...(places ? [{ name: "Your rule", strategy: "custom", places, style: 4 }] : []),
];

/** Rarer counts would not show, even at a billion seats. */
const MIN_CHANCE = "1e-7";

/**
 * @param {string} id
 * @param {(query: Query, ask: Ask) => Promise<Chart[]>} fetchCharts
 * @param {(query: Query, ask: Ask, charts: Chart[]) => Promise<Node[]>} [fetchExact] For the fold, while that is open.
 */
function figure(id, fetchCharts, fetchExact) {
  const paint = canvas(find(`#${id} .charts`));
  const fold = document.querySelector(`#${id} .exact`);
  /** @type {import("./readout.js").Bookmark[]} */
  const bookmarks = [];

  /** @type {import("./view.js").Section["prepare"]} */
  async function prepare(query, ask) {
    const charts = await fetchCharts(query, ask);
    const exact = fold?.hasAttribute("open") ? await fetchExact?.(query, ask, charts) : [];
    return () => {
      paint((width) => charts.map((chart, index) => drawChart(chart, width, charts.length, (bookmarks[index] ??= {}))));
      if (fold) redraw(find("div", fold), exact ?? []);
    };
  }

  const showNothing = () => {
    paint(() => [html("p", { class: "note" }, "Nothing to draw yet.")]);
    fold?.querySelector("div")?.replaceChildren();
  };
  const view = new View({ id, prefix: `${id}.`, prepare, showNothing });
  find(`#${id} form`).addEventListener("change", ({ target }) => {
    const fields = view.controls.read();
    view.cancel();
    view.act(() => view.show(fields), (target instanceof Element && target.getAttribute("name")) || undefined);
  });
  fold?.addEventListener("toggle", () => {
    const fields = view.controls.read();
    view.act(() =>
      orElse(
        () => view.show(fields),
        () => view.show({}),
      ),
    );
  });
}

/**
 * @param {{name: string, style: number}} look
 * @param {Call<unknown>} call
 * @param {[number, number][]} points From its answer.
 * @returns {Series}
 */
const series = ({ name, style }, call, points) => ({ name, style, csv: `${call.url}&format=csv`, points });

/**
 * @param {Query} query
 * @param {Ask} ask
 * @returns {Promise<Chart[]>}
 */
async function bySize({ p, to, places }, ask) {
  const lines = rivals(places).map(async (rival) => {
    const call = get("/v1/expectation/series", { strategy: rival.strategy, places: rival.places, p, from: 3, to });
    const { points } = await ask(call);
    return series(
      rival,
      call,
      points.map(({ n, proportion }) => [n, proportion]),
    );
  });
  const [{ low, low_exact }, ...all] = await Promise.all([ask(get("/v1/limit", { p, exact: true })), ...lines]);
  const share = low_exact && low_exact.length <= "1000/1001".length ? low_exact : percent(low);
  const guide = { value: low, label: `${share}, the limit of optimal play` };
  return [{ x: "Seats", y: "Expected share of napkinless diners", series: all, guide }];
}

/**
 * @param {Query} query
 * @param {Ask} ask
 * @returns {Promise<Chart[]>}
 */
async function byChance({ french }, ask) {
  const traps = [2, 1, 3].map((width, style) => ({
    name: `Traps of width ${width}`,
    strategy: "wide-traps",
    width,
    style,
  }));
  const lines = [...traps, RANDOM].map(async ({ name, style, ...rival }) => {
    const call = get("/v1/limit/series", { ...rival, french, steps: 200 });
    const answer = await ask(call);
    // With French diners, width 1 is better at some p.
    const isOptimal = answer.width === 2 && answer.french === "0";
    return series(
      { name: isOptimal ? `${name} (optimal)` : name, style },
      call,
      answer.points.map((it) => [it.p_decimal, it.high]),
    );
  });
  const y = "Napkinless share in the limit";
  return [{ x: "Chance p of reaching left", y, series: await Promise.all(lines), fromZero: true }];
}

/**
 * @param {Query} query
 * @param {Ask} ask
 * @returns {Promise<Chart[]>}
 */
async function byDensity({ p, french }, ask) {
  const lines = [{ name: "Optimal play", strategy: "optimal", style: 0 }, RANDOM].map(async (rival) => {
    const call = get("/v1/limit/series", { over: "density", strategy: rival.strategy, p, french, steps: 200 });
    const { points } = await ask(call);
    return series(
      rival,
      call,
      points.map((point) => [point.density_decimal ?? 0, point.low]),
    );
  });
  const [found, ...all] = await Promise.all([corners({ p, french }, ask), ...lines]);
  return [{ x: "Diners per seat", y: "Napkinless share in the limit", series: all, ...found, fromZero: true }];
}

/**
 * @param {Query} query
 * @param {Ask} ask
 * @returns {Promise<Chart[]>}
 */
async function spread(query, ask) {
  const histograms = ["p", "other"].map(async (control, style) => {
    const p = query[control];
    const call = get("/v1/distribution", { n: query.n, p, min_probability: MIN_CHANCE });
    const { pmf } = await ask(call).catch((error) => {
      throw error instanceof Refusal && error.field === "p" ? new Refusal(error.code, control) : error;
    });
    return series(
      { name: `p = ${p}`, style },
      call,
      pmf.map((it) => [it.napkinless, it.probability]),
    );
  });
  const both = await Promise.all(histograms);
  // Two humps that lie far apart would be needles on one axis.
  const [one, other] = both.map(({ points }) => points[0][0]);
  const areApart = Math.abs(one - other) > both[0].points.length + both[1].points.length;
  const chart = { x: "Napkinless diners", y: "Chance under optimal play", bars: true, fromZero: true };
  return (areApart ? both.map((it) => [it]) : [both]).map((series) => ({ ...chart, series }));
}

export function startFigures() {
  figure("sizes", bySize, ({ p, to, places }, ask) => exactMeans(ask, to, p, rivals(places)));
  figure("limits", byChance);
  figure("spread", spread, ({ n, p, other }, ask) => exactChances(ask, n, [p, other], MIN_CHANCE));
  figure("density", byDensity, ({ p, french }, ask, [{ corners = [] }]) => exactCorners(ask, { p, french }, corners));
}
