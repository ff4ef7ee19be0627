// index.html: starts the lab from the address, and joins it to the page.

import { AddressBar, readAddress } from "./address.js";
import { find } from "./dom.js";
import { acceptDrops, readPicked } from "./dropping.js";
import { Editor } from "./editor.js";
import { fetchFiles, pathOf } from "./fetching.js";
import { Frames } from "./frames.js";
import { followKeys, followPointers } from "./input.js";
import { loadModule, messageOf } from "./module.js";
import { Page, addFile } from "./shadelab.js";

/** @typedef {import("./dropping.js").LocalFile} LocalFile */

/** How long the buttons show after the mouse has moved. */
const STIRRED_MS = 1500;

const first = readAddress();
/** The files that the address needs and cannot bring. */
const awaited = new Set(first.dropped);
const addressBar = new AddressBar();
const frames = new Frames(showOutput);
const editor = new Editor(tryBrdf);
const tools = find("#tools");
let isPanelOpen = false;
let downloads = 0;

/** @param {string} message */
function showAlert(message) {
  find("#alert p").textContent = message;
  find("#alert").hidden = false;
}

/** @param {unknown} error */
function stop(error) {
  const screen = find("#loading");
  // The first error is the cause of any others.
  if (screen.role !== "alert") {
    screen.role = "alert";
    screen.hidden = false;
    screen.querySelector("progress").replaceWith(Object.assign(document.createElement("p"), { textContent: messageOf(error) }));
  }
}

/**
 * @param {import("./frames.js").FrameOutput} output
 * @param {Page} page
 */
async function showOutput(output, page) {
  find("#loading").hidden = true;
  document.title = output.title;
  find("canvas").style.cursor = output.cursor;
  if (find("#status").textContent !== (output.message ?? "")) {
    find("#status").textContent = output.message;
  }
  isPanelOpen = output.isPanelOpen;
  tools.hidden = false;
  tools.classList.toggle("docked", isPanelOpen);
  tools.style.setProperty("--x", `${output.corner[0]}px`);
  tools.style.setProperty("--y", `${output.corner[1]}px`);

  const { state } = output;
  if (state !== null) {
    const isFirstInput = first.open !== null && state.open === pathOf(first.open);
    addressBar.follow({ ...state, open: isFirstInput ? first.open : state.open });
  }
  if (output.copied !== null) {
    const { copied } = output;
    copy(copied).catch(() => showAlert(`The browser did not allow copying. Here is the text: ${copied}`));
  }
  if (output.hasExports) {
    download(await page.nextExport());
    frames.request();
  }
}

/** @param {string} text */
async function copy(text) {
  await navigator.clipboard.writeText(text);
}

/** @param {any[] | undefined} file Its extension and its bytes. */
function download(file) {
  if (file === undefined) {
    return;
  }
  const [extension, bytes] = file;
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes]));
  link.download = `shadelab-${++downloads}.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @param {string} source */
function tryBrdf(source) {
  frames.run((page) => editor.report(page.setBrdf(source)));
}

function toggleEditor() {
  if (editor.isOpen) {
    return editor.close();
  }
  frames.run((page) => {
    const source = page.brdfSource();
    editor.open(source);
    editor.report(page.setBrdf(source));
  });
}

/** @param {Promise<LocalFile[]>} reading */
function takeFiles(reading) {
  /** @param {LocalFile[]} files */
  const take = (files) => frames.run((page) => shelve(files, page));
  reading.then(take, (error) => showAlert(messageOf(error)));
}

/**
 * @param {LocalFile[]} files
 * @param {Page} page
 */
function shelve(files, page) {
  find("#alert").hidden = true;
  const nameOf = (/** @type {string} */ path) => path.split("/").pop();
  const arrived = [...awaited].filter((path) => files.some((file) => nameOf(file.path) === nameOf(path)));
  for (const { path, bytes } of files) {
    addFile(path, bytes, true);
  }
  if (arrived.length === 0) {
    awaited.clear();
    return page.takeFiles(files.map(({ path }) => path));
  }
  arrived.forEach((path) => awaited.delete(path));
  openAddress();
}

/** What the address cannot open is said, and the first scene stands in. */
async function openAddress() {
  let page;
  try {
    if (awaited.size > 0) {
      throw new Error(`This address was made with files from someone's computer. Drop them here: ${[...awaited].join(", ")}`);
    }
    if (first.brdf !== null) {
      addFile("brdf.wgsl", new TextEncoder().encode(first.brdf), false);
    }
    const isDropped = first.open !== null && first.dropped.includes(first.open);
    page = new Page(isDropped ? first : await fetchFiles(first));
  } catch (error) {
    showAlert(messageOf(error));
    page = new Page({ open: null, sets: [] });
  }
  if (first.panel !== null) {
    page.setPanel(first.panel);
  }
  frames.page = page;
  frames.request();
}

function connectButtons() {
  const picker = find("#files");
  picker.addEventListener("change", () => {
    takeFiles(readPicked(picker));
    // So that the same file can be picked again, once it has changed.
    picker.value = "";
  });
  find("#open").addEventListener("click", () => picker.click());
  find("#panel").addEventListener("click", () => frames.run((page) => page.setPanel(!isPanelOpen)));
  find("#edit").addEventListener("click", toggleEditor);
  find("#alert button").addEventListener("click", () => (find("#alert").hidden = true));
  // The keys stay the lab's after a click on a button.
  tools.addEventListener("mousedown", (/** @type {Event} */ event) => event.preventDefault());

  let timer = 0;
  addEventListener("pointermove", (event) => {
    if (event.buttons === 0) {
      tools.classList.add("stirred");
      clearTimeout(timer);
      timer = setTimeout(() => tools.classList.remove("stirred"), STIRRED_MS);
    }
  });
}

addEventListener("error", (event) => stop(event.error ?? event.message));
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  stop(event.reason);
});
followKeys((event) => frames.send(event));
followPointers(find("#stage"), (event) => frames.send(event));
acceptDrops(takeFiles);
connectButtons();
loadModule((share) => (find("progress").value = share)).then(openAddress);
