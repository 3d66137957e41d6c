// Drives the explorer.

import assert from "node:assert/strict";
import { exec } from "node:child_process";
import { promisify } from "node:util";

import axe from "axe-core";

import { inBrowser, origin } from "./browser.js";

const settled = (page) =>
  page.waitForFunction(() => !document.querySelector("[aria-busy]") && document.querySelector("#summary").textContent);
const text = (page, selector) => page.locator(selector).textContent();

function onPage(name, address, steps, options) {
  const run = async (page) => {
    await page.goto(origin + address);
    await settled(page);
    await steps(page);
  };
  inBrowser(name, run, options);
}

async function press(page, name) {
  await page.getByRole("button", { name }).first().click();
  await settled(page);
}

async function enter(page, selector, value) {
  await page.fill(selector, value);
  await page.press(selector, "Tab");
  await settled(page);
}

onPage("a whole game, with a poor move undone", "?n=4", async (page) => {
  assert.equal(await text(page, "#expected"), "0.75");
  for (const name of ["Take the advice", "Takes the right", "Seat 2, empty, worth 0.5"]) await press(page, name);
  assert.match(await text(page, "#reason"), /costs you 0.25 against the best/);
  await press(page, "Reaches left, settles");
  assert.match(await text(page, "#last"), /seat 2 reached left, and had to take the right napkin. That seat cost 0.25/);
  for (const name of ["Undo", "Seat 3,", "Takes the left", "Seat 2,", "Roll", "Take the advice", "Roll"])
    await press(page, name);
  assert.equal(await text(page, "#reason"), "You left 1 of 4 diners without a napkin.");
  assert.equal(await page.locator("#table .napkin.taken").count(), 3);
  await press(page, "Clear the table");
  assert.equal(await text(page, "#seated"), "0 of 4");
});

onPage("a whole game by keyboard", "?n=5&table=inner&french=1/2", async (page) => {
  await page.getByRole("button", { name: "Seat 1," }).focus();
  await page.keyboard.press("ArrowRight");
  for (let key = 0; key < 10; key++) {
    await page.keyboard.press("Enter");
    await settled(page);
  }
  assert.equal(await text(page, "#prompt"), "Dinner is served.");
  assert.match(page.url(), /moves=2[LR]_/);
});

onPage("a shared link restores every view", "", async (page) => {
  await enter(page, "#setting [name=diners]", "7");
  await enter(page, "#spread [name=n]", "1e4");
  for (const name of ["Take the advice", "Roll", "Seat 5,"]) await press(page, name);
  const before = await page.locator("main").innerText();
  await page.goto(page.url());
  await settled(page);
  assert.equal(await page.locator("main").innerText(), before);
  assert.equal(await page.inputValue("#spread [name=n]"), "1e4");
});

onPage("every strategy can be watched", "", async (page) => {
  const names = await page.locator("[name=strategy] option").allTextContents();
  assert.equal(names.length, 9);
  for (const name of names) {
    await page.goto(`${origin}?strategy=${name}&n=${name === "trap-and-reset" ? "12&diners=3" : 3}`);
    await settled(page);
    await press(page, "Watch a dinner");
    await page.getByText("Dinner is served.").waitFor();
    assert.equal(await text(page, "#seated"), "3 of 3");
  }
});

onPage("each chart has values on hover, and its CSV", "", async (page) => {
  for (const [id, lines, header] of [
    ["sizes", 3, "n,expected"],
    ["limits", 4, "p,p_decimal"],
    ["spread", 2, "napkinless,"],
  ]) {
    const [chart, before] = [page.locator(`#${id} .chart svg`), await text(page, `#${id} figcaption`)];
    assert.equal(await chart.locator(".line, .bars").count(), lines);
    await chart.hover({ position: { x: 200, y: 100 } });
    assert.notEqual(await text(page, `#${id} figcaption`), before);
    const csv = await fetch(await page.locator(`#${id} figcaption a`).first().getAttribute("href"));
    assert.ok((await csv.text()).startsWith(header));
  }
  await page.locator("#sizes .chart svg").press("Home");
  assert.match(await text(page, "#sizes figcaption"), /Seats: 3.*optimal\)16.67%/);
});

onPage("the curl command that is shown works in a shell", "?n=5&moves=1R_2L'", async (page) => {
  const command = (await text(page, "#game pre")).split("\n")[0];
  const { stdout } = await promisify(exec)(`${command} -s --noproxy '*'`);
  assert.equal(JSON.parse(stdout).state, "RL'---");
});

onPage(
  "a refusal stands beside its control, as text",
  "?table=<img src=x>",
  async (page) => {
    assert.match(await text(page, "label:has([name=table]) + .problem"), /`table` is "<img src=x>"/);
    assert.equal(await page.locator("img").count(), 0);
    await enter(page, "#spread [name=other]", "1.5");
    assert.match(await text(page, "label:has([name=other]) + .problem"), /is above 1/);
    await enter(page, "#spread [name=other]", "0.5");
    assert.equal(await text(page, "#spread .problem"), "");
  },
  { refusals: true },
);

onPage("a slow answer shows work, and never overwrites a newer one", "", async (page) => {
  const held = [];
  await page.route(/to=50$/, (route) => held.push(route));
  await page.fill("#sizes [name=to]", "50");
  await page.press("#sizes [name=to]", "Tab");
  await page.locator("#sizes[aria-busy]").waitFor();
  await enter(page, "#sizes [name=to]", "20");
  await Promise.allSettled(held.map((route) => route.continue()));
  await page.waitForLoadState("networkidle");
  assert.equal(await page.locator("#sizes .chart svg").getAttribute("aria-valuemax"), "20");
});

for (const [colorScheme, width, address] of [
  ["light", 1200, "?moves=1R_3L_2L*&seat=5"],
  ["dark", 360, "?n=60&moves=1R"],
  ["light", 320, "?n=60&table=outer"],
]) {
  const check = async (page) => {
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run());
    assert.deepEqual(
      violations.map(({ id, nodes }) => [id, nodes[0].html]),
      [],
    );
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  };
  onPage(`axe finds nothing, and nothing overflows: ${colorScheme}, ${width} px`, address, check, {
    colorScheme,
    viewport: { width, height: 800 },
  });
}
