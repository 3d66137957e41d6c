// The reader's game at a day's table is saved, and every way of arriving there shows it.

import assert from "node:assert/strict";

import { inBrowser } from "./browser.js";
import { LAPTOP, back, enter, linked, newTab, press, settled, text, visit } from "./page.js";
import { origin } from "./server.js";

const DAY = "2026-12-24";
const INVITATION = `?day=${DAY}&score=1`;
const FINISHED = "3R_8R_1R_6R_5L_10R_11R_7L'_2R_9R_12R_4R*";

/** What release 0.4 wrote after those moves from that invitation. */
const RELEASED = "day=2026-12-24&moves=3R_8R_1R_6R_5L_10R_11R_7L%27_2R_9R_12R_4R*&score=1";

const first = (count) => FINISHED.split("_").slice(0, count).join("_");
const stored = (page) => page.evaluate(() => localStorage.getItem("maitre.today"));
const store = (page, value) => page.evaluate((value) => localStorage.setItem("maitre.today", value), value);
const savedMoves = async (page) => new URLSearchParams(await stored(page)).get("moves");
const sit = (page, ...seats) => press(page, ...seats.map((seat) => `Seat ${seat},`));
const shows = (page, moves) => page.waitForURL((url) => url.searchParams.get("moves") === moves);

/** A test on the day itself, which starts at an ordinary empty table with `saved` in the browser. */
function onDay(name, saved, steps, options) {
  const run = async (page) => {
    await page.clock.setFixedTime(new Date(`${DAY}T12:00:00`));
    await visit(page, "");
    if (saved) {
      await store(page, saved);
      await visit(page, "");
    }
    await steps(page);
  };
  inBrowser(name, run, { ...LAPTOP, ...options });
}

for (const day of [DAY, "2026-12-25"]) {
  onDay(`an invitation to ${day} shows its game again after the page was closed`, "", async (page) => {
    const tab = await newTab(page, `?day=${day}&score=1`);
    await sit(tab, 3, 8, 1, 6, 5, 10, 11);
    const moves = linked(tab, "moves");
    await tab.close();
    await visit(page, "?day=2026-01-01");
    await sit(page, 4);
    for (const address of [`?day=${day}&score=1`, `?day=${day}`, `?day=${day}&score=1).`, `?day=${day}&n=12.0`]) {
      await visit(page, address);
      assert.deepEqual([linked(page, "moves"), await text(page, "#seated")], [moves, "7 of 12"]);
      assert.match(await text(page, "#reason"), /^Your friend left 1 /);
    }
    await sit(page, 7);
    await visit(page, `?day=${day}`);
    assert.equal(await text(page, "#seated"), "8 of 12");
    await visit(page, "?day=2026-01-01");
    assert.equal(await text(page, "#seated"), "1 of 12");
  });
}

onDay("the button says how far today's game is", `day=${DAY}&moves=${first(5)}&score=`, async (page) => {
  assert.equal(await text(page, "#today"), "Resume today’s table (5 of 12)");
  const tab = await newTab(page, INVITATION);
  assert.equal(await text(tab, "#today"), "Today’s table");
  await sit(tab, 10);
  await page.getByText("Resume today’s table (6 of 12)").waitFor();
  await press(page, "Resume");
  assert.deepEqual([linked(page, "moves"), linked(page, "score")], [first(6), "1"]);
  await sit(page, 11, 7, 2, 9, 12, 4);
  assert.equal(await stored(page), RELEASED);
  await press(page, "New game");
  assert.equal(await text(page, "#today"), "Today’s table (finished)");
});

onDay("a game that release 0.4 stored opens whole, and meets an invitation at once", RELEASED, async (page) => {
  await press(page, "Today’s table");
  assert.deepEqual([linked(page, "moves"), linked(page, "score")], [FINISHED, "1"]);
  assert.match(await text(page, "#reason"), /it is a draw\.$/);
  await visit(page, `?day=${DAY}&score=3`);
  assert.equal(await text(page, "#prompt"), "You left 1 without a napkin.");
  assert.match(await text(page, "#reason"), /Your friend left 3 .* your friend wins\.$/);
  assert.equal(await stored(page), RELEASED);
});

