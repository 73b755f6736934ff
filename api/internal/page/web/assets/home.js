// @ts-check
// The workspace at a glance: its collections, and their jobs with their progress.

import { askDialog, tellFailure } from "./dialog.js";
import { bytes, count, failure, fill, h, labelled, number, select } from "./dom.js";
import { importDecisions } from "./importing.js";
import { checkSize, dropZone, fileButton, frame, stageOf } from "./steps.js";
import { takeOver } from "./takeover.js";
import { ask, askName, isShared, save } from "./workspace.js";

/** @import {About, Job, Work} from "./job.js" */
/** @import {Visit} from "./service.js" */
/** @typedef {About & {work?: Work, toReview: number, decided: number, flagged: number}} Listed */
/** @typedef {{id: number, name: string, decisions: number, everywhere: number, jobs: Listed[]}} Collection */
/** @typedef {{collections: Collection[], person: string}} Overview */
/** Does something for a button, tells what it gives or why it failed, and lists the collections afresh. @typedef {(work: () => Promise<string|void>) => Promise<void>} Doing */

const REFRESH_MS = 2000;

/** @param {Visit} visit */
export async function showHome(visit) {
  const said = h("div", { role: "status", id: "saved" }), earlier = h("div"), listing = h("div", { id: "collections" }), signature = h("p", { class: "quiet" });
  let drawn = "";
  async function refresh() {
    /** @type {Overview} */
    const { collections, person } = await ask("collections", { signal: visit.signal });
    const now = JSON.stringify([collections, person]);
    if (now === drawn || document.querySelector("dialog")) return;
    drawn = now;
    const focused = listing.contains(document.activeElement) && document.activeElement?.id;
    fill(listing, collections.length > 0 && h("h2", {}, "Collections"), collections.map((c) => collectionCard(c, doing)));
    if (focused) document.getElementById(focused)?.focus();
    visit.main.classList.toggle("returning", collections.length > 0);
    fill(signature, person ? `Your decisions are signed ${person}. ` : "", h("button", { type: "button", id: "sign", class: "slight", onclick: () => doing(askName) }, person ? "Change the name" : "Give your name"),
      " · ", h("button", { type: "button", id: "backup", class: "slight", onclick: () => doing(backUp) }, "Back up the workspace"));
  }
  /** @type {Doing} */
  async function doing(work) {
    try {
      const text = await work();
      fill(said, text ? h("p", { class: "notice done" }, text) : "");
      said.scrollIntoView({ block: "nearest" });
      if (!visit.signal.aborted) await refresh();
    } catch (error) {
      if (!visit.signal.aborted) tellFailure("That was not done", error);
    }
  }
  frame(visit, 0, earlier, said, dropZone((file) => doing(() => upload(file, "", said))),
    h("p", { class: "quiet" }, "You get back a copy in the same format. Only sure matches, safe corrections and your own decisions change a value. " +
      `Your work is kept ${isShared ? "by this service, for your whole team" : "on this computer"}, and the next export of a collection asks only about what is new.`),
    listing, signature);
  visit.signal.addEventListener("abort", () => visit.main.classList.remove("returning"));
  await refresh();
  const timer = setInterval(() => refresh().catch(() => {}), REFRESH_MS);
  visit.signal.addEventListener("abort", () => clearInterval(timer));
  await takeOver(earlier);
  await refresh();
}

/** @param {File} file @param {string} collection Is "" to leave it to the file's name. @param {HTMLElement} [said] */
async function upload(file, collection, said) {
  checkSize(file);
  if (said) fill(said, h("p", { class: "notice done" }, `Sending ${file.name}…`));
  /** @type {{id: number, known: boolean}} */
  const { id, known } = await ask("jobs", { body: file, parameters: { name: file.name, collection } }).finally(() => said && fill(said));
  location.hash = `#/clean/${id}${known ? "?known" : ""}`;
}

async function backUp() {
  return `${await save("backup")} is in your downloads. It has every collection, job and decision, and the local file. Keep it on another disk.`;
}

/** @param {Collection} c @param {Doing} doing */
function collectionCard(c, doing) {
  /** @param {string} name @param {string} text @param {() => Promise<string|void>} work */
  const slight = (name, text, work) => h("button", { type: "button", id: `${name}-${c.id}`, class: "slight", onclick: () => doing(work) }, text);
  return h("section", { class: "card collection", "aria-label": c.name },
    h("div", { class: "collection-head" }, h("h3", { dir: "auto" }, c.name), h("span", { class: "quiet" }, count(c.decisions, "decision")),
      fileButton("Add an export…", (file) => doing(() => upload(file, c.name)), { id: `add-${c.id}` })),
    h("ul", { class: "plain jobs" }, c.jobs.map((job) => jobLine(job, c, doing))),
    h("div", { class: "row-actions" },
      c.decisions > 0 && slight("decisions", "Download the decisions", async () => `${await save(`collections/${c.id}/decisions`)} is in your downloads.`),
      h("span", { class: "slight-picker" }, fileButton("Read a decisions file…", (file) => doing(() => importDecisions(file, { collection: c.name })), { id: `import-${c.id}` })),
      slight("rename", "Rename…", () => rename(c)), slight("delete", "Delete…", () => deleteCollection(c))));
}

