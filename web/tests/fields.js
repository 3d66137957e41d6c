// What the fields say is what is shown, or a message says that it is not. The reader's game outlives both.

import assert from "node:assert/strict";

import { assertRefused, back, enter, linked, onPage, press, settled, text, visit } from "./page.js";

const FIVE_SEATED = "?moves=1R_3L_2L*_5R_7L&hint=1";
const REFUSED = { refusals: true };
const OUTAGE = { outages: true };

const set = (page, name, value) => enter(page, `#game [name=${name}]`, value);

async function choose(page, strategy) {
  await page.selectOption("[name=strategy]", strategy);
  await settled(page);
}

async function game(page) {
  const fields = ["n", "p", "diners", "french", "table"].map((name) => page.inputValue(`#game [name=${name}]`));
  return [await page.locator("#stage :is(.score, .story, .table, .advice)").allInnerTexts(), await Promise.all(fields)];
}

/** Takes the API away, and gives the function that brings it back. */
async function outage(page) {
  await page.route(/v1/, (route) => route.abort());
  return () => page.unroute(/v1/);
}

for (const changes of [
  { n: "48", diners: "6" },
  { diners: "6", n: "48" },
]) {
  const check = async (page) => {
    const before = await game(page);
    await page.getByText("More settings").click();
    await choose(page, "trap-and-reset");
    await press(page, "Watch");
    for (const [name, value] of Object.entries(changes)) {
      await assertRefused(page, "[name=strategy]", /48 seats for 6/);
      await set(page, name, value);
    }
    assert.equal(await text(page, "#prompt"), "Watching trap-and-reset.");
    await press(page, "Next", "Watch", "Next");
    await page.reload();
    await settled(page);
    await press(page, "My game");
    assert.deepEqual(await game(page), before);
  };
  onPage(`a game comes back whole from a strategy that needs ${Object.keys(changes)}`, FIVE_SEATED, check, REFUSED);
}

onPage("what is changed while watching is not the game's", FIVE_SEATED, async (page) => {
  const before = await game(page);
  await press(page, "Watch");
  await set(page, "p", "0.9");
  await set(page, "n", "20");
  assert.deepEqual([await text(page, "#prompt"), await text(page, "#seated")], ["Watching optimal.", "1 of 20"]);
  await press(page, "My game");
  assert.deepEqual(await game(page), before);

  await visit(page, "?n=9");
  await press(page, "Watch");
  await set(page, "n", "20");
  await press(page, "My game");
  assert.equal(new URL(page.url()).search, "?n=9");
});

onPage("a game that other settings replace is kept, and changes places with the new one", FIVE_SEATED, async (page) => {
  const before = await game(page);
  for (const [name, value] of Object.entries({ n: "20", p: "1" })) {
    await set(page, name, value);
    assert.match(await text(page, "#last"), /new game/);
    await press(page, "Watch", "My game");
    assert.deepEqual(await game(page), before);
  }
  await set(page, "n", "20");
  await press(page, "Seat 4,");
  const other = await game(page);
  await press(page, "My game");
  assert.deepEqual(await game(page), before);
  await press(page, "My game");
  assert.deepEqual(await game(page), other);
});

onPage(
  "a setting that the moves would fit does not change their game",
  "?moves=1R_3L_2L*&open=game.rare",
  async (page) => {
    const before = await game(page);
    await choose(page, "thrifty");
    await set(page, "diners", "8");
    assert.deepEqual([await text(page, "#seated"), linked(page, "moves")], ["0 of 8", null]);
    await press(page, "Watch", "My game");
    assert.deepEqual(await game(page), before);
    assert.equal(linked(page, "mine"), null);
    assert.ok(await page.locator("#leave").isHidden());
  },
);

onPage(
  "a refused value is named, blocks no other, and is tried again once its cause has gone",
  "?diners=10",
  async (page) => {
    await set(page, "n", "8");
    await assertRefused(page, "[name=diners]", /no more than the seats\. Until then “Seats” stays 12/);
    await set(page, "p", "0.3");
    assert.equal(linked(page, "p"), "0.3");
    await assertRefused(page, "[name=diners]", /“Seats” stays 12/);
    await set(page, "diners", "6");
    assert.match(await page.locator("#table svg").getAttribute("aria-label"), /of 8 seats/);
    assert.deepEqual([await text(page, "#seated"), await text(page, "#game .problem")], ["0 of 6", ""]);

    await visit(page, "?n=40&strategy=trap-setting&seed=1&step=1&open=game.rare");
    await set(page, "diners", "28");
    await assertRefused(page, "[name=diners]", /a diner for every seat\. Until then it stays all/);
    await choose(page, "thrifty");
    assert.deepEqual([await text(page, "#seated"), await text(page, "#game .problem")], ["1 of 28", ""]);

    await visit(page, "?french=1/2&seed=1&step=1");
    await choose(page, "trap-setting");
    await assertRefused(page, "[name=strategy]", /French diners.* it stays optimal/);
    await set(page, "french", "0");
    assert.equal(await text(page, "#prompt"), "Watching trap-setting.");
  },
  REFUSED,
);

onPage(
  "Back while the server is down can be tried again",
  FIVE_SEATED,
  async (page) => {
    const before = await game(page);
    await press(page, "Seat 9,");
    const end = await outage(page);
    await back(page);
    assert.match(await text(page, "#last"), /did not answer/);
    await press(page, "Try again");
    await end();
    await press(page, "Try again");
    assert.deepEqual(await game(page), before);
  },
  OUTAGE,
);

