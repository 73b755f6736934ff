// @ts-check
// What the steps of cleaning a file share: their frame, the place to drop a file, and a job's progress.

import { count, fill, h, number, title } from "./dom.js";

/** @import {Child} from "./dom.js" */
/** @import {Work} from "./job.js" */
/** @import {Visit} from "./service.js" */

const STEPS = ["Choose a file", "Confirm the columns", "Match", "Review and download"];
const STAGES = new Map([
  ["reading", "Reading the file"], ["matching", "Matching the distinct values"], ["comparing", "Comparing names with their items"], ["writing", "Writing the file"],
]);
const MAX_MEGABYTES = 256;

/** @param {Visit} visit @param {number} step @param {...Child} content */
export function frame(visit, step, ...content) {
  fill(visit.main, title("Clean a file"),
    h("ol", { class: "steps" }, STEPS.map((name, i) => h("li", { "aria-current": i === step && "step" }, h("span", {}, name)))), ...content);
  visit.main.focus({ preventScroll: true });
}

/** @param {File} file */
export function checkSize(file) {
  if (file.size > MAX_MEGABYTES * 2 ** 20) throw new Error(`the file is larger than ${MAX_MEGABYTES} MB; export it in parts, or put it in a zip`);
}

/** @param {(file: File) => void} take @param {Record<string, string>} attributes */
export function fileInput(take, attributes) {
  /** @type {HTMLInputElement} */
  const input = h("input", { type: "file", class: "unseen", ...attributes, onchange() {
    const [file] = Array.from(input.files ?? []);
    if (file) take(file);
    input.value = "";
  } });
  return input;
}

/** A button that asks for a file. @param {string} text @param {(file: File) => void} take @param {Record<string, string>} [attributes] */
export const fileButton = (text, take, attributes = {}) => h("label", { class: "button picker" }, fileInput(take, attributes), text);

/** @param {(file: File) => void} take */
export function dropZone(take) {
  /** @type {HTMLElement} */
  const zone = h("label", {
    class: "drop",
    ondragover: () => zone.classList.add("over"),
    ondragleave: () => zone.classList.remove("over"),
    ondrop: (/** @type {DragEvent} */ event) => {
      zone.classList.remove("over");
      const file = event.dataTransfer?.files[0];
      if (file) take(file);
    },
  }, fileInput(take, { id: "file" }), h("strong", {}, "Drop an export here"), h("span", { class: "button primary" }, "Choose a file"),
  h("span", { class: "quiet" }, "CSV, tab-delimited, Excel, a plain list, Dublin Core XML, MODS, EAD or MARC, or a zip of such files"));
  return zone;
}

/** @param {Work} [work] */
export function stageOf(work) {
  if (work?.state === "waiting") return work.ahead ? `Waiting for ${count(work.ahead, "other job")}` : "Waiting its turn";
  return STAGES.get(work?.progress?.stage ?? "") ?? "Starting";
}

/** @param {(() => void)|undefined} onStop */
export function progressView(onStop) {
  const stage = h("h2", { id: "stage", "aria-live": "polite" }, "Sending the file"), bar = h("progress", { "aria-labelledby": "stage" });
  const tally = h("p", { class: "quiet" }, "\u00a0");
  /** @param {Work} [work] */
  function report(work) {
    const text = stageOf(work), { done = 0, total } = work?.progress ?? {};
    if (stage.textContent !== text) stage.textContent = text;
    if (total) Object.assign(bar, { max: total, value: done });
    else bar.removeAttribute("value");
    tally.textContent = total ? `${number(done)} of ${number(total)}` : "\u00a0";
  }
  return { element: h("div", {}, stage, bar, tally, onStop && h("button", { type: "button", onclick: onStop }, "Stop")), report };
}
