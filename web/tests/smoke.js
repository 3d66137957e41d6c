// The trial that the page gets in each browser other than Chromium.

import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";

import { origin } from "./server.js";

const PATIENCE_MILLISECONDS = 30_000;

/** `browser` can `goto` an address, `reload`, `click` a selector, and `evaluate` a function with arguments. */
export async function tryPage(browser) {
  async function until(holds, ...values) {
    for (const end = Date.now() + PATIENCE_MILLISECONDS; !(await browser.evaluate(holds, ...values));) {
      assert.ok(Date.now() < end, `This never held: ${holds}`);
      await setTimeout(20);
    }
  }
  const settled = () => until(() => document.readyState === "complete" && !document.querySelector("[aria-busy]"));
  const visit = (address) => browser.goto(address).then(settled);
  const click = (selector) => browser.click(selector).then(settled);
  const text = (selector) => browser.evaluate((selector) => document.querySelector(selector).textContent, selector);
  const linked = (name) => browser.evaluate((name) => new URLSearchParams(location.search).get(name), name);
  const isAt = (id, top) => Math.abs(document.getElementById(id).getBoundingClientRect().top - top) < 2;

  // A day's game is begun, left, resumed from an invitation and played to its end.
  await visit(`${origin}?teacher=1`);
  await click("#today");
  const day = await linked("day");
  await click('#table [aria-label^="Seat 1,"]');
  for (let diner = 2; diner <= 6; diner++) await click("#actions .primary");
  await click("#undo");
  await visit(origin);
  assert.equal(await text("#today"), "Resume today’s table (5 of 12)");
  await visit(`${origin}?day=${day}&score=0&teacher=1.`);
  for (let diner = 6; diner <= 12; diner++) await click("#actions .primary");
  const { napkinless } = await (await fetch(`${origin}v1/play?roll=12&seed=${day}`)).json();
  assert.deepEqual([await text("#seated"), await text("#napkinless")], ["12 of 12", String(napkinless)]);
  assert.match(await text("#review"), /You made no mistake/);

  // Its link shows the reader a draw. No driver can read every browser's clipboard, so the test notes what is written.
  await browser.evaluate(() => {
    const write = navigator.clipboard.writeText.bind(navigator.clipboard);
    navigator.clipboard.writeText = (text) => write(text).then(() => (window.copied = text));
  });
  await click("#actions .primary");
  await until(() => document.querySelector("#actions .primary").textContent === "Link copied");
  await visit(await browser.evaluate(() => window.copied));
  assert.match(await text("#reason"), new RegExp(`Your friend left ${napkinless || "nobody"} without .* a draw\\.$`));

  // A section's link opens there, and a reload keeps the reader's place.
  await visit(`${origin}?spread.n=8#spread`);
  await until(isAt, "spread", 0);
  assert.equal(await browser.evaluate(() => document.querySelectorAll(".chart > svg").length), 4);
  await click("#spread .chart > svg");
  await browser.evaluate(() => scrollBy(0, document.getElementById("limits").getBoundingClientRect().top + 120));
  await browser.reload().then(settled);
  await until(isAt, "limits", -120);

  // Safari's engine refuses to change the address this often.
  await visit(`${origin}?p=1`);
  await browser.evaluate(() => Array.from({ length: 120 }, () => document.getElementById("hint").click()).length);
  await settled();
  for (const seat of [3, 5]) await click(`#table [aria-label^="Seat ${seat},"]`);
  await click("#undo");
  assert.deepEqual([await text("#seated"), await text("#game .problem")], ["1 of 12", ""]);
  await until(() => location.search === "?p=1&moves=3L");
}
