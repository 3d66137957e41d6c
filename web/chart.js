// A line or bar chart with its axes.

import { html, svg } from "./dom.js";
import { enableReadout } from "./readout.js";
import { grouped, listed, percent } from "./words.js";

/** @typedef {{name: string, style: number, csv: string, points: [number, number][]}} Series */
/** @typedef {{x: (value: number) => number, y: (value: number) => number}} Scales From values to pixels. */

/** @typedef {{at: number, value: number, label: string}} Corner */

/**
 * @typedef {object} Chart
 * @property {string} x The name of the horizontal axis.
 * @property {string} y The name of the vertical axis, whose values are shares.
 * @property {Series[]} series
 * @property {boolean} [bars]
 * @property {boolean} [fromZero]
 * @property {{value: number, label: string}} [guide] A level to compare with.
 * @property {Corner[]} [corners] Of the first series.
 */

const MARGIN = { top: 34, right: 14, bottom: 46, left: 58 };

/** In pixels. Thinner bars would be all outline, so they are joined into one shape. */
const THINNEST_BAR = 5;

/** Bars this wide have room for their value. */
const LABELLED_BAR = 30;
/** In pixels, what a digit of a label takes with a little room to spare. */
const LETTER = { width: 8.5, height: 17 };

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
 * @param {Series} series
 * @param {Scales} scales
 */
function line({ points, style }, { x, y }) {
  const d = points.map(([at, value], order) => `${order ? "L" : "M"}${x(at)} ${y(value)}`).join("");
  return svg("path", { class: `line series-${style}`, d });
}

/**
 * @param {Series[]} all They stand side by side at each count.
 * @param {Scales} scales
 */
function bars(all, { x, y }) {
  const width = (0.88 * (x(1) - x(0))) / all.length;
  return all.flatMap(({ points, style }, index) => {
    const left = (/** @type {number} */ at) => x(at) + (index - all.length / 2) * width;
    const apart = () => points.map(([at, value]) => `M${left(at)} ${y(0)}V${y(value)}h${width}V${y(0)}`).join("");
    const joined = () => {
      const steps = points.map(([at, value]) => `V${y(value)}H${x(at + 0.5)}`);
      return `M${x(points[0][0] - 0.5)} ${y(0)}${steps.join("")}V${y(0)}`;
    };
    const values = (width < LABELLED_BAR ? [] : points).map(([at, value]) =>
      svg("text", { class: "tick value", x: left(at) + width / 2, y: y(value) - 8 }, percent(value, 2)),
    );
    return [svg("path", { class: `bars series-${style}`, d: width < THINNEST_BAR ? joined() : apart() }), ...values];
  });
}

/**
 * Labels take turns below and above the line. One that would cover another is left to the caption.
 * @param {Corner[]} corners
 * @param {Scales} scales
 * @param {number} width Of the drawing.
 */
function cornerLabels(corners, { x, y }, width) {
  /** @type {{text: string, x: number, y: number, half: number}[]} */
  const placed = [];
  corners.forEach(({ at, value, label: text }, order) => {
    const half = (LETTER.width * text.length) / 2;
    const label = { text, half, x: Math.min(x(at), width - half), y: y(value) + (order % 2 ? -14 : 18) };
    const covers = (/** @type {typeof label} */ it) =>
      Math.abs(it.x - label.x) < it.half + half && Math.abs(it.y - label.y) < LETTER.height;
    if (!placed.some(covers)) placed.push(label);
  });
  return placed.map(({ text, x, y }) => svg("text", { class: "tick value", x, y }, text));
}

/**
 * The guide and the corners.
 * @param {Chart} chart
 * @param {Scales} scales
 * @param {number} right
 */
function landmarks({ guide, corners = [] }, { x, y }, right) {
  const dots = corners.map(({ at, value }) =>
    svg("circle", { class: "corner series-0", cx: x(at), cy: y(value), r: 3.5 }),
  );
  const marks = [...dots, ...cornerLabels(corners, { x, y }, right + MARGIN.right)];
  if (!guide) return marks;
  return [
    ...marks,
    svg("path", { class: "guide", d: `M${MARGIN.left} ${y(guide.value)}H${right}` }),
    svg("text", { class: "tick value across", x: right, y: y(guide.value) - 10 }, guide.label),
  ];
}

/**
 * @param {Chart} chart
 * @param {number} width
 * @param {number} sharers How many charts share the height of one figure.
 */
export function drawChart(chart, width, sharers) {
  const points = chart.series.flatMap((series) => series.points);
  const xs = [...new Set(points.map(([x]) => x))].sort((a, b) => a - b);
  const ys = points
    .map(([, y]) => y)
    .concat(chart.guide?.value ?? [])
    .sort((a, b) => a - b);
  const height = Math.max(280, 0.56 * width) / Math.sqrt(sharers);
  const [left, right, bottom] = [MARGIN.left, width - MARGIN.right, height - MARGIN.bottom];
  const [first, last] = [xs[0] ?? 0, xs.at(-1) ?? 1];
  const room = (right - left) / (22 + 6 * grouped(last).length);
  const round = ticks(
    first,
    last,
    last > 1 || chart.bars ? Math.min(room, last - first || 1) : Math.min(room / 1.5, 10),
  );
  const span = chart.bars ? [first - 0.6, last + 0.6] : round;
  const xTicks =
    chart.bars && first === last ? [first] : round.filter((tick) => tick >= span[0] && tick <= span[span.length - 1]);
  const yTicks = ticks(chart.fromZero ? 0 : (ys[0] ?? 0), ys.at(-1) ?? 1, 6);
  const scales = { x: scale(span, left, right), y: scale(yTicks, bottom, MARGIN.top) };
  const { x, y } = scales;

  const label = `${chart.y} against ${chart.x.toLowerCase()}`;
  const drawing = svg(
    "svg",
    { width, height, tabindex: 0, role: "slider", "aria-label": label, "aria-valuemin": first, "aria-valuemax": last },
    ...yTicks.flatMap((tick) => [
      svg("path", { class: "grid", d: `M${left} ${y(tick)}H${right}` }),
      svg("text", { class: "tick across", x: left - 8, y: y(tick) }, percent(tick)),
    ]),
    ...xTicks.flatMap((tick) => [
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
    ...(chart.bars ? bars(chart.series, scales) : chart.series.map((it) => line(it, scales)).reverse()),
    ...landmarks(chart, scales, right),
    svg("path", { class: "axis", d: `M${left} ${bottom}H${right}` }),
  );

  const caption = html("figcaption");
  const peak = points.find(([, value]) => value === ys.at(-1))?.[0] ?? 0;
  const start = chart.bars ? xs.indexOf(peak) : xs.length >> 1;
  enableReadout(chart, { drawing, xs, x, y, top: MARGIN.top, bottom }, caption, start);
  const corners = chart.corners?.map(({ value, label }) => `${label} (${percent(value)})`) ?? [];
  if (corners.length > 0) {
    const first = `Dots mark the first corners from the right, at these diners per seat: ${listed(corners, "and")}.`;
    caption.append(html("p", {}, `${first} More can follow toward 0, but they bend the line too little to see.`));
  }
  return html("figure", { class: "chart" }, drawing, caption);
}
