// @ts-check
// What matching came to: the chart, the downloads, and the lists to review.

import { count, download, failure, fill, h, number, sentence } from "./dom.js";
import { keyOf, produce } from "./job.js";
import { Review } from "./review.js";

/** @import {Desk} from "./clean.js" */
/** @import {Summary, Value} from "./job.js" */

const LISTED = 100;
const GROUPS = new Map([
  ["matched", "Matched"], ["decided", "Decided"], ["review", "To review"], ["absent", "Not found"], ["skipped", "Not searched"],
]);

/** Where the service's answer puts a value. A status that is new to this page needs a look. @param {Value} value */
function groupOf({ status, result, proposed = result }) {
  if (status === "matched" || status === "valid") return "matched";
  if (status === "decided" || status === "kept") return "decided";
  if (status === "placeholder" || status === "not searched") return "skipped";
  return status === "not found" && proposed === result ? "absent" : "review";
}

/** @param {Desk} desk @param {() => void} onBack */
export function showOutcome(desk, onBack) {
  const { values: all, summary } = /** @type {NonNullable<Desk["job"]["outcome"]>} */ (desk.job.outcome);
  // An invalid value is in a column that is not cleaned, so it takes no decision.
  const values = all.filter((value) => value.status !== "invalid"), invalid = all.filter((value) => value.status === "invalid");
  const chart = h("div", { id: "chart" }), tabs = h("div", { class: "tabs", role: "group", "aria-label": "Values to show" }), pane = h("div");
  const lists = [...GROUPS].map(([group, name]) => ({ group, name, values: values.filter((value) => groupOf(value) === group) }))
    .filter((list) => list.values.length > 0)
    .sort((a, b) => Number(b.group === "review") - Number(a.group === "review"));
  const saving = downloads(desk, onBack);
  const drawChart = () => fill(chart, chartOf(values.map((value) => desk.decisions.has(keyOf(value)) ? "decided" : groupOf(value))));

  /** @param {number} index */
  function openList(index) {
    [...tabs.children].forEach((tab, i) => { tab.ariaPressed = String(i === index); });
    const review = new Review(desk, lists[index].values, () => {
      drawChart();
      saving.outdate();
    });
    fill(pane, review.panel, review.listing);
    review.panel.focus({ preventScroll: true });
  }

  fill(tabs, lists.map((list, i) => h("button", { type: "button", "data-group": list.group, onclick: () => openList(i) }, list.name)));
  fill(desk.body,
    summary.sample && h("p", { class: "notice" }, "This file was matched against the starter sample only, so “not found” says little. Load the real files, then match again."),
    h("section", { class: "card" },
      h("h2", {}, `${count(values.length, "distinct value")} in ${count(summary.plan.items, "item")}`), chart,
      remarks(summary), brokenRules(invalid), saving.elements),
    tabs, pane);
  drawChart();
  if (lists.length) openList(0);
}

/** One bar, with a legend that says the same in words. @param {string[]} groups One for each value. */
function chartOf(groups) {
  const shares = [...GROUPS].map(([group, name]) => ({ group, name, n: groups.filter((g) => g === group).length }));
  const bar = h("div", { class: "bar", "aria-hidden": "true" }, shares.filter(({ n }) => n > 0).map(({ group, n }) => {
    const segment = h("span", { "data-group": group });
    segment.style.flexGrow = String(n);
    return segment;
  }));
  return [bar, h("ul", { class: "legend" }, shares.filter(({ group, n }) => n > 0 || group !== "skipped").map(({ group, name, n }) =>
    h("li", { "data-group": group }, h("strong", {}, number(n)), ` ${name.toLowerCase()}`)))];
}

/** @param {Summary} summary */
function remarks({ notices = [], problems = [], problemCount = 0 }) {
  return [
    ...notices.map((notice) => h("p", { class: "quiet" }, sentence(notice))),
    problemCount > 0 && h("details", { id: "problems" }, h("summary", {}, `${count(problemCount, "problem")} in the file`),
      h("ul", { class: "quiet" }, problems.map((p) => h("li", {}, `${p.place}: ${p.message}`)),
        problemCount > problems.length && h("li", {}, `and ${number(problemCount - problems.length)} more`))),
  ];
}

/** @param {Value[]} invalid */
function brokenRules(invalid) {
  return invalid.length > 0 && h("details", { id: "invalid" },
    h("summary", {}, `${count(invalid.length, "value")} in other columns to correct by hand`),
    h("ul", { class: "quiet" },
      invalid.slice(0, LISTED).map((v) => h("li", {}, h("b", {}, `${v.fields?.join(", ")}: `), v.value, ` × ${number(v.count)}. ${sentence(v.reason ?? "")}`)),
      invalid.length > LISTED && h("li", {}, "The decisions file lists the rest.")));
}

/** @param {Desk} desk @param {() => void} onBack */
function downloads({ job, decisions }, onBack) {
  const message = h("div", { role: "status", id: "saved" });
  const stale = h("p", { class: "notice", id: "stale", hidden: true }, "Your decisions have changed since the last download. Download again to include them.");
  let busy = false, asked = false;
  /** @param {"file"|"report"} reply */
  async function save(reply) {
    if (busy) return;
    busy = asked = stale.hidden = true;
    fill(message, h("p", { class: "quiet" }, "Writing the file. This takes about as long as the matching did."));
    try {
      const { blob, name, notices } = await produce(job, reply, decisions);
      download(blob, name);
      const advice = reply === "file" ? "Values still to review have no link yet." : "Give it with your next export, here or to authrecon clean --decisions.";
      fill(message, h("p", { class: "quiet" }, `${name} is in your downloads. ${advice}`),
        notices.filter((notice) => !job.outcome?.summary.notices?.includes(notice)).map((notice) => h("p", { class: "notice" }, sentence(notice))));
    } catch (error) {
      fill(message, failure("The file could not be written.", error));
    }
    busy = false;
  }
  const elements = [h("div", { class: "actions" },
    h("button", { type: "button", id: "download-file", class: "primary", onclick: () => save("file") }, "Download the cleaned file"),
    h("button", { type: "button", id: "download-decisions", onclick: () => save("report") }, "Download the decisions"),
    h("button", { type: "button", class: "slight", onclick: onBack }, "Change the columns, or match again")), message, stale];
  return { elements, outdate: () => { stale.hidden = !asked; } };
}
