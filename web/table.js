// Draws a table from the API's layout.

import { svg } from "./dom.js";
import { roundShape, straightShape } from "./shapes.js";
import { decimals, marked, told } from "./words.js";

/** @import { Schemas } from "./api.js" */
/** @import { Shape } from "./shapes.js" */

/**
 * @typedef {object} Scene
 * @property {boolean} round
 * @property {Schemas["Layout"]} layout
 * @property {Schemas["SeatValue"][]} [values]
 * @property {number[]} [best]
 * @property {number} [chosen] The seat to draw attention to.
 * @property {(seat: number) => void} [choose] Makes the empty seats buttons.
 */

/**
 * @param {Scene} scene
 * @param {number} width
 */
export function drawTable(scene, width) {
  const n = scene.layout.marks.length;
  const shape = (scene.round ? roundShape : straightShape)(n, width);
  const seats = scene.layout.marks.map((mark, index) => drawSeat(scene, shape, index + 1, mark));
  const napkins = scene.layout.napkins.flatMap((napkin) => drawNapkin(scene, shape, napkin));
  const label = `A ${scene.round ? "round" : "straight"} table of ${n} seats. Arrow keys move between the empty ones.`;
  const decor = svg("g", { "aria-hidden": "true" }, ...shape.cloth, ...napkins);
  const drawing = svg("svg", { width, height: shape.height, role: "group", "aria-label": label }, decor, ...seats);
  enableArrowKeys([...drawing.querySelectorAll("g")].filter((group) => group.role === "button"));
  return drawing;
}

/**
 * One stop for the tab key, however many seats there are.
 * @param {SVGGElement[]} buttons
 */
function enableArrowKeys(buttons) {
  /** @type {Record<string, number>} */
  const steps = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
  buttons.forEach((button, index) => {
    button.tabIndex = index === 0 ? 0 : -1;
    button.addEventListener("keydown", (event) => {
      const next = buttons.at((index + steps[event.key]) % buttons.length);
      if (event.key === "Enter" || event.key === " ") {
        button.dispatchEvent(new MouseEvent("click"));
      } else if (event.key in steps && next) {
        [button.tabIndex, next.tabIndex] = [-1, 0];
        next.focus();
      } else {
        return;
      }
      event.preventDefault();
    });
  });
}

/**
 * @param {Scene} scene
 * @param {Shape} shape
 * @param {number} seat
 * @param {string} mark
 */
function drawSeat({ values, best, chosen, choose }, { at, radius }, seat, mark) {
  const [{ x, y }, outside] = [at(seat, 0), at(seat, radius + (radius < 18 ? 17 : 23))];
  const value = values?.find((it) => it.seat === seat)?.expected;
  const [isEmpty, isBest, isNapkinless] = [mark === "-", best?.includes(seat), mark.endsWith("*")];
  const worth = value === undefined ? "" : `, worth ${decimals(value, 4)}${isBest ? ", a best seat" : ""}`;
  const label = isEmpty ? `Seat ${seat}, empty${worth}` : `Seat ${seat}: ${told(mark)}`;
  const kinds = { empty: isEmpty, best: isBest, napkinless: isNapkinless, chosen: seat === chosen, small: radius < 18 };
  const classes = Object.entries(kinds).flatMap(([name, holds]) => (holds ? [name] : []));
  const side = 1.8 * radius;
  const isButton = isEmpty && choose;
  const chair = svg(
    "g",
    { role: isButton ? "button" : "img", "aria-label": label },
    svg("circle", { class: "ring", cx: x, cy: y, r: radius + 3.5 }),
    isNapkinless
      ? svg("rect", { class: "chair", x: x - side / 2, y: y - side / 2, width: side, height: side, rx: 2 })
      : svg("circle", { class: "chair", cx: x, cy: y, r: radius }),
    svg("text", { class: "name", x, y }, isEmpty ? String(seat) : marked(mark)),
  );
  if (isButton) chair.addEventListener("click", () => choose(seat));
  const note = isEmpty ? (value?.toFixed(radius < 18 ? 2 : 3) ?? "") : String(seat);
  const beside = svg("text", { class: "beside", "aria-hidden": "true", ...outside }, note);
  return svg("g", { class: ["seat", ...classes].join(" ") }, svg("title", {}, label), chair, beside);
}

/**
 * A napkin lies between its two seats, or is pulled toward the one who took it.
 * @param {Scene} scene
 * @param {Shape} shape
 * @param {Schemas["Napkin"]} napkin
 */
function drawNapkin({ chosen, choose }, { at, radius }, { left_seat: left, right_seat: right, taken_by: taker }) {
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
  if (!choose || (chosen !== left && chosen !== right)) return [cloth];
  const spot = at(seat, depth - size - 11, side * 0.5);
  return [cloth, svg("text", { class: "hand", ...spot }, chosen === left ? "R" : "L")];
}
