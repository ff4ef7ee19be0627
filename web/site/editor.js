// The editor of a custom BRDF.

import { element, find } from "./dom.js";

/** @typedef {{place: string | null, cause: string}} Fault */

/** How long after the last key the text is tried. */
const PAUSE_MS = 300;

export class Editor {
  /** @type {HTMLElement} */
  #sheet = find("#editor");
  /** @type {HTMLTextAreaElement} */
  #source = find("#source");
  /** @type {HTMLElement} */
  #lines = find("#lines");
  #timer = 0;

  /** @param {(source: string) => void} onChange */
  constructor(onChange) {
    this.#source.addEventListener("input", () => {
      this.#numberLines(0);
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => onChange(this.#source.value), PAUSE_MS);
    });
    this.#source.addEventListener("scroll", () => (this.#lines.scrollTop = this.#source.scrollTop));
    find("#editor button").addEventListener("click", () => this.close());
  }

  /** @returns {boolean} */
  get isOpen() {
    return !this.#sheet.hidden;
  }

  /** @param {string} source */
  open(source) {
    this.#sheet.hidden = false;
    this.#source.value = source;
  }

  close() {
    this.#sheet.hidden = true;
  }

  /** @param {Fault | null} fault */
  report(fault) {
    const status = find("#fault");
    status.classList.toggle("wrong", fault !== null);
    status.textContent = fault
      ? [fault.place, fault.cause].filter(Boolean).join(": ")
      : "No errors. Each override has a slider under Material.";
    this.#numberLines(Number(fault?.place?.match(/^line (\d+)/)?.[1]));
  }

  /** @param {number} wrongLine From 1. */
  #numberLines(wrongLine) {
    const numbers = this.#source.value.split("\n").map((_, index) => index + 1);
    this.#lines.replaceChildren(...numbers.map((n) => element("span", n === wrongLine ? "wrong" : "", String(n))));
    this.#lines.scrollTop = this.#source.scrollTop;
  }
}
