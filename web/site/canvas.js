// Gives the lab a canvas: with WebGPU where there is one, and else with WebGL2.

import { find } from "./dom.js";

/** @typedef {import("./shadelab.js").Page} Page */

export class Canvas {
  /** @type {WebGL2RenderingContext | null} */
  #webgl = null;
  #onLoss;

  /** @param {() => void} onLoss */
  constructor(onLoss) {
    this.#onLoss = onLoss;
  }

  /**
   * @param {Page} page
   * @returns {boolean}
   */
  isLost(page) {
    return page.isLost() || (this.#webgl?.isContextLost() ?? false);
  }

  /** @param {Page} page */
  async attach(page) {
    this.#webgl = null;
    if (await hasWebGpu()) {
      try {
        return await page.attach(freshCanvas("webgpu"), true);
      } catch (error) {
        console.warn("WebGPU did not start, so WebGL2 is tried.", error);
      }
    }
    const canvas = freshCanvas("webgl2");
    this.#webgl = canvas.getContext("webgl2", { antialias: false, preserveDrawingBuffer: true });
    if (this.#webgl === null) {
      throw new Error("The lab needs WebGPU or WebGL2, and this browser offers neither. Turn on its graphics acceleration, or try another.");
    }
    canvas.addEventListener("webglcontextlost", this.#onLoss);
    await page.attach(canvas, false);
  }
}

/** @returns {Promise<boolean>} */
async function hasWebGpu() {
  const { gpu } = /** @type {{gpu?: {requestAdapter(): Promise<object | null>}}} */ (navigator);
  return Boolean(await gpu?.requestAdapter().catch(() => null));
}

/**
 * A canvas keeps its first context for good, so each try takes a new one.
 * @param {string} backend
 * @returns {HTMLCanvasElement}
 */
function freshCanvas(backend) {
  const old = find("canvas");
  const canvas = old.cloneNode();
  canvas.dataset.backend = backend;
  old.replaceWith(canvas);
  return canvas;
}
