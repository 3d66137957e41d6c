// A strategy as maitre d'. The dinner is `seed` in the address, and `step` is how many of its diners have come.

import { Refusal, get } from "./api.js";
import { occasion } from "./day.js";
import { settingOf } from "./dinner.js";
import { show } from "./panel.js";
import { parOf } from "./par.js";
import { reported } from "./words.js";

/** @import { Query } from "./address.js" */
/** @import { Turn } from "./panel.js" */
/** @import { Ask } from "./view.js" */

/**
 * @param {Query} query
 * @param {Ask} ask
 * @returns {Promise<Turn>}
 */
export async function watch(query, ask) {
  const { diners, ...setting } = settingOf(query);
  const { strategy, width, places, seed } = query;
  const request = { ...setting, strategy, width, places, roll: diners || setting.n, seed, layout: true, explain: true };
  const dinner = await ask(get("/v1/play", { ...request, bounds: true })).catch((error) => {
    // The seats are in range, so it is the diners who do not fit.
    const blamesDiners =
      error instanceof Refusal && error.code === "invalid" && ["n", "roll"].includes(error.field ?? "");
    throw blamesDiners ? new Refusal("invalid", "diners") : error;
  });
  const { steps, layout = { marks: [], napkins: [] }, explanations = [] } = dinner;
  const par = await parOf(query, ask);
  const seated = steps.slice(0, Math.max(0, parseInt(query.step) || 0));
  const latest = seated.at(-1);
  const hasMore = seated.length < steps.length;

  const isSeated = (/** @type {number | null} */ seat) => seated.some((step) => step.seat === seat);
  const marks = layout.marks.map((mark, index) => (isSeated(index + 1) ? mark : "-"));
  const napkins = layout.napkins.map((it) => (isSeated(it.taken_by) ? it : { ...it, taken_by: null }));
  const scene = { round: dinner.table === "circle", layout: { marks, napkins }, latest: latest?.seat };
  const texts = {
    occasion: query.mine ? "This is a new dinner. My game brings back yours." : occasion({}),
    seated: `${seated.length} of ${steps.length}`,
    napkinless: String(marks.filter((mark) => mark.endsWith("*")).length),
    par: par.text,
    prompt: hasMore ? `Watching ${dinner.strategy}.` : `It left ${dinner.napkinless || "nobody"} without a napkin.`,
    last: latest ? reported(scene.layout, latest.diner, latest.seat) : "",
    reason: latest ? `Why seat ${latest.seat}? ${explanations[latest.diner - 1]}` : "",
  };
  const paint = (/** @type {boolean} */ undo) =>
    show({ scene, texts, bar: { undo, pause: hasMore, next: hasMore, leave: true } });
  return { paint, watched: seated.length, goesOn: hasMore };
}
