// @ts-check
// The library's own authority file: its sections, and the search among its records.

import { count, failure, fill, h, labelled, number, select, table, title } from "./dom.js";
import { establishNew } from "./establish.js";
import { TYPES } from "./headings.js";
import { showExchange } from "./localexchange.js";
import { button, cardLink, linkNames, localAddress, pager } from "./localfile.js";
import { showPairs } from "./localpairs.js";
import { showLocalRecord } from "./localrecord.js";
import { ask, hasWorkspace } from "./workspace.js";

/** @import {Card, Page, Summary} from "./localfile.js" */
/** @import {Visit} from "./service.js" */

/**
 * What a section is given. `refresh` reads the summary again, and returns it once any check has ended.
 * @typedef {{place: HTMLElement, summary: Summary, query: URLSearchParams, signal: AbortSignal, refresh: () => Promise<Summary>}} Section
 */

/** Reads the summary until no check is running. @param {(summary: Summary) => void} show @param {AbortSignal} [signal] */
async function settledSummary(show, signal) {
  for (let pause = 100; ; pause = Math.min(2 * pause, 1500)) {
    /** @type {Summary} */
    const summary = await ask("local", { signal });
    showBadge(summary);
    show(summary);
    if (!summary.check.busy) return summary;
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

/** Tells on every view that an update has brought records for local headings. @param {Summary} summary */
function showBadge({ proposals }) {
  const link = document.querySelector('nav a[href="#/local"]');
  if (link) fill(link, "Local file", proposals > 0 && [" ", h("span", { class: "tag review" }, number(proposals), h("span", { class: "unseen" }, " to check"))]);
}

/** Before it is opened. The view itself tells of a failure. */
const watchBadge = () => hasWorkspace && settledSummary(() => {}).catch(() => {});
for (const type of ["authrecon:loaded", "hashchange"]) addEventListener(type, watchBadge);
watchBadge();

/** @type {Map<string, [string, (section: Section) => void|Promise<void>]>} */
const SECTIONS = new Map([
  ["", ["Records", showRecords]],
  ["proposals", ["Since established", (section) => showPairs(section, "proposals")]],
  ["duplicates", ["Likely duplicates", (section) => showPairs(section, "duplicates")]],
  ["export", ["Export and settings", showExchange]],
]);

/** @param {Visit} visit */
export async function showLocal(visit) {
  const { main, rest, query, signal } = visit, chosen = SECTIONS.get(rest);
  if (!hasWorkspace) return fill(main, title("Local file"), h("p", { class: "notice" }, "This service keeps no workspace, so its local file cannot be edited here."));
  if (!chosen) return showLocalRecord(visit);
  const tabs = h("nav", { class: "local-tabs", "aria-label": "Local file" }), state = h("div"), place = h("div");
  /** @param {Summary} summary */
  function frame({ inUse, proposals, duplicates, check }) {
    const counts = new Map([["", inUse], ["proposals", proposals], ["duplicates", duplicates]]);
    const texts = [...SECTIONS].map(([name, [text]]) => counts.has(name) ? `${text} (${number(counts.get(name) ?? 0)})` : text);
    if (!tabs.children.length) fill(tabs, [...SECTIONS.keys()].map((name) => h("a", { href: `#/local/${name}`, "aria-current": name === rest && "page" })));
    texts.forEach((text, i) => { tabs.children[i].textContent = text; });
    fill(state, check.failure && failure("The records could not be checked, so proposals may be missing.", check.failure),
      check.busy && check.total > 1000 && h("p", { class: "quiet" }, `Checking the records against the data: ${number(check.done)} of ${number(check.total)}…`));
  }
  /** @type {Summary} */
  const summary = await ask("local", { signal });
  frame(summary);
  fill(main, title("Local file"), h("p", { class: "lead" }, "Your library’s own headings, for what has no record elsewhere. Each keeps its id for good."), tabs, state, place);
  const refresh = () => settledSummary(frame, signal);
  await chosen[1]({ place, summary, query, signal, refresh });
  if (summary.check.busy) await refresh();
}

/** @param {Section} section */
async function showRecords({ place, summary, query, signal }) {
  const input = h("input", { type: "search", id: "local-search", value: query.get("q") ?? "", dir: "auto", autocomplete: "off", oninput: () => list(0) });
  const show = select({ id: "local-show", onchange: () => list(0) },
    [["", "In use, A to Z"], ["latest", "In use, last changed first"], ["out-of-use", "Merged, replaced or withdrawn"]], query.get("show") ?? "");
  const results = h("div", { id: "local-records" });
  let asked = 0;

  /** @param {number} offset */
  async function list(offset) {
    const turn = ++asked, parameters = { q: input.value, show: show.value, offset: String(offset) };
    try {
      /** @type {Page<Card & {status: string, changed: string}>} */
      const page = await ask("local/records", { parameters, signal });
      if (turn !== asked) return;
      history.replaceState(null, "", `#/local?${new URLSearchParams(parameters)}`);
      fill(results, h("p", { class: "quiet", role: "status" }, page.total ? count(page.total, "record") : nothing()),
        page.total > 0 && table("Local records", ["Heading", "Type", "Found in", "Id"], page.entries.map((r) => [
          [cardLink(r), r.variants.length > 0 && h("small", { dir: "auto" }, r.variants.join(" · "))], TYPES.get(r.type ?? ""), h("span", { class: "quiet", dir: "auto" }, r.sources[0]),
          h("span", {}, h("code", {}, r.id), h("small", {}, r.cancelled ? r.status : [...linkNames(r), r.preferred && "preferred"].filter(Boolean).join(", "))),
        ])),
        pager(page, offset, (next) => list(next).then(() => input.focus())));
    } catch (error) {
      if (!signal.aborted) fill(results, failure("The records could not be read.", error));
    }
  }
  const nothing = () => summary.inUse + summary.outOfUse ? "No record fits." : "There are no records yet. In a review, press L on a value that has no record, or add one here.";

  async function add() {
    const [outcome] = await establishNew(input.value, summary.lists);
    if (outcome) location.hash = [...summary.lists, "local"].some((name) => outcome.id.startsWith(name.replaceAll("_", "__") + "_"))
      ? localAddress(outcome.id) : `#/record/${encodeURIComponent(outcome.id)}`;
  }
  fill(place, h("div", { class: "local-search" }, labelled("Words or an id", input), labelled("Show", show), button("New heading", add, { class: "primary", id: "local-new" })), results);
  await list(Number(query.get("offset")) || 0);
}
