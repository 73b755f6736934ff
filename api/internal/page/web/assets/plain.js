// @ts-check
// Cleaning a file with a service that keeps nothing. Each request carries the file, and the review is done in the report.

import { showColumns } from "./columns.js";
import { stemOf } from "./csv.js";
import { announce, count, download, failure, fill, h, number } from "./dom.js";
import { LISTS, listOf } from "./entries.js";
import { chartOf, remarksOn } from "./outcome.js";
import { Refusal, address, send } from "./service.js";
import { checkSize, dropZone, fileButton, frame, progressView } from "./steps.js";
import { offerEarlierWork } from "./takeover.js";

/** @import {Settings} from "./columns.js" */
/** @import {Summary, Work} from "./job.js" */
/** @import {Visit} from "./service.js" */
/** @typedef {{summary: Summary, file: Blob, report: Blob, records: Blob}} Delivery */
/** @typedef {{file: File, settings: Settings, decisions?: File, delivery?: Delivery}} InHand */

const BUSY_MS = 3000;

/** Outlives a look at another view. @type {InHand|undefined} */
let inHand;

/** A copy outlives any change to the file on disk. @param {File} file */
async function copyOf(file) {
  checkSize(file);
  return new File([await file.arrayBuffer()], file.name);
}

/** The command is for whoever started the service, who is often the reader. */
const noWorkspace = () => h("p", { class: "quiet" },
  "This service has no workspace, so you review in a spreadsheet. To review on screen, double-click authrecon on your own computer. For a team, whoever runs this service can start it with ",
  h("code", {}, "authrecon serve --workspace"), " and an API key.");

/** @param {Visit} visit */
export function showPlain(visit) {
  if (inHand?.delivery) return showDelivery(visit, inHand, inHand.delivery);
  if (inHand) return confirmColumns(visit, inHand);
  const problem = h("div"), earlier = h("div", { id: "earlier" });
  /** @param {File} file */
  async function take(file) {
    try {
      inHand = { file: await copyOf(file), settings: {} };
      if (!visit.signal.aborted) showPlain(visit);
    } catch (error) {
      fill(problem, failure("That file could not be opened.", error));
    }
  }
  frame(visit, 0, earlier, problem, dropZone(take), h("p", { class: "quiet" },
    "You get back a copy in the same format, and a report of what needs a person. Only sure matches, safe corrections and your own decisions change a value. This service keeps nothing."),
    noWorkspace());
  offerEarlierWork(earlier);
}

/** @param {Visit} visit @param {InHand} job */
const fileLine = (visit, job) => h("div", { class: "file-line" }, h("strong", {}, job.file.name),
  h("button", { type: "button", id: "another", class: "slight", onclick: () => { inHand = undefined; showPlain(visit); } }, "Choose another file"));

/** Waits its turn while the service is busy. @param {InHand} job @param {string} reply @param {AbortSignal} signal @param {(work: Work) => void} [report] */
async function post({ file, settings: s, decisions }, reply, signal, report) {
  const body = new FormData();
  const fields = {
    reply, order: "worth", profile: s.profileText ? new File([s.profileText], "profile.yaml") : s.profile, decisions: reply !== "inspect" && decisions,
    separator: s.separator, encoding: s.encoding, delimiter: s.delimiter, sheet: s.sheet, policy: s.policy,
    links: s.noLinks && "false", any_language: s.anyLanguage, add_fast: s.addFast, changed_only: s.changedOnly, batch_size: s.batchSize, file,
  };
  for (const column of s.columns ?? []) body.append("column", column);
  for (const authority of s.authorities ?? []) body.append("authority", authority);
  for (const [name, value] of Object.entries(fields)) {
    if (value) body.append(name, value instanceof File ? value : String(value));
  }
  for (;;) {
    try {
      return await send(address("v1/clean"), { method: "POST", body, signal });
    } catch (error) {
      if (!(error instanceof Refusal && error.status === 503 && error.message.includes("busy"))) throw error;
    }
    report?.({ state: "waiting" });
    await new Promise((resolve) => setTimeout(resolve, BUSY_MS));
  }
}

/** @param {InHand} job @param {() => void} onChange */
function decisionsButton(job, onChange) {
  if (job.decisions) return h("button", { type: "button", onclick: () => { job.decisions = undefined; onChange(); } }, `Remove ${job.decisions.name}`);
  return fileButton("Give a report with decisions…", async (file) => { job.decisions = await copyOf(file); onChange(); }, { name: "decisions" });
}

