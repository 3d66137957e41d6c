// A strategy as maitre d'. The dinner is `seed` in the URL, and `step` is how many of its diners have come.

import { post } from "./api.js";
import { button } from "./dom.js";
import { show } from "./panel.js";
import { told } from "./words.js";

/** @import { Game, Setting } from "./game.js" */
/** @import { Ask } from "./view.js" */

const STEP_MILLISECONDS = 800;

let timer = 0;

export function pause() {
  clearTimeout(timer);
}

/**
 * @param {Game} game
 * @param {Setting & {strategy: string, width: string}} setting
 * @param {Ask} ask
 * @param {boolean} running Whether diners come by themselves.
 */
export async function watch({ view, change }, { diners, ...setting }, ask, running) {
  const request = { ...setting, roll: diners || setting.n, seed: view.recall("seed"), layout: true };
  const dinner = await ask(post("/v1/play", request));
  const { layout, steps } = dinner;

  /**
   * @param {number} count
   * @param {boolean} goesOn
   */
  function showStep(count, goesOn) {
    if (!layout) return;
    pause();
    view.remember("step", count);
    const [seated, last, finished] = [steps.slice(0, count), steps[count - 1], count === steps.length];
    const isSeated = (/** @type {number | null} */ seat) => seated.some((step) => step.seat === seat);
    const marks = layout.marks.map((mark, index) => (isSeated(index + 1) ? mark : "-"));
    const napkins = layout.napkins.map((it) => (isSeated(it.taken_by) ? it : { ...it, taken_by: null }));
    const texts = {
      seated: `${count} of ${steps.length}`,
      napkinless: String(marks.filter((mark) => mark.endsWith("*")).length),
      expected: "–",
      last: last ? `Diner ${last.diner}, in seat ${last.seat}, ${told(last.mark)}.` : "",
      prompt: finished ? "Dinner is served." : `You are watching ${dinner.strategy}.`,
      reason: finished ? `It left ${dinner.napkinless} of ${count} diners without a napkin.` : "",
    };
    const actions = finished
      ? [button("Play it yourself", () => change({ seed: "", step: "" }), { class: "primary" })]
      : [
          button(goesOn ? "Pause" : "Go on", () => showStep(count, !goesOn), { class: "primary" }),
          button("Next diner", () => showStep(count + 1, false)),
        ];
    show({ round: dinner.table === "circle", layout: { marks, napkins }, chosen: last?.seat }, texts, actions);
    if (goesOn && !finished) timer = setTimeout(() => showStep(count + 1, true), STEP_MILLISECONDS);
  }
  showStep(Math.min(steps.length, Math.max(0, parseInt(view.recall("step")) || 0)), running);
}
