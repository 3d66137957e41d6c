// No slip of the hand, refusal or bad link loses a game or a click.

import assert from "node:assert/strict";

import { PHONE, assertRefused, back, enter, linked, onPage, press, seat, settled, text, visit } from "./page.js";

const GAME = "?moves=1L_2L";
const REFUSED = { refusals: true };

async function assertGameIsShown(page) {
  assert.equal(linked(page, "moves"), "1L_2L");
  assert.equal(await text(page, "#prompt"), "Choose a seat for diner 3.");
  assert.equal(await page.inputValue("#setting [name=n]"), "12");
}

/** Presses the mouse on `target`, and lets go once `meanwhile` is over. */
async function slowClick(page, target, meanwhile) {
  const { x, y, width, height } = await target.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await meanwhile();
  await page.mouse.up();
  await settled(page);
}

onPage(
  "Undo and Back each return from every step",
  GAME,
  async (page) => {
    await page.getByText("More settings").click();
    const steps = [
      () => press(page, "New game"),
      () => press(page, "Watch"),
      () => press(page, "Seat 7,"),
      () => enter(page, "#setting [name=n]", "8"),
      () => enter(page, "[name=diners]", "1"),
      () => page.press("[name=table]", "ArrowDown").then(() => settled(page)),
    ];
    for (const step of steps) {
      for (const retreat of [() => press(page, "Undo"), () => back(page)]) {
        await step();
        assert.notEqual(await text(page, "#prompt"), "Choose a seat for diner 3.");
        await retreat();
        await assertGameIsShown(page);
      }
    }
    await press(page, "New game");
    await page.reload();
    await settled(page);
    await press(page, "Undo");
    await assertGameIsShown(page);
    await press(page, "Watch", "Next", "My game");
    await assertGameIsShown(page);
  },
  REFUSED,
);

onPage("Undo takes back the moves of a link, and leaves the figures alone", GAME, async (page) => {
  await enter(page, "#sizes [name=to]", "20");
  await press(page, "Undo", "Undo");
  assert.equal(new URL(page.url()).search, "?sizes.to=20");
});

onPage("a setting that is typed again keeps the game", GAME, async (page) => {
  await page.getByText("More settings").click();
  for (const [name, value] of Object.entries({ french: "0.0", diners: "12", p: "0.5", n: "12.0" })) {
    await enter(page, `#game [name=${name}]`, value);
    assert.equal(linked(page, "moves"), "1L_2L");
  }
});

onPage(
  "a refusal stands on screen beside its cause, and the game goes on",
  `${GAME}&strategy=trap-and-reset`,
  async (page) => {
    await press(page, "Watch");
    await assertRefused(page, "[name=strategy]", /needs many more seats than diners/);
    await assertGameIsShown(page);
    await enter(page, "#setting [name=n]", "61");
    await assertRefused(page, "[name=n]", /from 2 to 60\. Until then it stays 12/);
    await enter(page, "#setting [name=n]", "12");
    await enter(page, "#setting [name=p]", "2");
    await assertRefused(page, "[name=p]", /from 0 to 1.* it stays 1\/2/);
    await assertGameIsShown(page);
    await press(page, "Seat 7,");
    assert.equal(await text(page, "#seated"), "3 of 12");
    assert.equal(linked(page, "p"), null);
    assert.match(await text(page, "#game .problem"), /it stays 1\/2/);
    await enter(page, "#spread [name=other]", "1.5");
    await assertRefused(page, "[name=other]", /from 0 to 1/);
    await enter(page, "#spread [name=other]", "0.5");
    assert.equal(await text(page, "#spread .problem"), "");
  },
  { ...PHONE, ...REFUSED },
);

