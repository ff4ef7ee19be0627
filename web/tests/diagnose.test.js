// The pictures are from the independent renderer of tests/conventions. The browser has no WebGL.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { FLAGS, ROOT, Site, drop } from "./support.js";

const site = new Site();
before(() => site.start(FLAGS.neither));
after(() => site.stop());

const file = (name) => join(ROOT, "tests", name);
const upload = (name, contents) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(contents) });

async function verdict(page) {
  const shown = await page.waitForSelector("#verdict[data-verdict]");
  return [await shown.getAttribute("data-verdict"), await shown.textContent()];
}

test("a mistake is named, off the page's thread", async (t) => {
  const page = await site.visit(t, "diagnose.html");
  const scene = String(readFileSync(file("conventions/mistake-normal-not-unit.toml"))).replace(/^normal_not_unit.*/m, "");
  const meshes = ["ring.obj", "wave.obj", "tiles.png"].map((name) => upload(name, readFileSync(file(`conventions/${name}`))));
  await page.setInputFiles("#scene", [upload("scene.toml", scene), ...meshes]);
  const worker = page.waitForEvent("worker");
  await page.setInputFiles("#image", file("conventions/mistake-normal-not-unit.png"));
  await worker;
  const [name, text] = await verdict(page);
  assert.equal(name, "mistakes", text);
  assert.match(text, /mistake\.normal_not_unit=true/);
});

test("the address names the scene, and each dropped picture gets its own verdict", async (t) => {
  const page = await site.visit(t, "diagnose.html?open=tests/reference/phong.toml");
  await drop(page, { "mine.png": readFileSync(file("reference/phong.png")) });
  assert.equal((await verdict(page))[0], "same");
  await page.setInputFiles("#image", file("reference/gouraud.png"));
  const [name, text] = await verdict(page);
  assert.equal(name, "mistakes", text);
  assert.match(text, /shading=gouraud/);
});

test("a bad picture is refused with the reason, and its name stays text", async (t) => {
  const page = await site.visit(t, "diagnose.html?open=tests/reference/phong.toml");
  await page.setInputFiles("#image", upload("<i>small.ppm", "P3 1 1 255 0 0 0\n"));
  let [name, text] = await verdict(page);
  assert.equal(name, "error");
  assert.match(text, /<i>small\.ppm.*1x1.*321x240/);
  await page.setInputFiles("#image", upload("notes.png", "no picture"));
  [name, text] = await verdict(page);
  assert.equal(name, "error");
  assert.match(text, /notes\.png/);
});

test("the example needs no file", async (t) => {
  const page = await site.visit(t, "diagnose.html");
  await page.click("#example");
  assert.equal((await verdict(page))[0], "mistakes");
});
