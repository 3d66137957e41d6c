// The real server, behind a proxy at /api/. MAITRE names the program.

import { spawn } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import { after, before } from "node:test";

export let origin;
let server, proxy;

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
  // A server that does not start must fail the tests, since the browser would keep them waiting for ever.
  const [announcement] = await once(server.stdout, "data", { signal: AbortSignal.timeout(30_000) });
  proxy = http.createServer(forwardTo(String(announcement).match(/http:\S+/)[0]));
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  origin = `http://127.0.0.1:${proxy.address().port}/api/`;
});

after(() => {
  proxy?.close();
  server.kill();
});
