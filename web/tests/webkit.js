// The page in WebKit, the engine of Safari, by way of WebKitGTK's WebDriver server and a virtual screen.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";

import { tryPage } from "./smoke.js";

/** The driver cannot choose a port by itself. */
async function freePort() {
  const server = net.createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

function centreOf(selector) {
  const element = document.querySelector(selector);
  element.scrollIntoView({ block: "nearest" });
  const { x, y, width, height } = element.getBoundingClientRect();
  return { x: Math.round(x + width / 2), y: Math.round(y + height / 2) };
}

test("in WebKit, a day’s game is saved and shared, and a link opens at its section", async (context) => {
  const port = await freePort();
  const command = ["--auto-servernum", "WebKitWebDriver", "--host=127.0.0.1", `--port=${port}`];
  // The screen, the driver and the browser make one group of processes, which ends with the test.
  const driver = spawn("xvfb-run", command, { detached: true, stdio: "ignore" });
  await once(driver, "spawn");
  context.after(() => process.kill(-driver.pid));

  const address = `http://127.0.0.1:${port}`;
  for (let tries = 0; !(await fetch(`${address}/status`).catch(() => undefined)); tries++) {
    assert.ok(tries < 300, "The driver did not start.");
    await setTimeout(100);
  }
  async function send(path, body = {}) {
    const request = { method: "POST", body: JSON.stringify(body), signal: AbortSignal.timeout(60_000) };
    const response = await fetch(`${address}/session${path}`, request);
    const { value } = await response.json();
    assert.ok(response.ok, `${path}: ${JSON.stringify(value)}`);
    return value;
  }
  const session = `/${(await send("", { capabilities: {} })).sessionId}`;
  const evaluate = (work, ...args) =>
    send(`${session}/execute/sync`, { script: `return (${work})(...arguments)`, args });
  await tryPage({
    goto: (url) => send(`${session}/url`, { url }),
    reload: () => send(`${session}/refresh`),
    evaluate,
    // The driver's own click refuses the parts of a drawing, so the mouse is moved there.
    async click(selector) {
      const actions = [
        { type: "pointerMove", ...(await evaluate(centreOf, selector)) },
        { type: "pointerDown", button: 0 },
        { type: "pointerUp", button: 0 },
      ];
      await send(`${session}/actions`, { actions: [{ type: "pointer", id: "mouse", actions }] });
    },
  });
});
