// What the game and the charts share: controls that live in the URL, and loading with its curl commands and errors.

import { Refusal } from "./api.js";
import { find, html } from "./dom.js";

/** @import { Call } from "./api.js" */
/** @typedef {<T>(call: Call<T>) => Promise<T>} Ask */

const address = new URL(location.href);

export class View {
  #section;
  #prefix;
  #latest = new AbortController();

  /**
   * @param {string} id The section.
   * @param {string} prefix Sets this view's names in the URL apart.
   */
  constructor(id, prefix) {
    this.#section = find(`#${id}`);
    this.#prefix = prefix;
    for (const form of this.#section.querySelectorAll("form")) {
      form.addEventListener("submit", (event) => event.preventDefault());
    }
    for (const control of this.#controls()) {
      const usual = control.value;
      const linked = this.recall(control.name);
      if (linked && control instanceof HTMLSelectElement && ![...control.options].some((it) => it.value === linked)) {
        control.append(html("option", {}, linked));
      }
      control.value = linked || usual;
      control.addEventListener("change", () =>
        this.remember(control.name, control.value === usual ? "" : control.value),
      );
    }
  }

  #controls() {
    return [...this.#section.querySelectorAll("input"), ...this.#section.querySelectorAll("select")];
  }

  /** @param {string} name */
  value(name) {
    return (
      this.#controls()
        .find((control) => control.name === name)
        ?.value.trim() ?? ""
    );
  }

  /** @param {string} name */
  recall(name) {
    return address.searchParams.get(this.#prefix + name) ?? "";
  }

  /**
   * @param {string} name
   * @param {string | number} value Blank to forget it.
   */
  remember(name, value) {
    if (value === "") address.searchParams.delete(this.#prefix + name);
    else address.searchParams.set(this.#prefix + name, String(value));
    history.replaceState(null, "", address);
  }

  /**
   * Runs `work`, and cancels any earlier work: so a late answer never overwrites a newer one.
   * @param {(ask: Ask) => Promise<void>} work
   */
  async load(work) {
    this.#latest.abort();
    const { signal } = (this.#latest = new AbortController());
    const commands = find("pre", this.#section);
    commands.replaceChildren();
    this.#section.setAttribute("aria-busy", "true");
    /** @type {Refusal | undefined} */
    let refusal;
    try {
      await work(async (call) => {
        commands.append(`${call.curl}\n`);
        const answer = await call.send(signal);
        signal.throwIfAborted();
        return answer;
      });
    } catch (error) {
      refusal = error instanceof Refusal ? error : new Refusal("The server did not answer. Try again in a moment.");
    }
    if (signal.aborted) return;
    this.#section.removeAttribute("aria-busy");
    this.#report(refusal);
  }

  /** @param {Refusal | undefined} refusal */
  #report(refusal) {
    const message = find(".problem", this.#section);
    message.id = `${this.#section.id}-problem`;
    message.textContent = refusal?.message ?? "";
    this.#section.classList.toggle("refused", Boolean(refusal));
    find("form", this.#section).after(message);
    for (const control of this.#controls()) {
      const isAtFault = control.name === refusal?.field;
      control.setAttribute("aria-invalid", String(isAtFault));
      control.setAttribute("aria-errormessage", message.id);
      if (isAtFault) control.closest("label")?.after(message);
    }
  }
}
