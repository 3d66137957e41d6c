// The drawing of the dinner, and the words and buttons around it.

import { button, find, setText } from "./dom.js";
import { tableIn } from "./table.js";

/** @import { Scene } from "./table.js" */
/** @typedef {"undo" | "hint" | "reset" | "pause" | "next" | "leave"} Button */

/**
 * @typedef {object} Panel
 * @property {Scene} [scene]
 * @property {Record<string, string>} texts By element id.
 * @property {Partial<Record<Button, boolean>>} bar The buttons that are there, and whether each can be used.
 * @property {HTMLElement[]} [actions] The first is the usual next step.
 * @property {HTMLElement[]} [review]
 */

/**
 * @typedef {object} Turn
 * @property {(canUndo: boolean) => void} paint
 * @property {number} watched How many diners of a watched dinner have come.
 * @property {boolean} goesOn Whether more will.
 */

const BLANK = { occasion: "", seated: "–", napkinless: "–", par: "–", prompt: "", last: "", reason: "" };

/** @param {Scene} [scene] */
const keys = (scene) => ({
  "cost-key": `fewer napkinless${scene?.isRough ? " by estimate" : ""}, on average, than with the advice`,
  "charge-key": `a red seat number marks ${scene?.isRough ? "a move that differs from the advice, at an estimated cost" : "a mistake"}`,
});

/** The pixels that a narrow first screen keeps below the table, for the buttons and two lines of advice. */
const BELOW_TABLE = 104;

const holder = find("#table");

function room() {
  const { top, left } = holder.getBoundingClientRect();
  const isStacked = find("#bar").getBoundingClientRect().left === left;
  return document.documentElement.clientHeight - top - scrollY - (isStacked ? BELOW_TABLE : 0);
}

const drawTable = tableIn(holder, room);

/**
 * A button that cannot be used stays in place, and keeps the focus.
 * @param {Button} id
 * @param {() => void} action
 */
export function onPress(id, action) {
  const control = find(`#${id}`);
  control.addEventListener("click", () => control.ariaDisabled === "true" || action());
}

/** @param {Panel} panel */
export function show({ scene, texts, bar, actions = [], review = [] }) {
  const focused = document.activeElement;
  const wasOnTable = holder.contains(focused);
  for (const [id, text] of Object.entries({ ...BLANK, ...keys(scene), ...texts })) setText(find(`#${id}`), text);
  const usable = new Map(Object.entries(bar));
  for (const control of find("#bar").querySelectorAll("button")) {
    control.hidden = !usable.has(control.id);
    control.ariaDisabled = String(!usable.get(control.id));
  }
  find("#actions").replaceChildren(...actions);
  find("#review").replaceChildren(...review);
  find("#hint").ariaPressed = String(Boolean(scene?.costs));
  find("#game").classList.toggle("bare", !scene);
  find("#game").classList.toggle("advised", Boolean(scene?.costs));
  find("#game").classList.toggle("faulted", Boolean(scene?.charges?.size));
  const nearest = drawTable(scene);
  if (focused && (!focused.isConnected || focused.matches("[hidden]"))) {
    // A diner who is about to reach comes first. So does the advice, for a reader who was following it.
    const next = (scene?.chosen || !wasOnTable ? actions[0] : undefined) ?? nearest ?? find("#undo");
    next.focus({ preventScroll: true });
  }
}

/**
 * @param {string} words
 * @param {() => void} [retry]
 */
export function showNothing(words, retry) {
  const reason = retry ? "Your game is not lost." : "Start a new game, or change the settings below.";
  show({
    texts: { prompt: "This game cannot be shown.", last: words, reason },
    bar: { undo: false, hint: false, reset: true },
    actions: retry && [button("Try again", retry, { class: "primary" })],
  });
}