onPage(
  "a bad link gets a plain message, and a way on",
  "",
  async (page) => {
    for (const [address, words] of [
      ["moves=1", /moves in this link/],
      ["moves=1L_1R", /moves in this link/],
      ["moves=13L", /moves in this link/],
      ["moves=1R_2L", /moves in this link/],
      ["moves=1R&p=1", /moves in this link/],
      ["moves=1l&p=0.0", /moves in this link/],
      ["moves=1R_2L'&french=1", /moves in this link/],
      ["moves=1R&seat=1", /part of this link/],
      ["seed=x", /part of this link/],
      ["diners=13", /no more than the seats/],
      ["diners=13&seed=1", /no more than the seats/],
      ["table=<img src=x>", /Choose a table/],
    ]) {
      await visit(page, `?${address}`);
      assert.match(await text(page, "#last"), words);
      assert.equal(await page.locator("#table svg, img").count(), 0);
      await press(page, "New game");
      assert.equal(await text(page, "#seated"), "0 of 12");
      assert.equal(linked(page, "mine"), null);
    }
    await visit(page, "?moves=1R_3L&diners=1");
    assert.match(await text(page, "#last"), /moves in this link/);
    await press(page, "New game");
    assert.equal(await text(page, "#seated"), "0 of 1");
    await visit(page, "?seed=1&step=1&mine=moves%3D13L");
    await press(page, "My game");
    assert.deepEqual([await text(page, "#seated"), linked(page, "mine")], ["0 of 12", null]);
    await visit(page, `${GAME}&p=2&challenge.number=9`);
    await enter(page, "#setting [name=p]", "0.3");
    await assertGameIsShown(page);
    assert.match(await text(page, "#challenges .problem"), /part of this link/);
  },
  REFUSED,
);

onPage("a click that blurs a field counts, unless the field changes the dinner", `${GAME}&p=1`, async (page) => {
  for (const [p, expected] of [
    ["100%", ["100%", "1L_2L_7L", null]],
    ["0", ["0", null, "n=12&p=100%25&moves=1L_2L_7L"]],
  ]) {
    await page.fill("#setting [name=p]", p);
    await slowClick(page, seat(page, p === "0" ? 9 : 7), () => page.waitForTimeout(300));
    assert.deepEqual(
      ["p", "moves", "mine"].map((name) => linked(page, name)),
      expected,
    );
  }
});

onPage(
  "a tap that changes the seats leaves the game under My game",
  GAME,
  async (page) => {
    await page.fill("#setting [name=n]", "13");
    await seat(page, 7).tap();
    await settled(page);
    assert.equal(await text(page, "#seated"), "0 of 13");
    await enter(page, "#setting [name=n]", "12");
    await press(page, "My game");
    await assertGameIsShown(page);
  },
  PHONE,
);

onPage("a click that spans a step of a watched dinner counts", "", async (page) => {
  await page.clock.install();
  await press(page, "Watch");
  await slowClick(page, page.locator("#pause"), () => page.clock.runFor(6000));
  await page.clock.runFor(6000);
  await settled(page);
  assert.deepEqual([await text(page, "#seated"), await text(page, "#pause")], ["1 of 12", "Go on"]);
});

onPage("taps wait their turn behind a slow answer", "?p=1", async (page) => {
  let resolve;
  const promise = new Promise((done) => (resolve = done));
  await page.route(/seat=3/, (route) => promise.then(() => route.continue()));
  for (const number of [3, 3, 8]) await seat(page, number).click();
  resolve();
  await settled(page);
  assert.equal(linked(page, "moves"), "3L_8L");
});

onPage(
  "the buttons stay put, and a double click does one thing",
  "?n=4&teacher=1",
  async (page) => {
    const places = () => Promise.all(["#table", "#undo", "#reset"].map((it) => page.locator(it).boundingBox()));
    const before = await places();
    for (let diner = 1; diner <= 4; diner++) {
      for (const name of ["Take the advice", "Roll"]) {
        await page.getByRole("button", { name }).dblclick({ delay: 100 });
        await settled(page);
        assert.deepEqual(await places(), before);
        assert.equal(await text(page, "#seated"), `${name === "Roll" ? diner : diner - 1} of 4`);
        assert.equal(linked(page, "seat") === null, name === "Roll");
      }
    }
  },
  PHONE,
);

