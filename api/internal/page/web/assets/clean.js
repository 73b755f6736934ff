// @ts-check
// Clean a file: the collections, and for one job its columns, its matching and its review.

import { showColumns } from "./columns.js";
import { announce, failure, fill, h } from "./dom.js";
import { collectionChooser, showHome } from "./home.js";
import { Job } from "./job.js";
import { showOutcome } from "./outcome.js";
import { showPlain } from "./plain.js";
import { frame, progressView } from "./steps.js";
import { ask, hasWorkspace } from "./workspace.js";

/** @import {Visit} from "./service.js" */

/** @param {Visit} visit */
export async function showClean(visit) {
  if (!hasWorkspace) return showPlain(visit);
  if (!visit.rest) return showHome(visit);
  const job = await Job.open(Number(visit.rest), visit.signal);
  let shown = "", leave = new AbortController(), editing = visit.query.has("settings");
  // The step follows the job, so that every tab is at the same one.
  function show() {
    const { job: about, work } = job.status, failed = work?.state === "failed";
    const step = editing || !about.started || failed && !job.list ? "columns" : job.list ? "review" : "matching";
    if (step === shown || visit.signal.aborted) return;
    if (shown === "matching" && step === "review") announce("Matching is done.");
    shown = step;
    scrollTo(0, 0);
    leave.abort();
    leave = new AbortController();
    const within = { ...visit, signal: AbortSignal.any([visit.signal, leave.signal]) };
    if (step === "review") showOutcome(within, job);
    else if (step === "matching") showMatching(within, job);
    else confirmColumns(within, job, () => { editing = false; history.replaceState(null, "", `#/clean/${job.id}`); show(); });
  }
  job.listeners.add(show);
  show();
}

/** @param {Job} job */
const fileLine = (job) => h("div", { class: "file-line" }, h("strong", {}, job.status.job.name),
  job.list && h("a", { href: `#/clean/${job.id}`, id: "to-review" }, "Back to the review"), h("a", { href: "#/clean", id: "another" }, "All collections"));

/** @param {Visit} visit @param {Job} job @param {() => void} onStarted */
function confirmColumns(visit, job, onStarted) {
  const body = h("div"), home = h("section", { class: "card", id: "home" }), { work } = job.status;
  frame(visit, 1, fileLine(job), work?.state === "failed" && failure("The file could not be cleaned.", work.error), home, body);
  const draw = () => showColumns(body, visit, {
    settings: structuredClone(job.status.job.settings),
    inspect: (settings, signal) => ask(`jobs/${job.id}/plan`, { body: settings, signal }),
    async start(settings) {
      await job.order("start", settings);
      // A job that fails at once never leaves this step.
      if (job.status.work?.state === "failed") throw new Error(job.status.work.error);
      onStarted();
    },
  });
  collectionChooser(home, job, draw);
  draw();
}

/** @param {Visit} visit @param {Job} job */
function showMatching(visit, job) {
  const problem = h("div"), { element, report } = progressView(() => job.order("stop").catch((error) => fill(problem, failure("It could not be stopped.", error))));
  frame(visit, 2, fileLine(job), problem, h("div", { class: "card" }, element), h("p", { class: "quiet" }, "It goes on if you leave this view or close the tab."));
  const draw = () => {
    report(job.status.work);
    fill(problem, Boolean(job.outage) && failure("", job.outage));
  };
  job.listeners.add(draw);
  visit.signal.addEventListener("abort", () => job.listeners.delete(draw));
  draw();
}
