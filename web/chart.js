// A line or bar chart, whose legend shows the values under the pointer or the keyboard's cursor.

import { html, svg } from "./dom.js";
import { percent } from "./words.js";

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

/** @param {number} value */
const grouped = (value) => value.toLocaleString("en", { maximumFractionDigits: 6 });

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
  const cursor = svg("g", { class: "cursor" });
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
    cursor,
  );

  const setLegend = legend(chart, caption);
  let current = 0;
  const point = (/** @type {number} */ index) => {
    current = Math.max(0, Math.min(xs.length - 1, index));
    const at = xs[current] ?? 0;
    const values = chart.series.map((series) => series.points.find(([other]) => other === at)?.[1]);
    const dots = values.flatMap((value, order) =>
      value === undefined || chart.bars
        ? []
        : [svg("circle", { class: `series-${order}`, cx: x(at), cy: y(value), r: 4 })],
    );
    cursor.replaceChildren(svg("path", { d: `M${x(at)} ${MARGIN.top}V${bottom}` }), ...dots);
    const texts = values.map((value) => (value === undefined ? "≈ 0" : percent(value)));
    const heading = `${chart.x}: ${grouped(at)}`;
    drawing.ariaValueNow = String(at);
    drawing.ariaValueText = [heading, ...texts.map((text, order) => `${chart.series[order].name} ${text}`)].join("; ");
    setLegend(heading, texts);
  };
  const follow = (/** @type {PointerEvent} */ event) => {
    const pointer = event.clientX - drawing.getBoundingClientRect().left;
    const distance = (/** @type {number} */ at) => Math.abs(x(at) - pointer);
    point(xs.reduce((best, at, index) => (distance(at) < distance(xs[best]) ? index : best), 0));
  };
  drawing.addEventListener("pointermove", follow);
  drawing.addEventListener("pointerdown", follow);
  drawing.addEventListener("keydown", (event) => {
    const steps = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, End: xs.length, Home: -xs.length };
    const step = Object.entries(steps).find(([key]) => key === event.key)?.[1];
    if (step === undefined) return;
    event.preventDefault();
    point(current + step);
  });
  point(chart.bars ? xs.indexOf(points.find(([, value]) => value === ys.at(-1))?.[0] ?? 0) : xs.length >> 1);
  return drawing;
}

/**
 * Writes the legend, and gives a function that sets its heading and values.
 * @param {Chart} chart
 * @param {HTMLElement} caption
 */
function legend({ series, bars }, caption) {
  const [heading, values] = [html("p"), series.map(() => html("b"))];
  const entries = series.map(({ name, csv }, index) => {
    const sample = svg("path", {
      class: `${bars ? "bars" : "line"} series-${index}`,
      d: bars ? "M9 1h12v12h-12z" : "M0 7h30",
    });
    const link = html("a", { href: csv, download: `${name}.csv`, "aria-label": `CSV of ${name}` }, "CSV");
    return html(
      "li",
      {},
      svg("svg", { width: 30, height: 14, "aria-hidden": "true" }, sample),
      html("span", {}, name),
      values[index],
      link,
    );
  });
  caption.replaceChildren(heading, html("ul", {}, ...entries));
  return (/** @type {string} */ title, /** @type {string[]} */ texts) => {
    heading.textContent = title;
    values.forEach((value, index) => (value.textContent = texts[index]));
  };
}
