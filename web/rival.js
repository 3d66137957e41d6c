// The menu of strategies to watch, and the fields that only some of them have.

import { get } from "./api.js";
import { find, html } from "./dom.js";

/** @import { Schemas } from "./api.js" */

/** @type {Schemas["Strategies"] | undefined} */
let published;

const menu = /** @type {HTMLSelectElement} */ (find("[name=strategy]"));

/** The strategies and their maximum sizes. The first answer fills the menu. */
export async function strategies() {
  if (published) return published;
  published = await get("/v1/strategies", undefined).send();
  /** @type {string[]} */
  const names = published.strategies.map(({ name }) => name);
  const [held, chosen] = [[...menu.options], menu.value];
  menu.append(...names.map((name) => held.find(({ value }) => value === name) ?? html("option", {}, name)));
  for (const option of held) option.hidden = !names.includes(option.value);
  menu.value = chosen;
  return published;
}

/** @param {string} name */
export const strategyNamed = (name) => published?.strategies.find((it) => it.name === name);

/** Follows the menu, whether or not its strategy is in effect, since a refusal may ask for one of these fields. */
export function showRivalFields() {
  const about = strategyNamed(menu.value);
  find("#summary").textContent = about ? `${about.summary} ${about.credit}`.replaceAll("`", "") : "";
  find("#rival label:has([name=width])").hidden = !about?.has_width;
  find("#rival label:has([name=places])").hidden = !about?.has_places;
}
