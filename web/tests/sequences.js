// Seeded random sequences of controls, held to the rule that a game's dinner is fixed at its first move.

import assert from "node:assert/strict";

import { back, enter, linked, onPage, press, settled, text, visit } from "./page.js";

/** The environment variable asks for more of them. */
const SEQUENCES = Number(process.env.SEQUENCES ?? 4);
const STEPS = 50;
const DAY = "2026-12-24";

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

function look(page) {
  const query = new URL(page.url()).searchParams;
  const kept = query.has("mine") ? gameIn(new URLSearchParams(query.get("mine"))) : undefined;
  return { game: gameIn(query), kept, isWatching: query.has("seed") };
}

const count = (game) => game.moves?.split("_").length ?? 0;

/** Gives the controls that can be used, by name. A name that stands twice is used twice as often. */
async function controls(page, pick) {
  const button = (name) => [name, () => press(page, name)];
  const menu = (name, options) => [name, () => page.selectOption(`[name=${name}]`, pick(options))];
  const field = (name) => [name, () => enter(page, `#game [name=${name}]`, pick(VALUES[name].flat()))];
  const seats = await page.locator("#table [role=button]").all();
  const move = ["move", () => pick(seats).click()];
  const inBar = await page.locator("#bar button:visible:not([aria-disabled=true])").allTextContents();
  return [
    ...(seats.length > 0 ? Array(7).fill(move) : []),
    ...[...inBar, "Watch", "Today’s table"].map(button),
    ...Object.keys(VALUES).map(field),
    menu("table", ["circle", "circle", "inner"]),
    menu("strategy", ["optimal", "thrifty", "trap-and-reset"]),
    ["reload", () => page.reload()],
    ...((await page.evaluate(() => window.navigation.currentEntry.index > 1)) ? [["Back", () => back(page)]] : []),
  ];
}

/** What the rule says of one step. `played` holds every game that moves have led to. */
async function check(page, name, before, played) {
  const { game, kept, isWatching } = look(page);
  const [n, diners] = game.dinner.split(" ");
  assert.equal(await page.locator("#table .seat").count(), Number(n));
  if (!isWatching) assert.equal(await text(page, "#seated"), `${count(game)} of ${diners}`);
  assert.equal(await page.locator("#leave").isVisible(), Boolean(kept) || isWatching);

  if (name === "move") {
    assert.deepEqual({ ...game, moves: game.moves.replace(/_?[^_]+$/, "") || null }, before.game);
    assert.deepEqual(kept, before.kept);
    return played.add(JSON.stringify(game));
  }
  for (const it of [game, kept]) assert.ok(!it?.moves || played.has(JSON.stringify(it)), "Nobody played this game.");
  if (["Undo", "Back"].includes(name)) return;

  const isUnchanged = JSON.stringify(game) === JSON.stringify(before.game);
  if (isUnchanged) {
    if (name !== "My game" && before.kept?.moves) assert.deepEqual(kept, before.kept);
  } else if (before.game.moves) {
    assert.deepEqual(kept, before.game);
  } else if (before.kept?.moves && !game.moves) {
    assert.deepEqual(kept, before.kept);
  }
  if (name === "My game" && before.kept) assert.deepEqual(game, before.kept);
  if (name in USUAL && game.dinner === before.game.dinner && isWatching === before.isWatching) assert.ok(isUnchanged);
  if (name === "Today’s table") {
    assert.deepEqual([game.dinner, game.day], ["12 12 1/2 0 circle", DAY]);
    const begun = [before.game, before.kept].find((it) => it?.day && it.moves);
    if (begun) assert.deepEqual(game, begun);
  }
  if (!isUnchanged && before.game.moves && !game.moves) assert.match(await page.innerText("#stage .above"), /My game/);
}

for (let seed = 1; seed <= SEQUENCES; seed++) {
  const run = async (page) => {
    await page.clock.setFixedTime(new Date(`${DAY}T12:00:00`));
    await page.addInitScript((state) => (Math.random = () => (state = (state * 48_271) % 65_537) / 65_537), seed);
    await visit(page, "?open=game.rare");
    const [pick, played, used] = [picker(seed), new Set(), []];
    for (let step = 0; step < STEPS; step++) {
      const before = look(page);
      const [name, use] = pick(await controls(page, pick));
      await use();
      await settled(page);
      used.push(`${name} → ${new URL(page.url()).search}`);
      await check(page, name, before, played).catch((error) => assert.fail(`${used.join("\n")}\n${error.message}`));
    }
    assert.ok(played.size > 0 && linked(page, "open"));
  };
  onPage(`no sequence of controls loses a game or changes its dinner: seed ${seed}`, "", run, { refusals: true });
}
