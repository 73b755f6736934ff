// @ts-check
// What matching came to: the counts, the notices and the downloads, above the review.

import { count, download, failure, fill, h, number, sentence } from "./dom.js";
import { LISTS, localList } from "./entries.js";
import { nameWith, produce } from "./job.js";
import { progressView } from "./progress.js";
import { Review } from "./review.js";

/** @import {Child} from "./dom.js" */
/** @import {Desk} from "./clean.js" */
/** @import {Summary, Value} from "./job.js" */

const LISTED = 100;

/** @param {Desk} desk @param {() => void} onBack */
export function showOutcome(desk, onBack) {
  const { values: all, summary } = /** @type {NonNullable<Desk["job"]["outcome"]>} */ (desk.job.outcome);
  // An invalid value is in a column that is not cleaned, so it takes no decision.
  const values = all.filter((value) => value.status !== "invalid"), invalid = all.filter((value) => value.status === "invalid");
  const chart = h("div", { id: "chart" }), remarks = remarksOn(summary, invalid);
  const review = new Review(desk, values, () => {
    drawChart();
    saving.outdate();
  });
  const saving = downloads(desk, review), drawChart = () => fill(chart, chartOf(review.entries.map((entry) => review.listOf(entry))));
  fill(desk.body,
    h("div", { class: "outcome" }, chart, h("div", { class: "downloads" }, saving.buttons)),
    h("div", { class: "outcome-foot" }, saving.message,
      remarks.length > 0 && h("button", { type: "button", id: "notices", class: "slight", onclick: () => showDialog(desk.body, "About this file", remarks) },
        count(remarks.length, "notice")),
      h("button", { type: "button", id: "back", class: "slight", onclick: onBack }, "Change the columns, or match again")),
    review.element);
  drawChart();
  review.go(0);
}

/** @param {HTMLElement} within @param {string} name @param {Child} content */
function showDialog(within, name, content) {
  /** @type {HTMLDialogElement} */
  const dialog = h("dialog", { "aria-label": name, onclose: () => dialog.remove() }, h("h2", {}, name),
    h("div", { class: "scrolling", tabindex: 0, role: "group", "aria-label": "Notices" }, content),
    h("div", { class: "actions" }, h("button", { type: "button", onclick: () => dialog.close() }, "Close")));
  within.append(dialog);
  dialog.showModal();
}

/** One bar, with a legend that says the same in words. @param {string[]} lists One for each entry. */
function chartOf(lists) {
  const shares = [...LISTS].map(([list, name]) => ({ list, name, n: lists.reduce((n, own) => n + Number(own === list), 0) }));
  const bar = h("div", { class: "bar", "aria-hidden": "true" }, shares.filter(({ n }) => n > 0).map(({ list, n }) => {
    const segment = h("span", { "data-group": list });
    segment.style.flexGrow = String(n);
    return segment;
  }));
  return [bar, h("ul", { class: "legend" }, shares.filter(({ list, n }) => n > 0 || list !== "skipped").map(({ list, name, n }) =>
    h("li", { "data-group": list }, h("strong", {}, number(n)), ` ${name.toLowerCase()}`)))];
}

/** @param {Summary} summary @param {Value[]} invalid */
function remarksOn({ notices = [], problems = [], problemCount = 0 }, invalid) {
  return [
    ...notices.map((notice) => h("p", {}, sentence(notice))),
    problemCount > 0 && h("div", { id: "problems" }, h("h3", {}, `${count(problemCount, "problem")} in the file`),
      h("ul", {}, problems.map((p) => h("li", {}, `${p.place}: ${p.message}`)),
        problemCount > problems.length && h("li", {}, `and ${number(problemCount - problems.length)} more`))),
    invalid.length > 0 && h("div", { id: "invalid" }, h("h3", {}, `${count(invalid.length, "value")} in other columns to correct by hand`),
      h("ul", {}, invalid.slice(0, LISTED).map((v) => h("li", {}, h("b", {}, `${v.fields?.join(", ")}: `), v.value, ` × ${number(v.count)}. ${sentence(v.reason ?? "")}`)),
        invalid.length > LISTED && h("li", {}, "The decisions file lists the rest."))),
  ].filter(Boolean);
}

/** @param {Desk} desk @param {Review} review */
function downloads({ job, decisions, body, signal }, review) {
  const message = h("p", { role: "status", id: "saved", class: "quiet line" }), problemCount = job.outcome?.summary.problemCount ?? 0;
  /** What was last written, for as long as no decision has changed. @type {Awaited<ReturnType<typeof produce>>|undefined} */
  let made;
  let saved = false;
  if (problemCount) message.textContent = `${count(problemCount, "part")} of the file could not be cleaned: see the notices.`;

  /** The dialog keeps the decisions as they are meanwhile. */
  async function write() {
    const stop = new AbortController(), { element, report } = progressView(() => dialog.close());
    /** @type {HTMLDialogElement} */
    const dialog = h("dialog", { "aria-label": "Writing the file", onclose: () => { stop.abort(); dialog.remove(); } },
      h("p", { class: "quiet" }, "The file is gone through again with your decisions, so that it is just what the decisions file would give."), element);
    body.append(dialog);
    dialog.showModal();
    try {
      made = await produce(job, decisions, report, AbortSignal.any([stop.signal, signal]));
      const news = made.notices.filter((notice) => !job.outcome?.summary.notices?.includes(notice));
      if (news.length) showDialog(body, "About the cleaned file", news.map((notice) => h("p", {}, sentence(notice))));
    } catch (error) {
      message.textContent = "Nothing was downloaded.";
      if (!stop.signal.aborted && !signal.aborted) showDialog(body, "The file could not be written", failure("", error));
    }
    dialog.close();
  }
  /** @param {"file"|"report"|"records"} which @param {string} name @param {string} advice */
  async function save(which, name, advice) {
    if (!made) await write();
    if (!made) return;
    if (!made[which].size) return void (message.textContent = "No value has a record yet, so there is nothing to download.");
    download(made[which], name);
    saved = true;
    message.textContent = `${name} is in your downloads. ${advice}`;
  }
  function saveList() {
    const { size, file } = localList(review.entries, decisions, nameWith(job, "local-list", ".csv"));
    if (size) download(file, file.name);
    message.textContent = size ? `${file.name} is in your downloads, with ${count(size, "heading")}. Load it under Authorities.` : "Every value has a record, or is still to review.";
  }
  const buttons = [
    h("button", { type: "button", id: "download-file", class: "primary", onclick: () => save("file", nameWith(job, "clean"), "Values still to review have no link.") }, "Download the cleaned file"),
    h("button", { type: "button", id: "download-decisions", onclick: () => save("report", nameWith(job, "decisions", ".csv"), "Give it with your next export.") }, "Decisions"),
    h("button", { type: "button", id: "download-list", title: "The values that have no record, grouped with their variants", onclick: saveList }, "Local list"),
    h("button", { type: "button", id: "download-records", title: "Brief authority records of the matched headings, for your catalogue",
      onclick: () => save("records", nameWith(job, "authorities", ".mrc"), "They are brief records: do not let them replace full ones.") }, "MARC records"),
  ];
  function outdate() {
    made = undefined;
    if (saved) message.textContent = "Your decisions have changed. Download again to include them.";
  }
  return { buttons, message, outdate };
}
