// Opens a link at the section that it is about.

/**
 * The section that the fragment names. Without one it is the first section with a setting in the address, where a name
 * with no prefix is the game's.
 */
function linkedSection() {
  const names = [...new URLSearchParams(location.search).keys()].filter((name) => name !== "open");
  const sections = [...document.querySelectorAll("section")];
  if (location.hash) return sections.find(({ id }) => `#${id}` === location.hash);
  if (!names.every((name) => name.includes("."))) return undefined;
  return sections.find(({ id }) => names.some((name) => id.startsWith(name.split(".")[0])));
}

/** The sections above it grow as their answers come, so it is held in view until they have, or the reader acts. */
export function openAtSection() {
  const [visit] = performance.getEntriesByType("navigation");
  // After a reload or Back the browser restores the reader's own place.
  const section = visit instanceof PerformanceNavigationTiming && visit.type === "navigate" && linkedSection();
  if (!section) return;
  const growth = new ResizeObserver(() => {
    section.scrollIntoView();
    if (!document.querySelector("[aria-busy]")) growth.disconnect();
  });
  growth.observe(document.body);
  for (const act of ["wheel", "pointerdown", "keydown"]) addEventListener(act, () => growth.disconnect());
}
