// Draws the lab's frames when they are due. A frame may wait for the GPU, and nothing else may
// touch the lab meanwhile, so events and tasks queue up for the next.

import { Canvas } from "./canvas.js";
import { find } from "./dom.js";

/**
 * @typedef {import("./shadelab.js").Page} Page
 *
 * @typedef {object} FrameOutput As in `src/viewer/browser/page.rs`.
 * @property {number | null} delay
 * @property {string} title
 * @property {import("./address.js").State | null} state
 * @property {boolean} isPanelOpen
 * @property {string | null} message
 * @property {[number, number]} corner
 * @property {string} cursor
 * @property {string | null} copied
 * @property {boolean} hasExports
 */

/** WebGPU says that its device is lost only to the lab, which is asked this often. */
const CHECK_MS = 1000;

export class Frames {
  /** @type {Page | null} */
  page = null;
  /** @type {object[]} */
  #events = [];
  /** @type {((page: Page) => void)[]} */
  #tasks = [];
  #canvas = new Canvas(() => this.request());
  #isDue = false;
  #isDrawing = false;
  #timer = 0;
  #onFrame;

  /** @param {(output: FrameOutput, page: Page) => Promise<void>} onFrame */
  constructor(onFrame) {
    this.#onFrame = onFrame;
    new ResizeObserver(() => this.request()).observe(find("#stage"));
    this.#followScale();
    setInterval(() => {
      if (this.page !== null && !this.#isDrawing && this.#canvas.isLost(this.page)) {
        this.request();
      }
    }, CHECK_MS);
  }

  /** @param {object} event */
  send(event) {
    this.#events.push(event);
    this.request();
  }

  /** @param {(page: Page) => void} task */
  run(task) {
    this.#tasks.push(task);
    this.request();
  }

  request() {
    this.#isDue = true;
    if (this.page !== null && !this.#isDrawing) {
      this.#isDrawing = true;
      // After an error it stays set, and so ends the frames.
      this.#drawWhileDue().then(() => (this.#isDrawing = false));
    }
  }

  async #drawWhileDue() {
    const stage = find("#stage");
    stage.ariaBusy = "true";
    while (this.#isDue) {
      await new Promise(requestAnimationFrame);
      this.#isDue = false;
      await this.#draw(stage);
    }
    stage.ariaBusy = "false";
  }

  /** @param {HTMLElement} stage */
  async #draw(stage) {
    for (const task of this.#tasks.splice(0)) {
      task(/** @type {Page} */ (this.page));
    }
    const page = /** @type {Page} */ (this.page);
    if (this.#canvas.isLost(page)) {
      await this.#canvas.attach(page);
    }
    const { width, height } = stage.getBoundingClientRect();
    /** @type {FrameOutput} */
    const output = await page.frame({
      events: this.#events.splice(0),
      size: [width, height].map((side) => Math.max(1, Math.round(side * devicePixelRatio))),
      scale: devicePixelRatio,
      seconds: performance.now() / 1000,
    });
    await this.#onFrame(output, page);
    clearTimeout(this.#timer);
    if (output.delay === 0) {
      this.#isDue = true;
    } else if (output.delay !== null) {
      this.#timer = setTimeout(() => this.request(), output.delay);
    }
  }

  /** The window may move to a display of another density. */
  #followScale() {
    const onChange = () => {
      this.request();
      this.#followScale();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", onChange, { once: true });
  }
}
