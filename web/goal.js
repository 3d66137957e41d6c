// The hint's best chance of beating par.

import { Refusal, get } from "./api.js";
import { percent } from "./words.js";

/** @import { Advice, Schemas } from "./api.js" */
/** @import { Ask } from "./view.js" */

/**
 * A sentence with a space before it; or nothing, where the goal is out of the server's reach.
 * @param {Ask} ask
 * @param {Advice} advice
 * @param {Schemas["CommonLimits"]} limits
 */
export async function chanceOfBeatingPar(ask, advice, limits) {
  const { state, table, p, french, n, diners, seated } = advice;
  if (diners !== n || n - seated > (french === "0" ? limits.goal_seats : limits.french_goal_seats)) return "";
  try {
    // As a float, a par that is whole could fall just short of that.
    const { expected_exact: par = "" } = await ask(get("/v1/expectation", { n, table, p, french, exact: true }));
    const [above, below = 1n] = par.split("/").map(BigInt);
    const napkinless = Number(above / below) + 1;
    if (advice.napkinless >= napkinless) return " You have beaten par already.";
    const goal = await ask(get("/v1/goal", { state, table, p, french, napkinless, exact: true }));
    if (goal.probability_exact === "0") return " No play can beat par from here.";
    const way = goal.best_seats.includes(advice.seat ?? 0) ? "" : `, but that takes seat ${goal.seat}`;
    return ` The best chance of beating par, with ${napkinless} or more, is ${share(goal)}${way}.`;
  } catch (error) {
    // A busy server is no reason to withhold the rest of the hint.
    if (error instanceof Refusal && ["busy", "timeout"].includes(error.code)) return "";
    throw error;
  }
}

/**
 * Only what is certain shows as 100%.
 * @param {Schemas["Goal"]} goal
 */
const share = ({ probability, probability_exact: exact }) =>
  exact !== "1" && probability > 0.999 ? "over 99.9%" : percent(probability, 3);
