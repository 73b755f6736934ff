// @ts-check
// What matching came to: the counts, the notices and what is going on, above the review.

import { askDialog, scrolling, tellFailure } from "./dialog.js";
import { count, failure, fill, h, number, sentence, title } from "./dom.js";
import { Downloads } from "./downloads.js";
import { LISTS } from "./entries.js";
import { Review } from "./review.js";
import { stageOf } from "./steps.js";

/** @import {Child} from "./dom.js" */
/** @import {Invalid, Job, List, News, Summary} from "./job.js" */
/** @import {Visit} from "./service.js" */

/** @param {Visit} visit @param {Job} job */
export function showOutcome(visit, job) {
  const chart = h("div", { id: "chart" }), place = h("p", { class: "whereabouts" }), banner = h("div", { id: "news" });
  const notices = h("button", { type: "button", id: "notices", class: "slight", onclick: () => askDialog("About this file", scrolling("Notices", remarks()), []) });
  const review = new Review(job, visit.query, () => downloads.saveFile()), downloads = new Downloads(job, review);
  function remarks() {
    const { summary, invalid, invalidCount } = /** @type {List} */ (job.list);
    return remarksOn({ ...summary, notices: [...new Set([...summary.notices ?? [], ...job.written?.summary.notices ?? []])] }, invalid, invalidCount);
  }
  /** Leaves alone what has not changed, since it may have the focus. @param {HTMLElement} element @param {Child} content */
  function update(element, content) {
    const next = h("div", {}, content);
    if (next.textContent !== element.textContent) fill(element, content);
  }
  function draw() {
    const n = remarks().length, problems = job.list?.summary.problemCount ?? 0;
    Object.assign(notices, { hidden: !n, textContent: problems ? `${count(problems, "part")} not cleaned` : count(n, "notice") });
    update(place, [h("a", { href: "#/clean", id: "another", dir: "auto" }, job.status.collection), " › ", h("strong", { dir: "auto" }, job.status.job.name)]);
    update(chart, chartOf(review.tally()));
    update(banner, newsOf(job, review));
  }
  /** @param {News} news */
  function follow(news) {
    review.follow(news);
    downloads.follow();
    draw();
  }
  job.listeners.add(follow);
  visit.signal.addEventListener("abort", () => job.listeners.delete(follow));
  fill(visit.main, title(`Review ${job.status.job.name}`), h("div", { class: "desk" },
    h("div", { class: "outcome" }, h("div", { class: "standing" }, place, chart),
      h("div", { class: "downloads" }, notices, h("a", { href: `#/clean/${job.id}?settings`, id: "back" }, "Settings"), downloads.buttons)),
    downloads.message, banner, review.element));
  draw();
  review.start(visit.query.has("known") ? "This file was here already, so its review goes on" : "");
}

/** What the user must know before trusting the screen. @param {Job} job @param {Review} review */
function newsOf(job, review) {
  const { work, stale, job: about } = job.status;
  /** @param {string} id @param {string} text @param {() => unknown} onclick */
  const slight = (id, text, onclick) => h("button", { type: "button", id, class: "slight", onclick }, text);
  /** @param {string} action @param {object} body */
  const order = (action, body) => job.order(action, body).catch((error) => tellFailure("That was not done", error));
  if (job.outage) return failure("Nothing can be saved just now.", job.outage);
  if (stale && job.working) {
    return h("p", { class: "notice" }, `The authorities or the settings have changed, so the job is being matched again. Your decisions stay. ${stageOf(work)}… `, slight("stop", "Stop", () => order("stop", {})));
  }
  if (stale || work?.state === "failed") {
    return h("p", { class: "notice failure", role: "alert" }, stale && "What is shown is from other authorities or settings than the present ones, so it cannot be downloaded. ",
      work?.error && `${sentence(work.error)} `, slight("again", "Match again", () => order("start", about.settings)));
  }
  const { cause, gone = 0 } = job.list ?? {};
  if (!cause || about.seen === about.matching) return undefined;
  const changed = review.entries.reduce((n, entry) => n + Number(entry.changed), 0);
  if (!changed && !gone) return undefined;
  return h("p", { class: "notice", role: "status" }, `${cause}, so the job was matched again. Your decisions stay. ${count(changed, "value")} came out differently`,
    gone > 0 ? `, and ${number(gone)} ${gone === 1 ? "is" : "are"} no longer cleaned. ` : ". ",
    changed > 0 && slight("show-changed", "Show them", () => review.showOnly("changed")), " ", slight("dismiss", "Dismiss", () => order("seen", { matching: about.matching })));
}

/** One bar, with a legend that says the same in words. @param {Map<string, number>} tally The entries of each list. */
export function chartOf(tally) {
  const shares = [...LISTS].map(([list, name]) => ({ list, name, n: tally.get(list) ?? 0 }));
  const bar = h("div", { class: "bar", "aria-hidden": "true" }, shares.filter(({ n }) => n > 0).map(({ list, n }) => {
    const segment = h("span", { "data-group": list });
    segment.style.flexGrow = String(n);
    return segment;
  }));
  return [h("ul", { class: "legend" }, shares.filter(({ list, n }) => n > 0 || list !== "skipped").map(({ list, name, n }) =>
    h("li", { "data-group": list }, h("strong", {}, number(n)), ` ${name.toLowerCase()}`))), bar];
}

/** @param {Summary} summary @param {Invalid[]} invalid The first of them. @param {number} invalidCount */
export function remarksOn({ notices = [], problems = [], problemCount = 0 }, invalid, invalidCount) {
  return [
    ...notices.map((notice) => h("p", {}, sentence(notice))),
    problemCount > 0 && h("div", { id: "problems" }, h("h3", {}, `${count(problemCount, "problem")} in the file`),
      h("ul", {}, problems.map((p) => h("li", {}, `${p.place}: ${p.message}`)), problemCount > problems.length && h("li", {}, "The report lists the rest."))),
    invalidCount > 0 && h("div", { id: "invalid" }, h("h3", {}, `${count(invalidCount, "value")} in other columns to correct by hand`),
      h("ul", {}, invalid.map((v) => h("li", {}, h("b", {}, `${v.fields?.join(", ")}: `), v.value, ` × ${number(v.count)}. ${sentence(v.reason ?? "")}`)),
        invalidCount > invalid.length && h("li", {}, "The report lists the rest."))),
  ].filter(Boolean);
}
