// Diagnoses one picture, off the page's thread. Each picture gets a worker of its own.

import { fetchFiles } from "./fetching.js";
import { loadModule, messageOf } from "./module.js";
import { addFile, diagnose, example, inputsAmong, sizes } from "./shadelab.js";

/**
 * @typedef {import("./dropping.js").LocalFile} LocalFile
 *
 * @typedef {object} Task
 * @property {import("./address.js").Request} request
 * @property {LocalFile[]} files The scene's. If there are any, they stand in for the request's input.
 * @property {LocalFile | null} picture With none, the example is diagnosed.
 */

/**
 * @param {Task} task
 * @returns {Promise<import("./address.js").Request>}
 */
async function openScene({ request, files }) {
  if (files.length === 0) {
    return fetchFiles(request);
  }
  for (const { path, bytes } of files) {
    addFile(path, bytes, true);
  }
  const inputs = inputsAmong(files.map(({ path }) => path));
  if (inputs.length === 0) {
    throw new Error("None of the scene's files is a scene file (.toml) or a mesh.");
  }
  if (inputs.length > 1) {
    throw new Error(`Choose one scene, with its meshes and textures. These are ${inputs.length}: ${inputs.join(", ")}`);
  }
  return { open: inputs[0], sets: request.sets };
}

/** @param {Task} task */
async function run(task) {
  await loadModule((share) => postMessage({ progress: "Loading shadelab…", share }));
  postMessage({ progress: "Reading the scene…" });
  const request = task.picture === null ? { open: "kit/scene.toml", sets: [] } : await openScene(task);
  const picture = task.picture ?? { path: "example.png", bytes: example() };

  const [wanted, found] = sizes(request, picture.bytes).map((/** @type {number[] | null} */ size) => size?.join("x"));
  if (found !== undefined && found !== wanted) {
    const error = `${picture.path}: the picture is ${found} and the scene is ${wanted}. A picture that was scaled or cropped cannot be diagnosed.`;
    return postMessage({ error, size: found });
  }
  let tried = 0;
  const onStep = () => ++tried % 10 === 0 && postMessage({ progress: `${tried} explanations tried…` });
  postMessage({ answer: diagnose(request, picture.path, picture.bytes, onStep) });
}

addEventListener("message", ({ data }) => run(data).catch((error) => postMessage({ error: messageOf(error) })));
