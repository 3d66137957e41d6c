// The steps of the dinner, which is either played or watched. A game's dinner is fixed at its first move, so every step
// that changes the dinner, or puts another game on screen, goes through `replace`.

import { UNBEGUN, gameOf, keptIn, replaced } from "./aside.js";
import { checkDay, destined, isOwn, occasion, today } from "./day.js";
import { countOf, isSameDinner, isTeaching, movesOf, reachesIn, standing, written } from "./dinner.js";
import { find, isPlainClick, setText } from "./dom.js";
import { isBehind, isFinished, saveChange, todaysLabel, withSavedGame } from "./own.js";
import { onPress, showNothing } from "./panel.js";
import { play } from "./play.js";
import { clickEnded } from "./pointer.js";
import { isRefused, orElse } from "./refusals.js";
import { showRivalFields, strategies, strategyNamed } from "./rival.js";
import { onSavedElsewhere } from "./saved.js";
import { View } from "./view.js";
import { watch } from "./watch.js";

/** @import { Entry, Query } from "./address.js" */
/** @import { Schemas } from "./api.js" */
/** @import { Ask } from "./view.js" */

const STEP_MILLISECONDS = 2500;
const DATE_CHECK_MILLISECONDS = 10_000;
const UNDECIDED = { seat: "", hint: "" };

/** Changing these loses nothing, so it is no step to undo. */
const PREFERENCES = ["teacher", "strategy", "width", "places"];

/** @type {View} */
let view;

/** Whether a watched dinner goes on by itself. */
let isRunning = false;
let timer = 0;
/** Whether Watch was refused, and the reader has only changed fields since. Each change then tries it again. */
let isWatchWanted = false;

/** Its diners on screen. The address may name more than there are. */
let watched = 0;

/** @param {boolean} goesOn */
function setRunning(goesOn) {
  isRunning = goesOn;
  setText(find("#pause"), goesOn ? "Pause" : "Go on");
}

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
  if (!used) isWatchWanted = false;
  view.act(async () => {
    stopTimer();
    setRunning(false);
    await step();
  }, used);
}

/**
 * Puts `next` in place of the game, which is kept under My game. A link that was refused holds no game to keep.
 * @param {Query} next
 * @param {Entry} entry
 * @param {boolean} setsFields Whether `next` comes from elsewhere than the fields, which must then follow.
 */
function replace(next, entry = "step", setsFields = false) {
  const query = view.isRefused ? { ...view.query, ...UNBEGUN } : view.query;
  return view.show(replaced(query, next, view.usual), entry, setsFields);
}

/**
 * @param {boolean} goesOn
 * @param {Query} changes A `seed` among them starts a new dinner.
 * @param {boolean} setsFields As for `replace`.
 */
async function run(goesOn, changes = {}, setsFields = false) {
  setRunning(goesOn);
  await (changes.seed ? replace(changes, "step", setsFields) : view.show(changes, "amend")).catch((error) => {
    setRunning(false);
    throw error;
  });
}

/** @param {number} diners */
const stepOn = (diners) => ({ step: String(watched + diners) });

function awaitNextDiner() {
  const mine = (timer = setTimeout(async () => {
    await clickEnded();
    if (timer === mine) view.act(() => run(true, stepOn(1)));
  }, STEP_MILLISECONDS));
}

/**
 * An address without moves shows the reader's own game, even after a reload at an empty table for practice.
 * @param {Query} query
 */
const complete = (query) =>
  withSavedGame(view.isShown || query.moves ? query : { ...query, role: "" }, view.usual, view.ask);

/** These words change with the date, and with what other tabs save. */
function labelToday() {
  setText(find("#today"), todaysLabel(view.query));
  if (view.isShown && view.query.role) setText(find("#occasion"), occasion(view.query));
}

/**
 * @param {Query} query
 * @param {Ask} ask
 */
async function prepare(query, ask) {
  const { limits } = await strategies();
  showRivalFields();
  const about = strategyNamed(query.strategy);
  const width = about?.has_width ? query.width : "";
  const places = about?.has_places ? query.places : "";
  if (query.day && !query.seed) await checkDay(query, view.usual, ask);
  const turn = await (query.seed ? watch({ ...query, width, places }, ask) : play(query, ask, player, limits));
  return () => {
    stopTimer();
    labelToday();
    showRivalFields();
    turn.paint(Boolean(view.trail.length > 0 || query.moves || query.mine || query.seed || query.seat));
    watched = turn.watched;
    setRunning(isRunning && turn.goesOn);
    if (isRunning) awaitNextDiner();
  };
}

