// The steps of the dinner, which is either played or watched.

import { get } from "./api.js";
import { adviceAfter, movesOf, written } from "./dinner.js";
import { find, html } from "./dom.js";
import { onPress, showNothing } from "./panel.js";
import { play } from "./play.js";
import { clickEnded } from "./pointer.js";
import { blamesMoves } from "./refusals.js";
import { View, differences } from "./view.js";
import { watch } from "./watch.js";

/** @import { Entry, Query } from "./address.js" */
/** @import { Schemas } from "./api.js" */
/** @import { Ask } from "./view.js" */

const STEP_MILLISECONDS = 2500;
const UNWATCHED = { seed: "", step: "" };
const UNDECIDED = { seat: "", hint: "" };
const CLEARED = { moves: "", ...UNDECIDED, ...UNWATCHED };

/** Changing these loses nothing, so it is no step to undo. */
const PREFERENCES = ["teacher", "strategy", "width"];

/** @type {View} */
let view;

/** @type {Schemas["Strategies"]["strategies"]} */
let strategies;

/** Whether a watched dinner goes on by itself. */
let isRunning = false;
let timer = 0;

function stopTimer() {
  clearTimeout(timer);
  timer = 0;
}

/**
 * A step by the reader, which pauses a watched dinner.
 * @param {() => Promise<unknown>} step
 * @param {string} [used]
 */
function act(step, used) {
  stopTimer();
  view.act(async () => {
    stopTimer();
    // Shown first, since the step may be refused.
    if (isRunning) await run(false);
    await step();
  }, used);
}

/**
 * @param {boolean} goesOn
 * @param {Query} changes
 */
async function run(goesOn, changes = {}) {
  isRunning = goesOn;
  await view.show(changes, changes.seed ? "step" : "amend").catch((error) => {
    isRunning = false;
    throw error;
  });
}

/** @param {number} diners */
const stepOn = (diners) => ({ step: String(Math.max(0, (parseInt(view.query.step) || 0) + diners)) });

function awaitNextDiner() {
  const mine = (timer = setTimeout(async () => {
    await clickEnded();
    if (timer === mine) view.act(() => run(true, stepOn(1)));
  }, STEP_MILLISECONDS));
}

/**
 * @param {Query} query
 * @param {Ask} ask
 */
async function prepare(query, ask) {
  const about = strategies.find(({ name }) => name === query.strategy);
  const width = about?.has_width ? query.width : "";
  const turn = await (query.seed ? watch({ ...query, width }, ask, isRunning) : play(query, ask, player));
  return () => {
    stopTimer();
    turn.paint(Boolean(view.previous || query.moves || query.seed || query.seat));
    isRunning &&= turn.goesOn;
    if (isRunning) awaitNextDiner();
    find("#summary").textContent = about ? `${about.summary} ${about.credit}` : "";
    find("label:has([name=width])").hidden = !about?.has_width;
  };
}

/**
 * @param {number} seat
 * @param {Schemas["Outcome"][]} outcomes One is drawn by its chance.
 */
function reach(seat, outcomes) {
  let luck = Math.random();
  const { mark } = outcomes.find((outcome) => (luck -= outcome.probability) < 0) ?? outcomes[0];
  return view.show({ ...UNDECIDED, moves: written([...movesOf(view.query), { seat, mark }]) });
}

/** @param {number} seat */
async function choose(seat) {
  const { query } = view;
  const moves = movesOf(query);
  // Steps that waited before this one may have taken the seat.
  if (query.seed || !(await view.ask(adviceAfter(query, moves))).seats?.some((it) => it.seat === seat)) return;
  if (query.teacher) return view.show({ seat: String(seat) });
  return reach(seat, (await view.ask(adviceAfter(query, moves, seat))).outcomes);
}

/** @type {import("./play.js").Player} */
const player = {
  choose: (seat) => act(() => choose(seat)),
  reach: (seat, outcomes) => act(async () => Number(view.query.seat) === seat && reach(seat, outcomes)),
  watchThrifty() {
    view.controls.fill({ ...view.query, strategy: "thrifty" });
    startWatching();
  },
};

/**
 * Starts a new game only if the moves do not fit the changes.
 * @param {Query} changes
 * @param {Entry} [entry]
 */
const keepingMoves = (changes, entry) =>
  view.show(changes, entry).catch((error) => (blamesMoves(error) ? startAnew(changes) : Promise.reject(error)));

/** @param {Query} changes */
async function startAnew(changes) {
  const hadMoves = view.isShown && view.query.moves;
  await view.show({ ...changes, ...CLEARED });
  if (hadMoves) find("#last").textContent = "This is a new game. Undo brings back the one before.";
}

/** @param {Query} fields */
const isSameTable = ({ n, table }) => Number(n) === Number(view.query.n) && table === view.query.table;

/** @param {Query} fields */
function adjust(fields) {
  if (view.isShown && !isSameTable(fields)) return startAnew(fields);
  const isPreference = differences(fields, view.query).every((name) => PREFERENCES.includes(name));
  return keepingMoves(fields, isPreference ? "amend" : "step");
}

/** The game stays in the address, to be taken up again. */
function startWatching() {
  const fields = view.controls.read();
  const seed = String(1 + Math.floor(1e6 * Math.random()));
  act(async () => {
    await run(true, { ...fields, ...(isSameTable(fields) ? {} : CLEARED), seed, step: "1" });
    find("#stage").scrollIntoView({ block: "nearest" });
  }, "strategy");
}

/** A link has no steps behind it, so there the moves are taken back. */
function undo() {
  const { query, previous } = view;
  if (query.seed && parseInt(query.step) > 1) return run(false, stepOn(-1));
  if (previous) return view.show({ ...previous, teacher: query.teacher }, "undo");
  if (query.seed) return view.show(UNWATCHED, "undo");
  if (query.seat) return view.show(UNDECIDED, "undo");
  return view.show({ moves: query.moves.split("_").slice(0, -1).join("_") }, "undo");
}

async function newGame() {
  if (view.isShown) return startAnew({});
  view.controls.fill(view.usual);
  await view.show(view.usual);
}

export async function startGame() {
  const listing = get("/v1/strategies", undefined).send();
  ({ strategies } = await listing.catch(() => ({ strategies: [] })));
  find("[name=strategy]").append(...strategies.slice(1).map(({ name }) => html("option", {}, name)));
  view = new View({ id: "game", prefix: "", names: Object.keys(CLEARED), prepare, showNothing });

  addEventListener("popstate", () => {
    if (view.isShown) return;
    stopTimer();
    isRunning = false;
  });
  find("#game").addEventListener("change", ({ target }) => {
    const fields = view.controls.read();
    act(() => adjust(fields), (target instanceof Element && target.getAttribute("name")) || undefined);
  });
  find("#rival").addEventListener("submit", startWatching);
  onPress("undo", () => act(undo));
  onPress("hint", () => act(() => view.show({ hint: view.query.hint ? "" : "1" }, "amend")));
  onPress("reset", () => act(newGame));
  onPress("pause", () => {
    const goesOn = !isRunning;
    act(() => run(goesOn, goesOn ? stepOn(1) : {}));
  });
  onPress("next", () => act(() => run(false, stepOn(1))));
  onPress("leave", () => act(() => keepingMoves(UNWATCHED)));
}
