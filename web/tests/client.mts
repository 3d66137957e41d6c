// A client of openapi-fetch, typed by openapi-typescript. It must compile with no casts, and run against a server.

import createClient, { type QuerySerializerOptions } from "openapi-fetch";

import type { paths } from "maitre-api";

function check(holds: boolean, what: string): asserts holds {
  if (!holds) throw new Error(`This is wrong: ${what}.`);
}

/** The data of a response, or an error with the service's words. */
function answer<T>({ data, error }: { data?: T; error?: { detail: string } }): T {
  if (data === undefined) throw new Error(error?.detail);
  return data;
}

export async function playGradeAndBatch(baseUrl: string): Promise<void> {
  const maitre = createClient<paths>({ baseUrl });

  // Play five of eight diners by the advice.
  let advice = answer(await maitre.POST("/v1/advice", { body: { state: "R-------" } }));
  const seating = [1, 0, 0, 0, 0, 0, 0, 0];
  let preferences = "R";
  while (advice.seat !== null && advice.seated < 5) {
    const [{ mark, state }] = advice.outcomes;
    seating[advice.seat - 1] = advice.seated + 1;
    preferences += mark[0];
    advice = answer(await maitre.POST("/v1/advice", { body: { state, table: advice.table, p: advice.p } }));
  }

  const game = { preferences, seating, diners: advice.diners, grade: true };
  const graded = answer(await maitre.POST("/v1/play", { body: game }));
  check(!graded.finished && graded.shortfall === 0 && graded.expected === advice.expected, "the grade");
  // This compiles only if an echoed parameter is typed as always present.
  const echoed: string = advice.state;
  check(graded.state === echoed, "the echoed state");
  const querySerializer: QuerySerializerOptions = { array: { style: "form", explode: false } };
  const linked = answer(await maitre.GET("/v1/play", { params: { query: game }, querySerializer }));
  check(JSON.stringify(linked) === JSON.stringify(graded), "the same game as a link");

  // What an answer names can be sent back.
  const [{ table, length }] = advice.gaps;
  const [{ name, offers }] = answer(await maitre.GET("/v1/strategies")).strategies;
  const query = { strategy: name, table, n: length };
  const inGap = answer(await maitre.GET("/v1/expectation", { params: { query } }));
  check(offers[0].tables.includes(inGap.table) && inGap.strategy === name, "the echo of a gap");
  const drawn = answer(await maitre.POST("/v1/play", { body: { roll: 9, seed_text: "9007199254740993" } }));
  const again = answer(await maitre.POST("/v1/play", { body: { roll: drawn.diners, seed_text: drawn.seed_text } }));
  check(again.preferences === drawn.preferences, "the replay of a seed");

  const requests = ["/v1/expectation?n=8", "/v1/expectation?n=many"];
  const [good, bad] = answer(await maitre.POST("/v1/batch", { body: { requests } })).answers;
  const { expected } = good.body;
  check(typeof expected === "number" && 64 * expected === 93, "an answer in a batch");
  check(bad.status === 400 && bad.body.field === "n", "a refusal in a batch");
}