onDay(
  "a finished result is never replaced, and playing again says that it is practice",
  RELEASED,
  async (page) => {
    await visit(page, `?day=${DAY}&score=2`);
    await press(page, "Undo");
    assert.deepEqual([linked(page, "moves"), await stored(page)], [first(11), RELEASED]);
    assert.match(await text(page, "#occasion"), /practice/);
    await press(page, "Today’s table", "Play this table again");
    assert.match(await text(page, "#last"), /^This is practice/);
    await sit(page, 3);
    await page.reload();
    await settled(page);
    assert.equal(linked(page, "moves"), first(1));
    await press(page, "Undo", "Undo", "Play this table again");
    await sit(page, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12);
    assert.equal(await text(page, "#napkinless"), "0");
    assert.match(await text(page, "#reason"), /practice, so your result here is still 1\.$/);
    await press(page, "Copy a link");
    await page.getByText("Link copied").waitFor();
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), origin + INVITATION);
    assert.equal(await stored(page), RELEASED);
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);

onDay("Undo is saved, and Back leaves the table with its game whole", "", async (page) => {
  await press(page, "Today’s table");
  await sit(page, 3, 8, 1);
  await press(page, "Undo");
  assert.equal(await savedMoves(page), first(2));
  await back(page);
  assert.deepEqual([linked(page, "day"), await text(page, "#today")], [null, "Resume today’s table (2 of 12)"]);
  await press(page, "Resume", "Seat 1,", "Undo", "Undo");
  assert.deepEqual([linked(page, "day"), await savedMoves(page)], [null, first(2)]);

  const tab = await newTab(page, INVITATION);
  await press(tab, "Undo", "Undo");
  await visit(tab, INVITATION);
  assert.equal(await text(tab, "#seated"), "0 of 12");
});

onDay("every tab follows the game, and one that heard nothing catches up first", "", async (page) => {
  await visit(page, INVITATION);
  await sit(page, 3);
  const tab = await newTab(page, new URL(page.url()).search);
  await sit(tab, 8);
  await shows(page, first(2));
  await press(page, "Undo");
  await shows(tab, first(1));

  await tab.addInitScript(() => addEventListener("storage", (event) => event.stopImmediatePropagation()));
  await tab.reload();
  await settled(tab);
  const behind = async (step, moves) => {
    await tab.waitForFunction((saved) => localStorage.getItem("maitre.today") === saved, await stored(page));
    assert.notEqual(linked(tab, "moves"), linked(page, "moves"));
    await step();
    await settled(tab);
    assert.deepEqual([linked(tab, "moves"), await savedMoves(tab)], [moves, moves]);
    await shows(page, moves);
  };
  await sit(page, 8);
  await behind(() => sit(tab, 1), first(3));
  await sit(page, 6);
  await behind(() => sit(tab, 6), first(4));
  await sit(page, 5);
  await behind(() => press(tab, "Undo"), first(5));
  await sit(page, 10);
  await behind(() => tab.reload(), first(6));
});

onDay("a move that waits for the server never overwrites another tab's", "", async (page) => {
  await visit(page, INVITATION);
  const tab = await newTab(page, INVITATION);
  const held = new Promise((resolve) => page.route(/seat=9/, resolve));
  await page.getByRole("button", { name: "Seat 9," }).click();
  const route = await held;
  await sit(tab, 3, 8);
  await page.waitForFunction(() => localStorage.getItem("maitre.today").includes("8R"));
  await route.continue();
  await settled(page);
  assert.deepEqual([linked(page, "moves"), await savedMoves(page)], [first(2), first(2)]);
});

onDay("a position that someone sent is played without touching the saved game", "", async (page) => {
  for (const saved of [0, 5]) {
    await visit(page, INVITATION);
    await sit(page, ...[3, 8, 1, 6, 5].slice(0, saved));
    const before = await stored(page);
    for (const moves of ["12R_2R", first(2), first(7)]) {
      await visit(page, `?day=${DAY}&moves=${moves}&role=own`);
      assert.equal(linked(page, "moves"), moves);
      assert.match(await text(page, "#occasion"), /^Unsaved practice/);
      await sit(page, 9);
      await press(page, ...Array(moves.split("_").length + 1).fill("Undo"));
      await sit(page, 4);
      assert.deepEqual([linked(page, "moves"), await stored(page)], ["4R", before]);
    }
    await press(page, "today’s table");
    assert.equal(await text(page, "#seated"), `${saved} of 12`);
  }
  await page.clock.setFixedTime(new Date("2027-01-01T12:00:00"));
  await visit(page, `?day=${DAY}&moves=12R`);
  await press(page, "Go to your own game");
  assert.equal(linked(page, "moves"), first(5));
});

