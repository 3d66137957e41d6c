// Building and finding elements. Text only ever enters the page as text nodes and attribute values.

/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/**
 * An element that the page is known to have.
 * @param {string} selector
 * @param {ParentNode} within
 */
export function find(selector, within = document) {
  const element = within.querySelector(selector);
  if (!(element instanceof HTMLElement)) throw new Error(`The page lacks ${selector}`);
  return element;
}

/**
 * @param {string} label
 * @param {() => void} action
 * @param {Attributes} attributes
 */
export function button(label, action, attributes = {}) {
  const element = html("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", action);
  return element;
}

/**
 * Leaves the same text alone, since a screen reader repeats whatever is written again.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Whether a click on a link asks for no new tab or window.
 * @param {MouseEvent} event
 */
export const isPlainClick = ({ ctrlKey, metaKey, shiftKey }) => !(ctrlKey || metaKey || shiftKey);

/**
 * Opens the fold that holds `element`, if one does.
 * @param {Element} element
 */
export const open = (element) => element.closest("details")?.setAttribute("open", "");

/**
 * Replaces what `holder` holds. If that had the focus, the control in the same place gets it.
 * @param {Element} holder
 * @param {Node[]} children
 */
export function redraw(holder, children) {
  const controls = () => [...holder.querySelectorAll("a, [tabindex]")];
  const focused = controls().findIndex((control) => control === document.activeElement);
  holder.replaceChildren(...children);
  const heir = focused < 0 ? undefined : (controls()[focused] ?? controls()[0]);
  if (heir instanceof HTMLElement || heir instanceof SVGElement) heir.focus({ preventScroll: true });
}

/**
 * Gives a function that sets how `holder` is drawn. Drawings are in real pixels, so that their text keeps its size,
 * and are made anew when the width changes.
 * @param {HTMLElement} holder
 */
export function canvas(holder) {
  /** @type {((width: number) => Node[]) | undefined} */
  let draw;
  let width = 0;
  const paint = () => {
    width = holder.clientWidth;
    if (draw) redraw(holder, draw(width));
  };
  window.addEventListener("resize", () => holder.clientWidth !== width && paint());
  return (/** @type {(width: number) => Node[]} */ next) => {
    draw = next;
    paint();
  };
}
