// One section's part of the page's address, and the steps that led there.

import { names, record, trailOf } from "./history.js";
import { fragmentOf } from "./sections.js";

/** @typedef {Record<string, string>} Query */

/**
 * How a query enters the browser's history. Back returns from a `step` or an `undo`. An `edit` changes the current
 * entry, and so does an `amend`, which alone does not count as using the section.
 * @typedef {"step" | "undo" | "edit" | "amend"} Entry
 */

/** Browsers limit what one entry of the history holds. */
const MAX_TRAIL = 500;

export class Address {
  #section;
  #prefix;
  #usual;

  /**
   * @param {string} section Its id.
   * @param {string} prefix Sets the section's names apart.
   * @param {Query} usual Every name, with the value that the address leaves out.
   */
  constructor(section, prefix, usual) {
    this.#section = section;
    this.#prefix = prefix;
    this.#usual = usual;
  }

  /** The queries before each step that is not undone, the latest last. Kept in the history, so they outlive a reload. */
  get trail() {
    return trailOf(this.#prefix);
  }

  /** @returns {Query} */
  read() {
    const linked = names();
    const entries = Object.entries(this.#usual);
    return Object.fromEntries(entries.map(([name, usual]) => [name, linked.get(this.#prefix + name) || usual]));
  }

  /**
   * @param {Query} query
   * @param {Entry} entry
   * @param {Query} [before] What a step replaces.
   */
  write(query, entry, before) {
    const all = names();
    for (const [name, value] of Object.entries(query)) {
      if (value === this.#usual[name]) all.delete(this.#prefix + name);
      else all.set(this.#prefix + name, value);
    }
    let { trail } = this;
    if (entry === "step" && before) trail = [...trail, before].slice(-MAX_TRAIL);
    if (entry === "undo") trail = trail.slice(0, -1);
    record({
      names: all,
      trails: { [this.#prefix]: trail },
      fragment: entry === "amend" ? undefined : fragmentOf(this.#section),
      isStep: entry === "step" || entry === "undo",
    });
  }
}
