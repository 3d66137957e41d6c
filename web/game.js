// The steps of the dinner, which is either played or watched.

import { get } from "./api.js";
import { setAside, takeUp } from "./aside.js";
import { checkDay, destined, today } from "./day.js";
import { adviceAfter, isTeaching, movesOf, written } from "./dinner.js";
import { find, html } from "./dom.js";
import { onPress, showNothing } from "./panel.js";
import { play } from "./play.js";
import { clickEnded } from "./pointer.js";
import { blamesMoves, isRefused, orElse } from "./refusals.js";
import { View, differences } from "./view.js";
import { watch } from "./watch.js";

/** @import { Entry, Query } from "./address.js" */
/** @import { Schemas } from "./api.js" */
/** @import { Ask } from "./view.js" */

const STEP_MILLISECONDS = 2500;
const UNWATCHED = { seed: "", step: "" };
const UNDECIDED = { seat: "", hint: "" };
const CLEARED = { moves: "", mine: "", day: "", ...UNDECIDED, ...UNWATCHED };

/** Changing these loses nothing, so it is no step to undo. */
const PREFERENCES = ["teacher", "strategy", "width", "places"];

/** @type {View} */
let view;

/** @type {Schemas["Strategies"] | undefined} */
let published;

/** Whether a watched dinner goes on by itself. */
let isRunning = false;
let timer = 0;
/** Whether Watch was refused, and the reader has only changed fields since. Each change then tries it again. */
let isWatchWanted = false;

/** Its diners on screen. The address may name more than there are. */
let watched = 0;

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
const stepOn = (diners) => ({ step: String(watched + diners) });

function awaitNextDiner() {
  const mine = (timer = setTimeout(async () => {
    await clickEnded();
    if (timer === mine) view.act(() => run(true, stepOn(1)));
  }, STEP_MILLISECONDS));
}

async function listStrategies() {
  const answer = await get("/v1/strategies", undefined).send();
  const { strategies } = answer;
  const menu = find("[name=strategy]");
  const held = [...menu.querySelectorAll("option")];
  menu.append(...strategies.map(({ name }) => held.find(({ value }) => value === name) ?? html("option", {}, name)));
  for (const option of held) option.hidden = !strategies.some(({ name }) => name === option.value);
  view.controls.fill({ ...view.controls.read(), strategy: view.query.strategy });
  return answer;
}

/**
 * @param {Query} query
 * @param {Ask} ask
 */
async function prepare(query, ask) {
  const { strategies, limits } = (published ??= await listStrategies());
  const about = strategies.find(({ name }) => name === query.strategy);
  const width = about?.has_width ? query.width : "";
  const places = about?.has_places ? query.places : "";
  if (query.day && !query.seed) await checkDay(query, view.usual, ask);
  const turn = await (query.seed
    ? watch({ ...query, width, places }, ask, isRunning)
    : play(query, ask, player, limits));
  return () => {
    stopTimer();
    turn.paint(Boolean(view.previous || query.moves || query.mine || query.seed || query.seat));
    watched = turn.watched;
    isRunning &&= turn.goesOn;
    if (isRunning) awaitNextDiner();
    find("#summary").textContent = about ? `${about.summary} ${about.credit}` : "";
    find("label:has([name=width])").hidden = !about?.has_width;
    find("#rival label:has([name=places])").hidden = !about?.has_places;
  };
}

/**
 * @param {number} seat
 * @param {Schemas["Outcome"][]} outcomes One is drawn by its chance.
 */
function reach(seat, outcomes) {
  let luck = Math.random();
  const { mark } = outcomes.find((outcome) => (luck -= outcome.probability) < 0) ?? outcomes[0];
  return view.show({ ...UNDECIDED, mine: "", moves: written([...movesOf(view.query), { seat, mark }]) });
}

/** @param {number} seat */
async function choose(seat) {
  const { query } = view;
  const moves = movesOf(query);
  // Steps that waited before this one may have taken the seat.
  if (query.seed || !(await view.ask(adviceAfter(query, moves))).seats?.some((it) => it.seat === seat)) return;
  if (isTeaching(query) && !query.day) return view.show({ seat: String(seat) });
  const { outcomes } = await view.ask(adviceAfter(query, moves, seat));
  return reach(seat, query.day ? await destined(query, view.ask, outcomes) : outcomes);
}

