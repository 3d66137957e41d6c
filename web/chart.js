// A line or bar chart with its axes.

import { svg } from "./dom.js";
import { enableReadout } from "./readout.js";
import { grouped, percent } from "./words.js";

/** @typedef {{name: string, csv: string, points: [number, number][]}} Series */

/**
 * @typedef {object} Chart
 * @property {string} x The name of the horizontal axis.
 * @property {string} y The name of the vertical axis, whose values are shares.
 * @property {Series[]} series
 * @property {boolean} [bars]
 * @property {boolean} [fromZero]
 */

const MARGIN = { top: 34, right: 14, bottom: 46, left: 50 };

/**
 * About `count` round numbers, from `low` or below to `high` or above.
 * @param {number} low
 * @param {number} high
 * @param {number} count
 */
function ticks(low, high, count) {
  const rough = (high - low || high || 1) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  const length = Math.max(2, Math.ceil(high / step - 1e-9) - first + 1);
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

/**
 * @param {number[]} marks
 * @param {number} from
 * @param {number} to
 */
const scale = (marks, from, to) => (/** @type {number} */ value) =>
  from + ((value - marks[0]) / (marks[marks.length - 1] - marks[0])) * (to - from);

/**
 * @param {Chart} chart
 * @param {number} width
 * @param {HTMLElement} caption Gets the legend.
 */
export function drawChart(chart, width, caption) {
  const points = chart.series.flatMap((series) => series.points);
  const xs = [...new Set(points.map(([x]) => x))].sort((a, b) => a - b);
  const ys = points.map(([, y]) => y).sort((a, b) => a - b);
  const height = Math.max(280, 0.56 * width);
  const [left, right, bottom] = [MARGIN.left, width - MARGIN.right, height - MARGIN.bottom];
  const [first, last, pad] = [xs[0] ?? 0, xs.at(-1) ?? 1, chart.bars ? 1 : 0];
  const room = (right - left) / (34 + 9 * grouped(last).length);
  const xTicks = ticks(
    first - pad,
    last + pad,
    last > 1 || pad ? Math.min(room, last - first + 1) : Math.min(room, 10),
  );
  const yTicks = ticks(chart.fromZero ? 0 : (ys[0] ?? 0), ys.at(-1) ?? 1, 6);
  const [x, y] = [scale(xTicks, left, right), scale(yTicks, bottom, MARGIN.top)];

  const barWidth = Math.max(0.5, 0.44 * (x(1) - x(0)));
  const trace = (/** @type {Series} */ series, /** @type {number} */ index) => {
    const bar = (/** @type {number[]} */ [at, value]) =>
      `M${x(at) + (index - 1) * barWidth} ${bottom}V${y(value)}h${barWidth}V${bottom}`;
    const line = () => series.points.map(([at, value], order) => `${order ? "L" : "M"}${x(at)} ${y(value)}`).join("");
    return svg("path", {
      class: `${chart.bars ? "bars" : "line"} series-${index}`,
      d: chart.bars ? series.points.map(bar).join("") : line(),
    });
  };
  const label = `${chart.y} against ${chart.x.toLowerCase()}`;
  const drawing = svg(
    "svg",
    { width, height, tabindex: 0, role: "slider", "aria-label": label, "aria-valuemin": first, "aria-valuemax": last },
    ...yTicks.flatMap((tick) => [
      svg("path", { class: "grid", d: `M${left} ${y(tick)}H${right}` }),
      svg("text", { class: "tick across", x: left - 8, y: y(tick) }, percent(tick)),
    ]),
    ...xTicks
      .filter((tick) => tick >= 0)
      .flatMap((tick) => [
        svg("path", { class: "axis", d: `M${x(tick)} ${bottom}v5` }),
        svg("text", { class: "tick", x: x(tick), y: bottom + 16 }, grouped(tick)),
      ]),
    svg("text", { class: "title start", x: 0, y: 10 }, chart.y),
    svg("text", { class: "title", x: (left + right) / 2, y: height - 9 }, chart.x),
    ...chart.series.map(trace).reverse(),
    svg("path", { class: "axis", d: `M${left} ${bottom}H${right}` }),
  );

  const peak = points.find(([, value]) => value === ys.at(-1))?.[0] ?? 0;
  const start = chart.bars ? xs.indexOf(peak) : xs.length >> 1;
  enableReadout(chart, { drawing, xs, x, y, top: MARGIN.top, bottom }, caption, start);
  return drawing;
}
