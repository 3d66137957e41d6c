// Five positions in which to find the best seat, and the two pictures that they need. The API judges each answer.

import { Refusal, get } from "./api.js";
import { button, find } from "./dom.js";
import { costsOf, tableIn } from "./table.js";
import { View } from "./view.js";
import { listed, small } from "./words.js";

/** @import { Query } from "./address.js" */
/** @import { Ask } from "./view.js" */

const CHALLENGES = [
  {
    title: "Spring the trap",
    state: "R-L5",
    diners: 3,
    task: "Two diners are seated, and just one more will come.",
    lesson: "Both neighbours reached toward that seat, so whoever sits there goes without.",
  },
  {
    title: "Set a trap",
    state: "R7",
    diners: 3,
    task: "The first diner took the right napkin. Two more will come.",
    lesson: "Skip one seat. Half the time this diner reaches back, and the trap shuts for the last.",
  },
  {
    title: "Waste a napkin",
    state: "R7",
    task: "The same start, but now every seat will be filled.",
    lesson:
      "If this diner reaches away from the leftover napkin, it is shunned. Six seats then share five napkins, so " +
      "someone must go without.",
  },
  {
    title: "How wide a trap?",
    state: "R7L",
    task: "A napkin is shunned, and there is no other to shun. Every seat will be filled.",
    lesson: "Leave two empty seats: not one, and not half the gap. Madhavarapu and Petersen prove it for every length.",
  },
  {
    title: "Room to spare",
    state: "R19",
    diners: 8,
    task: "Twenty seats, but only eight diners in all. The first took the right napkin.",
    lesson:
      "A trap of seven empty seats! With up to seven diners, traps of one seat are as good as any. The paper ends " +
      "on this surprise.",
  },
];

/** Of the drawing, in pixels. */
const HEIGHT = 440;

/**
 * @param {string} id
 * @param {string} table
 * @param {string} state
 * @param {number} [chosen]
 */
async function picture(id, table, state, chosen) {
  const { layout } = await get("/v1/advice", { state, table, layout: true }).send();
  tableIn(find(`#${id}`), () => HEIGHT)(layout && { round: false, layout, chosen, isPicture: true });
}

export function startChallenges() {
  const tricks = find(".tricks");
  tricks.ariaBusy = "true";
  // The captions say the same, so the page can do without the pictures.
  const pictures = [picture("trap", "inner", "R-L", 2), picture("shun", "outer", "LR")];
  Promise.allSettled(pictures).then(() => (tricks.ariaBusy = null));

  const holder = find("#puzzle");
  const drawTable = tableIn(holder, () => HEIGHT);
  const change = (/** @type {Query} */ changes) =>
    view.act(async () => {
      await view.show(changes);
      find(view.query.seat || view.query.shown ? "#verdict" : "#tabs").scrollIntoView({ block: "nearest" });
    });
  const open = (/** @type {number} */ index) => change({ number: index ? String(index + 1) : "", seat: "", shown: "" });
  const current = (/** @type {Query} */ query) => Number(query.number || 1) - 1;
  const tabs = CHALLENGES.map(({ title }, index) =>
    button(String(index + 1), () => open(index), { "aria-label": `Challenge ${index + 1}: ${title}` }),
  );

  /**
   * @param {Query} query
   * @param {Ask} ask
   */
  async function prepare(query, ask) {
    const index = current(query);
    if (!CHALLENGES[index]) throw new Refusal("invalid", "number");
    const { title, task, lesson, state, diners } = CHALLENGES[index];
    const advice = await ask(get("/v1/advice", { state, diners, all_seats: true, layout: true }));
    const { layout, best_seats: best } = advice;
    const costs = costsOf(advice);
    const seat = Number(query.seat);
    if (query.seat && !costs.has(seat)) throw new Refusal("invalid", "seat");

    const isSolved = best.includes(seat) || query.shown !== "";
    const miss = `Not the best. On average seat ${seat} leaves ${small(costs.get(seat) ?? 0)} fewer napkinless. Try another.`;
    const answer = `${best.includes(seat) ? "Yes. " : ""}The best is seat ${listed(best, "or")}. ${lesson}`;
    const choose = (/** @type {number} */ chosen) => change({ seat: String(chosen) });
    return () => {
      const wasOnTable = holder.contains(document.activeElement);
      const nearest = drawTable(
        layout && { round: true, layout, chosen: seat, costs: isSolved ? costs : undefined, choose },
      );
      if (wasOnTable) nearest?.focus({ preventScroll: true });
      tabs.forEach((tab, order) => (tab.ariaCurrent = order === index ? "step" : null));
      find("#puzzle-title").textContent = title;
      find("#task").textContent = `${task} Find the best seat.`;
      find("#verdict").textContent = isSolved ? answer : query.seat && miss;
      find("#onward").textContent = index + 1 < CHALLENGES.length ? "Next challenge" : "First challenge";
      find("#onward").classList.toggle("primary", isSolved);
    };
  }

  const showNothing = () => drawTable(undefined);
  const names = ["number", "seat", "shown"];
  const view = new View({ id: "challenges", prefix: "challenge.", names, prepare, showNothing });
  find("#tabs").append(...tabs);
  find("#reveal").addEventListener("click", () => change({ shown: "1" }));
  find("#onward").addEventListener("click", ({ detail }) => {
    const next = current(view.query) + 1;
    if (detail < 2) open(CHALLENGES[next] ? next : 0);
  });
}
