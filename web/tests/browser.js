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

/** A test on a page that must log no error and load nothing from elsewhere. Nor may its other tabs. */
export function inBrowser(name, steps, { refusals = false, outages = false, ...options } = {}) {
  test(name, async (context) => {
    const [tabs, faults] = [await browser.newContext(options), []];
    context.after(() => tabs.close());
    tabs.setDefaultTimeout(20_000);
    tabs.on("weberror", (fault) => faults.push(fault.error()));
    tabs.on("request", (request) => {
      const { origin: host, pathname } = new URL(request.url());
      if (/^https?:/.test(request.url()) && !(host + pathname).startsWith(origin)) faults.push(request.url());
    });
    tabs.on("console", (message) => {
      // The browser itself logs each 4xx and 503, and each request that fails.
      const isMeant =
        (refusals && /status of 4\d\d/.test(message.text())) ||
        (outages && /ERR_FAILED|status of 503/.test(message.text()));
      if (message.type() === "error" && !isMeant) faults.push(message.text());
    });
    await steps(await tabs.newPage(), context);
    assert.deepEqual(faults, []);
  });
}
