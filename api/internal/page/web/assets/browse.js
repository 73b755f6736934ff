// @ts-check
// Browse: the headings and references around a text, in alphabetical order.

import { failure, fill, h, labelled, select, title } from "./dom.js";
import { authorityTitle, browseAddress, life, recordLink } from "./headings.js";
import { get } from "./service.js";

/** @import {Suggestion, Visit} from "./service.js" */

const PAGE = 20, BEFORE = 4;

/** @param {Visit} visit */
export async function showBrowse({ main, query, status, signal }) {
  const q = query.get("q") ?? "", authority = query.get("authority") ?? "", results = h("section", { id: "results", "aria-label": "Headings" });
  const input = h("input", { id: "from", value: q, spellcheck: "false", size: 40 });
  const scope = select({}, [["", "All loaded"], ...status.authorities.map((a) => [a.authority, a.title])], authority);
  /** @param {SubmitEvent} event */
  function submit(event) {
    event.preventDefault();
    location.hash = browseAddress(input.value.trim(), scope.value);
  }
  fill(main, title("Browse A to Z"),
    h("form", { class: "fields", onsubmit: submit }, labelled("Around", input), labelled("Authority", scope), h("button", { class: "primary" }, "Browse")), results);
  try {
    /** @type {{before: Suggestion[], after: Suggestion[]}} */
    const { before, after } = await get("v1/browse", { q, authority, limit: String(PAGE) }, signal);
    const turn = (/** @type {string} */ text, /** @type {Suggestion|undefined} */ to) =>
      to && h("a", { class: "button", href: browseAddress(to.variant ?? to.label, authority) }, text);
    fill(results,
      h("ul", { class: "browse" }, before.slice(-BEFORE).map(line), h("li", { class: "here" }, q ? `“${q}” files here` : "The start"), after.map(line)),
      h("p", { class: "actions" }, turn("Earlier", before[0]), after.length >= PAGE && turn("Later", after.at(-1))));
  } catch (error) {
    fill(results, failure("The headings could not be listed.", error));
  }
}

/** @param {Suggestion} s */
function line(s) {
  return h("li", {}, s.variant && [h("bdi", {}, s.variant), h("i", {}, " see ")], recordLink(s.id, s.label),
    h("small", {}, [authorityTitle(s.authority), s.cancelled && "cancelled", s.subdivisionOnly && "subdivision", s.reference && "reference", life(s)].filter(Boolean).join(" · ")));
}
