// Keeps the open folds in the address, as `open`. Opening one is no step, so Back and Undo leave them as they are.

import { find } from "./dom.js";
import { names, record } from "./history.js";
import { fragmentOf } from "./sections.js";

const NAME = "open";

/** @param {HTMLDetailsElement} fold */
const sectionOf = (fold) => fold.closest("section")?.id ?? "";

/** @param {HTMLDetailsElement} fold */
const nameOf = (fold) => `${sectionOf(fold)}.${fold.id || fold.className}`;

export function linkFolds() {
  const folds = [...document.querySelectorAll("details")];
  const linked = names().get(NAME)?.split("_") ?? [];
  for (const fold of folds) {
    fold.open = linked.includes(nameOf(fold));
    // The page opens folds too, so only a click on one says that the reader has used its section.
    find("summary", fold).addEventListener("click", () => record({ fragment: fragmentOf(sectionOf(fold)) }));
  }

  const write = () => {
    const all = names();
    const open = folds.filter((fold) => fold.open).map(nameOf);
    if (open.length > 0) all.set(NAME, open.join("_"));
    else all.delete(NAME);
    record({ names: all });
  };
  document.addEventListener("toggle", write, true);
  addEventListener("popstate", write);
}
