// The controls of the dinner, which is either played or watched.

import { Refusal, get } from "./api.js";
import { find, html } from "./dom.js";
import { play } from "./play.js";
import { View } from "./view.js";
import { pause, watch } from "./watch.js";

/** @typedef {{view: View, change: (changes: Record<string, string | number>) => void}} Game */
/** @typedef {{n: number, table: string, p: string, french: string, diners: string}} Setting */

const MOST_SEATS = 60;
const CLEARED = { moves: "", seat: "", seed: "", step: "" };

export async function startGame() {
  const view = new View("game", "");
  const { strategies } = await get("/v1/strategies", undefined)
    .send()
    .catch(() => ({ strategies: [] }));

  /**
   * Writes `changes` into the URL, and shows what it then says.
   * @param {Record<string, string | number>} changes
   * @param {boolean} running
   */
  function change(changes, running = false) {
    pause();
    for (const [name, value] of Object.entries(changes)) view.remember(name, value);
    const [n, table, p, french, diners, strategy] = ["n", "table", "p", "french", "diners", "strategy"].map((it) =>
      view.value(it),
    );
    const about = strategies.find(({ name }) => name === strategy);
    find("#summary").textContent = about ? `${about.summary} ${about.credit}` : "";
    find("label:has([name=width])").hidden = !about?.has_width;
    const setting = { n: Number(n), table, p, french, diners };
    view.load(async (ask) => {
      if (!Number.isInteger(setting.n) || setting.n < 2 || setting.n > MOST_SEATS) {
        throw new Refusal(`The drawing holds from 2 to ${MOST_SEATS} seats. The API takes a million.`, "n");
      }
      const rival = { ...setting, strategy, width: about?.has_width ? view.value("width") : "" };
      await (view.recall("seed") ? watch({ view, change }, rival, ask, running) : play({ view, change }, setting, ask));
    });
  }

  function undo() {
    if (view.recall("seed")) change({ step: Math.max(0, Number(view.recall("step")) - 1) });
    else if (view.recall("seat")) change({ seat: "" });
    else change({ moves: view.recall("moves").split("_").slice(0, -1).join("_") });
  }

  const menu = find("[name=strategy]");
  const listed = [...menu.children].map((option) => option.textContent);
  menu.append(...strategies.filter(({ name }) => !listed.includes(name)).map(({ name }) => html("option", {}, name)));
  find("#setting").addEventListener("change", ({ target }) => {
    // Another p leaves the diners where they are.
    change(target === find("#setting [name=p]") ? {} : CLEARED);
  });
  find("#rival").addEventListener("change", () => change(view.recall("seed") ? { step: 0 } : {}));
  find("#rival").addEventListener("submit", () => {
    change({ ...CLEARED, seed: Math.floor(1e6 * Math.random()) }, true);
    find("#table").scrollIntoView({ block: "nearest" });
  });
  find("#undo").addEventListener("click", undo);
  find("#reset").addEventListener("click", () => change(CLEARED));
  change({});
}