onPage(
  "a chart that could not be fetched says what it still shows, and Enter tries again",
  "",
  async (page) => {
    const end = await outage(page);
    await enter(page, "#spread [name=n]", "77");
    await assertRefused(page, "[name=n]", /did not answer.* it stays 200/);
    await page.locator("#spread .exact summary").click();
    await page.waitForURL(/spread.exact/);
    await settled(page);
    assert.match(await text(page, "#spread .problem"), /it stays 200/);
    await end();
    await page.press("#spread [name=n]", "Enter");
    await settled(page);
    assert.equal(await text(page, "#spread .problem"), "");
    assert.match(await text(page, "#spread .exact"), /at 77 seats/);
  },
  OUTAGE,
);

onPage("Today’s table returns to its game, whatever has been played since", "", async (page) => {
  await press(page, "Today’s table", "Seat 3,", "Seat 7,");
  const before = await game(page);
  const assertIsBack = async () => {
    assert.deepEqual(await game(page), before);
    assert.match(await text(page, "#occasion"), /You are at today’s table/);
  };
  await press(page, "Today’s table");
  await assertIsBack();
  await set(page, "p", "0.3");
  assert.match(await text(page, "#last"), /This is a new game/);
  assert.doesNotMatch(await text(page, "#occasion"), /today’s table/);
  await press(page, "My game");
  await assertIsBack();

  await press(page, "New game", "Seat 1,", "New game", "Seat 2,", "Watch");
  await page.reload();
  await settled(page);
  await press(page, "Today’s table");
  await assertIsBack();
  await set(page, "p", "0.5");
  await press(page, "Seat 9,");
  assert.match(await text(page, "#occasion"), /You are at today’s table/);
  await press(page, "My game");
  assert.match(linked(page, "moves"), /^2[LR]$/);
});

onPage(
  "a move that succeeds takes away the news that the server did not answer",
  FIVE_SEATED,
  async (page) => {
    for (const [fail, seat, words] of [
      [() => press(page, "Seat 9,"), "Seat 9,", /^$/],
      [() => set(page, "p", "0.3"), "Seat 11,", /^This change has still to be made\. Until then it stays 1\/2\./],
    ]) {
      const end = await outage(page);
      await fail();
      assert.match(await text(page, "#game .problem"), /did not answer/);
      await end();
      await press(page, seat);
      assert.match(await text(page, "#game .problem"), words);
    }
    await press(page, "Try again");
    assert.deepEqual([linked(page, "p"), await text(page, "#game .problem")], ["0.3", ""]);
  },
  OUTAGE,
);

onPage(
  "a watched dinner that the server stops says so on its button",
  "",
  async (page) => {
    await page.clock.install();
    await press(page, "Watch");
    assert.equal(await text(page, "#pause"), "Pause");
    const end = await outage(page);
    await page.clock.runFor(3000);
    await page.getByText("did not answer").waitFor();
    assert.equal(await text(page, "#pause"), "Go on");
    await end();
    await press(page, "Go on");
    assert.deepEqual([await text(page, "#seated"), await text(page, "#pause")], ["2 of 12", "Pause"]);
  },
  OUTAGE,
);

onPage(
  "a field that a refusal asks for is on screen",
  "",
  async (page) => {
    for (const [strategy, name, good] of [
      ["wide-traps", "width", "3"],
      ["custom", "places", "2"],
    ]) {
      for (const query of [`strategy=${strategy}&`, ""]) {
        await visit(page, `?${query}${name}=0&seed=1&step=1`);
        if (!query) await choose(page, strategy);
        assert.ok(await page.locator(`#rival [name=${name}][aria-invalid]`).isVisible());
        await set(page, name, good);
        assert.equal(await text(page, "#prompt"), `Watching ${strategy}.`);
      }
    }
  },
  REFUSED,
);

onPage("what is typed during a slow step stays in its field, and takes effect", FIVE_SEATED, async (page) => {
  let resolve;
  const slow = new Promise((done) => (resolve = done));
  await page.route(/v1/, (route) => slow.then(() => route.continue()));
  await page.click("#today");
  await page.fill("#setting [name=p]", "0.3");
  await page.press("#setting [name=p]", "Enter");
  resolve();
  await settled(page);
  assert.deepEqual([linked(page, "p"), await page.inputValue("#setting [name=p]")], ["0.3", "0.3"]);
  await press(page, "My game");
  assert.equal(await text(page, "#seated"), "5 of 12");
});

onPage("Today’s table finds the reader’s game on a later visit, and never takes a link’s for it", "", async (page) => {
  await press(page, "Today’s table", "Seat 3,", "Seat 7,");
  const [day, moves] = [linked(page, "day"), linked(page, "moves")];
  await press(page, "New game");
  const address = new URL(page.url()).search;
  await visit(page, `?day=${day}&score=3`);
  await press(page, "Today’s table");
  assert.deepEqual([linked(page, "moves"), linked(page, "score")], [moves, "3"]);

  await page.addInitScript(() => Object.defineProperty(window, "localStorage", { get: () => window.is.refused }));
  await visit(page, address);
  await press(page, "Today’s table", "Seat 1,");
  assert.deepEqual([await text(page, "#seated"), await text(page, "#game .problem")], ["1 of 12", ""]);
});

onPage(
  "Today’s table leaves its game alone, though another tab has stored a friend’s score",
  FIVE_SEATED,
  async (page) => {
    await press(page, "Today’s table", "Seat 3,");
    const address = page.url();
    await page.evaluate(() => localStorage.setItem("maitre.today", `${localStorage.getItem("maitre.today")}3`));
    assert.match(await page.evaluate(() => localStorage.getItem("maitre.today")), /score=3$/);
    await press(page, "Today’s table");
    assert.equal(page.url(), address);
  },
);
