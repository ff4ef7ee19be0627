// Gives the lab a canvas: with WebGPU where there is one, and else with WebGL2.

import { find } from "./dom.js";

/** @typedef {import("./shadelab.js").Page} Page */

/** A browser that has just lost its graphics process takes a moment to start another. */
const WEBGL_RETRIES_MS = [0, 50, 200, 750];

export class Canvas {
  /** @type {WebGL2RenderingContext | null} */
  #webgl = null;
  #onLoss;
  /** A failed trial costs other frames their contexts, so two labs that tried again would never rest. */
  #mayHaveWebGpu = true;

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
    this.#mayHaveWebGpu &&= await hasWebGpu();
    if (this.#mayHaveWebGpu) {
      try {
        return await page.attach(freshCanvas("webgpu"), true);
      } catch (error) {
        console.warn("WebGPU did not start, so WebGL2 is tried.", error);
      }
    }
    this.#webgl = await startWebGl();
    const { canvas } = this.#webgl;
    canvas.addEventListener("webglcontextlost", this.#onLoss);
    await page.attach(canvas, false);
  }
}

/** @returns {Promise<WebGL2RenderingContext>} */
async function startWebGl() {
  for (const pause of WEBGL_RETRIES_MS) {
    await new Promise((resolve) => setTimeout(resolve, pause));
    const context = freshCanvas("webgl2").getContext("webgl2", { antialias: false, preserveDrawingBuffer: true });
    if (context !== null) {
      return context;
    }
  }
  throw new Error("The lab needs WebGPU or WebGL2, and this browser offers neither. Turn on its graphics acceleration, or try another.");
}

/**
 * Some browsers give a WebGPU device that is lost as soon as it draws to a canvas, so that is tried.
 * @returns {Promise<boolean>}
 */
async function hasWebGpu() {
  try {
    const { gpu } = /** @type {any} */ (navigator);
    const device = await (await gpu.requestAdapter()).requestDevice();
    const context = /** @type {any} */ (document.createElement("canvas").getContext("webgpu"));
    context.configure({ device, format: gpu.getPreferredCanvasFormat() });
    const view = context.getCurrentTexture().createView();
    const encoder = device.createCommandEncoder();
    encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: "clear", storeOp: "store" }] }).end();
    device.queue.submit([encoder.finish()]);
    const works = await Promise.race([device.lost.then(() => false), device.queue.onSubmittedWorkDone().then(() => true)]);
    device.destroy();
    return works;
  } catch {
    return false;
  }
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
