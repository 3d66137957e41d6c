// The paper's three charts.

import { Refusal, get } from "./api.js";
import { drawChart } from "./chart.js";
import { canvas, find } from "./dom.js";
import { View } from "./view.js";

/** @import { Call } from "./api.js" */
/** @import { Chart, Series } from "./chart.js" */
/** @import { Ask } from "./view.js" */

/**
 * @param {string} id
 * @param {(view: View, ask: Ask) => Promise<Chart>} fetchChart
 */
function figure(id, fetchChart) {
  const view = new View(id, `${id}.`);
  const paint = canvas(find(`#${id} .chart`));
  const load = () =>
    view.load(async (ask) => {
      const chart = await fetchChart(view, ask);
      paint((width) => drawChart(chart, width, find(`#${id} figcaption`)));
    });
  find(`#${id} form`).addEventListener("change", load);
  load();
}

/**
 * @template T
 * @param {Ask} ask
 * @param {string} name
 * @param {Call<T>} call
 * @param {(answer: T) => [number, number][]} points
 * @returns {Promise<Series>}
 */
const series = async (ask, name, call, points) => ({
  name,
  csv: `${call.url}&format=csv`,
  points: points(await ask(call)),
});

export function startFigures() {
  figure("sizes", async (view, ask) => {
    const rivals = {
      optimal: "Two-seat traps (optimal)",
      "napkin-shunning": "Napkin shunning",
      "trap-setting": "Trap setting",
    };
    const lines = Object.entries(rivals).map(([strategy, name]) => {
      const call = get("/v1/expectation/series", { strategy, p: view.value("p"), from: 3, to: view.value("to") });
      return series(ask, name, call, ({ points }) => points.map(({ n, proportion }) => [n, proportion]));
    });
    return { x: "Seats", y: "Expected share of napkinless diners", series: await Promise.all(lines) };
  });

  figure("limits", async (view, ask) => {
    const traps = [2, 1, 3].map((width) => ({ name: `Traps of width ${width}`, strategy: "wide-traps", width }));
    const lines = [...traps, { name: "Random seating", strategy: "random" }].map(({ name, ...rival }) => {
      const call = get("/v1/limit/series", { ...rival, french: view.value("french"), steps: 200 });
      return series(ask, name, call, ({ points }) => points.map((point) => [point.p_decimal, point.high]));
    });
    return {
      x: "Chance p of reaching left",
      y: "Napkinless share in the limit",
      series: await Promise.all(lines),
      fromZero: true,
    };
  });

  figure("spread", async (view, ask) => {
    const histograms = ["p", "other"].map((control) => {
      const p = view.value(control);
      const call = get("/v1/distribution", { n: view.value("n"), p, min_probability: "1e-6" });
      const histogram = series(ask, `p = ${p || "1/2"}`, call, ({ pmf }) =>
        pmf.map((it) => [it.napkinless, it.probability]),
      );
      return histogram.catch((error) => {
        throw error instanceof Refusal && error.field === "p" ? new Refusal(error.message, control) : error;
      });
    });
    return {
      x: "Napkinless diners",
      y: "Chance under optimal play",
      series: await Promise.all(histograms),
      bars: true,
      fromZero: true,
    };
  });
}
