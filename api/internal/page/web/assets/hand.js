// @ts-check
// The value in hand: its items and candidates, above buttons that never move.

import { count, fill, h, number, sentence } from "./dom.js";
import { AS_TYPED, NONE, choiceOf, writing } from "./entries.js";
import { authorityTitle, life, parts, recordAddress, tags, works } from "./headings.js";
import { getRecord } from "./service.js";

/** @import {Entry} from "./entries.js" */
/** @import {Value} from "./job.js" */
/** @import {Review} from "./review.js" */
/** @import {AuthorityRecord, Heading} from "./service.js" */

const SLOTS = 3;
/** The types that the search for another heading admits, by the column's kind. */
const SEARCHED = new Map([["name", "name"], ["place", "place"], ["genre", "genre"]]);

/** @param {string} key @param {string} text @param {() => void} onclick */
export function keyed(key, text, onclick) {
  return h("button", { type: "button", "aria-keyshortcuts": key, onclick }, h("kbd", { "aria-hidden": "true" }, key), text);
}

export class Hand {
  /** @param {Review} review */
  constructor(review) {
    this.review = review;
    /** @type {Map<string, Promise<AuthorityRecord>>} */
    this.records = new Map();
    this.about = h("div", { class: "about" });
    this.candidates = h("ol", { class: "namesakes" });
    this.proposal = keyed("P", "Proposed form", () => review.decideInHand(writing(review.inHand()?.lead.proposed ?? "")));
    this.verdicts = [
      keyed("N", "None of these", () => review.decideInHand(NONE)), keyed("K", "Leave exactly as typed", () => review.decideInHand(AS_TYPED)), this.proposal,
    ];
    this.verdicts[0].title = "No link. Safe corrections, such as the order of a name, are still made.";
    this.verdicts[1].title = "No link and no correction.";
    /** @type {HTMLInputElement} */
    this.input = h("input", {
      id: "other", "aria-keyshortcuts": "S", spellcheck: "false", "data-authrecon": "", "data-authrecon-hints": "off",
      "aria-label": "Another heading", placeholder: "S: search, or type your own and press Enter",
      "onauthrecon:select": (/** @type {CustomEvent<Heading>} */ event) => review.decideInHand(choiceOf(event.detail)),
      onkeydown: (/** @type {KeyboardEvent} */ event) => this.press(event),
    });
    this.write = h("button", { type: "button", onclick: () => this.writeTyped() }, "Write it");
    this.element = h("section", { id: "hand", "aria-label": "The value in hand" }, this.about, this.candidates,
      h("div", { class: "verdicts" }, this.verdicts), h("div", { class: "other" }, h("div", {}, this.input), this.write));
  }

  /** Enter is the widget's while one of its headings is highlighted. @param {KeyboardEvent} event */
  press(event) {
    if (event.key === "Escape" && this.input.ariaExpanded !== "true") this.review.focus();
    if (event.key === "Enter" && !event.isComposing && !event.defaultPrevented && !this.input.hasAttribute("aria-activedescendant")) this.writeTyped();
  }

  writeTyped() {
    const text = this.input.value.trim();
    if (text) this.review.decideInHand(writing(text));
    else this.review.tell("Type a heading first.");
  }

  draw() {
    const { review } = this, entry = review.inHand(), lead = entry?.lead;
    for (const control of [...this.verdicts, this.input, this.write]) control.disabled = !entry;
    this.proposal.disabled = !lead?.proposed;
    this.input.value = "";
    if (!entry || !lead) {
      fill(this.about, h("h2", { id: "value" }, "Nothing here"), h("p", { class: "quiet" }, "No value fits the filters."));
      return fill(this.candidates);
    }
    const column = review.desk.job.outcome?.summary.plan.columns?.find((c) => entry.fields.includes(c.name));
    Object.assign(this.input.dataset, { authrecon: SEARCHED.get(lead.kind) ?? "", authreconAuthority: column?.searched?.join(",") ?? "" });
    fill(this.about, this.describe(entry));
    const matched = lead.id && [{ id: lead.id, uri: lead.uri, label: lead.result ?? "", authority: lead.authority ?? "", reason: lead.reason ?? "" }];
    const listed = matched || lead.candidates?.slice(0, SLOTS) || [];
    fill(this.candidates, listed.map((candidate, i) => this.card(candidate, i + 1, entry)),
      !listed.length && h("li", { class: "quiet nothing" }, sentence(lead.reason || "no candidates")));
  }

