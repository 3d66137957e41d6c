// Seeded random sequences of controls, held to two laws: a game's dinner is fixed at its first move, and no move at a
// day's table is lost except by Undo.

import assert from "node:assert/strict";

import { back, enter, linked, newTab, onPage, press, settled, text, visit } from "./page.js";

/** The environment variable asks for more of them. */
const SEQUENCES = Number(process.env.SEQUENCES ?? 4);
const STEPS = 50;
const DAY = "2026-12-24";
const DAYS = [DAY, DAY, "2026-12-25"];
const DAILY = "12 12 1/2 0 circle";
const SENT = "12R_2R";
const OPEN = "open=game.rare";
const JOURNEYS = ["invitation", "same address", "sent position", "other tab"];

/** What is typed into each field. Spellings of one value stand together, and the last list of a field is refused. */
const VALUES = {
  n: [["12", "12.0"], ["8", "08"], ["5"], ["61"]],
  p: [["1/2", "0.5", "50%"], ["0.3", "3/10"], ["1"], ["2"]],
  french: [["0", "0.0"], ["1/2", "0.5"], ["x"]],
  diners: [["", "all"], ["12"], ["8", "8.0"], ["4"], ["13"]],
};
const USUAL = { n: "12", p: "1/2", french: "0", diners: "", table: "circle" };

/** The Lehmer generator, as a function that picks from a list. */
function picker(seed) {
  let state = (seed * 1_000_003) % 2_147_483_647;
  return (items) => items[(state = (state * 48_271) % 2_147_483_647) % items.length];
}

/** The game in a query, with one spelling for each dinner. */
function gameIn(query) {
  const value = (name) => VALUES[name].find((spellings) => spellings.includes(query.get(name) ?? USUAL[name]))[0];
  const [n, table] = [value("n"), query.get("table") ?? USUAL.table];
  const dinner = [n, value("diners") || n, value("p"), value("french"), table].join(" ");
  return { dinner, day: query.get("day"), moves: query.get("moves") };
}

async function look(page) {
  const query = new URL(page.url()).searchParams;
  const kept = query.has("mine") ? gameIn(new URLSearchParams(query.get("mine"))) : undefined;
  const isPractice = /practice/.test(await text(page, "#occasion"));
  return { game: gameIn(query), kept, isWatching: query.has("seed"), isPractice };
}

const count = (game) => game.moves?.split("_").length ?? 0;
const withoutLast = (moves) => moves?.replace(/_?[^_]+$/, "") || null;

/** Gives the controls that can be used, by name. A name that stands twice is used twice as often. */
async function controls(page, pick) {
  const button = (name) => [name, () => press(page, name)];
  const menu = (name, options) => [name, () => page.selectOption(`[name=${name}]`, pick(options))];
  const field = (name) => [name, () => enter(page, `#game [name=${name}]`, pick(VALUES[name].flat()))];
  const seats = await page.locator("#table [role=button]").all();
  const move = ["move", () => pick(seats).click()];
  const inBar = await page.locator("#bar button:visible:not([aria-disabled=true])").allTextContents();
  const earlier = await page.evaluate((open) => {
    const { url, sameDocument } = window.navigation.entries()[window.navigation.currentEntry.index - 1] ?? {};
    return url?.includes(open) && { sameDocument };
  }, OPEN);
  return [
    ...(seats.length > 0 ? Array(10).fill(move) : []),
    ...[...inBar, "Watch", "today’s table"].map(button),
    ...(await page.locator("#actions :text('table again')").allTextContents()).map(button),
    ...Object.keys(VALUES).map(field),
    menu("table", ["circle", "circle", "inner"]),
    menu("strategy", ["optimal", "thrifty", "trap-and-reset"]),
    ["reload", () => page.reload()],
    ...(earlier ? [["Back", () => (earlier.sameDocument ? back(page) : page.goBack())]] : []),
  ];
}

/** Gives the ways to leave the tab that is in use. Each gives the tab that is used next. */
function journeys(page, pick) {
  const others = page
    .context()
    .pages()
    .filter((tab) => tab !== page);
  const [here, invitation] = [new URL(page.url()).search, `?day=${pick(DAYS)}&score=${pick([1, 2])}&${OPEN}`];
  const reopen = (address) => newTab(page, address).finally(() => page.close());
  const open = (address) => (others.length < 2 ? newTab(page, address) : reopen(address));
  return [
    ["invitation", () => visit(page, invitation).then(() => page)],
    ["invitation", () => open(invitation)],
    ["invitation", () => reopen(invitation)],
    ["same address", () => open(here)],
    ["sent position", () => open(`?day=${DAY}&moves=${SENT}&${OPEN}`)],
    ...others.map((tab) => ["other tab", () => tab.bringToFront().then(() => tab)]),
  ];
}