async function catchUp() {
  if (isBehind(view.query)) await view.show({}, "amend");
}

/**
 * Makes a move or takes one back. At a day's table that is no step for Back, which would lose a move with each press on
 * the way out of the page. A change that cannot be saved gives way to the saved game.
 * @param {string} moves
 */
async function changeMoves(moves) {
  const { query } = view;
  // A change that the server cannot show is not made.
  if (isOwn(query)) await standing({ ...query, moves }, view.ask, false);
  saveChange(query, moves);
  const role = isOwn(query) && isFinished(query) ? "practice" : query.role;
  return view.show({ ...UNDECIDED, moves, role }, query.day ? "edit" : "step");
}

/**
 * @param {number} seat
 * @param {Schemas["Outcome"][]} outcomes One is drawn by its chance.
 */
function reach(seat, outcomes) {
  let luck = Math.random();
  const { mark } = outcomes.find((outcome) => (luck -= outcome.probability) < 0) ?? outcomes[0];
  return changeMoves(written([...movesOf(view.query), { seat, mark }]));
}

/**
 * @param {number} seat
 * @param {Query} seen What was on screen at the tap, which counts only at that table. A tap that ends the typing of a
 *   setting also changes the dinner.
 */
async function choose(seat, seen) {
  if (view.query.seed || ["day", "role"].some((name) => seen[name] !== view.query[name])) return;
  if (!(await isSameDinner(seen, view.query, view.ask))) return;
  await catchUp();
  const { query } = view;
  // Steps that waited before this one may have taken the seat, and so may another tab.
  const { seats } = await standing(query, view.ask, false);
  if (!seats?.some((it) => it.seat === seat)) return;
  if (isTeaching(query) && !query.day) {
    await view.show({ seat: String(seat) });
    return find("#actions").scrollIntoView({ block: "nearest" });
  }
  const { outcomes } = await view.ask(reachesIn(query, seat));
  return reach(seat, query.day ? await destined(query, view.ask, outcomes) : outcomes);
}

/**
 * The game takes the score of the latest invitation to that table in this tab.
 * @param {string} day
 */
async function openDay(day) {
  const shown = view.isRefused ? view.trail : [...view.trail, view.query];
  const score = shown.filter((game) => game.day === day && game.score).at(-1)?.score ?? "";
  const isThere = view.isShown && isOwn(view.query) && view.query.day === day;
  await (isThere ? catchUp() : replace(gameOf({ ...view.usual, day, score }), "step", true));
  find("#stage").scrollIntoView({ block: "nearest" });
  /** @type {HTMLElement | null} */ (document.querySelector("#table [tabindex='0']"))?.focus({ preventScroll: true });
}

/** @type {import("./play.js").Player} */
const player = {
  choose: (seat) => act(choose.bind(undefined, seat, view.query)),
  reach: (seat, outcomes) => act(async () => Number(view.query.seat) === seat && reach(seat, outcomes)),
  replayDay: () => act(() => replace({ day: view.query.day, score: view.query.score, role: "practice" })),
  openDay: (day) => act(() => openDay(day)),
};

/** @param {Query} fields */
async function adjust(fields) {
  const { query } = view;
  // The fields may mend a link that was refused.
  if (view.isRefused) return view.show(fields);
  if (await isSameDinner(query, { ...query, ...fields }, view.ask)) return view.show(fields, "amend");
  return replace(query.seed ? { ...fields, seed: query.seed, step: "1" } : fields);
}

/**
 * A step that gives `take` every field that is not in effect, since the cause of an earlier refusal may be gone. Failing
 * that it gives the field `name` alone, so that a refused one blocks no other.
 * @param {string} name
 * @returns {(take: (fields: Query) => Promise<unknown>) => Promise<unknown>}
 */
function entered(name) {
  const alone = { [name]: view.controls.read()[name] };
  const all = { ...view.controls.unmet(view.query), ...alone };
  return (take) =>
    Object.keys(all).length > 1
      ? orElse(
          () => take(all),
          () => take(alone),
        )
      : take(all);
}

