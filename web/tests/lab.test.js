import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { gzipSync } from "node:zlib";
import { PNG } from "pngjs";
import { FLAGS, ROOT, Site, differingShare, drop, picture, pixel, readPicture, settle } from "./support.js";

const SQUARE = "mtllib m.mtl\nusemtl m\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0.5 0.5\nf 1/1 2/1 3/1 4/1\n";
const UNLIT = "newmtl m\nKd 1 1 1\nillum 0\nmap_Kd t.ppm\n";
const TEXEL = "P3 1 1 255 20 200 90\n";
const REFERENCE_SIZE = { viewport: { width: 321, height: 240 } };

const reference = (name) => `?open=tests/reference/${name}.toml`;

async function assertShows(page, name) {
  const share = differingShare(await picture(page), readPicture(`tests/reference/${name}.png`));
  assert.ok(share <= 0.001, `${name}: ${100 * share}% of the pixels differ`);
}

async function titled(page, words) {
  await page.waitForFunction((words) => document.title.includes(words), words);
  await settle(page);
}

async function download(page, key) {
  const [saved] = await Promise.all([page.waitForEvent("download"), page.keyboard.press(key)]);
  return readFileSync(await saved.path());
}

for (const backend of ["webgl2", "webgpu"]) {
  describe(backend, () => {
    const site = new Site();
    before(() => site.start(FLAGS[backend]));
    after(() => site.stop());

    test("the canvas shows each reference picture", async (t) => {
      const page = await site.visit(t, reference("phong"));
      const scenes = readdirSync(join(ROOT, "tests/reference")).filter((name) => name.endsWith(".toml"));
      assert.equal(scenes.length, 23);
      for (const name of scenes.map((scene) => scene.replace(".toml", ""))) {
        const { width, height } = readPicture(`tests/reference/${name}.png`);
        await page.setViewportSize({ width, height });
        await page.goto(new URL(reference(name), page.url()).href);
        await assertShows(page, name);
      }
      assert.equal(await page.getAttribute("canvas", "data-backend"), backend);
    });

    test("every lesson opens without an error", async (t) => {
      const page = await site.visit(t, "?open=lesson:shading");
      const seen = new Set();
      for (await settle(page); !seen.has(await page.title()); await settle(page)) {
        const title = await page.title();
        seen.add(title);
        assert.equal(await page.textContent("#status"), "", title);
        await page.keyboard.press("ArrowRight");
        await page.waitForFunction((title) => document.title !== title, title);
      }
      assert.equal(seen.size, readdirSync(join(ROOT, "assets/lessons")).filter((name) => name.endsWith(".toml")).length);
    });

    test("the keys work with no click, and a saved picture is the canvas's", async (t) => {
      const page = await site.visit(t, reference("phong"), REFERENCE_SIZE);
      await settle(page);
      await page.keyboard.press("Control+c");
      await page.keyboard.press("2");
      await titled(page, "gouraud shading");
      await assertShows(page, "gouraud");
      const shown = await picture(page);
      assert.equal(differingShare(PNG.sync.read(await download(page, "F12")), shown), 0);
      assert.match(String(await download(page, "s")), /shading = "gouraud"/);
    });

    test("a BRDF is edited in the page, with errors by line", async (t) => {
      const page = await site.visit(t, "?open=builtin:sphere&panel=closed", { viewport: { width: 900, height: 400 } });
      await settle(page);
      await page.click("#edit");
      await page.waitForSelector('#fault:has-text("No errors")');
      const example = await page.inputValue("#source");
      await page.fill("#source", `\n\nfn oops(\n${example}`);
      await page.waitForSelector("#fault.wrong");
      assert.match(await page.textContent("#fault"), /^line \d+/);

      await page.fill("#source", example.replace(/return .*/, "return vec3(0.0, 0.31, 0.0);"));
      await page.waitForURL(/0\.31/);
      await page.click("#editor button");
      await page.mouse.move(0, 0);
      const shown = await picture(page);
      const [red, green] = pixel(shown, 450, 200);
      assert.ok(green > red + 60, `${red}, ${green}`);
      const shared = await site.visit(t, page.url(), { viewport: { width: 900, height: 400 } });
      assert.equal(differingShare(await picture(shared), shown), 0);
    });
  });
}

