// A section that shows what its part of the address says. A change enters the address only once it can be shown.

import { Address } from "./address.js";
import { Refusal } from "./api.js";
import { Controls } from "./controls.js";
import { find } from "./dom.js";
import { clickEnded } from "./pointer.js";
import { isRefused } from "./refusals.js";

/** @import { Entry, Query } from "./address.js" */
/** @import { Call } from "./api.js" */
/** @typedef {<T>(call: Call<T>) => Promise<T>} Ask */

/**
 * @typedef {object} Section
 * @property {string} id
 * @property {string} prefix Sets its names in the address apart.
 * @property {string[]} [names] Those that belong to no field.
 * @property {(query: Query) => Promise<Query>} [complete] Adds what the address does not decide.
 * @property {(query: Query, ask: Ask) => Promise<() => void>} prepare Fetches, and gives the function that paints.
 * @property {(words: string, retry?: () => void) => void} showNothing For an address that cannot be shown.
 */

/**
 * @param {Query} one
 * @param {Query} other
 */
const differences = (one, other) => Object.keys(one).filter((name) => one[name] !== other[name]);

export class View {
  #section;
  #element;
  #address;
  #steps = Promise.resolve();
  #wanted = new AbortController();
  /** That of the step under way. */
  #signal = this.#wanted.signal;
  /**
   * What the fields held when the step under way was asked for.
   * @type {Query | undefined}
   */
  #fields;

  /** Whether `query` is on screen. Only a link can bring one that is not. */
  isShown = false;

  /** Whether `query` is not on screen because it makes no sense, and not just because the server did not answer. */
  isRefused = false;

  /** @param {Section} section */
  constructor(section) {
    this.#section = section;
    this.#element = find(`#${section.id}`);
    this.controls = new Controls(this.#element);
    this.usual = { ...this.controls.usual, ...Object.fromEntries((section.names ?? []).map((name) => [name, ""])) };
    this.#address = new Address(section.id, section.prefix, this.usual);
    this.query = this.#address.read();
    addEventListener("popstate", () => {
      const linked = this.#address.read();
      if (differences(linked, this.query).length > 0) this.#follow(linked);
    });
    this.#follow(this.query);
  }

  /** The queries before each step that is not undone, the latest last. */
  get trail() {
    return this.#address.trail;
  }

  /** @param {Query} linked */
  #follow(linked) {
    this.cancel();
    this.query = linked;
    this.isShown = this.isRefused = false;
    this.controls.fill(linked);
    this.act(() =>
      this.show({}, "amend").catch((error) => {
        this.isRefused = isRefused(error) && this.query === linked;
        throw error;
      }),
    );
  }

  /** Drops the steps that are not done, so that a late answer never overwrites a newer one. */
  cancel() {
    this.#wanted.abort();
    this.#wanted = new AbortController();
  }

  /**
   * Runs `step` after the earlier ones, so that none is lost to a slow answer.
   * @param {() => Promise<unknown>} step
   * @param {string} [used] The field that caused it.
   */
  act(step, used) {
    const { signal } = this.#wanted;
    const fields = this.controls.read();
    this.#element.ariaBusy = "true";
    const steps = (this.#steps = this.#steps.then(async () => {
      this.#signal = signal;
      this.#fields = fields;
      try {
        if (!signal.aborted) await step();
      } catch (error) {
        await clickEnded();
        if (!signal.aborted) this.#refuse(error, used, isRefused(error) ? undefined : () => this.act(step, used));
      }
      if (steps === this.#steps) this.#element.ariaBusy = null;
    }));
  }

  /**
   * @param {unknown} error
   * @param {string} [used]
   * @param {() => void} [retry]
   */
  #refuse(error, used, retry) {
    const words = this.controls.refuse(error, { kept: this.isShown ? this.query : undefined, used, retry });
    if (!this.isShown) this.#section.showNothing(words, retry);
    // The steps that wait would each take as long to fail.
    if (error instanceof Refusal && ["busy", "timeout"].includes(error.code)) this.cancel();
  }

  /** @type {Ask} */
  ask = (call) => call.send(this.#signal);

  /**
   * Within a step: shows the query with these changes and writes it to the address, or throws and changes nothing.
   * @param {Query} changes
   * @param {Entry} entry
   * @param {boolean} setsFields Whether the changes come from elsewhere than the fields, which must then follow.
   */
  async show(changes, entry = "step", setsFields = entry === "undo") {
    const asked = { ...this.query, ...changes };
    const query = (await this.#section.complete?.(asked)) ?? asked;
    /** @type {Set<string>} */
    const commands = new Set();
    const paint = await this.#section.prepare(query, (call) => {
      commands.add(call.curl);
      return this.ask(call);
    });
    await clickEnded();
    this.#signal.throwIfAborted();
    const isNew = differences(query, this.query).length > 0;
    if (isNew || entry === "undo") this.#address.write(query, entry, this.isShown ? this.query : undefined);
    this.query = query;
    this.isShown = true;
    this.isRefused = false;
    if (setsFields) this.controls.fill(query, this.#fields);
    this.controls.accept(query);
    find(".requests pre", this.#element).textContent = [...commands].join("\n");
    paint();
  }
}