/** @param {Visit} visit @param {InHand} job @param {unknown} [error] Why matching failed. */
function confirmColumns(visit, job, error) {
  const body = h("div"), earlier = h("section", { class: "card", id: "home" });
  const draw = () => fill(earlier, decisionsButton(job, draw), h("p", { class: "quiet" }, "If you have reviewed this or an earlier export, its decisions are then applied."));
  job.delivery = undefined;
  frame(visit, 1, fileLine(visit, job), Boolean(error) && failure("The file could not be cleaned.", error), earlier, body);
  draw();
  showColumns(body, visit, { settings: job.settings, inspect: async (_, signal) => (await post(job, "inspect", signal)).json(), start: () => match(visit, job) });
}

/** @param {Visit} visit @param {InHand} job */
async function match(visit, job) {
  const stop = new AbortController(), { element, report } = progressView(() => stop.abort());
  frame(visit, 2, h("div", { class: "card" }, element), h("p", { class: "quiet" }, "Leaving this view stops the matching. To search meanwhile, open another tab."));
  try {
    job.delivery = await receive(await post(job, "delivery", AbortSignal.any([stop.signal, visit.signal]), report), report);
    announce("Matching is done.");
    showDelivery(visit, job, job.delivery);
  } catch (error) {
    if (!visit.signal.aborted) confirmColumns(visit, job, stop.signal.aborted ? undefined : error);
  }
}

/** Reads a job's events up to its summary. @param {Response} response @param {(work: Work) => void} report @returns {Promise<Delivery>} */
async function receive(response, report) {
  /** @type {Record<string, BlobPart[]>} */
  const pieces = { file: [], report: [], records: [] };
  for await (const line of linesOf(response)) {
    const message = JSON.parse(line);
    if (message.event === "progress") report({ state: "matching", progress: message });
    else if (message.event === "error") throw new Error(message.error);
    else if (message.event === "summary") return { summary: message.summary, file: new Blob(pieces.file), report: new Blob(pieces.report), records: new Blob(pieces.records) };
    else pieces[message.event]?.push(Uint8Array.from(atob(message.data ?? ""), (letter) => letter.charCodeAt(0)));
  }
  throw new Error("the service stopped before it had finished; try again");
}

/** Gives the lines that arrive whole, until the reply ends or breaks off. @param {Response} response */
async function* linesOf(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ;) {
    const chunk = await reader?.read().catch(() => null);
    if (!chunk || chunk.done) return;
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() ?? "";
    yield* lines.filter(Boolean);
  }
}

/** @param {Visit} visit @param {InHand} job @param {Delivery} delivery */
function showDelivery(visit, job, { summary, file, report, records }) {
  const tally = new Map([...LISTS.keys()].map((list) => [list, 0])), said = h("p", { role: "status", id: "saved", class: "quiet" });
  for (const [status, n] of Object.entries(summary.distinct)) {
    if (status !== "invalid") tally.set(listOf(status), (tally.get(listOf(status)) ?? 0) + n);
  }
  const stem = stemOf(job.file.name), ending = summary.plan.mediaType === "application/zip" ? ".zip" : job.file.name.slice(stem.length), remarks = remarksOn(summary, [], 0);
  /** @param {string} id @param {string} text @param {Blob} blob @param {string} name */
  const saving = (id, text, blob, name) => h("button", { type: "button", id, class: id === "download-file" && "primary", onclick() {
    download(blob, name);
    said.textContent = `${name} is in your downloads.`;
  } }, text);
  const again = async (/** @type {File} */ decisions) => { job.decisions = await copyOf(decisions); match(visit, job); };
  frame(visit, 3, fileLine(visit, job),
    h("section", { class: "card" }, h("h2", {}, `${number(summary.changed)} of ${count(summary.values, "value")} changed`), h("div", { id: "chart" }, chartOf(tally)),
      h("div", { class: "actions" }, saving("download-file", "Download the cleaned file", file, `${stem}-clean${ending}`), saving("download-report", "Download the report", report, `${stem}-report.csv`),
        records.size > 0 && saving("download-records", "MARC records", records, `${stem}-authorities.mrc`),
        h("button", { type: "button", id: "back", class: "slight", onclick: () => confirmColumns(visit, job) }, "Change the settings")), said),
    h("section", { class: "card" }, h("h2", {}, "Review in a spreadsheet"),
      h("p", {}, "The report starts with the values that are most worth a look. In its decision column write a candidate’s id, a heading, ", h("b", {}, "none"), " or ", h("b", {}, "keep"),
        ". Then give it back here, and with every later export."),
      fileButton("Clean again with the report…", again, { name: "decisions" }),
      noWorkspace()),
    remarks.length > 0 && h("section", { class: "card", id: "notices" }, h("h2", {}, "About this file"), remarks));
}
