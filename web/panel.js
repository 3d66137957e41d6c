// The drawing and the words beside it, for a dinner that is played or watched.

import { canvas, find } from "./dom.js";
import { drawTable } from "./table.js";

/** @import { Scene } from "./table.js" */

const paint = canvas(find("#table"));

/**
 * @param {Scene} scene
 * @param {Record<"seated" | "napkinless" | "expected" | "last" | "prompt" | "reason", string>} texts By element id.
 * @param {HTMLElement[]} actions The first is the usual next step.
 */
export function show(scene, texts, actions) {
  const focused = document.activeElement;
  paint((width) => drawTable(scene, width));
  for (const [id, text] of Object.entries(texts)) {
    const element = find(`#${id}`);
    // A screen reader repeats whatever is written again.
    if (element.textContent !== text) element.textContent = text;
  }
  find("#actions").replaceChildren(...actions);
  if (focused && !focused.isConnected) (actions[0] ?? find("#reset")).focus({ preventScroll: true });
}
