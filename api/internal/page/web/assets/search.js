// @ts-check
// Search: the candidates for a name or subject, each with its reason.

import { announce, count, failure, fill, h, labelled, select, sentence, title } from "./dom.js";
import { TYPES, authorityTitle, browseAddress, life, linkRow, parts, recordAddress, recordLink, tags, works } from "./headings.js";
import { get } from "./service.js";

/** @import {Candidate, Status, Suggestion, Visit} from "./service.js" */

/** Candidates that score further below the best are folded away. */
const NEAR_SCORE = 20;
const CLUES = new Map([["year", "Year of the item"], ["title", "Its title"], ["with", "Its other names"], ["role", "The person’s role"]]);
const EXAMPLES = ["Mark Twain", "Theodore Roosevelt", "Paris, TN", "U.S. Dept. of the Interior", "Buddhism and philosphy"];

/** @param {Record<string, string>} parameters */
const searchAddress = (parameters) => `#/search?${new URLSearchParams(Object.entries(parameters).filter(([, value]) => value))}`;

/** @param {Visit} visit */
export async function showSearch({ main, query, status, signal }) {
  const asked = Object.fromEntries(["q", "type", "authority", ...CLUES.keys()].map((name) => [name, query.get(name) ?? ""]));
  const form = searchForm(asked, status), results = h("section", { id: "results", "aria-label": "Results" });
  fill(main, title("Find the authorised heading"),
    !asked.q && h("p", { class: "lead" }, "Type a name or subject as it stands in your records, or paste an identifier."), form, results);
  // On a phone the keyboard would cover the results.
  if (!asked.q || matchMedia("(hover: hover)").matches) form.querySelector("input")?.focus();
  if (!asked.q) {
    return fill(results, h("p", { class: "examples" }, "Try", EXAMPLES.map((q) => h("a", { href: searchAddress({ q }) }, q))));
  }
  document.title = `${asked.q} · authrecon`;
  fill(results, h("p", { class: "quiet" }, "Searching…"));
  try {
    /** @type {[{candidates: Candidate[]}, {results: Suggestion[]}]} */
    const [{ candidates }, suggested] = await Promise.all([get("v1/match", { ...asked, limit: "10" }, signal), get("v1/suggest", asked, signal)]);
    const others = suggested.results.filter((s) => !candidates.some((c) => c.id === s.id || c.label === s.label));
    const summary = summarise(candidates, others.length > 0, status);
    fill(results, h("p", { class: "summary" }, summary, " ", h("a", { href: browseAddress(candidates[0]?.label ?? asked.q, asked.authority) }, "Browse A to Z")),
      candidateList(candidates), browseList(others));
    announce(summary);
  } catch (error) {
    fill(results, failure("The search failed.", error));
  }
}

/** @param {Record<string, string>} asked @param {Status} status */
function searchForm(asked, status) {
  const input = h("input", {
    id: "q", name: "q", type: "text", value: asked.q, required: true, spellcheck: "false", enterkeyhint: "search", "aria-label": "Name or subject",
    "data-authrecon": asked.type, "data-authrecon-authority": asked.authority, "data-authrecon-hints": "off",
    "onauthrecon:select": (/** @type {CustomEvent<Suggestion>} */ event) => { location.hash = recordAddress(event.detail.id); },
  });
  const type = select({ name: "type", onchange: refilter }, [["", "Anything"], ...TYPES], asked.type);
  const authority = select({ name: "authority", onchange: refilter },
    [["", "All loaded"], ...status.authorities.map((a) => [a.authority, a.title])], asked.authority);
  const clues = [...CLUES.keys()].map((name) => h("input", { name, value: asked[name], size: { year: 8, role: 12 }[name] ?? 18, placeholder: "optional" }));
  function refilter() {
    Object.assign(input.dataset, { authrecon: type.value, authreconAuthority: authority.value });
  }
  /** @param {SubmitEvent} event */
  function submit(event) {
    event.preventDefault();
    const next = searchAddress(Object.fromEntries([input, type, authority, ...clues].map((control) => [control.name, control.value.trim()])));
    if (location.hash === next) dispatchEvent(new HashChangeEvent("hashchange"));
    else location.hash = next;
  }
  return h("form", { class: "search", role: "search", onsubmit: submit },
    h("div", { class: "search-line" }, h("div", {}, input), h("button", { class: "primary" }, "Search")),
    h("div", { class: "fields" }, labelled("Kind of heading", type), labelled("Authority", authority), 
      clues.map((clue) => labelled(CLUES.get(clue.name) ?? "", clue))));
}

/** @param {Candidate[]} candidates @param {boolean} browsable @param {Status} status */
function summarise(candidates, browsable, status) {
  if (candidates[0]?.match) return candidates.length > 1 ? `One sure match, and ${count(candidates.length - 1, "other candidate")}.` : "One sure match.";
  if (candidates.length) return `${count(candidates.length, "candidate")}, but no sure match. The choice is yours.`;
  if (browsable) return "No candidate for the text as a whole.";
  return status.sample
    ? "Nothing in the starter sample fits. The real authority files may well have it."
    : "Nothing in the authority files fits. Many local names have no record.";
}

/** @param {Candidate[]} candidates */
function candidateList(candidates) {
  const near = candidates.filter((c) => c.score >= candidates[0].score - NEAR_SCORE), far = candidates.slice(near.length);
  const cards = (/** @type {Candidate[]} */ some) => h("ol", { class: "candidates" }, some.map(candidateCard));
  return [cards(near), far.length > 0 && h("details", {}, h("summary", {}, count(far.length, "less likely candidate")), cards(far))];
}

/** @param {Candidate} c */
function candidateCard(c) {
  const evidence = c.features.map((f) => f.id.replaceAll("_", " ") + (f.value === 1 ? "" : ` ${Number(f.value.toFixed(2))}`));
  return h("li", { class: c.match ? "card sure" : "card" },
    h("div", { class: "card-top" },
      h("h2", { class: "heading" }, recordLink(c.id, c.label)),
      h("p", { class: "verdict" }, c.match && h("span", { class: "tag matched" }, "Sure match"), `Score ${Math.round(c.score)}`)),
    tags(c),
    life(c) && h("p", { class: "quiet" }, life(c)),
    works(c), parts(c),
    h("p", { class: "reason" }, sentence(c.reason)),
    h("div", { class: "card-foot" },
      evidence.length > 0 && h("details", {}, h("summary", {}, "Evidence"), h("p", {}, evidence.join(" · "))), linkRow(c.links, c.uri)));
}

/** @param {Suggestion[]} suggestions */
function browseList(suggestions) {
  return suggestions.length > 0 && [
    h("h2", {}, "Other headings with these words"),
    h("ul", { class: "browse" }, suggestions.map((s) => h("li", {},
      s.variant && `${s.variant}: use `, recordLink(s.id, s.label), h("small", {}, authorityTitle(s.authority))))),
  ];
}
