// Addresses that pass through a chat, and browsers that refuse to change them.

import assert from "node:assert/strict";

import { inBrowser } from "./browser.js";
import { back, linked, onPage, press, settled, text, visit } from "./page.js";
import { origin } from "./server.js";

const selfLink = (page, id) => page.locator(`#${id} > .self`);

onPage("no address ends in a mark that a chat would drop", "?moves=1R_3L_2L*", async (page) => {
  assert.equal(page.url(), `${origin}?moves=1R_3L_2L%2A`);
  for (const [moves, reach, end] of [
    ["1R_3L", "Reaches left, goes without", "1R_3L_2L%2A"],
    ["1R", "Reaches left, settles", "1R_2L%27"],
  ]) {
    await visit(page, `?seat=2&moves=${moves}`);
    await press(page, reach);
    assert.equal(page.url(), `${origin}?moves=${end}`);
    assert.equal(await selfLink(page, "game").getAttribute("href"), `${origin}?moves=${end}#game`);
    await press(page, "New game");
    assert.doesNotMatch(page.url(), /[*']/);
  }
});

onPage("a link is read without the punctuation of its sentence", "", async (page) => {
  for (const marks of [".", ")", ").", ",", "!"]) {
    await visit(page, `?day=2026-12-24&score=1${marks}`);
    assert.match(await text(page, "#last"), /^Your friend left 1 /);
    assert.equal(page.url(), `${origin}?day=2026-12-24&score=1`);
    await visit(page, `?score=1&day=2026-12-24${marks}`);
    assert.match(await text(page, "#last"), /^Your friend left 1 /);
  }
  await visit(page, "?spread.n=8#spread).");
  assert.equal(new URL(page.url()).hash, "#spread");
  await visit(page, "?sizes.places=(2,3)");
  assert.equal(linked(page, "sizes.places"), "(2,3)");
});

onPage("a section's link holds no other game, and says if it reveals the day's diners", "?moves=1R", async (page) => {
  const link = async (id) => [await selfLink(page, id).getAttribute("href"), await selfLink(page, id).textContent()];
  await press(page, "New game");
  assert.deepEqual(await link("game"), [`${origin}#game`, "Link to this game"]);
  await selfLink(page, "game").click();
  assert.equal(page.url(), `${origin}#game`);
  await page.reload();
  await settled(page);
  await press(page, "My game");
  assert.equal(linked(page, "moves"), "1R");

  await visit(page, "?day=2026-12-24&score=1&mine=moves%3D1R");
  const day = `${origin}?day=2026-12-24`;
  assert.deepEqual(await link("game"), [`${day}#game`, "Link to this game"]);
  await press(page, "Seat 3,");
  assert.deepEqual(await link("game"), [
    `${day}&moves=${linked(page, "moves")}#game`,
    "Link to this game (it reveals the day’s diners)",
  ]);
  assert.deepEqual(await link("spread"), [`${day}#spread`, "Link to this chart"]);
});

inBrowser("the game works at an address with a password, and no link has it", async (page) => {
  await page.goto(`${origin.replace("//", "//reader:secret@")}?p=1`);
  await settled(page);
  await press(page, "Seat 3,", "Seat 5,", "Seat 7,", "Undo");
  assert.deepEqual([await text(page, "#seated"), await text(page, "#game .problem")], ["2 of 12", ""]);
  assert.equal(await page.evaluate(() => location.search), "?p=1&moves=3L_5L");
  await back(page);
  assert.equal(await text(page, "#seated"), "3 of 12");
  assert.doesNotMatch(await page.content(), /secret/);
});

onPage("the game and Undo go on while the history refuses, and the address then follows", "?p=1", async (page) => {
  await page.evaluate(() => {
    history.pushState = history.replaceState = () => {
      throw new DOMException("Too many calls.", "SecurityError");
    };
  });
  await press(page, "Seat 3,", "Seat 5,", "New game", "Undo", "Undo", "Seat 7,");
  await page.getByText("More settings").click();
  await page.getByText("Learn the tricks").click();
  await settled(page);
  assert.deepEqual([await text(page, "#seated"), await text(page, "#game .problem")], ["2 of 12", ""]);
  await page.evaluate(() => delete history.pushState && delete history.replaceState);
  await page.waitForURL(`${origin}?p=1&moves=3L_7L&open=game.rare#challenges`);
});

onPage("opening a fold counts as using its section", "?sizes.to=20#sizes", async (page) => {
  await page.locator("#spread .exact summary").click();
  await page.waitForURL(`${origin}?sizes.to=20&open=spread.exact#spread`);
  await page.getByText("More settings").press("Enter");
  await page.waitForURL(`${origin}?sizes.to=20&open=game.rare_spread.exact`);
  const address = new URL(page.url()).search;
  await page.goto("about:blank");
  await visit(page, address);
  assert.equal(await page.evaluate(() => scrollY), 0);
});

for (const anchor of ["auto", "none"]) {
  const check = async (page) => {
    const top = () => page.evaluate(() => document.getElementById("spread").getBoundingClientRect().top);
    await page.addInitScript((anchor) => {
      addEventListener("DOMContentLoaded", () => (document.body.style.overflowAnchor = anchor));
    }, anchor);
    await page.route(/v1/, (route) => setTimeout(() => route.continue(), 100));
    await selfLink(page, "sizes").click();
    await page.mouse.wheel(0, (await top()) + 150);
    await page.waitForFunction(() => document.getElementById("spread").getBoundingClientRect().top < -148);
    const before = await top();
    await page.reload();
    await settled(page);
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    assert.ok(Math.abs((await top()) - before) < 2, `${before} became ${await top()}`);
  };
  onPage(
    `a reload returns to the same place, with scroll anchoring ${anchor}`,
    "?open=sizes.exact&mine=n%3D9#sizes",
    check,
  );
}
