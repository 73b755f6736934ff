// @ts-check
// Clean a file: choose it, confirm its columns, wait, then review and download.

import { showColumns } from "./columns.js";
import { announce, count, failure, fill, h, title } from "./dom.js";
import { newJob, run } from "./job.js";
import { forgetDecisions, keepDecisions, keepJob, keptDecisions, keptJob } from "./keeping.js";
import { showOutcome } from "./outcome.js";
import { progressView } from "./progress.js";

/** @import {Decision, Job} from "./job.js" */
/** @import {Visit} from "./service.js" */
/**
 * What the steps share.
 * @typedef {object} Desk
 * @property {Job} job
 * @property {Map<string, Decision>} decisions
 * @property {(decisions: [string, Decision|undefined][]) => void} decide Takes them by the keys of their values.
 * @property {() => void} keep Saves the job as it now is.
 * @property {HTMLElement} body The step's place on the page.
 * @property {AbortSignal} signal
 * @property {string[]} loaded The authorities that can be searched.
 */

const STEPS = ["Choose a file", "Confirm the columns", "Match", "Review and download"];

/** Outlives a look at another view, even where the browser will not store it. @type {{job: Job, decisions: Map<string, Decision>}|undefined} */
let inHand;

/** Work that a browser refuses to store goes on, with this warning. */
const unkept = h("p", { class: "notice failure", role: "alert", hidden: true },
  "This browser will not store your work, so a reload would lose it. Download the decisions file before you leave.");
const warnUnkept = () => { unkept.hidden = false; };

/** @param {Job|undefined} job */
async function takeUp(job) {
  inHand = job?.id && job.file instanceof File ? { job, decisions: await keptDecisions(job).catch(warnUnkept) ?? new Map() } : undefined;
}

/** @param {Visit} visit */
export async function showClean(visit) {
  if (!inHand) {
    fill(visit.main, title("Clean a file"), h("p", { class: "quiet" }, "Looking for your earlier work…"));
    await takeUp(await keptJob().catch(warnUnkept) ?? undefined);
  }
  if (visit.signal.aborted) return;
  try {
    if (!inHand) chooseFile(visit);
    else if (inHand.job.outcome) showOutcome(deskAt(visit, 3), () => confirmColumns(visit));
    else confirmColumns(visit);
  } catch (error) {
    inHand = undefined;
    chooseFile(visit);
    visit.main.querySelector(".drop")?.before(failure("Your earlier work could not be shown. Choose the same file again, and its decisions come back.", error));
  }
}

/** @param {Visit} visit @param {number} step @param {...Node} content */
function frame(visit, step, ...content) {
  fill(visit.main, title("Clean a file"),
    step < 3 && h("ol", { class: "steps" }, STEPS.map((name, i) => h("li", { "aria-current": i === step && "step" }, h("span", {}, name)))), unkept, content);
  visit.main.focus({ preventScroll: true });
}

/** @param {Visit} visit @param {number} step @returns {Desk} */
function deskAt(visit, step) {
  const { job, decisions } = /** @type {NonNullable<typeof inHand>} */ (inHand), body = h("div", { class: step === 3 ? "desk" : undefined });
  async function putAway() {
    inHand = undefined;
    await keepJob(undefined).catch(warnUnkept);
    chooseFile(visit);
  }
  async function forget() {
    if (decisions.size && !confirm(`Remove ${job.file.name} and your ${count(decisions.size, "decision")} from this browser?`)) return;
    await forgetDecisions(job).catch(warnUnkept);
    await putAway();
  }
  frame(visit, step, h("div", { class: "file-line" }, h("strong", {}, job.file.name), step !== 2 && [
    h("button", { type: "button", id: "another", class: "slight", onclick: putAway }, "Choose another file"),
    h("button", { type: "button", class: "slight", onclick: forget }, "Remove from this browser"),
  ]), body);
  return {
    job, decisions, body, signal: visit.signal, loaded: visit.status.authorities.map((a) => a.authority),
    keep: () => void keepJob(job).catch(warnUnkept),
    decide(made) {
      for (const [key, decision] of made) {
        if (decision) decisions.set(key, decision);
        else decisions.delete(key);
      }
      keepDecisions(job, made).catch(warnUnkept);
    },
  };
}

/** @param {Visit} visit */
function chooseFile(visit) {
  const problem = h("div");
  /** @param {File|undefined} file */
  async function take(file) {
    if (!file) return;
    try {
      await takeUp(await newJob(file));
      if (!visit.signal.aborted) confirmColumns(visit);
    } catch (error) {
      fill(problem, failure("That file could not be opened.", error));
    }
  }
  /** @type {HTMLInputElement} */
  const input = h("input", { type: "file", id: "file", class: "unseen", onchange: () => take(input.files?.[0]) });
  /** @type {HTMLElement} */
  const zone = h("label", {
    class: "drop",
    ondragover: () => zone.classList.add("over"),
    ondragleave: () => zone.classList.remove("over"),
    ondrop: (/** @type {DragEvent} */ event) => {
      zone.classList.remove("over");
      take(event.dataTransfer?.files[0]);
    },
  }, input, h("strong", {}, "Drop an export here"), h("span", { class: "button primary" }, "Choose a file"),
  h("span", { class: "quiet" }, "CSV, tab-delimited, Excel, a plain list, Dublin Core XML, MODS, EAD or MARC, or a zip of such files"));
  frame(visit, 0, problem, zone, h("p", { class: "quiet" },
    "You get back a copy in the same format. Only sure matches, safe corrections and your own decisions change a value. " +
    "The service keeps nothing: your work stays in this browser, and the same file brings back its decisions."));
}

/** @param {Visit} visit @param {unknown} [error] Why matching failed. */
function confirmColumns(visit, error) {
  const desk = deskAt(visit, 1);
  // An outcome belongs to the settings that gave it.
  desk.job.outcome = undefined;
  desk.keep();
  if (error) desk.body.before(failure("The file could not be cleaned.", error));
  showColumns(desk, () => match(visit));
}

/** @param {Visit} visit */
async function match(visit) {
  const desk = deskAt(visit, 2), stop = new AbortController();
  const { element, report } = progressView(() => stop.abort());
  fill(desk.body, h("div", { class: "card" }, element), h("p", { class: "quiet" }, "Leaving this view stops the matching. To search meanwhile, open another tab."));
  try {
    desk.job.outcome = await run(desk.job, report, AbortSignal.any([stop.signal, visit.signal]));
    await keepJob(desk.job).catch(warnUnkept);
    announce("Matching is done.");
    await showClean(visit);
  } catch (error) {
    if (!visit.signal.aborted) confirmColumns(visit, stop.signal.aborted ? undefined : error);
  }
}
