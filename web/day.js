// The table of a day. Its date is `day` in the address, and is the seed of its diners.

import { Refusal, get } from "./api.js";
import { movesOf, settingOf } from "./dinner.js";
import { button } from "./dom.js";

/** @import { Query } from "./address.js" */
/** @import { Schemas } from "./api.js" */
/** @import { Ask } from "./view.js" */

/** By the reader's own calendar. */
export function today() {
  const now = new Date();
  return [now.getFullYear(), now.getMonth() + 1, now.getDate()].map((it) => String(it).padStart(2, "0")).join("-");
}

/** @param {string} day */
export function introduced(day) {
  const date = new Date(day).toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" });
  return `This is the table of ${date}: everyone gets the same diners.`;
}

/**
 * Tells whether a mark is one that a diner of the day may have. Diners count from 0.
 * @param {Query} query
 * @param {Ask} ask
 * @returns {Promise<(diner: number, mark: string) => boolean>}
 */
async function queue(query, ask) {
  if (!/^\d{4}-\d\d-\d\d$/.test(query.day)) throw new Refusal("invalid", "day");
  const { n, p, french } = settingOf(query);
  const { preferences, french_diners: frenchDiners } = await ask(
    get("/v1/play", { p, french, roll: n, seed: query.day }),
  );
  return (diner, mark) => mark[0] === preferences[diner] && !(mark.endsWith("'") && frenchDiners.includes(diner + 1));
}

/**
 * Refuses a link whose diners are not those of its day, so that a shared result is one that the day allows.
 * @param {Query} query
 * @param {Ask} ask
 * @param {string[]} marks By seat.
 */
export async function checkDay(query, ask, marks) {
  const fits = await queue(query, ask);
  if (!movesOf(query).every(({ seat }, diner) => fits(diner, marks[seat - 1]))) throw new Refusal("invalid", "state");
}

/**
 * What the next diner of the day does. Outcomes that settle for the other napkin are listed before those that go without.
 * @param {Query} query
 * @param {Ask} ask
 * @param {Schemas["Outcome"][]} outcomes
 */
export async function destined(query, ask, outcomes) {
  const fits = await queue(query, ask);
  return outcomes.filter(({ mark }) => fits(movesOf(query).length, mark)).slice(0, 1);
}

/** The address holds the whole game. The clipboard is only there on a secure page. */
export function shareButton() {
  const control = button(
    "Copy a link to this result",
    async () => {
      try {
        await navigator.clipboard.writeText(location.href);
        control.textContent = "Link copied";
      } catch {
        control.textContent = "Copy the link from the address bar";
      }
    },
    { class: "primary", "aria-live": "polite" },
  );
  return control;
}
