// The fields of a section, and the refusal that stands beside one of them.

import { find, html, open } from "./dom.js";
import { explain } from "./refusals.js";

/** @import { Query } from "./address.js" */
/** @typedef {HTMLInputElement | HTMLSelectElement} Control */

/** @param {Control} control */
const isBox = (control) => control instanceof HTMLInputElement && control.type === "checkbox";

/** @param {Control} control */
const typed = (control) => (isBox(control) ? (control.matches(":checked") ? "1" : "") : control.value.trim());

/**
 * @param {Control} control
 * @param {string} value A link may bring one that a menu lacks.
 */
function set(control, value) {
  if (control instanceof HTMLSelectElement && ![...control.options].some((option) => option.value === value)) {
    control.append(html("option", { hidden: "" }, value));
  }
  if (control instanceof HTMLInputElement && isBox(control)) control.checked = value === "1";
  else control.value = value;
}

export class Controls {
  #all;
  #message;
  #place;

  /** @type {Control | undefined} */
  #faulty;

  /** @param {HTMLElement} section */
  constructor(section) {
    this.#all = [...section.querySelectorAll("input"), ...section.querySelectorAll("select")];
    this.#place = find(".problems", section);
    this.#message = this.#place.appendChild(
      html("p", { id: `${section.id}-problem`, class: "problem", role: "alert" }),
    );
    /** What the fields hold at first, and mean when left blank. */
    this.usual = Object.fromEntries(this.#all.map((control) => [control.name, typed(control)]));
    for (const control of this.#all) if (control instanceof HTMLInputElement) control.placeholder ||= typed(control);
    section.addEventListener("keydown", ({ key, target }) => {
      // What was refused may be right by now, and a browser sees no change in the same text.
      if (key === "Enter" && target === this.#faulty) target.dispatchEvent(new Event("change", { bubbles: true }));
    });
    section.addEventListener("submit", (event) => event.preventDefault());
  }

  /** @returns {Query} */
  read() {
    return Object.fromEntries(this.#all.map((control) => [control.name, typed(control) || this.usual[control.name]]));
  }

  /**
   * Sets the fields, and unfolds those that are not as usual.
   * @param {Query} query
   */
  fill(query) {
    for (const control of this.#all) {
      set(control, query[control.name]);
      if (query[control.name] !== this.usual[control.name]) open(control);
    }
  }

  /**
   * Says what went wrong beside the field at fault, or else beside the one that was used.
   * @param {unknown} error
   * @param {Query} [kept] What the section goes on showing.
   * @param {string} [used]
   */
  refuse(error, kept, used) {
    const named = (/** @type {string | undefined} */ name) => this.#all.find((control) => control.name === name);
    const { field, words } = explain(error, (name) => named(name)?.dataset.wants);
    const control = named(field) ?? named(used);
    // Only typed text is left to be mended, and only while the refusal stands beside it.
    if (kept && this.#faulty && this.#faulty !== control) set(this.#faulty, kept[this.#faulty.name]);
    if (kept && control && control.type !== "text") set(control, kept[control.name]);
    const isStale = kept && control instanceof HTMLInputElement && typed(control) !== kept[control.name];
    this.#mark(control, isStale ? `${words} Until then it stays ${kept[control.name] || control.placeholder}.` : words);
    if (control) open(control);
    if (kept) this.#message.scrollIntoView({ block: "nearest" });
    return words;
  }

  /**
   * Takes the refusal away, unless its field still holds what was refused.
   * @param {Query} accepted
   */
  accept(accepted) {
    const name = this.#faulty?.name;
    if (!name || this.read()[name] === accepted[name]) this.#mark(undefined, "");
  }

  /**
   * @param {Control | undefined} control
   * @param {string} words
   */
  #mark(control, words) {
    this.#faulty?.removeAttribute("aria-invalid");
    this.#faulty = control;
    control?.setAttribute("aria-invalid", "true");
    control?.setAttribute("aria-errormessage", this.#message.id);
    if (control) control.closest("form")?.after(this.#message);
    else this.#place.append(this.#message);
    this.#message.textContent = words;
  }
}
