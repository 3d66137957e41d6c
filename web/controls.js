// The fields of a section, and the refusal that stands beside one of them.

import { button, find, html, open } from "./dom.js";
import { explain } from "./refusals.js";
import { listed } from "./words.js";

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

/**
 * Says what `control` still counts as.
 * @param {Control} control
 * @param {string} value
 * @param {boolean} isBeside Whether the words stand beside it.
 */
function stays(control, value, isBeside) {
  const name = isBeside ? "it" : `“${control.labels?.[0].firstChild?.textContent?.trim()}”`;
  const option = [...control.querySelectorAll("option")].find((it) => it.value === value);
  return `${name} stays ${option?.text || value || control.getAttribute("placeholder")}`;
}

/** @param {Element} control */
const resend = (control) => control.dispatchEvent(new Event("change", { bubbles: true }));

export class Controls {
  #all;
  #message;
  #place;

  /** @type {Control | undefined} */
  #faulty;

  /** Whether the message says that the server did not answer. The next answer makes that untrue. */
  #isOutage = false;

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
      // What failed may work by now, and a browser sees no change in the same text.
      const isRetry = key === "Enter" && target instanceof HTMLInputElement && this.#message.textContent;
      if (isRetry) resend(target);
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
   * @param {Query} earlier What the fields held when `query` was asked for. What has been entered since then stays.
   */
  fill(query, earlier = this.read()) {
    const entered = this.unmet(earlier);
    for (const control of this.#all.filter(({ name }) => !(name in entered))) {
      set(control, query[control.name]);
      if (query[control.name] !== this.usual[control.name]) open(control);
    }
  }

  /**
   * What the fields hold that `query` does not.
   * @param {Query} query
   * @returns {Query}
   */
  unmet(query) {
    return Object.fromEntries(Object.entries(this.read()).filter(([name, value]) => value !== query[name]));
  }

  /**
   * Says what went wrong beside the field at fault, and names each field that is not in effect.
   * @param {unknown} error
   * @param {{kept?: Query, used?: string, retry?: () => void}} scene What the section goes on showing, the field that
   *   was used, and the way to try again.
   */
  refuse(error, { kept, used, retry }) {
    const named = (/** @type {string | undefined} */ name) => this.#all.find((control) => control.name === name);
    const { field, words } = explain(error, named);
    for (const box of this.#all.filter(isBox)) if (kept) set(box, kept[box.name]);
    const unmet = kept ? this.#notInEffect(kept) : [];
    const control = named(field) ?? unmet.find(({ name }) => name === used) ?? unmet[0] ?? named(used);
    this.#mark(control, words, { kept, retry });
    this.#isOutage = Boolean(retry);
    if (control) open(control);
    if (kept) this.#message.scrollIntoView({ block: "nearest" });
    return words;
  }

  /**
   * Takes the refusal away, unless a field still holds what is not in effect.
   * @param {Query} accepted
   */
  accept(accepted) {
    const unmet = this.#notInEffect(accepted);
    if (unmet.length === 0) {
      this.#mark(undefined, "");
    } else if (this.#isOutage) {
      const control = unmet.find((it) => it === this.#faulty) ?? unmet[0];
      this.#mark(control, "This change has still to be made.", { kept: accepted, retry: () => resend(control) });
    }
    this.#isOutage = false;
  }

  /** @param {Query} query */
  #notInEffect(query) {
    return this.#all.filter(({ name }) => name in this.unmet(query));
  }

  /**
   * @param {Control | undefined} control
   * @param {string} words
   * @param {{kept?: Query, retry?: () => void}} scene As for `refuse`.
   */
  #mark(control, words, { kept, retry } = {}) {
    this.#faulty?.removeAttribute("aria-invalid");
    this.#faulty = control;
    control?.setAttribute("aria-invalid", "true");
    control?.setAttribute("aria-errormessage", this.#message.id);
    if (control) control.closest("form")?.after(this.#message);
    else this.#place.append(this.#message);
    const meanwhile = kept ? this.#notInEffect(kept).map((it) => stays(it, kept[it.name], it === control)) : [];
    this.#message.textContent = meanwhile.length > 0 ? `${words} Until then ${listed(meanwhile, "and")}.` : words;
    if (retry) this.#message.append(" ", button("Try again", retry));
  }
}
