// Playing, watching and the challenges.

import assert from "node:assert/strict";
import { exec } from "node:child_process";
import { promisify } from "node:util";

import { PHONE, api, enter, linked, onPage, press, seat, settled, text, visit } from "./page.js";
import { origin } from "./server.js";

onPage(
  "one tap seats a diner, and costs wait behind the hint",
  "",
  async (page) => {
    const costs = () => page.locator("#table .empty .beside").allTextContents();
    await seat(page, 1).tap();
    await settled(page);
    assert.match(linked(page, "moves"), /^1[LR]$/);
    assert.equal((await costs()).join(""), "");
    assert.doesNotMatch(await page.locator("#stage").ariaSnapshot(), /advice|a best seat"|cost/);
    await press(page, "Hint");
    assert.equal((await costs()).filter((cost) => cost === "best").length, 1);
    await press(page, "Take the advice");
    assert.equal(await text(page, "#seated"), "2 of 12");
    assert.equal((await costs()).join(""), "");
  },
  PHONE,
);

onPage("a seat that nearly ties shows its cost, and is not called best", "?moves=1R&hint=1", async (page) => {
  const beside = await page.locator("#table .beside").allTextContents();
  assert.deepEqual([beside[3], beside[11]], ["−0.001", "best"]);
  await visit(page, "?n=60&moves=1R&hint=1");
  assert.equal((await page.locator("#table .beside").allTextContents()).filter((it) => it === "best").length, 1);
});

onPage("a teacher chooses each reach, and the game ends with its review", "?n=4&teacher=1", async (page) => {
  assert.equal(await text(page, "#last"), "Tap any empty seat, and then choose how its diner reaches.");
  await press(page, "Take the advice", "Takes the right", "Seat 2, empty, at a cost of 0.25");
  assert.match(await text(page, "#reason"), /costs 0.25 against the best/);
  await press(page, "Reaches left, settles");
  assert.match(
    await text(page, "#last"),
    /seat 2, reached left, and had to take the right napkin. That seat cost 0.25/,
  );
  await press(page, "Seat 4,", "Takes the right", "Seat 3,", "Takes the right");
  assert.equal(await text(page, "#prompt"), "You left nobody without a napkin.");
  assert.deepEqual(await page.locator("#review :is(p, li)").allTextContents(), [
    "Par is 0.75. Bad luck took away 0.5. With the same diners, optimal play left 1.",
    "Your mistake lowered the expected count by 0.25:",
    "Diner 2 in seat 2 cost 0.25. Better: seat 4.",
  ]);
  const requests = (await text(page, "#game pre")).split("\n");
  assert.equal(requests.filter((it) => it.includes("grade=true")).length, 1);
  assert.ok(requests.length <= 5, requests.join("\n"));
  const colour = (selector, name) => page.locator(selector).evaluate((it, name) => getComputedStyle(it)[name], name);
  assert.equal(await colour(".keys .charges b:visible", "color"), await colour(".poor .beside", "fill"));
});

onPage("the same diners are French where the game showed it", "?n=3&french=1/2&moves=1R_2L*_3R", async (page) => {
  assert.match(await text(page, "#game pre"), /french=1\/2&preferences=RLR&french_diners=(1,)?2(,3)?'/);
  assert.match(await text(page, "#review"), /drawn by chance/);
  await visit(page, "?n=3&french=1/2&moves=1R_2L'_3R");
  assert.match(await text(page, "#game pre"), /french=1\/2&preferences=RLR(&french_diners=1?,?3?)?'/);
});

onPage(
  "a review scores only what can have happened",
  "?n=3&moves=2L*_1R_3L",
  async (page) => {
    assert.match(await text(page, "#review"), /cannot be scored/);
    // In this order the second diner had a napkin, and only a French one would have left it.
    await visit(page, "?n=3&moves=1R_2L*_3L");
    assert.match(await text(page, "#review"), /cannot be scored/);
  },
  { refusals: true },
);

onPage("a review splits the result", "?n=3&moves=1R_3L_2X", async (page) => {
  assert.match(await text(page, "#review"), /^Par is 0.5. Good luck added 0.5. This link .*You made no mistake.$/);
  await visit(page, "?n=2&table=inner&p=0&moves=1R_2X");
  assert.match(await text(page, "#review"), /^Par is 1\. .*You made no mistake.$/);
  await visit(page, "?n=3&table=inner&p=1e-30&french=1e-30&moves=1R_2R_3R*");
  assert.match(await text(page, "#review"), /Luck made no difference.*Diner 1 in seat 1 cost less than a millionth/);
});

onPage("the hint gives the best chance of beating par, where that is in reach", "?n=11&hint=1", async (page) => {
  const { probability } = await api("goal?state=11&napkinless=3");
  assert.ok((await text(page, "#reason")).endsWith(`with 3 or more, is ${(100 * probability).toPrecision(3)}%.`));
  for (const [address, words] of [
    ["n=4&moves=1R_3L_2L*", /beaten par already/],
    ["n=3&table=inner&p=0.3", /No play can beat par/],
    [
      "n=15&moves=1R_15L_12R_11L",
      /advice is seat 8.* is 90.6%, but that takes seat 5\. The advice aims only at the highest average, while seat 5 gives up 0\.\d+ of it to reach 3 more often\.$/,
    ],
    ["n=40", /napkinless in all\.$/],
    ["n=12&diners=5", /napkinless in all\.$/],
  ]) {
    await visit(page, `?${address}&hint=1`);
    assert.match(await text(page, "#reason"), words);
  }
});

onPage(
  "today's table has the diners of its date, and its result is a link",
  "?n=5&p=0.3&teacher=1",
  async (page) => {
    await page.clock.setFixedTime(new Date("2026-12-23T20:00:00Z"));
    await press(page, "Today’s table");
    assert.equal(new URL(page.url()).search, "?teacher=1&day=2026-12-24");
    assert.match(await text(page, "#last"), /the table of 24 December 2026/);
    for (let diner = 0; diner < 12; diner++) await press(page, "Take the advice");
    const { preferences, napkinless } = await api("play?roll=12&seed=2026-12-24");
    assert.equal(linked(page, "moves").replace(/[^LR]/g, ""), preferences);
    assert.equal(await text(page, "#napkinless"), String(napkinless));

    const result = await text(page, "#review");
    await page.reload();
    await settled(page);
    await press(page, "Today’s table");
    assert.equal(await text(page, "#review"), result);
    await press(page, "Copy a link");
    await page.getByText("Link copied").waitFor();
    const link = await page.evaluate(() => navigator.clipboard.readText());
    assert.equal(link, `${origin}?day=2026-12-24&score=${napkinless}`);
    await press(page, "Play this table");
    assert.deepEqual([linked(page, "day"), await text(page, "#seated")], ["2026-12-24", "0 of 12"]);
    await enter(page, "#game [name=p]", "0.4");
    assert.equal(linked(page, "day"), null);

    for (const address of [
      `day=2026-12-24&moves=1${preferences[0] === "L" ? "R" : "L"}`,
      "day=7",
      "day=2026-12-24&score=13",
      "day=2026-12-24&score=<b>",
      "day=2026-12-24&p=0.1",
      "day=2026-13-01",
    ]) {
      await visit(page, `?${address}`);
      assert.equal(await text(page, "#prompt"), "This game cannot be shown.");
    }
  },
  { timezoneId: "Asia/Tokyo", permissions: ["clipboard-read", "clipboard-write"], refusals: true },
);

onPage("a shared result invites a friend, and spoils nothing", "?day=2026-12-24&score=1", async (page) => {
  assert.match(await text(page, "#last"), /^Your friend left 1 without a napkin.*Can you leave more\?$/);
  assert.match(await text(page, "#occasion"), /the table of 24 December 2026/);
  assert.equal(await page.locator("#table .empty:not(.best)").count(), 12);
  await press(page, "Watch", "My game", "Seat 3,");
  assert.deepEqual([linked(page, "day"), linked(page, "score")], ["2026-12-24", "1"]);

  await page.addInitScript(() => delete Navigator.prototype.clipboard);
  for (const [score, words] of ["you win", "it is a draw", "your friend wins"].entries()) {
    await visit(page, `?day=2026-12-24&moves=3R_8R_1R_6R_5L_10R_11R_7L'_2R_9R_12R_4R*&score=${score}&sizes.p=0.3#game`);
    assert.match(
      await text(page, "#reason"),
      new RegExp(`^You did not beat par\\. Your friend left .*, so ${words}\\.$`),
    );
  }
  await press(page, "Copy a link");
  assert.equal(await page.getByLabel("Copy this link").inputValue(), `${origin}?day=2026-12-24&score=1`);
});

onPage("an ordinary game ends with the offer of today’s table", "?n=3&moves=1R_3L_2L*", async (page) => {
  assert.equal(await text(page, "#reason"), "You beat par.");
  await press(page, "Play today’s table");
  assert.match(await text(page, "#occasion"), /You are at today’s table/);
  await press(page, "My game");
  assert.equal(await text(page, "#prompt"), "You left 1 without a napkin.");
});

onPage("a diner who leaves a napkin lying is said to be French", "?french=0.5&moves=1R_2L*", async (page) => {
  assert.match(await text(page, "#last"), /reached left, is French, and would not take the other/);
  assert.match(await text(page, "#reason"), /or when the diner is French/);
  await visit(page, "?french=0.5&moves=1R_3L_2L*");
  assert.doesNotMatch(await text(page, "#last"), /French/);
  await visit(page, "?french=0.5&moves=1R&seat=2");
  await press(page, "Reaches left, is French");
  await visit(page, "?n=30&french=1&strategy=random&seed=1&step=30");
  assert.match(await page.locator("#table").ariaSnapshot(), /is French/);
});

onPage("a whole game by keyboard, with the focus beside the last move", "?n=9&french=1/2", async (page) => {
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel);
  await seat(page, 1).focus();
  for (let key = 0; key < 4; key++) await page.keyboard.press("ArrowRight");
  for (const next of [4, 3, 2, 1, 9, 8, 7, 6, 6, 6]) {
    await page.keyboard.press("Enter");
    await settled(page);
    assert.match(await focused(), new RegExp(`^Seat ${next}\\b`));
  }
  assert.equal(await text(page, "#seated"), "9 of 9");
});

onPage("a shared link restores every view", "", async (page) => {
  await page.getByText("More settings").click();
  await enter(page, "[name=diners]", "7");
  await enter(page, "#spread [name=n]", "1e3");
  for (const fold of ["#sizes .exact", "#limits .requests"]) await page.locator(`${fold} summary`).click();
  await press(page, "Hint", "Take the advice", "Seat 5,", "Hint", "Challenge 3", "Show the answer");
  const before = await page.locator("main").innerText();
  await page.reload();
  await settled(page);
  assert.equal(await page.locator("main").innerText(), before);
  assert.equal(await page.inputValue("#spread [name=n]"), "1e3");
  assert.match(before, /the share at 100 seats[^]*curl/);
});

onPage(
  "released links keep their meaning",
  "?moves=1R_3L_2L*&seat=5",
  async (page) => {
    assert.equal(await text(page, "#prompt"), "Diner 4, in seat 5, reaches…");
    await press(page, "Takes the left");
    assert.equal(linked(page, "moves"), "1R_3L_2L*_5L");
    await visit(page, "?n=3&moves=1r_3L_2X");
    assert.equal(await text(page, "#napkinless"), "1");
    await visit(page, "?moves=1R_3L&seed=1&step=5");
    await press(page, "My game");
    assert.equal(new URL(page.url()).search, "?moves=1R_3L");
    await visit(page, "?n=8&diners=all&strategy=wide-traps&width=3&seed=0&step=5&sizes.to=20&spread.other=0.3");
    assert.equal(await text(page, "#seated"), "5 of 8");
    assert.equal(await page.locator("#sizes .chart > svg").getAttribute("aria-valuemax"), "20");
    // Only the start of this dinner is past the search.
    await visit(page, `?n=30&diners=16&moves=${Array.from({ length: 14 }, (_, index) => `${index + 1}R`).join("_")}`);
    assert.equal(await text(page, "#prompt"), "Choose a seat for diner 15.");
  },
  { refusals: true },
);

onPage("every strategy can be watched, and says why", "", async (page) => {
  const names = await page.locator("[name=strategy] option").allTextContents();
  assert.deepEqual(
    names,
    (await api("strategies")).strategies.map(({ name }) => name),
  );
  for (const name of names) {
    await visit(page, `?strategy=${name}&n=${name === "trap-and-reset" ? "12&diners=3" : 3}`);
    await press(page, "Watch", "Next");
    assert.match(await text(page, "#reason"), /^Why seat \d+\? [A-Z].{30}/);
    await press(page, "Go on");
    assert.equal(await text(page, "#seated"), "3 of 3");
  }
});

onPage("each challenge is judged by the API, and its lesson names that seat's trap", "", async (page) => {
  for (const [wrong, right, lesson] of [
    [5, 2, /The best is seat 2\./],
    [2, 3, /The best is seat 3\. Skip one seat/],
    [3, 8, /The best is seat 8\. .* shunned/],
    [5, 6, /The best is seat 4 or 6\. Leave two/],
    [3, 9, /The best is seat 9\. A trap of seven/],
  ]) {
    await seat(page, wrong, "#puzzle").click();
    await settled(page);
    assert.match(await text(page, "#verdict"), /^Not the best\. On average seat \d leaves [\d.]+ fewer/);
    assert.equal(await page.locator("#puzzle .best").count(), 0);
    await seat(page, right, "#puzzle").click();
    await settled(page);
    assert.match(await text(page, "#verdict"), lesson);
    await press(page, /(Next|First) challenge/);
  }
  assert.equal(await page.locator("#trap .chosen, #shun .shunned").count(), 2);
});

onPage("the curl commands that are shown work in a shell", "?n=3&moves=1R_2L'_3R", async (page) => {
  const commands = (await text(page, "#game pre")).split("\n");
  const run = async (command) => JSON.parse((await promisify(exec)(`${command} -s --noproxy '*'`)).stdout);
  assert.equal((await run(commands[0])).state, "RL'R");
  assert.equal((await run(commands.at(-1))).preferences, "RLR");
});

onPage("a game in which all diners are French is graded", "?n=4&french=1&moves=1R_2L*_3L_4R", async (page) => {
  assert.match(await text(page, "#review"), /Par is 1\. Luck made no difference\..*You made no mistake/s);
});
