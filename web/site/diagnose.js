// diagnose.html: takes a scene and a picture, and shows what the worker finds.

import { readAddress } from "./address.js";
import { element, find } from "./dom.js";
import { acceptDrops, readPicked } from "./dropping.js";
import { describe } from "./findings.js";

/** @typedef {import("./dropping.js").LocalFile} LocalFile */

const PICTURE = /\.(png|ppm|pgm|pnm|tga|bmp|jpe?g|exr|pfm|webp|tiff?|gif)$/i;

const { open, sets } = readAddress();
const verdict = find("#verdict");
/** @type {LocalFile[]} */
let sceneFiles = [];
/** @type {LocalFile | null} */
let picture = null;
/** @type {Worker | null} */
let worker = null;
/** @type {string[]} */
let pictures = [];

/** So that an old verdict is never read as the new picture's. */
function clear() {
  worker?.terminate();
  delete verdict.dataset.verdict;
  verdict.replaceChildren();
  find("#pictures").hidden = true;
  find("#working").hidden = true;
}

/**
 * @param {LocalFile | null} theirs With none, the example.
 * @param {string[]} changes
 */
function start(theirs, changes) {
  clear();
  showProgress("Loading shadelab…", 0);
  worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.onerror = (event) => showError(event.message || "The search could not be started.");
  worker.onmessage = ({ data }) => {
    if ("progress" in data) {
      showProgress(data.progress, data.share);
    } else if ("error" in data) {
      showError(data.error, data.size);
    } else {
      showAnswer(data.answer);
    }
  };
  worker.postMessage({ request: { open, sets: changes }, files: sceneFiles, picture: theirs });
}

function startIfComplete() {
  if (picture !== null && (open !== null || sceneFiles.length > 0)) {
    start(picture, sets);
  } else if (picture !== null) {
    verdict.replaceChildren(element("p", "", "Now choose the scene that the picture is meant to show."));
  }
}

/**
 * @param {string} text
 * @param {number} [share] With none, the end is not known.
 */
function showProgress(text, share) {
  find("#working").hidden = false;
  find("#working span").textContent = text;
  if (share === undefined) {
    find("progress").removeAttribute("value");
  } else {
    find("progress").value = share;
  }
}

/**
 * @param {string} message
 * @param {string} [size] The picture's, if that is what is wrong.
 */
function showError(message, size) {
  clear();
  verdict.dataset.verdict = "error";
  verdict.append(element("p", "error", message));
  if (size !== undefined) {
    const button = element("button", "", `It was rendered at ${size}`);
    button.addEventListener("click", () => start(picture, [...sets, `size=${size}`]));
    verdict.append(button);
  }
}

/** @param {import("./findings.js").Answer} answer */
function showAnswer(answer) {
  clear();
  verdict.append(...describe(answer));
  verdict.dataset.verdict = answer.verdict;
  pictures = answer.pictures;
  find("#theirs").src = pictures[0];
  find("#pictures").hidden = false;
  compareWith(find("figcaption button"));
}

/** @param {HTMLButtonElement} chosen */
function compareWith(chosen) {
  find("#ours").src = pictures[Number(chosen.value)];
  for (const button of document.querySelectorAll("figcaption button")) {
    button.ariaPressed = String(button === chosen);
  }
}

/** @param {LocalFile[]} files */
function takeScene(files) {
  sceneFiles = files;
  find("#scene-name").textContent = files.map(({ path }) => path).join(", ");
  startIfComplete();
}

/** @param {LocalFile[]} files */
function takePicture([file]) {
  if (file !== undefined) {
    picture = file;
    find("#image-name").textContent = file.path;
    startIfComplete();
  }
}

/**
 * One picture alone is the user's. Among other files it could be a texture.
 * @param {LocalFile[]} files
 */
function takeDropped(files) {
  if (files.length === 1 && PICTURE.test(files[0].path)) {
    takePicture(files);
  } else {
    takeScene(files);
  }
}

/** @param {Error} error */
const fail = (error) => showError(error.message);

if (open !== null) {
  find("#scene-name").textContent = `${open}, from this page's address`;
}
find("#scene").addEventListener("change", () => readPicked(find("#scene")).then(takeScene, fail));
find("#image").addEventListener("change", () => {
  clear();
  readPicked(find("#image")).then(takePicture, fail);
  // So that the same file can be picked again, once it is mended.
  find("#image").value = "";
});
acceptDrops((reading) => reading.then(takeDropped, fail));
find("#example").addEventListener("click", () => start(null, []));
find("#wipe").addEventListener("input", () => find(".wipe").style.setProperty("--wipe", `${find("#wipe").value}%`));
find("figcaption").addEventListener("click", (/** @type {Event} */ { target }) => {
  if (target instanceof HTMLButtonElement) {
    compareWith(target);
  }
});
