// Chromium, which CHROMIUM names, in front of the real server.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";

import { chromium } from "playwright-core";

import { origin } from "./server.js";

let browser;

before(async () => {
  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
});

after(() => browser?.close());

/** A test on a page that must log no error and load nothing from elsewhere. */
export function inBrowser(name, steps, { refusals = false, outages = false, ...options } = {}) {
  test(name, async (context) => {
    const [page, faults] = [await browser.newPage(options), []];
    page.setDefaultTimeout(20_000);
    page.on("pageerror", (error) => faults.push(error));
    page.on("request", (request) => {
      const { origin: host, pathname } = new URL(request.url());
      if (/^https?:/.test(request.url()) && !(host + pathname).startsWith(origin)) faults.push(request.url());
    });
    page.on("console", (message) => {
      // The browser itself logs each 4xx, and each request that fails.
      const isMeant =
        (refusals && /status of 4\d\d/.test(message.text())) || (outages && /ERR_FAILED/.test(message.text()));
      if (message.type() === "error" && !isMeant) faults.push(message.text());
    });
    await steps(page, context);
    assert.deepEqual(faults, []);
    await page.close();
  });
}
