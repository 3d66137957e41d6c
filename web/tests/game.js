// Playing, watching and the challenges.

import assert from "node:assert/strict";
import { exec } from "node:child_process";
import { promisify } from "node:util";

import { PHONE, api, enter, linked, onPage, press, seat, settled, text, visit } from "./page.js";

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
    "Par is 0.75. With the same diners, optimal play left 1.",
    "Your mistake lowered the expected count by 0.25:",
    "Diner 2 in seat 2 cost 0.25. Better: seat 4.",
  ]);
  const colour = (selector, name) => page.locator(selector).evaluate((it, name) => getComputedStyle(it)[name], name);
  assert.equal(await colour(".keys .mistakes b:visible", "color"), await colour(".poor .beside", "fill"));
});

onPage("the same diners are French where the game showed it", "?n=3&french=1/2&moves=1R_2L*_3R", async (page) => {
  assert.match(await text(page, "#game pre"), /"preferences":"RLR","french_diners":\[(1,)?2(,3)?\]/);
  assert.match(await text(page, "#review"), /drawn by chance/);
  await visit(page, "?n=3&french=1/2&moves=1R_2L'_3R");
  assert.match(await text(page, "#game pre"), /"french_diners":\[1?,?3?\]/);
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

onPage(
  "thrifty is watched at a table that is past the search",
  "?n=40&diners=28",
  async (page) => {
    await press(page, "Watch thrifty");
    await page.getByText("2 of 28").waitFor();
    assert.match(await text(page, "#reason"), /Sweep on round the table/);
  },
  { refusals: true },
);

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