/** @param {Listed} job @param {Collection} c @param {Doing} doing */
function jobLine(job, c, doing) {
  const { work, decided, toReview, flagged } = job, when = new Date(job.created).toLocaleDateString("en-GB", { dateStyle: "medium" });
  const progress = work?.state === "failed" ? "Could not be cleaned" : work && work.state !== "stopped" ? stageOf(work) : !job.matching ? "The columns are to be confirmed"
    : [toReview ? `${number(toReview)} to review` : "Nothing left to review", `${number(decided)} decided`, flagged && `${number(flagged)} flagged`].filter(Boolean).join(" · ");
  return h("li", {},
    h("div", {}, h("a", { href: `#/clean/${job.id}`, id: `job-${job.id}`, dir: "auto" }, job.name), h("small", {}, `${when} · ${job.by} · ${bytes(job.size)}`)),
    h("div", {}, job.matching > 0 && h("progress", { max: decided + toReview || 1, value: toReview ? decided : decided || 1, "aria-label": `The review of ${job.name}` }), h("small", {}, progress)),
    h("button", { type: "button", id: `delete-job-${job.id}`, class: "slight", "aria-label": `Delete ${job.name}`, onclick: () => doing(() => deleteJob(job, c)) }, "Delete…"));
}

/** @param {string} name @param {string} value */
async function askCollectionName(name, value) {
  const input = h("input", { id: "collection-name", value, required: true, maxlength: 100, autofocus: true });
  return await askDialog(name, labelled("The collection’s name", input), ["Save"]) && input.value.trim();
}

/** @param {Collection} c */
async function rename(c) {
  const name = await askCollectionName("Rename the collection", c.name);
  if (name) await ask(`collections/${c.id}/name`, { body: { name } });
}

/** @param {Listed} job @param {Collection} c */
async function deleteJob(job, c) {
  const stays = c.decisions ? `The ${count(c.decisions, "decision")} of ${c.name} ${c.decisions === 1 ? "stays" : "stay"}, for its other and later exports.` : "";
  const content = h("p", {}, `The workspace’s copy of the export goes, with its settings and its matches. Your own file is not touched. ${stays}`);
  if (await askDialog(`Delete ${job.name}?`, content, ["Delete the job"], { cautious: true })) await ask(`jobs/${job.id}`, { method: "DELETE" });
}

/** @param {Collection} c */
async function deleteCollection(c) {
  const keep = () => save(`collections/${c.id}/decisions`).catch((error) => tellFailure("Nothing was downloaded", error));
  const content = [h("p", {}, "This cannot be undone. With it go:"), h("ul", {},
    h("li", {}, `${count(c.decisions, "decision")}, with their notes, flags and history`, c.everywhere > 0 && `. Other collections rely on ${number(c.everywhere)} of them`),
    h("li", {}, count(c.jobs.length, "job"), c.jobs.length > 0 && `: ${c.jobs.map((job) => job.name).join(", ")}`)),
  h("p", {}, "Your own files, and the headings of the local file, stay. ", c.decisions > 0 && h("button", { type: "button", class: "slight", onclick: keep }, "Download the decisions first"))];
  if (await askDialog(`Delete the collection ${c.name}?`, content, ["Delete the collection"], { cautious: true })) await ask(`collections/${c.id}`, { method: "DELETE" });
}

/** Lets the user say which collection a job belongs to. @param {HTMLElement} place @param {Job} job @param {() => void} onMoved It may have taken that collection's settings. */
export async function collectionChooser(place, job, onMoved) {
  /** @param {() => Promise<string|void>} work */
  const doing = (work) => work().then((said) => draw(said || ""), (error) => { tellFailure("That was not done", error); draw(""); });
  /** @param {string} chosen */
  async function move(chosen) {
    const name = chosen || await askCollectionName("A new collection", "");
    if (!name) return;
    await job.order("collection", { name });
    onMoved();
  }
  /** @param {string} said */
  async function draw(said) {
    try {
      /** @type {Overview} */
      const { collections } = await ask("collections", { signal: job.signal });
      const own = collections.find((c) => c.id === job.status.job.collection), choices = collections.map((c) => [c.name, `${c.name} (${count(c.decisions, "decision")})`]);
      /** @type {HTMLSelectElement} */
      const control = select({ id: "collection", onchange: () => doing(() => move(control.value)) }, [...choices, ["", "A new collection…"]], own?.name ?? "");
      const hint = own?.decisions ? `Its ${count(own.decisions, "decision")} will be applied, and you are asked only about what is new.`
        : collections.length > 1 ? "If this is a new export of holdings that you have reviewed, choose their collection, and its decisions are applied."
          : "Your decisions are kept under this name, and applied to the next export of the same holdings.";
      fill(place, h("div", { class: "fields" }, labelled("Collection", control),
        fileButton("Read a decisions file…", (file) => doing(() => importDecisions(file, { collection: own?.name ?? "" })), { name: "decisions" })),
      h("p", { class: "quiet", role: "status" }, `${said} ${hint}`));
    } catch (error) {
      if (!job.signal.aborted) fill(place, failure("The collections could not be listed.", error));
    }
  }
  await draw("");
}
