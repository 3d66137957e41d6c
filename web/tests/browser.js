// Chromium, and the real server behind a proxy at /api/. MAITRE and CHROMIUM name the two programs.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import { after, before, test } from "node:test";

import { chromium } from "playwright-core";

export let origin;
let server, proxy, browser;

/** Whatever leaves the prefix gets 404, as it would behind a real proxy. */
const forwardTo = (upstream) => (request, response) => {
  if (!request.url.startsWith("/api/")) return response.writeHead(404).end();
  const { method, headers } = request;
  const relay = (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers));
  const forwarded = http.request(upstream + request.url.slice("/api/".length), { method, headers }, relay);
  request.pipe(forwarded.on("error", () => response.destroy()));
};

before(async () => {
  server = spawn(process.env.MAITRE ?? "../target/debug/maitre", ["--bind", "127.0.0.1:0", "--log", "off"]);
  proxy = http.createServer(forwardTo(String(await once(server.stdout, "data")).match(/http:\S+/)[0]));
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  origin = `http://127.0.0.1:${proxy.address().port}/api/`;
  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
});

after(async () => {
  await browser?.close();
  proxy.close();
  server.kill();
});

/** A test on a page that must log no error and load nothing from elsewhere. */
export function inBrowser(name, steps, { refusals = false, outages = false, ...options } = {}) {
  test(name, async (context) => {
    const [page, faults] = [await browser.newPage(options), []];
    page.setDefaultTimeout(20_000);
    page.on("pageerror", (error) => faults.push(error));
    page.on(
      "request",
      (request) => /^https?:/.test(request.url()) && !request.url().startsWith(origin) && faults.push(request.url()),
    );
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
