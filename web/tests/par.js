// Par, and the tables at which it is only known as a range.

import assert from "node:assert/strict";

import { small } from "../words.js";
import { api, onPage, press, text, visit } from "./page.js";

/** The address of a dinner that the API plays. */
async function played(dinner, diners, seed) {
  const { steps, napkinless } = await api(`play?${dinner}&roll=${diners}&seed=${seed}&bounds=true`);
  const moves = steps.map(({ seat, mark }) => `${seat}${mark}`);
  return { address: `?${dinner}&diners=${diners}&moves=`, moves, napkinless };
}

onPage("par is shown as a whole number only if it is one", "", async (page) => {
  for (const [dinner, shown, fraction] of [
    ["n=4&french=1", "1", /^1$/],
    ["n=9&french=2/3", "2", /^2$/],
    ["n=9&french=0.666", "1.9995", /\//],
    ["n=9&french=0.66666666666666666", "just under 2", /\//],
    ["n=9&french=0.66666666666666667", "just over 2", /\//],
    ["n=5&p=1e-30", "just over 0", /\//],
    ["n=5&p=0", "0", /^0$/],
  ]) {
    await visit(page, `?${dinner}`);
    assert.equal(await text(page, "#par"), shown);
    const { expected, expected_exact } = await api(`expectation?${dinner}&exact=true`);
    assert.match(expected_exact, fraction);
    assert.ok(Math.abs(expected - shown.split(" ").at(-1)) < 1e-4);
  }
});

onPage("the end of a game says whether par was beaten, also next to a whole number", "", async (page) => {
  for (const [french, words, goal] of [
    ["0.66666666666666666", "You beat par.", 2],
    ["2/3", "You matched par, but did not beat it.", 3],
    ["0.66666666666666667", "You did not beat par.", 3],
  ]) {
    await visit(page, `?n=9&french=${french}&moves=1R_3L_2L*_4R_6L_5L*_7R_8R_9R`);
    assert.deepEqual([await text(page, "#napkinless"), await text(page, "#reason")], ["2", words]);
    await visit(page, `?n=9&french=${french}&hint=1`);
    assert.match(await text(page, "#reason"), new RegExp(`with ${goal} or more`));
  }
});

onPage("a table past the search is played and hinted, with par as a range", "?n=60&diners=30", async (page) => {
  const { low, high } = await api("expectation?n=60&diners=30&bounds=true");
  const [least, most] = (await text(page, "#par")).split("–").map(Number);
  assert.ok(least <= low && low - least < 0.01 && most >= high && most - high < 0.01);
  assert.match(await text(page, "#reason"), /the advice is nearly optimal/);
  await press(page, "Seat 4,");
  assert.equal(await text(page, "#seated"), "1 of 30");
  // Without a hint, only par may take a search.
  assert.equal((await text(page, "#game pre")).match(/diners=/g).length, 1);
  await press(page, "Hint");
  assert.match(await text(page, "#reason"), /^The advice is seat \d+\..*nearly optimal play, expect at least/);
  const notes = await page.locator("#table .empty .beside").allTextContents();
  assert.ok(notes.includes("good") && !notes.includes("best"));
  await press(page, "Take the advice");
  assert.equal(await text(page, "#seated"), "2 of 30");
});

onPage("a hint's costs are the API's where the advised seat beats low", "", async (page) => {
  const request = "advice?state=24L5L3R5&diners=30&bounds=true";
  const { seat: advised, seats, low } = await api(`${request}&all_seats=true`);
  assert.ok(seats.find(({ seat }) => seat === advised).expected > low + 0.003);
  await visit(page, "?n=40&diners=30&moves=25L_31L_35R&hint=1");
  for (const { seat } of seats) {
    const { shortfall } = await api(`${request}&seat=${seat}`);
    const label = await page.locator(`#table [aria-label^="Seat ${seat},"]`).getAttribute("aria-label");
    assert.ok(label.endsWith(shortfall > 0 ? `at an estimated cost of ${small(shortfall)}` : "a good seat"), label);
  }
});

onPage("a table past the search is watched and reviewed", "?n=60&diners=30&table=outer&french=1/2", async (page) => {
  await press(page, "Watch", "Next");
  assert.deepEqual([await text(page, "#prompt"), await text(page, "#seated")], ["Watching optimal.", "2 of 30"]);
  assert.match(await text(page, "#reason"), /nearly optimal/);
  assert.match(await text(page, "#par"), /^[\d.]+–[\d.]+$/);

  // Par is from 7.03 to 7.26, so every count is on one side of it.
  const { address, moves, napkinless } = await played("n=60", 30, 1);
  await visit(page, address + moves.join("_"));
  assert.equal(await text(page, "#reason"), napkinless > 7 ? "You beat par." : "You did not beat par.");
  assert.match(
    await text(page, "#review"),
    /^Par is 7.03–7.26\..*nearly optimal play left \d.*your moves cost nothing\.$/,
  );
});

onPage("a review has the API's figures, which add up, and past the search it names no mistake", "", async (page) => {
  let gains = 0;
  for (const [n, diners, strategy, seeds] of [
    [12, 12, "random", [1, 2, 3, 4, 5, 6]],
    [16, 9, "random", [1]],
    [60, 30, "random", [1]],
    [40, 30, "random", [1, 4]],
  ]) {
    for (const seed of seeds) {
      const moves = (await played(`n=${n}&strategy=${strategy}`, diners, seed)).moves.join("_");
      const game = `n=${n}&diners=${diners}&moves=${moves}`;
      const grade = await api(`play?${game}&grade=true&bounds=true`);
      await visit(page, `?${game}`);
      const [opening, heading, ...lines] = await page.locator("#review :is(p, li)").allTextContents();
      const last = (words) =>
        Number(words.match(/[\d.]*\d(?=\.( Better.*)?$|:$)/)[0]) * (/gain|Bad/.test(words) ? -1 : 1);
      const sentences = opening.split(/(?<=\.) /);
      const [par, luck, total] = [sentences.at(-3), sentences.at(-2), heading].map(last);
      const costs = lines.map(last);
      const steps = grade.steps.filter(({ shortfall }) => Math.abs(shortfall) > 1e-8);
      const exact = [grade.par, grade.luck, grade.shortfall, ...steps.map(({ shortfall }) => shortfall)];
      const shown = [par, luck, total, ...costs];
      const decimals = Math.min(4, Math.max(...shown.map((it) => String(it).split(".")[1]?.length ?? 0)));
      assert.equal(shown.length, exact.length);
      // Only at the most decimals may a figure be rounded the far way.
      const error = (decimals === 4 ? 1 : 0.5001) / 10 ** decimals;
      shown.forEach((it, index) => assert.ok(Math.abs(it - exact[index]) < error, game));
      assert.ok(Math.abs(par - total + luck - grade.napkinless) < 1e-9, game);
      assert.ok(Math.abs(costs.reduce((sum, cost) => sum + cost) - total) < 1e-9, game);

      const words = (await text(page, "#stage")) + (await page.locator("#stage").ariaSnapshot());
      assert.equal(/mistake|Better/.test(words), grade.price === undefined);
      assert.equal(
        lines.every((line) => /differs from the advice.*estimated/.test(line)),
        grade.price !== undefined,
      );
      gains += costs.filter((cost) => cost < 0).length;
    }
  }
  assert.ok(gains > 0);
});