onPage(
  "a double tap does one thing",
  "?n=4&teacher=1",
  async (page) => {
    for (let diner = 1; diner <= 4; diner++) {
      for (const name of ["Take the advice", "Roll"]) {
        const { x, y, width, height } = await page.getByRole("button", { name }).boundingBox();
        const tap = () => page.touchscreen.tap(x + width / 2, y + height / 2);
        // So long after the last tap, the next is a first one.
        await page.waitForTimeout(600);
        await tap();
        await page.waitForTimeout(100);
        await tap();
        await settled(page);
        assert.equal(await text(page, "#seated"), `${name === "Roll" ? diner : diner - 1} of 4`);
        assert.equal(linked(page, "seat") === null, name === "Roll");
      }
    }
  },
  { ...PHONE, isMobile: true },
);

onPage("a server that hangs gets a message, and the steps behind it are dropped", GAME, async (page) => {
  await page.clock.install();
  const asked = page.waitForRequest(/seat=5/);
  await page.route(/seat=5/, () => {});
  await seat(page, 5).click();
  await page.click("#reset");
  await asked;
  await page.clock.runFor(31_000);
  await settled(page);
  assert.match(await text(page, "#game .problem"), /did not answer/);
  await assertGameIsShown(page);
});

onPage("an answer that stalls after its headers gets the same message", GAME, async (page) => {
  await page.clock.install();
  await page.evaluate(() => (window.fetch = async () => (window.stalled = new Response(new ReadableStream()))));
  await seat(page, 5).click();
  await page.waitForFunction(() => window.stalled);
  await page.clock.runFor(31_000);
  await settled(page);
  assert.match(await text(page, "#game .problem"), /did not answer/);
  await assertGameIsShown(page);
});

onPage(
  "a busy server is asked twice more, each time after the wait that it names",
  GAME,
  async (page) => {
    await page.clock.install({ time: 0 });
    await page.clock.pauseAt(1000);
    let [asked, refused] = [0, 0];
    await page.route(/seat=/, (route) =>
      ++asked > refused ? route.continue() : route.fulfill({ status: 503, headers: { "Retry-After": "7" }, body: "" }),
    );
    const answerTo = async (cause) => {
      const answer = page.waitForResponse(/seat=/);
      await cause();
      await answer;
      await page.waitForTimeout(200);
    };
    for (const [refusals, words, seated] of [
      [3, /^The server is busy\./, "2 of 12"],
      [2, /^$/, "3 of 12"],
    ]) {
      [asked, refused] = [0, refusals];
      await answerTo(() => seat(page, 7).dispatchEvent("click"));
      for (const tries of [1, 2]) {
        await page.clock.runFor(6900);
        await page.waitForTimeout(100);
        assert.equal(asked, tries);
        await answerTo(() => page.clock.runFor(100));
      }
      await page.locator("#game:not([aria-busy])").waitFor();
      assert.equal(asked, 3);
      assert.match(await text(page, "#game .problem"), words);
      assert.equal(await text(page, "#seated"), seated);
    }
  },
  { outages: true },
);

onPage("Undo outlives a link within the page, and keeps the chosen strategy", GAME, async (page) => {
  await press(page, "New game");
  await page.selectOption("[name=strategy]", "clairvoyant");
  await settled(page);
  await page.getByText("Learn the tricks").click();
  await page.reload();
  await settled(page);
  await press(page, "Undo");
  await assertGameIsShown(page);
  assert.equal(await page.inputValue("[name=strategy]"), "clairvoyant");
});

onPage("Undo takes back a watched diner at once, though the link names too many", "?seed=1&step=99", async (page) => {
  await press(page, "Undo");
  assert.equal(await text(page, "#seated"), "11 of 12");
});

onPage("no answer is taken from the browser's cache unchecked", "", async (page) => {
  const asked = new Set();
  const protocol = await page.context().newCDPSession(page);
  await protocol.send("Network.enable");
  protocol.on("Network.responseReceived", ({ response }) => {
    if (response.url.includes("/v1/")) asked.add(response.fromDiskCache ? "the cache" : "the server");
  });
  await visit(page, "?n=12");
  assert.deepEqual([...asked], ["the server"]);
});
