// The page's address, which holds the lab's state.

/**
 * @typedef {object} Request
 * @property {string | null} open An input: a lesson, a built-in, or a file's URL.
 * @property {string[]} sets Each as KEY=VALUE.
 *
 * @typedef {object} Extras
 * @property {string[]} dropped The files that came from someone's computer, and so are not fetched.
 * @property {string | null} brdf The text in the editor.
 * @property {boolean | null} panel Whether the panel is open, if not as usual.
 *
 * @typedef {Request & Extras} State
 */

/** Safari refuses more than a hundred changes of the address in half a minute. */
const LEAST_PAUSE_MS = 350;

/** @returns {State} */
export function readAddress() {
  const query = new URLSearchParams(location.search);
  return {
    open: query.get("open") || null,
    sets: query.getAll("set"),
    dropped: query.getAll("dropped"),
    panel: query.has("panel") ? query.get("panel") !== "closed" : null,
    // After the #, since a server limits the length of what it is sent.
    brdf: new URLSearchParams(location.hash.slice(1)).get("brdf"),
  };
}

/**
 * Leaves the signs that are harmless in a query readable.
 * @param {string} text
 * @returns {string}
 */
function encoded(text) {
  return encodeURIComponent(text).replace(/%(2C|2F|3A|3D)/g, decodeURIComponent);
}

/**
 * @param {State} state
 * @returns {string}
 */
export function addressOf({ open, sets, dropped, panel, brdf }) {
  const parts = [
    ...(open === null ? [] : [`open=${encoded(open)}`]),
    ...sets.map((set) => `set=${encoded(set)}`),
    ...dropped.map((name) => `dropped=${encoded(name)}`),
    ...(panel === null ? [] : [`panel=${panel ? "open" : "closed"}`]),
  ];
  const query = parts.length > 0 ? `?${parts.join("&")}` : "";
  const fragment = brdf === null ? "" : `#brdf=${encodeURIComponent(brdf)}`;
  return location.origin + location.pathname + query + fragment;
}

/** Keeps the address in step with the state, from its first change on. */
export class AddressBar {
  /** @type {string | null} */
  #wanted = null;
  #isResting = false;

  /** @param {State} state */
  follow(state) {
    const previous = this.#wanted;
    this.#wanted = addressOf(state);
    if (previous !== null && previous !== this.#wanted && !this.#isResting) {
      this.#write();
    }
  }

  #write() {
    const written = this.#wanted;
    history.replaceState(null, "", written);
    this.#isResting = true;
    setTimeout(() => {
      this.#isResting = false;
      if (this.#wanted !== written) {
        this.#write();
      }
    }, LEAST_PAUSE_MS);
  }
}
