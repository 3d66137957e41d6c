// The table of a day. Its date is `day` in the address, and is the seed of its diners. `score` is a friend's result.

import { Refusal, get } from "./api.js";
import { isSameDinner, movesOf } from "./dinner.js";
import { button, html } from "./dom.js";
import { PAGE, searchOf } from "./url.js";

/** @import { Query } from "./address.js" */
/** @import { Schemas } from "./api.js" */
/** @import { Ask } from "./view.js" */

/** By the reader's own calendar. */
export function today() {
  const now = new Date();
  return [now.getFullYear(), now.getMonth() + 1, now.getDate()].map((it) => String(it).padStart(2, "0")).join("-");
}

/** @param {Query} query */
export const isOwn = ({ role }) => role === "own";

/** @param {Query} query */
export const isPractice = ({ role }) => role === "practice";

/** @param {string} day */
const named = (day) =>
  `the table of ${new Date(day).toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" })}`;

/** @param {string} day */
export const introduced = (day) => `This is ${named(day)}: everyone gets the same diners.`;

/**
 * The words beside the button for today's table.
 * @param {Query} query
 */
export function occasion(query) {
  const { day, mine } = query;
  const kept = mine ? "My game holds your other game." : "";
  if (!day) return kept || "Each day has one table where everyone gets the same diners.";
  const table = day === today() ? "today’s table" : named(day);
  return `${isPractice(query) ? `Unsaved practice at ${table}.` : `You are at ${table}.`} ${kept}`.trim();
}

/**
 * @param {string} score It may be blank.
 * @param {number} diners
 */
export const isScore = (score, diners) => /^\d*$/.test(score) && Number(score) <= diners;

/**
 * The preference of each diner of the day.
 * @param {Query} query
 * @param {Ask} ask
 */
const queue = async ({ n, day }, ask) => (await ask(get("/v1/play", { roll: n, seed: day }))).preferences;

/**
 * Refuses a link whose dinner or diners are not those of its day, so that shared results can be compared.
 * @param {Query} query
 * @param {Query} usual
 * @param {Ask} ask
 */
export async function checkDay(query, usual, ask) {
  const isUsual = await isSameDinner(query, usual, ask);
  if (!isUsual || !/^\d{4}-\d\d-\d\d$/.test(query.day)) throw new Refusal("invalid", "day");
  if (!isScore(query.score, Number(query.n))) throw new Refusal("invalid", "score");
  const preferences = await queue(query, ask);
  const fits = movesOf(query).every(({ mark }, diner) => mark[0].toUpperCase() === preferences[diner]);
  if (!fits) throw new Refusal("invalid", "state");
}

/**
 * Of the `outcomes`, the one that the next diner of the day brings about.
 * @param {Query} query
 * @param {Ask} ask
 * @param {Schemas["Outcome"][]} outcomes
 */
export async function destined(query, ask, outcomes) {
  const prefers = (await queue(query, ask))[movesOf(query).length];
  return outcomes.filter(({ mark }) => mark[0] === prefers);
}

/**
 * What the friend who sent the link left, in a sentence; or nothing, if no friend did.
 * @param {Query} query
 * @param {number} [own] The reader's own count, once the game is over.
 */
export function friend({ day, score }, own) {
  if (!day || !score) return "";
  const left = `Your friend left ${Number(score) || "nobody"} without a napkin at this table`;
  if (own === undefined) return `${left}. Can you leave more?`;
  return `${left}, so ${["your friend wins", "it is a draw", "you win"][Math.sign(own - Number(score)) + 1]}.`;
}

/**
 * The link holds only the day and the score, since the moves would show what the diners prefer. The clipboard is only
 * there on a secure page, so elsewhere the link is shown.
 * @param {string} day
 * @param {number} napkinless
 */
export function shareButton(day, napkinless) {
  const link = PAGE + searchOf(new URLSearchParams({ day, score: String(napkinless) }));
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(link);
      control.textContent = "Link copied";
    } catch {
      const field = html("input", { readonly: "", value: link });
      control.replaceWith(html("label", {}, "Copy this link for a friend", field));
      field.focus();
      field.select();
    }
  };
  const control = button("Copy a link for a friend", copy, { class: "primary", "aria-live": "polite" });
  return control;
}
