// Keeps the open folds in the address, as `open`. Opening one is no step, so Back and Undo leave them as they are.

const NAME = "open";

/** @param {HTMLDetailsElement} fold */
const nameOf = (fold) => `${fold.closest("section")?.id}.${fold.id || fold.className}`;

export function linkFolds() {
  const folds = [...document.querySelectorAll("details")];
  const linked = new URLSearchParams(location.search).get(NAME)?.split("_") ?? [];
  for (const fold of folds) fold.open = linked.includes(nameOf(fold));

  const write = () => {
    const url = new URL(location.href);
    const names = folds.filter((fold) => fold.open).map(nameOf);
    if (names.length > 0) url.searchParams.set(NAME, names.join("_"));
    else url.searchParams.delete(NAME);
    history.replaceState(history.state, "", url);
  };
  document.addEventListener("toggle", write, true);
  addEventListener("popstate", write);
}