describe("the page", () => {
  const site = new Site();
  before(() => site.start(FLAGS.webgl2));
  after(() => site.stop());

  test("a copied address shows the same picture", async (t) => {
    const page = await site.visit(t, "?open=builtin:torus&set=material.shininess=7&panel=closed");
    const first = await picture(page);
    await page.mouse.move(320, 200);
    await page.mouse.down();
    await page.mouse.move(380, 230, { steps: 3 });
    await page.mouse.up();
    await page.keyboard.press("w");
    await page.keyboard.press("1");
    await page.waitForURL(/shading=flat/);
    const changed = await picture(page);
    assert.ok(differingShare(changed, first) > 0.05);
    assert.match(page.url(), /camera.*/);
    assert.equal(differingShare(await picture(await site.visit(t, page.url())), changed), 0);
  });

  test("a dropped OBJ finds its MTL and its texture, and its name stays text", async (t) => {
    const page = await site.visit(t, "?panel=closed");
    await settle(page);
    const name = "<img src=x onerror=alert(1)>.obj";
    await drop(page, { "t.ppm": TEXEL, "m.mtl": UNLIT, [name]: SQUARE });
    await titled(page, name);
    assert.deepEqual(pixel(await picture(page), 320, 200), [20, 200, 90]);

    await page.waitForURL(/dropped=/);
    const shared = await site.visit(t, page.url());
    await settle(shared);
    assert.ok((await shared.textContent("#alert")).includes(name));
    assert.equal(await shared.locator("img").count(), 0);
  });

  test("a file by URL brings the files that it names", async (t) => {
    for (const [name, text] of Object.entries({ "a b.obj": SQUARE, "m.mtl": UNLIT, "t.ppm": TEXEL })) {
      site.extra.set(`/models/${name}`, text);
    }
    const page = await site.visit(t, `?open=${encodeURIComponent(`${site.origin}/models/a%20b.obj`)}`);
    assert.deepEqual(pixel(await picture(page), 320, 200), [20, 200, 90]);
  });

  test("a bad address and a bad file are named, and the lab goes on", async (t) => {
    const page = await site.visit(t, "?set=render.shading=<b>shiny");
    await settle(page);
    assert.match(await page.textContent("#alert"), /render\.shading.*<b>shiny/);
    await page.setInputFiles("#files", { name: "bad.obj", mimeType: "text/plain", buffer: Buffer.from("v 1 2\n") });
    await page.waitForSelector('#status:has-text("bad.obj")', { state: "attached" });
    await page.keyboard.press("1");
    await titled(page, "flat shading");
  });

  test("a lost context is replaced", async (t) => {
    const page = await site.visit(t, reference("phong"), REFERENCE_SIZE);
    await settle(page);
    const old = await page.$("canvas");
    await old.evaluate((canvas) => canvas.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext());
    await page.waitForFunction((canvas) => !canvas.isConnected, old);
    await page.keyboard.press("Escape");
    await assertShows(page, "phong");
  });

  test("on a phone it is sharp, and a finger orbits", async (t) => {
    const phone = { viewport: { width: 360, height: 640 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true };
    const page = await site.visit(t, "?open=builtin:torus&panel=closed", phone);
    await settle(page);
    assert.deepEqual(await page.$eval("canvas", ({ width, height }) => [width, height]), [720, 1280]);
    const input = await page.context().newCDPSession(page);
    for (const [type, x] of [["touchStart", 150], ["touchMove", 180], ["touchMove", 220], ["touchEnd"]]) {
      await input.send("Input.dispatchTouchEvent", { type, touchPoints: x ? [{ x, y: 320 }] : [] });
      await settle(page);
    }
    await page.waitForURL(/camera/);
    await page.tap("#panel");
    await page.waitForURL((url) => !url.search.includes("panel=closed"));
  });

  test("a lesson is embedded in notes", async (t) => {
    site.extra.set("/notes.html", '<link rel="icon" href="data:,"><iframe src="course/lab/?open=lesson:mach-bands"></iframe>');
    const page = await site.visit(t, "/notes.html");
    await titled(page.frames()[1], "mach-bands");
  });
});

test("a WebGPU that cannot draw to a canvas gives way to WebGL2", async (t) => {
  const site = new Site();
  await site.start(FLAGS.webgpuWithoutCanvas);
  const page = await site.visit(t, reference("phong"), REFERENCE_SIZE);
  t.after(() => site.stop());
  await assertShows(page, "phong");
});

test("with no WebGL the lab says so", async (t) => {
  const site = new Site();
  await site.start(FLAGS.neither);
  const page = await site.visit(t, "");
  t.after(() => site.stop());
  assert.match(await page.textContent('#loading[role="alert"]'), /needs WebGPU or WebGL2/);
});

test("the whole site is at most 4 MB gzipped", () => {
  const folder = join(ROOT, "web/dist");
  const sizes = readdirSync(folder).map((name) => gzipSync(readFileSync(join(folder, name))).length);
  const total = sizes.reduce((sum, size) => sum + size);
  assert.ok(total > 1e6 && total <= 4e6, `${total} bytes`);
});
