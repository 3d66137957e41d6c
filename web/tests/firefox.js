// The page in Firefox, which FIREFOX names. Playwright drives only its own build of that browser, so this test uses
// Puppeteer.

import assert from "node:assert/strict";
import { test } from "node:test";

import puppeteer from "puppeteer-core";

import { tryPage } from "./smoke.js";

test("in Firefox, a day’s game is saved and shared, and a link opens at its section", async (context) => {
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
  await tryPage(page);
  assert.deepEqual(faults, []);
});