  /** @param {Entry} entry */
  describe(entry) {
    const { review } = this, { lead, values } = entry, decision = review.decisionOn(entry), others = values.filter((value) => value !== lead);
    const where = [`${count(entry.count, "time")} in ${entry.fields.join(", ")}`, lead.years && `years: ${lead.years}`, lead.identifier,
      lead.items && (lead.items === "other" ? "in its other items" : "in the items that point to this record")];
    const slight = (/** @type {string} */ text, /** @type {() => void} */ onclick) => h("button", { type: "button", class: "slight", onclick }, text);
    const remarks = [
      lead.candidates && lead.reason !== lead.candidates[0].reason && lead.reason && sentence(lead.reason),
      lead.proposed && lead.proposed !== lead.value && `Proposed form: ${lead.proposed}`,
      !lead.id && lead.result && lead.result !== lead.value && `Safe correction: ${lead.result}`,
      ...(lead.findings ?? []).filter(() => !lead.id && lead.result === lead.value).map((finding) => sentence(finding.message)),
    ].filter(Boolean).join(" · ");
    return [
      h("h2", { id: "value", dir: "auto", title: lead.value }, lead.value),
      h("p", { class: "quiet line" }, where.filter(Boolean).join(" · ")),
      decision && h("p", { class: "line decided" }, slight("Clear", () => review.decideInHand(undefined)), ` Your decision: ${decision.label}`),
      others.length > 0 && h("p", { class: "line" }, slight("Not the same", () => review.separate(entry)),
        ` Also as ${others.map((other) => `“${other.value}” (× ${number(other.count)})`).join(", ")}`),
      remarks && h("p", { class: "line", title: remarks }, remarks),
      h("ul", { class: "plain context" }, values.flatMap((value) => value.examples ?? []).slice(0, 3).map((e) =>
        h("li", { class: "line", title: e.title }, h("small", {}, e.place), e.title && h("cite", {}, e.title)))),
    ];
  }

  /** @param {Heading & {reason: string}} candidate @param {number} key @param {Entry} entry */
  card(candidate, key, entry) {
    const { review } = this, choice = choiceOf(candidate), facts = h("div", { class: "facts" }, tags(candidate));
    const record = this.records.get(candidate.id) ?? getRecord(candidate.id, review.desk.signal);
    this.records.set(candidate.id, record);
    record.then((r) => {
      const line = tags(r), also = r.variants ? `Also: ${r.variants.slice(0, 4).join("; ")}` : r.broader?.[0].label && `Broader: ${r.broader.flatMap((b) => b.label ?? []).join("; ")}`;
      line.append(h("span", {}, life(r)));
      fill(facts, line, parts(r) || works(r) || also && h("p", { class: "quiet works", dir: "auto" }, also));
    }, (error) => {
      this.records.delete(candidate.id);
      facts.append(h("p", { class: "quiet works" }, `No details from ${authorityTitle(candidate.authority)}: ${error.message}.`));
    });
    const use = keyed(String(key), "This record", () => review.decideInHand(choice));
    use.setAttribute("aria-describedby", `candidate-${key}`);
    return h("li", { class: review.decisionOn(entry)?.decision === choice.decision ? "chosen" : undefined }, use,
      h("div", {},
        h("h3", { class: "heading line", id: `candidate-${key}` }, h("a", { href: recordAddress(candidate.id), target: "_blank", dir: "auto", title: candidate.label }, candidate.label)),
        facts, h("p", { class: "reason", title: candidate.reason }, /Needs a look: .*/.exec(candidate.reason)?.[0] ?? sentence(candidate.reason))));
  }
}
