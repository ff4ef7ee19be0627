// Downloads and starts the WebAssembly, in a page or a worker.

import start from "./shadelab.js";
import { MODULE_BYTES } from "./size.js";

/** @param {(share: number) => void} onProgress */
export async function loadModule(onProgress) {
  const response = await fetch(new URL("shadelab_bg.wasm", import.meta.url));
  if (!response.ok || !response.body) {
    throw new Error(`shadelab_bg.wasm could not be downloaded (status ${response.status})`);
  }
  const reader = response.body.getReader();
  const chunks = [];
  let received = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    chunks.push(read.value);
    received += read.value.length;
    onProgress(received / MODULE_BYTES);
  }
  await start({ module_or_path: await new Blob(chunks).arrayBuffer() });
}

/**
 * @param {unknown} error
 * @returns {string}
 */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}
