// Draws a table from the API's layout.

import { isPastSearch, isShortOf } from "./dinner.js";
import { canvas, svg } from "./dom.js";
import { roundShape, straightShape } from "./shapes.js";
import { marked, small, told } from "./words.js";

/** @import { Advice, Schemas } from "./api.js" */
/** @import { Shape } from "./shapes.js" */

/**
 * @typedef {object} Scene
 * @property {boolean} round
 * @property {Schemas["Layout"]} layout
 * @property {Map<number, number>} [costs] Of each empty seat.
 * @property {Map<number, number>} [charges] What a seat cost when it was used, if it cost anything.
 * @property {boolean} [isRough] Whether those are estimates, against nearly optimal advice.
 * @property {number} [latest] The seat of the latest diner.
 * @property {number} [chosen] An empty seat to draw attention to.
 * @property {(seat: number) => void} [choose] Makes the empty seats buttons.
 * @property {boolean} [isPicture] Leaves out the words on and around the table.
 */

/** Seats of a smaller radius get smaller type, and below the second a shorter cost. */
const SMALL_SEAT = 17;
const TINY_SEAT = 13;

/**
 * What each empty seat costs against the advised one. Only a best seat costs 0, however near the floats of another
 * come. Past the search no seat is known to be best, and any that does as well as the advice costs 0.
 * @param {Advice} advice
 */
export function costsOf(advice) {
  const { seats = [], best_seats: best } = advice;
  // Past the search the advised seat can be worth more than `expected`.
  const advised = seats.find((it) => it.seat === best[0])?.expected ?? 0;
  const isFree = (/** @type {Schemas["SeatValue"]} */ it) =>
    best.includes(it.seat) || (isPastSearch(advice) && !isShortOf(advised, advised - it.expected));
  return new Map(seats.map((it) => [it.seat, isFree(it) ? 0 : Math.max(Number.MIN_VALUE, advised - it.expected)]));
}

/**
 * Gives a function that draws a scene, and returns the seat at which the keyboard goes on.
 * @param {HTMLElement} holder
 * @param {() => number} room The height that a table should keep to.
 */
export function tableIn(holder, room) {
  const paint = canvas(holder);
  return (/** @type {Scene | undefined} */ scene) => {
    paint((width) => (scene ? [drawTable(scene, width, room())] : []));
    const seat = holder.querySelector("[tabindex='0']") ?? holder.querySelector("[tabindex]");
    return seat instanceof SVGElement ? seat : undefined;
  };
}

/**
 * @param {Scene} scene
 * @param {number} width
 * @param {number} room
 */
function drawTable(scene, width, room) {
  const n = scene.layout.marks.length;
  const shape = scene.round ? roundShape(n, width, room) : straightShape(n, width, room, !scene.isPicture);
  const seats = scene.layout.marks.map((mark, index) => drawSeat(scene, shape, index + 1, mark));
  const napkins = scene.layout.napkins.flatMap((napkin) => drawNapkin(scene, shape, napkin));
  const keys = scene.choose ? " Arrow keys move between the empty ones." : "";
  const label = `A ${scene.round ? "round" : "straight"} table of ${n} seats.${keys}`;
  const decor = svg("g", { "aria-hidden": "true" }, ...shape.cloth, ...napkins);
  enableKeyboard(
    scene,
    seats.map(({ chair }) => chair),
  );
  const size = { width, height: shape.height };
  return svg("svg", { ...size, role: "group", "aria-label": label }, decor, ...seats.map(({ whole }) => whole));
}

/**
 * One stop for the tab key, however many seats there are: the empty seat nearest to the last move.
 * @param {Scene} scene
 * @param {SVGGElement[]} chairs
 */
function enableKeyboard({ round, chosen, latest }, chairs) {
  const from = (chosen || latest || 1) - 1;
  const distance = (/** @type {SVGGElement} */ chair) => {
    const along = Math.abs(chairs.indexOf(chair) - from);
    return round ? Math.min(along, chairs.length - along) : along;
  };
  const buttons = chairs.filter((chair) => chair.role === "button");
  const [nearest] = [...buttons].sort((one, other) => distance(one) - distance(other));
  if (!nearest && latest) chairs[from].tabIndex = -1;
  /** @type {Record<string, number>} */
  const steps = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
  buttons.forEach((button, index) => {
    button.tabIndex = button === nearest ? 0 : -1;
    button.addEventListener("keydown", (event) => {
      const next = buttons.at((index + steps[event.key]) % buttons.length);
      if (event.key === "Enter" || event.key === " ") {
        button.dispatchEvent(new MouseEvent("click"));
      } else if (event.key in steps && next && !event.altKey && !event.metaKey) {
        button.tabIndex = -1;
        next.tabIndex = 0;
        next.focus();
      } else {
        return;
      }
      event.preventDefault();
    });
  });
}

