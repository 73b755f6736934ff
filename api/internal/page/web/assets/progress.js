// @ts-check
// How far the service has come with a file.

import { h, number } from "./dom.js";

/** @import {Progress} from "./job.js" */

const STAGES = new Map([
  ["reading", "Reading the file"], ["matching", "Matching the distinct values"], ["comparing", "Comparing names with their items"], ["writing", "Writing the file"],
]);

/** @param {() => void} onStop */
export function progressView(onStop) {
  const stage = h("h2", { id: "stage", "aria-live": "polite" }, "Sending the file"), bar = h("progress", { "aria-labelledby": "stage" });
  const tally = h("p", { class: "quiet" }, "\u00a0");
  /** @param {Progress} progress */
  function report({ stage: name, done = 0, total }) {
    const text = STAGES.get(name) ?? name;
    if (stage.textContent !== text) stage.textContent = text;
    if (total) Object.assign(bar, { max: total, value: done });
    else bar.removeAttribute("value");
    tally.textContent = total ? `${number(done)} of ${number(total)}` : "\u00a0";
  }
  return { element: h("div", {}, stage, bar, tally, h("button", { type: "button", onclick: onStop }, "Stop")), report };
}
