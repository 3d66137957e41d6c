// Drives the explorer.

import assert from "node:assert/strict";

import { inBrowser } from "./browser.js";
import { origin } from "./server.js";

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true };
export const LAPTOP = { viewport: { width: 1280, height: 800 } };

export const settled = (page) => page.waitForFunction(() => !document.querySelector("[aria-busy]"));
export const text = (page, selector) => page.locator(selector).textContent();
export const linked = (page, name) => new URL(page.url()).searchParams.get(name);
export const seat = (page, number, table = "#table") => page.locator(`${table} [aria-label^="Seat ${number},"]`);
export const api = async (route) => (await fetch(`${origin}v1/${route}`)).json();

export async function visit(page, address) {
  await page.goto(origin + address);
  await settled(page);
}

/** Another tab of the same browser. */
export async function newTab(page, address) {
  const tab = await page.context().newPage();
  await visit(tab, address);
  return tab;
}

export function onPage(name, address, steps, options) {
  const run = async (page) => {
    await visit(page, address);
    await steps(page);
  };
  inBrowser(name, run, { ...LAPTOP, ...options });
}

export async function press(page, ...names) {
  // A tab in the background draws too seldom for a quick click.
  await page.bringToFront();
  for (const name of names) {
    await page.getByRole("button", { name }).first().click();
    await settled(page);
  }
}

export async function enter(page, selector, value) {
  await page.fill(selector, value);
  await page.press(selector, "Tab");
  await settled(page);
}

export async function back(page) {
  await page.evaluate(
    () =>
      new Promise((resolve) => {
        addEventListener("popstate", resolve, { once: true });
        history.back();
      }),
  );
  await settled(page);
}

export async function assertRefused(page, selector, words) {
  const message = page.locator(`form:has(${selector}[aria-invalid]) + .problem`);
  assert.match(await message.textContent(), words);
  assert.doesNotMatch(await message.textContent(), /[`=]|\/v1/);
  const { y, height } = await message.boundingBox();
  assert.ok(y >= 0 && y + height <= page.viewportSize().height + 1);
}