/**
 * @param {number} cost
 * @param {number} radius Of its seat.
 */
function shortCost(cost, radius) {
  const places = Math.max(2, Math.ceil(-Math.log10(Number(cost.toPrecision(1)))));
  if (places > (radius < TINY_SEAT ? 3 : 4)) return "tiny";
  const figure = cost.toFixed(places);
  return radius < TINY_SEAT ? figure.replace(/^0/, "") : `−${places > 3 ? figure.slice(1) : figure}`;
}

/**
 * @param {Scene} scene
 * @param {Shape} shape
 * @param {number} seat
 * @param {string} mark
 */
function drawSeat({ layout, costs, isRough, charges, latest, chosen, choose, isPicture }, { at, radius }, seat, mark) {
  const { x, y } = at(seat, 0);
  const cost = costs?.get(seat) ?? charges?.get(seat);
  const isEmpty = mark === "-";
  const isNapkinless = mark.endsWith("*") || mark === "X";
  const [praise, measure] = isRough ? ["good", "an estimated cost"] : ["best", "a cost"];
  const worth = cost === undefined ? "" : cost === 0 ? `, a ${praise} seat` : `, at ${measure} of ${small(cost)}`;
  const label = `Seat ${seat}${isEmpty ? ", empty" : `: ${told(layout, seat, mark)}`}${worth}`;
  const kinds = {
    empty: isEmpty,
    best: cost === 0,
    poor: charges?.has(seat),
    napkinless: isNapkinless,
    chosen: seat === chosen,
    latest: seat === latest,
    small: radius < SMALL_SEAT,
    tiny: radius < TINY_SEAT,
  };
  const classes = Object.entries(kinds).flatMap(([name, holds]) => (holds ? [name] : []));
  const square = (/** @type {string} */ kind, /** @type {number} */ half) =>
    svg("rect", { class: kind, x: x - half, y: y - half, width: 2 * half, height: 2 * half, rx: 2 });
  const disc = (/** @type {string} */ kind, /** @type {number} */ r) => svg("circle", { class: kind, cx: x, cy: y, r });
  const [outline, size] = isNapkinless ? [square, 0.9 * radius] : [disc, radius];
  const isButton = isEmpty && choose;
  const chair = svg(
    "g",
    { role: isButton ? "button" : "img", "aria-label": label },
    outline("ring", size + (radius < TINY_SEAT ? 2.5 : 3.5)),
    outline("chair", size),
    svg("text", { class: "name", x, y }, isEmpty ? (isPicture ? "" : String(seat)) : marked(mark)),
  );
  if (isButton) chair.addEventListener("click", () => choose(seat));

  const price = cost === undefined ? "" : cost === 0 ? praise : shortCost(cost, radius);
  const note = isPicture ? "" : isEmpty ? price : String(seat);
  // A note is wider than it is tall, so it stands further off at the sides of the table.
  const sideways = Math.abs(at(seat, 1).x - x);
  const spot = at(seat, radius + 13 + sideways * (2.6 * note.length - 3));
  const beside = svg("text", { class: "beside", "aria-hidden": "true", ...spot }, note);
  return { chair, whole: svg("g", { class: ["seat", ...classes].join(" ") }, svg("title", {}, label), chair, beside) };
}

/**
 * A napkin lies between its two seats, or is pulled toward the one who took it.
 * @param {Scene} scene
 * @param {Shape} shape
 * @param {Schemas["Napkin"]} napkin
 */
function drawNapkin(
  { chosen, choose, layout },
  { at, radius },
  { left_seat: left, right_seat: right, taken_by: taker },
) {
  const [seat, side] = taker === null ? [left ?? 1, left ? 1 : -1] : [taker, taker === left ? 1 : -1];
  const depth = -1.7 * radius - 9;
  const { x, y } = at(seat, depth, side * (taker === null ? 0.5 : 0.3));
  const size = 0.42 * radius + 1;
  const cloth = svg("path", {
    class: taker === null ? "napkin" : "napkin taken",
    d: `M${x} ${y - size}l${size} ${size}l${-size} ${size}l${-size} ${-size}z`,
  });
  if (taker !== null) {
    const hand = at(seat, 0);
    return [svg("path", { class: "arm", d: `M${hand.x} ${hand.y}L${x} ${y}` }), cloth];
  }
  const isShunned = [left, right].every((beside) => beside === null || layout.marks[beside - 1] !== "-");
  if (isShunned) return [svg("circle", { class: "shunned", cx: x, cy: y, r: size + 3 }), cloth];
  if (!choose || (chosen !== left && chosen !== right)) return [cloth];
  const spot = at(seat, depth - size - 11, side * 0.5);
  return [cloth, svg("text", { class: "hand", ...spot }, chosen === left ? "R" : "L")];
}
