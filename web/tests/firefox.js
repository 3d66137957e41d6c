// A game and a shared link in Firefox, which FIREFOX names. Playwright drives only its own build of that browser, so
// this test uses Puppeteer.

import assert from "node:assert/strict";
import { test } from "node:test";

import puppeteer from "puppeteer-core";

import { origin } from "./server.js";

test("in Firefox, a day’s table is played to its end and shared", async (context) => {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX ?? "/usr/bin/firefox-esr",
    extraPrefsFirefox: { "network.dns.disabled": true, "dom.events.testing.asyncClipboard": true },
    defaultViewport: { width: 1280, height: 800 },
  });
  context.after(() => browser.close());
  const [page, faults] = [await browser.newPage(), []];
  page.on("pageerror", (error) => faults.push(error));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));

  const settled = () => page.waitForFunction(() => !document.querySelector("[aria-busy]"));
  const visit = (address) => page.goto(address).then(settled);
  const click = (selector) => page.click(selector).then(settled);
  const text = (selector) => page.$eval(selector, (element) => element.textContent);

  await visit(`${origin}?teacher=1`);
  await click("#today");
  const day = new URL(page.url()).searchParams.get("day");
  await click('#table [aria-label^="Seat 1,"]');
  for (let diner = 2; diner <= 12; diner++) await click("#actions .primary");
  const { napkinless } = await (await fetch(`${origin}v1/play?roll=12&seed=${day}`)).json();
  assert.deepEqual([await text("#seated"), await text("#napkinless")], ["12 of 12", String(napkinless)]);
  assert.match(await text("#review"), /You made no mistake/);

  await click("#actions .primary");
  await page.waitForSelector("::-p-text(Link copied)");
  await visit(await page.evaluate(() => navigator.clipboard.readText()));
  assert.equal(await text("#seated"), "0 of 12");
  assert.match(await text("#last"), new RegExp(`^Your friend left ${napkinless || "nobody"} without`));

  await visit(`${origin}?spread.n=8#spread`);
  await page.waitForFunction(() => Math.abs(document.getElementById("spread").getBoundingClientRect().top) < 2);
  assert.equal((await page.$$(".chart > svg")).length, 4);
  assert.deepEqual(faults, []);
});
