// Fetches the files that an address names, and those that they name in turn.

import { addFile, missingFiles } from "./shadelab.js";

/** @typedef {import("./address.js").Request} Request */

/** Each round finds at least one more file, or one more place where a file is not. */
const MOST_ROUNDS = 500;

/**
 * The name under which the lab knows an input: its URL, decoded and without a query.
 * @param {string} input
 * @returns {string}
 */
export function pathOf(input) {
  const path = input.replace(/[?#].*/s, "");
  try {
    return decodeURI(path);
  } catch {
    return path;
  }
}

/**
 * @param {string} path
 * @returns {string}
 */
function urlOf(path) {
  // As a path, the two slashes after a scheme have become one.
  const whole = path.replace(/^(https?):\/+/, "$1://");
  return encodeURI(whole).replace(/[?#]/g, encodeURIComponent);
}

/**
 * @param {string} path
 * @param {string} url
 */
async function fetchFile(path, url) {
  const resolved = new URL(url, location.href);
  if (!["http:", "https:"].includes(resolved.protocol)) {
    throw new Error(`${path}: only http and https addresses are opened`);
  }
  const response = await fetch(resolved).catch(() => {
    throw new Error(`${path}: no answer; another site's file opens only if that site allows it (CORS)`);
  });
  if (!response.ok) {
    throw new Error(`${path}: the server answered ${response.status} ${response.statusText}`);
  }
  addFile(path, new Uint8Array(await response.arrayBuffer()), false);
}

/**
 * The lab looks for a file in several places, gzipped too, and for a material library under other
 * names. Of those not yet tried, this is the first for each file.
 * @param {string[]} missing
 * @param {Set<string>} tried
 * @returns {string[]}
 */
function nextToTry(missing, tried) {
  /** @type {Map<string, string>} */
  const byName = new Map();
  for (const path of missing) {
    const name = path.slice(path.lastIndexOf("/") + 1).replace(/\.gz$/, "").replace(/.*\.mtl$/, ".mtl");
    const isFolder = !name.includes(".");
    if (!isFolder && !tried.has(path) && !byName.has(name)) {
      byName.set(name, path);
    }
  }
  return [...byName.values()];
}

/**
 * Returns the request as the lab takes it. A file that cannot be had is left for the lab to name.
 * @param {Request} request
 * @returns {Promise<Request>}
 */
export async function fetchFiles({ open, sets }) {
  const request = { open, sets };
  if (open !== null && !/^(lesson|builtin):/.test(open)) {
    request.open = pathOf(open);
    await fetchFile(request.open, open);
  }
  /** @type {Set<string>} */
  const tried = new Set();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const paths = nextToTry(missingFiles(request), tried);
    if (paths.length === 0) {
      break;
    }
    paths.forEach((path) => tried.add(path));
    await Promise.allSettled(paths.map((path) => fetchFile(path, urlOf(path))));
  }
  return request;
}
