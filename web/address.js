// One section's part of the page's address, and the steps that led there.

/** @typedef {Record<string, string>} Query */

/**
 * How a query enters the browser's history. Back returns from a `step` or an `undo`; an `amend` leaves no trace.
 * @typedef {"step" | "undo" | "amend"} Entry
 */

/** Browsers limit what one entry of the history holds. */
const MAX_TRAIL = 500;

export class Address {
  #section;
  #prefix;
  #usual;

  /**
   * The queries before each step that is not undone, the latest last. Kept in the history, so they outlive a reload.
   * @type {Query[]}
   */
  trail = [];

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

  /** @returns {Query} */
  read() {
    const linked = new URLSearchParams(location.search);
    const kept = history.state?.[this.#prefix];
    // A link within the page makes an entry with no state.
    if (kept) this.trail = kept;
    else history.replaceState({ ...history.state, [this.#prefix]: this.trail }, "");
    const entries = Object.entries(this.#usual);
    return Object.fromEntries(entries.map(([name, usual]) => [name, linked.get(this.#prefix + name) || usual]));
  }

  /**
   * @param {Query} query
   * @param {Entry} entry
   * @param {Query} [before] What a step replaces.
   */
  write(query, entry, before) {
    const url = new URL(location.href);
    for (const [name, value] of Object.entries(query)) {
      if (value === this.#usual[name]) url.searchParams.delete(this.#prefix + name);
      else url.searchParams.set(this.#prefix + name, value);
    }
    // A copy of the address then opens where the reader last took a step. The game has no prefix, and is at the top.
    if (entry !== "amend") url.hash = this.#prefix && this.#section;
    const left = { ...history.state, [this.#prefix]: this.trail };
    if (entry === "step" && before) this.trail = [...this.trail, before].slice(-MAX_TRAIL);
    if (entry === "undo") this.trail = this.trail.slice(0, -1);
    history.replaceState(left, "", entry === "amend" ? url : location.href);
    if (entry !== "amend") history.pushState({ ...left, [this.#prefix]: this.trail }, "", url);
  }
}