onDay(
  "a stored value that cannot be read starts a fresh table",
  "",
  async (page) => {
    const moves = ["1L", "13R", "1R_1R", "x", "1R*", `${FINISHED}_1R`, FINISHED.replace("5L", "5R")];
    for (const saved of ["{}", "%", "moves=1R", `day=${DAY}`, ...moves.map((it) => `day=${DAY}&moves=${it}`)]) {
      await store(page, saved);
      await visit(page, INVITATION);
      assert.deepEqual([await text(page, "#seated"), await text(page, "#game .problem")], ["0 of 12", ""], saved);
      await sit(page, 3);
      assert.equal(await stored(page), `day=${DAY}&moves=3R&score=1`);
    }
    await store(page, `day=${DAY}&moves=x`);
    await visit(page, "");
    assert.equal(await text(page, "#today"), "Today’s table");
    await store(page, `day=${DAY}&moves=3R&score=x`);
    await visit(page, `?day=${DAY}`);
    assert.deepEqual([linked(page, "moves"), linked(page, "score")], ["3R", null]);
  },
  { refusals: true },
);

onDay(
  "neither an outage nor a bad link is taken for an unreadable game",
  RELEASED,
  async (page) => {
    for (const address of [`?day=${DAY}&p=0.3`, `?day=${DAY}&n=5`, `?day=${DAY}&moves=1L`, `?day=${DAY}&score=x`]) {
      await visit(page, address);
      assert.equal(await text(page, "#prompt"), "This game cannot be shown.");
    }
    await page.route(/v1/, (route) => route.abort());
    await visit(page, INVITATION);
    assert.equal(await stored(page), RELEASED);
    await page.unroute(/v1/);
    await press(page, "Try again");
    assert.equal(linked(page, "moves"), FINISHED);
  },
  { refusals: true, outages: true },
);

for (const [fault, refuse] of Object.entries({
  "has no storage": () => Object.defineProperty(window, "localStorage", { get: () => window.is.refused }),
  "is full": () => (Storage.prototype.setItem = () => window.is.refused),
})) {
  onDay(`the game goes on in a browser that ${fault}`, `day=${DAY}&moves=&score=`, async (page) => {
    await page.addInitScript(refuse);
    await visit(page, INVITATION);
    await press(page, "Seat 3,", "Seat 8,", "Seat 1,", "Undo", "New game", "Resume");
    assert.deepEqual([linked(page, "moves"), await text(page, "#game .problem")], [first(2), ""]);
    await press(page, "New game");
    await page.reload();
    await settled(page);
    await press(page, "My game");
    assert.equal(linked(page, "moves"), first(2));
  });
}

onDay("a day's game leaves the reader's other game under My game", "", async (page) => {
  for (const leave of [
    () => press(page, "New game"),
    () => press(page, "Watch"),
    () => enter(page, "#setting [name=n]", "9"),
  ]) {
    await visit(page, "?moves=1L_2L");
    await press(page, "today’s table", /Seat \d+, empty/);
    await leave();
    await press(page, "My game");
    assert.deepEqual([linked(page, "day"), linked(page, "moves")], [null, "1L_2L"]);
  }
});

onDay("neither a held key nor a tap at another table makes a move of the day", "", async (page) => {
  await page.locator("#today").focus();
  for (let repeat = 0; repeat < 5; repeat++) {
    await page.keyboard.down("Enter");
    await settled(page);
  }
  await page.keyboard.up("Enter");
  assert.deepEqual([linked(page, "day"), await stored(page)], [DAY, null]);

  await visit(page, "");
  let release;
  const slow = new Promise((resolve) => (release = resolve));
  await page.route(/v1/, (route) => slow.then(() => route.continue()));
  await page.click("#today");
  await page.getByRole("button", { name: "Seat 9," }).click();
  release();
  await settled(page);
  assert.deepEqual([linked(page, "day"), await stored(page)], [DAY, null]);
});

onDay(
  "an Undo that fails takes nothing back",
  `day=${DAY}&moves=${first(5)}&score=`,
  async (page) => {
    await visit(page, INVITATION);
    await page.route(/v1/, (route) => route.abort());
    await press(page, "Undo");
    assert.equal(await savedMoves(page), first(5));
    await page.unroute(/v1/);
    await press(page, "Try again");
    assert.deepEqual([linked(page, "moves"), await savedMoves(page)], [first(4), first(4)]);
  },
  { outages: true },
);

inBrowser("at midnight the words change, and a game under way goes on", async (page) => {
  await page.clock.install({ time: new Date(`${DAY}T23:50:00`) });
  await visit(page, "");
  await press(page, "Today’s table", "Seat 3,");
  const tab = await newTab(page, "");
  assert.match(await text(tab, "#today"), /^Resume/);
  await page.clock.runFor("11:00");
  assert.equal(await text(tab, "#today"), "Today’s table");
  assert.match(await text(page, "#occasion"), /24 December/);
  await sit(page, 8);
  assert.equal(await stored(page), `day=${DAY}&moves=${first(2)}&score=`);
});
