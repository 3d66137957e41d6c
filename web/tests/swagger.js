// Executes every operation in Swagger UI, which sends whatever its forms were filled with.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { inBrowser } from "./browser.js";
import { origin } from "./server.js";

const { paths } = JSON.parse(readFileSync(new URL("../../openapi/openapi.json", import.meta.url)));

/** What sets the size of the table in each kind of request, and a larger one. */
const LARGER = { n: 100, to: 100, steps: 7, state: "R99", preferences: "RL".repeat(50), requests: ["/v1/limit"] };

async function execute(page, form, path) {
  const answered = page.waitForResponse((response) => new URL(response.url()).pathname === `/api${path}`);
  await form.getByRole("button", { name: "Execute" }).click();
  const response = await answered;
  assert.equal(response.status(), 200, response.url());
  await form.locator(".live-responses-table").waitFor();
  return response.text();
}

/** The answer to a request with these fields and no others. */
async function ask(method, path, fields) {
  const url = origin + path.slice(1);
  const options = { method: "POST", body: JSON.stringify(fields) };
  return (await (method === "get" ? fetch(`${url}?${new URLSearchParams(fields)}`) : fetch(url, options))).text();
}

/** Executes an open `form` as it is, and then with a larger table. */
async function checkForm(page, form, method, path, { parameters = [], requestBody }) {
  await form.getByRole("button", { name: "Try it out" }).click();
  const untouched = await execute(page, form, path);
  if (!path.startsWith("/v1/")) return;

  const body = requestBody?.content["application/json"].example;
  const examples = parameters.filter((it) => "example" in it).map((it) => [it.name, it.example]);
  const least = body ?? Object.fromEntries(examples);
  // A point and a goal also need a count.
  assert.ok(Object.keys(least).every((name) => name in LARGER || (/point|goal/.test(path) && name === "napkinless")));
  assert.equal(untouched, await ask(method, path, least));

  const size = [...Object.keys(least), ...parameters.map((it) => it.name)].find((name) => name in LARGER);
  if (!size) return;
  const larger = { [size]: path === "/v1/goal" ? "R20" : LARGER[size] };
  if (body) await form.locator("textarea").fill(JSON.stringify({ ...least, ...larger }));
  else await form.locator(`[data-param-name=${size}] input`).fill(String(larger[size]));
  // Swagger UI takes in what was typed after a pause of 350 ms.
  await page.waitForTimeout(700);
  assert.equal(await execute(page, form, path), await ask(method, path, { ...least, ...larger }));
}

// Loading Swagger UI takes seconds, so the forms share one page. Each keeps its own state.
inBrowser("every form of the reference works", async (page, parent) => {
  await page.goto(`${origin}docs`);
  for (const [path, item] of Object.entries(paths)) {
    for (const [method, operation] of Object.entries(item)) {
      await parent.test(`${method} ${path} asks the default question, and then only the size changes`, async () => {
        const form = page.locator(`#operations-${operation.tags[0]}-${operation.operationId}`);
        const toggle = form.locator(".opblock-summary-control");
        await toggle.click();
        await checkForm(page, form, method, path, operation);
        await toggle.click();
      });
    }
  }
});

inBrowser(
  "the reference fits a phone, has its own title, and does not highlight answers",
  async (page) => {
    await page.goto(`${origin}docs/`);
    const form = page.locator("#operations-Counts-distribution");
    await form.locator(".opblock-summary-control").click();
    await form.getByRole("button", { name: "Try it out" }).click();
    await execute(page, form, "/v1/distribution");
    assert.match(await form.locator(".live-responses-table pre").first().textContent(), /"pmf"/);
    assert.equal(await form.locator(".live-responses-table pre span:not(.headerline)").count(), 0);
    assert.equal(await page.title(), "The maitre API");
    assert.deepEqual(await page.evaluate(() => [innerWidth, document.documentElement.scrollWidth]), [390, 390]);
  },
  { viewport: { width: 390, height: 844 }, isMobile: true },
);

inBrowser("a long answer is shown in part, and downloads whole", async (page) => {
  await page.goto(`${origin}docs/`);
  const form = page.locator("#operations-Counts-distribution");
  await form.locator(".opblock-summary-control").click();
  await form.getByRole("button", { name: "Try it out" }).click();
  await form.locator("[data-param-name=n] input").fill("10000000");
  await page.waitForTimeout(700);
  const answer = JSON.parse(await execute(page, form, "/v1/distribution"));
  const shown = await form.locator(".live-responses-table pre").first().textContent();
  assert.ok(shown.startsWith("This is only the start") && shown.length < 201_000);
  const download = page.waitForEvent("download");
  await form.getByRole("button", { name: "Download" }).click();
  assert.deepEqual(JSON.parse(readFileSync(await (await download).path())), answer);
});
