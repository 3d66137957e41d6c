// Keeps clicks true to what the reader aimed at, though the page changes under the pointer.

/** Two presses this many pixels apart or fewer are at one spot. */
const SAME_SPOT = 10;

let held = Promise.resolve();

/** Waits until a click that has begun is over. A click is lost if its target is moved or replaced before then. */
export const clickEnded = () => held;

function holdDuringClicks() {
  let release = () => {};
  const begin = (/** @type {PointerEvent} */ { button, target }) => {
    // A menu that opens swallows the end of the click.
    if (button !== 0 || target instanceof HTMLSelectElement) return;
    release();
    held = new Promise((resolve) => (release = () => setTimeout(resolve)));
  };
  addEventListener("pointerdown", begin, true);
  for (const end of ["pointerup", "pointercancel", "contextmenu"]) addEventListener(end, () => release(), true);
  addEventListener("blur", () => release());
}

/** The second click of a double click counts only if it meets the same control as the first. */
function dropStrayClicks() {
  let first = { x: NaN, y: NaN, name: "" };
  const check = (/** @type {MouseEvent} */ event) => {
    const { clientX: x, clientY: y, detail, target } = event;
    const control = target instanceof Element && target.closest("button, [role=button], a, label, summary");
    const name = (control && (control.ariaLabel ?? control.textContent)) || "";
    if (detail < 2 || !(Math.hypot(x - first.x, y - first.y) <= SAME_SPOT)) {
      first = { x, y, name };
    } else if (name !== first.name) {
      event.preventDefault();
      event.stopPropagation();
    }
  };
  addEventListener("click", check, true);
}

/** A key that is held down presses only the control at which it began, though the focus moves on. */
function dropStrayRepeats() {
  /** @type {EventTarget | null} */
  let first = null;
  const check = (/** @type {KeyboardEvent} */ event) => {
    if (!event.repeat) {
      first = event.target;
    } else if (["Enter", " "].includes(event.key) && event.target !== first) {
      event.preventDefault();
      event.stopPropagation();
    }
  };
  addEventListener("keydown", check, true);
}

export function guardClicks() {
  holdDuringClicks();
  dropStrayClicks();
  dropStrayRepeats();
}
