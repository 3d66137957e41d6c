// A line or bar chart.

import { axes } from "./axes.js";
import { html, svg } from "./dom.js";
import { enableReadout } from "./readout.js";
import { percent } from "./words.js";

/** @import { Frame } from "./axes.js" */
/** @import { Bookmark } from "./readout.js" */
/** @typedef {{name: string, style: number, csv: string, points: [number, number][]}} Series */
/** @typedef {{at: number, value: number, label: string, fraction: string}} Corner */

/**
 * @typedef {object} Chart
 * @property {string} x The name of the horizontal axis.
 * @property {string} y The name of the vertical axis, whose values are shares.
 * @property {Series[]} series
 * @property {boolean} [bars]
 * @property {boolean} [fromZero]
 * @property {{value: number, label: string}} [guide] A level to compare with.
 * @property {Corner[]} [corners] Of the first series.
 * @property {string} [note] The end of the caption.
 */

/** In pixels. Thinner bars would be all outline, so they are joined into one shape. */
const THINNEST_BAR = 5;

/** Bars this wide have room for their value. */
const LABELLED_BAR = 30;
/** In pixels, what a digit of a label takes with a little room to spare. */
const LETTER = { width: 8.5, height: 17 };

/**
 * @param {Series} series
 * @param {Frame} frame
 */
function line({ points, style }, { x, y }) {
  const d = points.map(([at, value], order) => `${order ? "L" : "M"}${x(at)} ${y(value)}`).join("");
  return svg("path", { class: `line series-${style}`, d });
}

/**
 * @param {Series[]} all They stand side by side at each count.
 * @param {Frame} frame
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
 * @param {Frame} frame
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
    if (text && !placed.some(covers)) placed.push(label);
  });
  return placed.map(({ text, x, y }) => svg("text", { class: "tick value", x, y }, text));
}

/**
 * The guide and the corners.
 * @param {Chart} chart
 * @param {Frame} frame
 * @param {number} width Of the drawing.
 */
function landmarks({ guide, corners = [] }, frame, width) {
  const { x, y, left, right } = frame;
  const dots = corners.map(({ at, value }) =>
    svg("circle", { class: "corner series-0", cx: x(at), cy: y(value), r: 3.5 }),
  );
  const marks = [...dots, ...cornerLabels(corners, frame, width)];
  if (!guide) return marks;
  return [
    ...marks,
    svg("path", { class: "guide", d: `M${left} ${y(guide.value)}H${right}` }),
    svg("text", { class: "tick value across", x: right, y: y(guide.value) - 10 }, guide.label),
  ];
}

/**
 * @param {Chart} chart
 * @param {number} width
 * @param {number} sharers How many charts share the height of one figure.
 * @param {Bookmark} bookmark Outlives the drawing.
 */
export function drawChart(chart, width, sharers, bookmark) {
  const points = chart.series.flatMap((series) => series.points);
  const xs = [...new Set(points.map(([x]) => x))].sort((a, b) => a - b);
  const ys = points
    .map(([, y]) => y)
    .concat(chart.guide?.value ?? [])
    .sort((a, b) => a - b);
  const height = Math.max(280, 0.56 * width) / Math.sqrt(sharers);
  const { frame, parts } = axes(chart, { xs, ys }, { width, height });
  const [first, last] = [xs[0] ?? 0, xs.at(-1) ?? 1];

  const label = `${chart.y} against ${chart.x.toLowerCase()}`;
  const drawing = svg(
    "svg",
    { width, height, tabindex: 0, role: "slider", "aria-label": label, "aria-valuemin": first, "aria-valuemax": last },
    ...parts,
    ...(chart.bars ? bars(chart.series, frame) : chart.series.map((it) => line(it, frame)).reverse()),
    ...landmarks(chart, frame, width),
    svg("path", { class: "axis", d: `M${frame.left} ${frame.bottom}H${frame.right}` }),
  );

  const caption = html("figcaption");
  const peak = points.find(([, value]) => value === ys.at(-1))?.[0] ?? 0;
  const usual = chart.bars ? xs.indexOf(peak) : xs.length >> 1;
  enableReadout(chart, { drawing, xs, usual, ...frame }, caption, bookmark);
  if (chart.note) caption.append(html("p", {}, chart.note));
  return html("figure", { class: "chart" }, drawing, caption);
}