/** The law of the dinner, for one step. `played` holds every game that moves have led to. */
async function checkDinner(page, name, before, played) {
  const { game, kept, isWatching } = await look(page);
  const [n, diners] = game.dinner.split(" ");
  assert.equal(await page.locator("#table .seat").count(), Number(n));
  if (!isWatching) assert.equal(await text(page, "#seated"), `${count(game)} of ${diners}`);
  assert.equal(await page.locator("#leave").isVisible(), Boolean(kept) || isWatching);

  if (name === "move") {
    assert.deepEqual({ ...game, moves: withoutLast(game.moves) }, before.game);
    assert.deepEqual(kept, before.kept);
    return played.add(JSON.stringify(game));
  }
  for (const it of [game, kept]) assert.ok(!it?.moves || played.has(JSON.stringify(it)), "Nobody played this game.");
  if (["Undo", "Back", ...JOURNEYS].includes(name)) return;

  const isUnchanged = JSON.stringify(game) === JSON.stringify(before.game);
  const isOrdinary = (it) => it?.moves && !it.day;
  if (isUnchanged) {
    if (name !== "My game" && isOrdinary(before.kept)) assert.deepEqual(kept, before.kept);
  } else if (isOrdinary(before.game)) {
    assert.deepEqual(kept, before.game);
  } else if (isOrdinary(before.kept) && !isOrdinary(game)) {
    assert.deepEqual(kept, before.kept);
  } else if (before.game.moves && before.game.day !== game.day) {
    assert.deepEqual(kept, { ...before.game, moves: before.isPractice ? before.game.moves : null });
  }
  if (name === "My game" && before.kept?.moves) assert.deepEqual(game, before.kept);
  if (name === "My game" && before.kept)
    assert.deepEqual([game.dinner, game.day], [before.kept.dinner, before.kept.day]);
  if (name in USUAL && game.dinner === before.game.dinner && isWatching === before.isWatching) assert.ok(isUnchanged);
  if (name === "today’s table") assert.deepEqual([game.dinner, game.day], [DAILY, DAY]);
  if (before.game.moves && !game.moves && !game.day) assert.match(await page.innerText("#stage .above"), /My game/);
}

/** The law of the day, for one step. `own` holds the reader's moves by day, and only a move or Undo changes it. */
async function checkDay(page, name, before, own) {
  const { day, moves } = before.game;
  const { game, isPractice } = await look(page);
  if (day && !before.isPractice && count(before.game) < 12) {
    if (name === "move") own[day] = game.moves;
    if (name === "Undo" && game.day === day && !isPractice && game.moves === withoutLast(moves)) own[day] = game.moves;
  }
  if (["invitation", "today’s table"].includes(name)) assert.ok(game.day && !isPractice);
  if (name === "sent position") assert.equal(game.moves, SENT);
  if (name === "move") assert.equal(isPractice, before.isPractice);

  for (const tab of page.context().pages()) {
    const isUpToDate = (own) => {
      const query = new URLSearchParams(location.search);
      const isOwn = query.has("day") && !/practice/.test(document.getElementById("occasion").textContent);
      const saved = (localStorage.getItem("maitre.today") ?? "").split("\n").map((line) => new URLSearchParams(line));
      const movesAt = (day) => saved.find((game) => game.get("day") === day)?.get("moves") || null;
      const isSaved = Object.entries(own).every(([day, moves]) => movesAt(day) === moves);
      return isSaved && (!isOwn || query.get("moves") === own[query.get("day")]);
    };
    await tab.waitForFunction(isUpToDate, own, { polling: 20 });
  }
}

for (let seed = 1; seed <= SEQUENCES; seed++) {
  const run = async (page) => {
    await page.clock.setFixedTime(new Date(`${DAY}T12:00:00`));
    const seedRandom = (state) => (Math.random = () => (state = (state * 48_271) % 65_537) / 65_537);
    await page.context().addInitScript(seedRandom, seed);
    // Every other sequence starts near the end of a day's game, which few would reach by chance.
    const begun = seed % 2 ? [] : [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
    await visit(page, begun.length > 0 ? `?day=${DAY}&${OPEN}` : `?${OPEN}`);
    await press(page, ...begun.map((seat) => `Seat ${seat},`));
    const own = { ...Object.fromEntries(DAYS.map((day) => [day, null])), [DAY]: linked(page, "moves") };
    const [pick, played, used] = [picker(seed), new Set(), []];
    for (let moves of [own[DAY], SENT]) {
      for (; moves; moves = withoutLast(moves)) played.add(JSON.stringify({ dinner: DAILY, day: DAY, moves }));
    }
    for (let step = 0; step < STEPS; step++) {
      const before = await look(page);
      const [name, use] = pick([...(await controls(page, pick)), ...journeys(page, pick)]);
      const tab = await use();
      if (JOURNEYS.includes(name)) page = tab;
      await settled(page);
      used.push(`${name} → ${new URL(page.url()).search}`);
      await checkDay(page, name, before, own)
        .then(() => checkDinner(page, name, before, played))
        .catch((error) => assert.fail(`${used.join("\n")}\n${error.message}`));
    }
    assert.ok(used.some((step) => step.startsWith("move")) && linked(page, "open"));
  };
  onPage(`no sequence of controls loses a game or changes its dinner: seed ${seed}`, "", run, { refusals: true });
}
