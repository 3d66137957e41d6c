// The hint's best chance of beating par.

import { Refusal, get } from "./api.js";
import { costsOf } from "./table.js";
import { percent, small } from "./words.js";

/** @import { Advice, Schemas } from "./api.js" */
/** @import { Par } from "./par.js" */
/** @import { Ask } from "./view.js" */

/**
 * Sentences with a space before them; or nothing, where the goal is out of the server's reach.
 * @param {Ask} ask
 * @param {Advice} advice
 * @param {Par} par
 * @param {Schemas["CommonLimits"]} limits
 */
export async function chanceOfBeatingPar(ask, advice, par, limits) {
  const { state, table, p, french, n, diners, seated } = advice;
  if (diners !== n || n - seated > (french === "0" ? limits.goal_seats : limits.french_goal_seats)) return "";
  const napkinless = Math.floor(par.high) + 1;
  if (advice.napkinless >= napkinless) return " You have beaten par already.";
  try {
    const goal = await ask(get("/v1/goal", { state, table, p, french, napkinless, exact: true }));
    if (goal.probability_exact === "0") return " No play can beat par from here.";
    const chance = ` The best chance of beating par, with ${napkinless} or more, is ${share(goal)}`;
    if (!goal.seat || goal.best_seats.includes(advice.seat ?? 0)) return `${chance}.`;
    return `${chance}, but that takes seat ${goal.seat}. ${whyOtherSeat(advice, goal.seat, napkinless)}`;
  } catch (error) {
    // A busy server is no reason to withhold the rest of the hint.
    if (error instanceof Refusal && ["busy", "timeout"].includes(error.code)) return "";
    throw error;
  }
}

/**
 * @param {Advice} advice
 * @param {number} seat The one with the best chance of leaving `napkinless` or more.
 * @param {number} napkinless
 */
function whyOtherSeat(advice, seat, napkinless) {
  const cost = costsOf(advice).get(seat);
  const average = cost ? `gives up ${small(cost)} of it to reach` : "has the same average and reaches";
  return `The advice aims only at the highest average, while seat ${seat} ${average} ${napkinless} more often.`;
}

/**
 * Only what is certain shows as 100%.
 * @param {Schemas["Goal"]} goal
 */
const share = ({ probability, probability_exact: exact }) =>
  exact !== "1" && probability > 0.999 ? "over 99.9%" : percent(probability, 3);
