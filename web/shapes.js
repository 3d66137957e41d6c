// Where the seats of a drawn table go. Seats keep a legible size: a crowded round table stretches, and a row wraps.

import { svg } from "./dom.js";

/**
 * @typedef {object} Shape
 * @property {number} height
 * @property {number} radius Of a seat.
 * @property {SVGElement[]} cloth The table itself.
 * @property {(seat: number, out: number, along?: number) => {x: number, y: number}} at The point `out` pixels behind a
 *   seat, and `along` seats to its diner's right.
 */

const LEAST_PITCH = 37;
const HANDS = "← left  ·  right →";

/**
 * @param {number} pitch From seat to seat.
 * @param {number} width Of the drawing.
 */
const seatRadius = (pitch, width) => Math.min(23, 0.38 * pitch, width / 20);

/**
 * Seat 1 is at the bottom, so that its diner's left and right are the reader's.
 * @param {number} n
 * @param {number} width
 * @returns {Shape}
 */
export function roundShape(n, width) {
  const wanted = Math.max(150, Math.min(205, 17 * n), (n * LEAST_PITCH) / (2 * Math.PI));
  const roughRadius = seatRadius(Math.max(LEAST_PITCH, (Math.PI * (width - 100)) / n), width);
  const bend = Math.min(wanted, width / 2 - roughRadius - (roughRadius < 18 ? 34 : 42));
  const straight = Math.max(0, (n * LEAST_PITCH) / 2 - Math.PI * bend);
  const half = Math.PI * bend + straight;
  const radius = seatRadius((2 * half) / n, width);
  const [middle, centre] = [width / 2, bend + straight / 2 + radius + 36];

  /** @type {Shape["at"]} */
  const at = (seat, out, along = 0) => {
    const way = (((seat - 1 + along + n) % n) / n) * 2 * half;
    // The left half is the right half, turned about the centre.
    const [turn, gone] = way < half ? [1, way] : [-1, way - half];
    const rise = Math.min(straight, Math.max(0, gone - (Math.PI / 2) * bend));
    const angle = (gone - rise) / bend;
    const [x, y] = [(bend + out) * Math.sin(angle), (bend + out) * Math.cos(angle) + straight / 2 - rise];
    return { x: middle + turn * x, y: centre + turn * y };
  };
  const rim = bend - radius - 5;
  const outline = { x: middle - rim, y: centre - rim - straight / 2, width: 2 * rim, height: 2 * rim + straight };
  const hintY = centre + straight / 2 + Math.max(0, rim - 2 * radius - 62);
  const cloth = [
    svg("rect", { class: "cloth", ...outline, rx: rim }),
    svg("text", { class: "hint", x: middle, y: hintY - 17 }, "seen from seat 1"),
    svg("text", { class: "hint", x: middle, y: hintY }, HANDS),
  ];
  return { height: 2 * centre, radius, cloth, at };
}

/**
 * The diners sit below the table and face up the page.
 * @param {number} n
 * @param {number} width
 * @returns {Shape}
 */
export function straightShape(n, width) {
  const rows = Math.ceil(n / Math.floor((width - 40) / (LEAST_PITCH + 5)));
  const columns = Math.ceil(n / rows);
  const pitch = Math.min(80, (width - 40) / columns);
  const radius = seatRadius(pitch, width);
  const [left, depth] = [(width - columns * pitch) / 2, 1.2 * radius + 30];
  const [top, rowHeight] = [36, depth + 2 * radius + 50];

  /** @type {Shape["at"]} */
  const at = (seat, out, along = 0) => ({
    x: left + (((seat - 1) % columns) + 0.5 + along) * pitch,
    y: top + Math.floor((seat - 1) / columns) * rowHeight + depth + 5 + radius + out,
  });
  const cloth = Array.from({ length: rows }, (_, row) => {
    const [y, length] = [top + row * rowHeight, Math.min(columns, n - row * columns) * pitch + 32];
    // An end is left open where the table goes on in the next line.
    const [start, end] = [row === 0 ? `v${-depth}` : `m0 ${-depth}`, row === rows - 1 ? `v${depth}` : `m0 ${depth}`];
    return [
      svg("rect", { class: "cloth open", x: left - 16, y, width: length, height: depth }),
      svg("path", { class: "edge", d: `M${left - 16} ${y + depth}${start}h${length}${end}h${-length}` }),
    ];
  });
  const hint = svg(
    "text",
    { class: "hint", x: width / 2, y: 16 },
    `${HANDS}${rows > 1 ? "  (one table, in lines)" : ""}`,
  );
  return { height: top + rows * rowHeight, radius, cloth: [...cloth.flat(), hint], at };
}
