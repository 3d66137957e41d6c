// A chart's legend, which shows the values under the pointer or the keyboard's cursor.

import { html, svg } from "./dom.js";
import { grouped, percent } from "./words.js";

/** @import { Frame } from "./axes.js" */
/** @import { Chart } from "./chart.js" */

/** @typedef {Frame & {drawing: SVGSVGElement, xs: number[], usual: number}} Plot `xs` has every horizontal value, ascending. */

/** @typedef {{at?: number}} Bookmark The horizontal value to which the reader last moved the cursor. */

/** PageUp and PageDown cross a chart in about this many steps. */
const PAGES = 10;

/**
 * @param {Chart} chart
 * @param {Plot} plot
 * @param {HTMLElement} caption
 * @param {Bookmark} bookmark The cursor starts there if the chart reaches so far, and otherwise at the index `usual`.
 */
export function enableReadout(chart, { drawing, xs, usual, x, y, top, bottom }, caption, bookmark) {
  const cursor = drawing.appendChild(svg("g", { class: "cursor" }));
  const setLegend = legend(chart, caption);
  let current = 0;
  const point = (/** @type {number} */ index) => {
    current = Math.max(0, Math.min(xs.length - 1, index));
    const at = xs[current] ?? 0;
    const values = chart.series.map((series) => series.points.find(([other]) => other === at)?.[1]);
    const dots = values.flatMap((value, order) =>
      value === undefined || chart.bars
        ? []
        : [svg("circle", { class: `series-${chart.series[order].style}`, cx: x(at), cy: y(value), r: 4 })],
    );
    cursor.replaceChildren(svg("path", { d: `M${x(at)} ${top}V${bottom}` }), ...dots);
    const texts = values.map((value) => (value === undefined ? "≈ 0" : percent(value)));
    const heading = `${chart.x}: ${grouped(at)}`;
    drawing.ariaValueNow = String(at);
    drawing.ariaValueText = [heading, ...texts.map((text, order) => `${chart.series[order].name} ${text}`)].join("; ");
    setLegend(heading, texts);
  };
  const move = (/** @type {number} */ index) => {
    point(index);
    bookmark.at = xs[current];
  };
  const nearest = (/** @type {number} */ pixel) => {
    const distance = (/** @type {number} */ at) => Math.abs(x(at) - pixel);
    return xs.reduce((best, at, index) => (distance(at) < distance(xs[best]) ? index : best), 0);
  };
  const follow = (/** @type {PointerEvent} */ event) =>
    move(nearest(event.clientX - drawing.getBoundingClientRect().left));
  drawing.addEventListener("pointermove", follow);
  drawing.addEventListener("pointerdown", follow);
  drawing.addEventListener("keydown", (event) => {
    const page = Math.max(2, Math.round(xs.length / PAGES));
    const arrows = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };
    const steps = { ...arrows, PageUp: page, PageDown: -page, End: xs.length, Home: -xs.length };
    const step = Object.entries(steps).find(([key]) => key === event.key)?.[1];
    if (step === undefined) return;
    event.preventDefault();
    move(current + step);
  });
  const { at = NaN } = bookmark;
  point(at >= xs[0] && at <= xs[xs.length - 1] ? nearest(x(at)) : usual);
}

/**
 * Writes the legend, and gives a function that sets its heading and values.
 * @param {Chart} chart
 * @param {HTMLElement} caption
 */
function legend({ series, bars }, caption) {
  const [heading, values] = [html("p"), series.map(() => html("b"))];
  const entries = series.map(({ name, style, csv }, index) => {
    const sample = svg("path", {
      class: `${bars ? "bars" : "line"} series-${style}`,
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