/** Everyone gets the usual dinner, and keeps only their preferences. */
async function startToday() {
  const usual = Object.entries(view.usual).filter(([name]) => !PREFERENCES.includes(name));
  await view.show({ ...Object.fromEntries(usual), day: today() }, "step", true);
  find("#stage").scrollIntoView({ block: "nearest" });
  /** @type {HTMLElement | null} */ (document.querySelector("#table [tabindex='0']"))?.focus({ preventScroll: true });
}

/** @type {import("./play.js").Player} */
const player = {
  choose: (seat) => act(() => choose(seat)),
  reach: (seat, outcomes) => act(async () => Number(view.query.seat) === seat && reach(seat, outcomes)),
  replayDay: () => act(() => view.show({ moves: "", ...UNDECIDED })),
  watchThrifty() {
    view.controls.fill({ ...view.query, strategy: "thrifty" });
    startWatching();
  },
};

/** The reader's game, as it is before the fields change the dinner. */
const gameAside = () => (view.isShown ? setAside(view.query, view.usual) : {});

/** @param {Query} changes */
const changesDinner = (changes) => differences(changes, view.query).some((name) => !PREFERENCES.includes(name));

/**
 * For a new game, in place of one whose moves do not fit the changes.
 * @param {Query} changes
 */
async function startAnew(changes) {
  const hadMoves = view.isShown && view.query.moves;
  await view.show({ ...CLEARED, mine: view.query.mine, ...(hadMoves ? gameAside() : {}), ...changes });
  const orLeave = view.query.mine ? ", and so does My game" : "";
  if (hadMoves) find("#last").textContent = `This is a new game. Undo brings back the one before${orLeave}.`;
}

/** @param {Query} fields */
function adjust(fields) {
  const { query } = view;
  const { n, table } = { ...query, ...fields };
  const isOtherTable = view.isShown && (Number(n) !== Number(query.n) || table !== query.table);
  const isStep = changesDinner(fields);
  // Another dinner is no longer the table of the day.
  const changes = isStep ? { ...fields, day: "", ...(query.seed || isWatchWanted ? gameAside() : {}) } : fields;
  const entry = isStep ? "step" : "amend";
  if (query.seed) return view.show({ ...changes, step: isOtherTable ? "1" : query.step }, entry);
  if (isOtherTable) return startAnew(changes);
  return view.show(changes, entry).catch((error) => (blamesMoves(error) ? startAnew(changes) : Promise.reject(error)));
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
 * The game stays in the address, to be taken up again.
 * @param {Query} fields
 */
async function watchWith(fields) {
  const seed = String(1 + Math.floor(1e6 * Math.random()));
  await run(true, { ...fields, ...(changesDinner(fields) ? gameAside() : {}), seed, step: "1" }).catch((error) => {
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
 * Goes back to the reader's game, or to a new one if a link has spoilt its moves.
 * @param {Entry} entry
 */
function leave(entry) {
  const changes = { ...UNWATCHED, ...takeUp(view.query, view.usual) };
  const anew = () => view.show({ ...changes, ...CLEARED }, entry, true);
  return view.show(changes, entry, true).catch((error) => (blamesMoves(error) ? anew() : Promise.reject(error)));
}

/** A link has no steps behind it, so there the moves are taken back. */
function undo() {
  const { query, previous } = view;
  const firstStep = previous?.seed === query.seed ? Number(previous.step) : 1;
  if (watched > firstStep) return run(false, stepOn(-1));
  const kept = Object.fromEntries((previous?.seed ? ["teacher"] : PREFERENCES).map((name) => [name, query[name]]));
  if (previous) return view.show({ ...previous, ...kept }, "undo");
  if (query.seed || query.mine) return leave("undo");
  if (query.seat) return view.show(UNDECIDED, "undo");
  return view.show({ moves: query.moves.split("_").slice(0, -1).join("_") }, "undo");
}

/** After a bad link, the settings go too if they are what is wrong. */
const newGame = () =>
  startAnew({ mine: "" }).catch((error) =>
    view.isShown || !isRefused(error) ? Promise.reject(error) : view.show(view.usual, "step", true),
  );

export function startGame() {
  view = new View({ id: "game", prefix: "", names: Object.keys(CLEARED), prepare, showNothing });

  addEventListener("popstate", () => {
    if (view.isShown) return;
    stopTimer();
    isRunning = isWatchWanted = false;
  });
  find("#game").addEventListener("change", ({ target }) => {
    change((target instanceof Element && target.getAttribute("name")) || "");
  });
  find("#rival").addEventListener("submit", startWatching);
  find("#today").addEventListener("click", () => act(startToday));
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
