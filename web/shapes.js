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

/** From seat to seat, in pixels. A table that would be taller than its room takes the next. */
const PITCHES = [42, 37, 33, 29, 26, 24];
const MIN_ROOM = 340;
const HANDS = "← left  ·  right →";

/** What the notes beside the seats take, at the sides of a round table and above and below it. */
const NOTES = { across: 38, down: 22 };
const CROWDED_NOTES = { across: 18, down: 18 };
const CROWDED_PITCH = 29;

/**
 * @param {number} pitch
 * @param {number} width Of the drawing.
 */
const seatRadius = (pitch, width) => Math.min(24, 0.4 * pitch, Math.max(16, width / 18));

/**
 * @param {(pitch: number) => Shape} shape
 * @param {number} room
 */
function fitted(shape, room) {
  const shapes = PITCHES.map(shape);
  return shapes.find(({ height }) => height <= Math.max(MIN_ROOM, room) + 1) ?? shapes[shapes.length - 1];
}

/**
 * @param {number} n
 * @param {number} width
 * @param {number} room The height to keep to, if the seats allow.
 */
export const roundShape = (n, width, room) => fitted((pitch) => round(n, width, Math.max(MIN_ROOM, room), pitch), room);

/**
 * @param {number} n
 * @param {number} width
 * @param {number} room
 * @param {boolean} hasWords Whether it has a hint above, and room for notes below.
 */
export const straightShape = (n, width, room, hasWords) => fitted((pitch) => straight(n, width, hasWords, pitch), room);

/**
 * Seat 1 is at the bottom, so that its diner's left and right are the reader's.
 * @param {number} n
 * @param {number} width
 * @param {number} room
 * @param {number} pitch The least.
 * @returns {Shape}
 */
function round(n, width, room, pitch) {
  const wanted = Math.max(150, Math.min(215, 22 * n), (n * pitch) / (2 * Math.PI));
  const notes = pitch > CROWDED_PITCH ? NOTES : CROWDED_NOTES;
  const reach = Math.min(width / 2 - notes.across, room / 2 - notes.down);
  const radius = seatRadius(Math.max(pitch, (2 * Math.PI * Math.min(wanted, reach - 20)) / n), width);
  const bend = Math.min(wanted, reach - radius);
  const straight = Math.max(0, (n * pitch) / 2 - Math.PI * bend);
  const half = Math.PI * bend + straight;
  const middle = width / 2;
  const centre = bend + straight / 2 + radius + notes.down;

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
  const hintY = centre + 9;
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
 * @param {boolean} hasWords
 * @param {number} leastPitch
 * @returns {Shape}
 */
function straight(n, width, hasWords, leastPitch) {
  const rows = Math.ceil(n / Math.max(1, Math.floor((width - 40) / leastPitch)));
  const columns = Math.ceil(n / rows);
  const pitch = Math.min(80, (width - 40) / columns);
  const radius = seatRadius(pitch, width);
  const left = (width - columns * pitch) / 2;
  const depth = 1.2 * radius + (hasWords ? 30 : 18);
  const top = hasWords ? 32 : 2;
  const rowHeight = depth + 2 * radius + (hasWords ? 34 : 12);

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
  return { height: top + rows * rowHeight, radius, cloth: [...cloth.flat(), ...(hasWords ? [hint] : [])], at };
}
