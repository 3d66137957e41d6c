// The link of each section to itself, which is for sending to others.

import { find, isPlainClick, setText } from "./dom.js";
import { listedNames, onRecord, record } from "./history.js";
import { PAGE, searchOf, without } from "./url.js";

/**
 * No link has the reader's other game, nor a friend's score, which would pass for the reader's.
 * Only the game's own has the moves at a day's table, which show its diners.
 * @param {string} id Of the section.
 */
function namesFor(id) {
  const names = listedNames();
  return without(names, ["mine", "score", ...(id !== "game" && names.has("day") ? ["moves"] : [])]);
}

export function linkSections() {
  for (const section of document.querySelectorAll("section")) {
    const link = find(".self", section);
    const fragment = `#${section.id}`;
    const label = link.innerText;
    onRecord(() => {
      const names = namesFor(section.id);
      link.setAttribute("href", PAGE + searchOf(names) + fragment);
      setText(link, names.get("day") && names.get("moves") ? `${label} (it reveals the day’s diners)` : label);
    });
    // A click puts the link in the address bar, and the page keeps what the link leaves out.
    link.addEventListener("click", (event) => {
      if (!isPlainClick(event)) return;
      event.preventDefault();
      record({ fragment, shown: namesFor(section.id) });
      section.scrollIntoView();
    });
  }
}
