// A diagnosis in words.

import { element } from "./dom.js";

/**
 * @typedef {object} Finding
 * @property {string} set
 * @property {string} kind
 * @property {string} says
 * @property {string} shows
 * @property {string} advice
 * @property {string[]} alternatives
 * @property {string | null} part_of
 *
 * @typedef {object} Answer What `diagnose --json` gives, and the words and pictures for it.
 * @property {string} verdict
 * @property {string} summary
 * @property {Finding[]} findings
 * @property {{probe: string} | null} clues
 * @property {string[]} sentences
 * @property {{set: string, needs: string}[]} hidden
 * @property {string[]} notes
 * @property {string[]} warnings
 * @property {string} command
 * @property {string[]} pictures Theirs, the right one, the explanation and what is left.
 */

/**
 * @param {Finding} finding
 * @returns {HTMLElement}
 */
function describeFinding({ set, kind, says, shows, advice, alternatives }) {
  const isMistake = kind === "mistake";
  const rows = [
    ["Shows as", isMistake ? shows : ""],
    ["Look at", isMistake ? advice : ""],
    ["Looks the same as", alternatives.join(", ")],
  ].filter(([, text]) => text !== "");
  return element(
    "article",
    kind,
    isMistake ? element("h3", "", says) : element("p", "", `Not wrong: ${says}`),
    element("dl", "", ...rows.flatMap(([lead, text]) => [element("dt", "", lead), element("dd", "", text)])),
    element("code", "", set),
  );
}

/**
 * @param {string[]} lines
 * @returns {HTMLElement}
 */
function list(lines) {
  return element("ul", "", ...lines.map((line) => element("li", "", line)));
}

/**
 * @param {Answer} answer
 * @returns {HTMLElement[]}
 */
export function describe({ summary, findings, clues, sentences, hidden, notes, warnings, command }) {
  const parts = [
    element("h2", "", summary),
    ...warnings.map((warning) => element("p", "error", `Warning: ${warning}`)),
    ...notes.map((note) => element("p", "quiet", note)),
    ...findings.filter((finding) => finding.part_of === null).map(describeFinding),
  ];
  if (clues !== null) {
    const heading = element("h3", "", "The pixels that still differ");
    parts.push(element("article", "", heading, list(sentences), element("pre", "", clues.probe)));
  }
  if (hidden.length > 0) {
    const heading = element("summary", "", "What this scene could not have revealed");
    parts.push(element("details", "", heading, list(hidden.map(({ set, needs }) => `${set} needs ${needs}`))));
  }
  const heading = element("summary", "", "The command that draws the explanation");
  return [...parts, element("details", "", heading, element("pre", "", command))];
}
