// The axes of a chart. Each has at least two labels.

import { svg } from "./dom.js";
import { grouped, percent } from "./words.js";

/** @import { Chart } from "./chart.js" */

/**
 * @typedef {object} Frame
 * @property {(value: number) => number} x From values to pixels.
 * @property {(value: number) => number} y
 * @property {number} left The edges of the plot, in pixels.
 * @property {number} right
 * @property {number} top
 * @property {number} bottom
 */

const MARGIN = { top: 34, right: 14, bottom: 46, left: 58 };

/** In pixels, what a character of a label takes. */
const DIGIT = 7.7;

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
 * The values that the horizontal axis spans, and those that it labels.
 * @param {Chart} chart
 * @param {number[]} xs Ascending.
 * @param {number} length In pixels.
 */
function horizontal({ bars }, xs, length) {
  const first = xs[0] ?? 0;
  const last = xs.length > 1 ? xs[xs.length - 1] : first + 1;
  const room = length / (22 + 6 * grouped(last).length);
  const round = ticks(first, last, last > 1 || bars ? Math.min(room, last - first) : Math.min(room / 1.5, 10));
  if (!bars) return { span: round, labelled: round };
  const inside = round.filter((tick) => tick >= first && tick <= last);
  return { span: [first - 0.6, last + 0.6], labelled: inside.length > 1 ? inside : [first, last] };
}

/**
 * @param {Chart} chart
 * @param {{xs: number[], ys: number[]}} values Each ascending.
 * @param {{width: number, height: number}} size Of the drawing.
 * @returns {{frame: Frame, parts: SVGElement[]}}
 */
export function axes(chart, { xs, ys }, { width, height }) {
  const yTicks = ticks(chart.fromZero ? 0 : (ys[0] ?? 0), ys.at(-1) ?? 1, 6);
  const left = Math.max(MARGIN.left, ...yTicks.map((tick) => 8 + DIGIT * percent(tick).length));
  const [right, top, bottom] = [width - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
  const { span, labelled } = horizontal(chart, xs, right - left);
  const [x, y] = [scale(span, left, right), scale(yTicks, bottom, top)];
  const parts = [
    ...yTicks.flatMap((tick) => [
      svg("path", { class: "grid", d: `M${left} ${y(tick)}H${right}` }),
      svg("text", { class: "tick across", x: left - 8, y: y(tick) }, percent(tick)),
    ]),
    ...labelled.flatMap((tick) => [
      svg("path", { class: "axis", d: `M${x(tick)} ${bottom}v5` }),
      // A long last number must not leave the page.
      svg(
        "text",
        { class: "tick", x: Math.min(x(tick), width - 3.2 * grouped(tick).length), y: bottom + 16 },
        grouped(tick),
      ),
    ]),
    svg("text", { class: "title start", x: 0, y: 8 }, chart.y),
    svg("text", { class: "title", x: (left + right) / 2, y: height - 9 }, chart.x),
  ];
  return { frame: { x, y, left, right, top, bottom }, parts };
}
