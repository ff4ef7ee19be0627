// A plain static server that has the site in a subfolder, and Chromium to visit it.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { PNG } from "pngjs";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const SOFTWARE = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];
const WEBGPU = [...SOFTWARE, "--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader"];
export const FLAGS = {
  webgl2: SOFTWARE,
  webgpu: [...WEBGPU, "--enable-features=Vulkan", "--use-vulkan=swiftshader"],
  // Without Vulkan, Chromium has a WebGPU device and cannot show what it draws.
  webgpuWithoutCanvas: WEBGPU,
  neither: ["--disable-gpu", "--disable-webgl", "--disable-webgl2"],
};

const FOLDERS = { "/course/lab/": "web/dist", "/course/lab/tests/": "tests", "/course/lab/assets/": "assets" };
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

/** The limit only turns a hang into a failure; nothing here is timed. */
const PATIENCE_MS = 120_000;

function answer(request, response, extra) {
  const path = decodeURIComponent(new URL(request.url, "http://localhost").pathname).replace(/\/$/, "/index.html");
  const prefix = Object.keys(FOLDERS).findLast((it) => path.startsWith(it));
  const file = prefix && join(ROOT, FOLDERS[prefix], path.slice(prefix.length));
  const body = extra.get(path) ?? (file && existsSync(file) ? readFileSync(file) : null);
  response.writeHead(body === null ? 404 : 200, { "Content-Type": TYPES[extname(path)] ?? "application/octet-stream" });
  response.end(body);
}

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const found = process.env.CHROMIUM ?? onPath.find(existsSync);
  assert.ok(found, "chromium is not on the path; install it, or name it in CHROMIUM");
  return found;
}

export class Site {
  /** More files to serve, by path. */
  extra = new Map();

  async start(flags) {
    assert.ok(existsSync(join(ROOT, "web/dist")), "run web/build first");
    this.server = createServer((request, response) => answer(request, response, this.extra));
    await new Promise((resolve) => this.server.listen(0, "127.0.0.1", resolve));
    this.origin = `http://127.0.0.1:${this.server.address().port}`;
    this.browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-quic", ...flags] });
  }

  async stop() {
    await this.browser?.close();
    this.server?.close();
  }

  /** The test fails if the page logs an error, sends anything, or asks another host. */
  async visit(test, address, options = {}) {
    const context = await this.browser.newContext({ viewport: { width: 640, height: 400 }, ...options });
    const page = await context.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    page.faults = [];
    page.on("console", (message) => message.type() === "error" && page.faults.push(message.text()));
    page.on("pageerror", (error) => page.faults.push(error.message));
    await context.route(
      (url) => url.origin !== this.origin,
      (route) => route.abort().then(() => page.faults.push(route.request().url())),
    );
    context.on("request", (request) => request.method() === "GET" || page.faults.push(request.method()));
    test.after(async () => {
      await context.close();
      assert.deepEqual(page.faults, []);
    });
    await page.goto(new URL(address, `${this.origin}/course/lab/`).href);
    return page;
  }
}

/** Until the lab has drawn all that is due. */
export async function settle(page) {
  await page.waitForSelector('#stage[aria-busy="false"], #loading[role="alert"]');
  assert.ok(await page.locator("#loading").isHidden(), await page.locator("#loading").textContent());
}

export async function picture(page) {
  await settle(page);
  return PNG.sync.read(await page.screenshot({ style: "#tools { display: none }" }));
}

export function readPicture(path) {
  return PNG.sync.read(readFileSync(join(ROOT, path)));
}

/** The share of the pixels that are off by more than 2 levels, as in `shadelab diff`. */
export function differingShare(a, b) {
  assert.deepEqual([a.width, a.height], [b.width, b.height]);
  let count = 0;
  for (let at = 0; at < a.data.length; at += 4) {
    count += [0, 1, 2].some((channel) => Math.abs(a.data[at + channel] - b.data[at + channel]) > 2);
  }
  return count / (a.width * a.height);
}

export function pixel({ data, width }, x, y) {
  return [...data.subarray(4 * (y * width + x)).subarray(0, 3)];
}

/** `files` has the contents of each by its name. */
export async function drop(page, files) {
  const named = Object.entries(files).map(([name, contents]) => [name, [...Buffer.from(contents)]]);
  const dataTransfer = await page.evaluateHandle((named) => {
    const transfer = new DataTransfer();
    named.forEach(([name, bytes]) => transfer.items.add(new File([new Uint8Array(bytes)], name)));
    return transfer;
  }, named);
  await page.dispatchEvent("body", "drop", { dataTransfer });
}