/**
 * @param {Query} fields
 * @param {boolean} setsFields As for `replace`.
 */
async function watchWith(fields, setsFields = false) {
  const seed = String(1 + Math.floor(1e6 * Math.random()));
  await run(true, { seed, step: "1", ...fields }, setsFields).catch((error) => {
    isWatchWanted = isRefused(error);
    throw error;
  });
  isWatchWanted = false;
  find("#stage").scrollIntoView({ block: "nearest" });
  find("#pause").focus();
}

function startWatching() {
  const give = entered("strategy");
  act(() => give(watchWith), "strategy");
}

/**
 * Follows a link to a watched dinner as a step, so that the game and the settings of the charts stay.
 * @param {MouseEvent} event
 */
function watchLinked(event) {
  const link = event.currentTarget;
  if (!(link instanceof HTMLAnchorElement) || !isPlainClick(event)) return;
  event.preventDefault();
  const linked = { ...gameOf(view.usual), ...Object.fromEntries(new URLSearchParams(link.search)) };
  act(() => watchWith(linked, true));
}

/** @param {string} name */
function change(name) {
  const give = entered(name);
  const unmet = view.controls.unmet(view.query);
  const step = () =>
    isWatchWanted
      ? orElse(
          () => watchWith(unmet),
          () => give(adjust),
        )
      : give(adjust);
  act(step, isWatchWanted ? "strategy" : name);
}

/**
 * Goes back to the reader's game. If a link has spoilt that, a watched dinner is left for a new game.
 * @param {Entry} entry
 */
function leave(entry) {
  const { query, usual } = view;
  return replace(keptIn(query, usual) ?? gameOf(query), entry, true).catch((error) =>
    isRefused(error) && query.seed ? view.show({ ...UNBEGUN, mine: "" }, entry, true) : Promise.reject(error),
  );
}

/** A link has no steps behind it, and a move at a day's table is no step, so there the moves are taken back. */
function undo() {
  const { query } = view;
  const previous = view.trail.at(-1);
  if (watched > 1) return run(false, stepOn(-1));
  const earlier = query.moves.replace(/_*[^_]+_*$/, "");
  if (query.role && countOf(query) > (previous ? Number(query.resumed) : 0)) return changeMoves(earlier);
  const kept = Object.fromEntries((previous?.seed ? ["teacher"] : PREFERENCES).map((name) => [name, query[name]]));
  if (previous) return view.show({ ...view.usual, ...previous, ...kept }, "undo");
  if (query.seed || !(query.moves || query.seat)) return leave("undo");
  if (query.seat) return view.show(UNDECIDED, "undo");
  return view.show({ moves: earlier }, "undo");
}

/** After a bad link, the settings go too if they are what is wrong. */
const newGame = () =>
  replace({}).catch((error) =>
    view.isShown || !isRefused(error) ? Promise.reject(error) : replace(gameOf(view.usual), "step", true),
  );

export function startGame() {
  const names = [...Object.keys(UNBEGUN), "mine"];
  view = new View({ id: "game", prefix: "", names, complete, prepare, showNothing });
  labelToday();
  setInterval(labelToday, DATE_CHECK_MILLISECONDS);
  onSavedElsewhere(() => {
    labelToday();
    view.act(catchUp);
  });

  addEventListener("popstate", () => {
    if (view.isShown) return;
    stopTimer();
    setRunning(false);
    isWatchWanted = false;
  });
  find("#game").addEventListener("change", ({ target }) => {
    change((target instanceof Element && target.getAttribute("name")) || "");
  });
  find("#rival").addEventListener("submit", startWatching);
  find("#thrifty").addEventListener("click", watchLinked);
  find("#today").addEventListener("click", () => player.openDay(today()));
  onPress("undo", () => act(undo));
  onPress("hint", () => act(() => view.show({ hint: view.query.hint === "1" ? "" : "1" }, "amend")));
  onPress("reset", () => act(newGame));
  onPress("pause", () => {
    const goesOn = !isRunning;
    act(() => run(goesOn, goesOn ? stepOn(1) : {}));
  });
  onPress("next", () => act(() => run(false, stepOn(1))));
  onPress("leave", () => act(() => leave("step")));
}
