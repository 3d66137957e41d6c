// Where the page opens: at the section that a link is about, or after a reload where the reader was.

import { listedNames } from "./history.js";

/** @typedef {{id: string, top: number}} Place A section, and how far below the top of the screen it starts. */

/** The tab keeps the place at which the reader left under this name. */
const LEFT = "maitre.place";

const sections = () => [...document.querySelectorAll("section")];

/**
 * The fragment with which a copy of the address opens at a section. The game is at the top, and needs none.
 * @param {string} id
 */
export const fragmentOf = (id) => (id === "game" ? "" : `#${id}`);

/**
 * The section that the fragment names. Without one it is the first section with a setting or an open fold in the
 * address, where a name with no prefix is the game's.
 * @returns {Place | undefined}
 */
function linkedPlace() {
  const names = [...listedNames()].flatMap(([name, value]) => (name === "open" ? value.split("_") : name));
  const used = names.map((name) => (name.includes(".") ? name.split(".")[0] : "game"));
  const { id } =
    sections().find(({ id }) =>
      location.hash ? `#${id}` === location.hash : used.some((prefix) => id.startsWith(prefix)),
    ) ?? {};
  return id && (location.hash || fragmentOf(id)) ? { id, top: 0 } : undefined;
}

function notePlace() {
  const all = sections().map((section) => ({ id: section.id, top: section.getBoundingClientRect().top }));
  const place = all.filter(({ top }) => top <= 1).at(-1) ?? all[0];
  try {
    sessionStorage.setItem(LEFT, JSON.stringify({ ...place, query: String(listedNames()) }));
  } catch {
    // A browser may refuse to store anything. A reload then opens as a link does.
  }
}

/** @returns {Place | undefined} */
function leftPlace() {
  try {
    const place = JSON.parse(sessionStorage.getItem(LEFT) ?? "");
    return place.query === String(listedNames()) ? place : undefined;
  } catch {
    return undefined;
  }
}

/** The sections grow as their answers come, so the place is held until they have, or the reader acts. */
export function openAtPlace() {
  const [visit] = performance.getEntriesByType("navigation");
  const isReturn = visit instanceof PerformanceNavigationTiming && visit.type !== "navigate";
  const place = (isReturn && leftPlace()) || linkedPlace();
  const section = sections().find(({ id }) => id === place?.id);
  addEventListener("pagehide", notePlace);
  if (!place || !section) return;
  const growth = new ResizeObserver(() => {
    scrollBy(0, section.getBoundingClientRect().top - place.top);
    if (!document.querySelector("[aria-busy]")) growth.disconnect();
  });
  growth.observe(document.body);
  for (const act of ["wheel", "pointerdown", "keydown"]) addEventListener(act, () => growth.disconnect());
}
