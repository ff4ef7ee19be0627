// Files from the user's computer. They stay in the page.

/**
 * @typedef {object} LocalFile
 * @property {string} path With its folders, if a folder was dropped.
 * @property {Uint8Array} bytes
 */

/**
 * @param {File} file
 * @param {string} path
 * @returns {Promise<LocalFile>}
 */
export async function read(file, path = file.name) {
  return { path, bytes: new Uint8Array(await file.arrayBuffer()) };
}

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<LocalFile[]>}
 */
async function readEntry(entry) {
  if (entry.isFile) {
    const fileEntry = /** @type {FileSystemFileEntry} */ (entry);
    const file = await new Promise((resolve, reject) => fileEntry.file(resolve, reject));
    return [await read(file, entry.fullPath.slice(1))];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** @returns {Promise<FileSystemEntry[]>} */
  const next = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  const files = [];
  // A folder's entries come in batches.
  for (let batch = await next(); batch.length > 0; batch = await next()) {
    for (const child of batch.filter(({ name }) => !name.startsWith("."))) {
      files.push(...(await readEntry(child)));
    }
  }
  return files;
}

/**
 * @param {DataTransfer} transfer
 * @returns {Promise<LocalFile[]>}
 */
async function readDropped(transfer) {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (entries.some((entry) => entry.isDirectory)) {
    return (await Promise.all(entries.map(readEntry))).flat();
  }
  return Promise.all([...transfer.files].map((file) => read(file)));
}

/**
 * Takes drops anywhere on the page.
 * @param {(files: Promise<LocalFile[]>) => void} onDrop
 */
export function acceptDrops(onDrop) {
  addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    if (event.dataTransfer?.types.includes("Files")) {
      event.preventDefault();
      onDrop(readDropped(event.dataTransfer));
    }
  });
}

/**
 * @param {HTMLInputElement} input
 * @returns {Promise<LocalFile[]>}
 */
export function readPicked(input) {
  return Promise.all([...(input.files ?? [])].map((file) => read(file)));
}
