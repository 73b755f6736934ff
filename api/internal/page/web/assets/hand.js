// @ts-check
// The value in hand: its items beside its candidates, above buttons that never move.

import { cluesOf, describeCard } from "./cards.js";
import { askDialog } from "./dialog.js";
import { count, failure, fill, h, labelled, number, sentence } from "./dom.js";
import { ending } from "./ending.js";
import { AS_TYPED, NONE, labelOf, openIn, precedentFor, proposedFor, sharesOf, textOf, writing } from "./entries.js";
import { authorityTitle } from "./headings.js";
import { Items } from "./items.js";
import { standingOf } from "./standing.js";

/** @import {Card} from "./cards.js" */
/** @import {Entry} from "./entries.js" */
/** @import {Kept} from "./importing.js" */
/** @import {ItemPage} from "./items.js" */
/** @import {Choice} from "./job.js" */
/** @import {Reach, Review} from "./review.js" */
/** @typedef {{reason?: string, findings?: {message: string}[], cards: Card[], decided: Card[], searched: string[], items: ItemPage, history: (Kept & {undone?: boolean})[]}} Evidence */
/** Something that a number chooses: a record, or only a text. @typedef {{choice: Choice, card?: Card, why?: string}} Offer */

const KEYS = 9, MORE = 10, SPELLINGS = 6, TYPING_MS = 250;

/** @param {string} key @param {string} text @param {() => unknown} onclick */
export function keyed(key, text, onclick) {
  return h("button", { type: "button", "aria-keyshortcuts": key, onclick }, h("kbd", { "aria-hidden": "true" }, key), text);
}

export class Hand {
  /** @param {Review} review */
  constructor(review) {
    this.review = review;
    this.job = review.job;
    /** @type {Map<number, Promise<Evidence>>} */
    this.known = new Map();
    /** That of the entry's rows, once it is on screen. @type {Evidence[]} */
    this.evidence = [];
    /** Counts drawings and searches, so that a late reply is dropped. */
    this.turn = 0;
    this.limit = 0;
    this.items = new Items(this.job, () => this.drawReach());
    this.head = h("div", { class: "value-head" });
    this.standing = h("div", { class: "standing-notes" });
    this.cards = h("ol", { class: "namesakes" });
    this.caption = h("h3", { id: "caption", "aria-live": "polite" });
    /** @type {HTMLInputElement} */
    this.query = h("input", {
      type: "search", id: "other", "aria-keyshortcuts": "S", spellcheck: "false", autocomplete: "off", "aria-label": "Search for a heading, an id or a URI",
      onfocus: () => this.query.select(), oninput: () => this.searchSoon(), onkeydown: (/** @type {KeyboardEvent} */ event) => this.pressInSearch(event),
    });
    /** @type {HTMLInputElement} */
    this.anywhere = h("input", { type: "checkbox", id: "anywhere", onchange: () => this.search(MORE) });
    this.more = keyed("M", "More", () => this.search(this.limit + MORE));
    this.scope = h("span", { id: "scope" });
    this.note = h("input", { id: "note", "aria-keyshortcuts": "T", maxlength: 1000, "aria-label": "A note to keep with the decision", placeholder: "T: a note, if you like",
      onkeydown: (/** @type {KeyboardEvent} */ event) => event.key === "Enter" && review.focus() });
    this.everywhere = h("input", { type: "checkbox", id: "everywhere" });
    this.all = h("input", { type: "checkbox", id: "all-items" });
    this.verdicts = [
      keyed("N", "None of these", () => this.choose(NONE)), keyed("K", "Keep as typed", () => this.choose(AS_TYPED)),
      keyed("W", "Write my own…", () => this.writeOwn()), keyed("L", "Local heading…", () => this.evidence.length && review.establish(review.shown.slice(review.at, review.at + 1), this.reach())),
      keyed("F", "Flag…", () => this.flag()),
    ];
    this.verdicts[0].title = "No link. Safe corrections, such as the order of a name, are still made.";
    this.verdicts[1].title = "No link and no correction.";
    this.panes = [
      h("div", { class: "pane", role: "group", "aria-label": "The value in its items", tabindex: 0 }, this.standing, this.items.element),
      h("div", { class: "pane", role: "group", "aria-label": "Candidates", tabindex: 0 }, this.caption, this.cards),
    ];
    this.body = h("div", { class: "hand-body" }, this.head, this.panes[0],
      h("div", { class: "finding" }, h("div", { class: "other" }, h("kbd", { "aria-hidden": "true" }, "S"), this.query, this.more,
        h("label", { class: "tick", title: "Every loaded authority, and every kind of heading" }, this.anywhere, "Everywhere")), this.panes[1]),
      h("div", { class: "deciding" }, h("div", { class: "verdicts" }, this.verdicts), h("div", { class: "reach" }, this.scope, this.note, h("label", { class: "tick" }, this.everywhere, "In all collections"))));
    this.end = h("div", { id: "end" });
    this.element = h("section", { id: "hand", "aria-label": "The value in hand" }, this.body, this.end);
  }

  /** @param {number[]} [rows] Without them, all. */
  forget(rows) {
    if (!rows) this.known.clear();
    for (const row of rows ?? []) this.known.delete(row);
  }

  /** @param {Entry} entry */
  evidenceOn(entry) {
    return Promise.all(entry.rows.slice(0, SPELLINGS).map((row) => {
      const evidence = this.known.get(row) ?? this.job.about(row);
      this.known.set(row, evidence);
      evidence.catch(() => this.known.delete(row));
      return evidence;
    }));
  }

  /** Scrolls the items and the candidates together. @param {number} pages */
  scroll(pages) {
    for (const pane of this.panes) pane.scrollBy(0, pages * pane.clientHeight * 0.8);
  }

  /** @returns {Reach} */
  reach() { return { items: [...this.items.ticked], note: this.note.value, everywhere: this.everywhere.checked && !this.everywhere.disabled, all: this.all.checked }; }

  /** Nothing is decided before its evidence is on screen. @param {Choice} choice */
  choose(choice) { return this.evidence.length ? this.review.decideInHand(choice) : undefined; }

  /** @param {boolean} same It is the entry that was in hand, so what the user has ticked, typed or found stays. */
  async draw(same) {
    const { review } = this, entry = review.inHand(), searching = same && this.limit > 0, turn = searching ? this.turn : ++this.turn;
    this.body.hidden = !entry;
    fill(this.end, !entry && ending(review));
    if (!same) this.reset(entry);
    if (!entry) return;
    fill(this.head, h("h2", { id: "value", dir: "auto" }, entry.lead.value), h("p", { class: "quiet" }, whereabouts(entry)));
    try {
      const evidence = await this.evidenceOn(entry);
      if (entry !== review.inHand()) return;
      this.evidence = evidence;
      fill(this.standing, standingOf(review, entry, evidence[0]));
      this.items.draw(evidence.map(({ items }, i) => ({ row: entry.rows[i], page: items })));
      this.drawReach();
      if (!searching && turn === this.turn) this.drawOwn(entry);
      this.element.dataset.ready = "true";
      const next = review.shown[review.at + 1];
      if (next) this.evidenceOn(next).catch(() => {});
    } catch (error) {
      if (entry === review.inHand() && !this.job.signal.aborted) fill(this.standing, failure("The evidence could not be shown.", error));
    }
  }

  /** @param {Entry} [entry] */
  reset(entry) {
    clearTimeout(this.typing);
    this.evidence = [];
    this.limit = this.items.chosen = 0;
    this.items.ticked.clear();
    this.query.value = entry?.lead.value ?? "";
    this.note.value = "";
    this.everywhere.checked = this.anywhere.checked = this.all.checked = false;
    delete this.element.dataset.ready;
    for (const part of [this.standing, this.items.element, this.cards, this.caption]) fill(part);
    for (const pane of this.panes) pane.scrollTop = 0;
  }

  drawReach() {
    const entry = this.review.inHand(), { size } = this.items.ticked;
    if (!entry) return;
    const total = this.evidence.reduce((n, { items }) => n + items.total, 0), open = entry.rows.reduce((n, at) => n + openIn(this.job, at), 0);
    const partly = open > 0 && open < entry.count, every = entry.rows.length > SPELLINGS ? "all its items" : total === 1 ? "its one item" : `all ${number(total)} items`;
    this.everywhere.disabled = size > 0 || entry.rows.some((at) => this.job.rows[at].items || this.job.rows[at].years);
    fill(this.scope, "For ", h("b", {}, size ? count(size, "ticked item") : partly ? `the ${number(open)} undecided` : every),
      !size && partly && h("label", { class: "tick" }, this.all, "and the decided"));
  }

  /** The entry's own candidates. A whole corrected string comes before a heading that is only its start. @param {Entry} entry */
  drawOwn(entry) {
    const [{ cards, reason, searched }, ...others] = this.evidence, decided = this.evidence.flatMap((evidence) => evidence.decided), { first } = entry.lead;
    const precedent = precedentFor(this.job, entry), proposed = proposedFor(entry), shares = sharesOf(this.job, entry);
    const cardOf = (/** @type {Choice} */ { answer }, record = "") => [...cards, ...decided].find((card) => card.answer === answer || card.id === record);
    const corrected = proposed && { choice: writing(proposed), why: entry.rows.length > 1 ? "One form for all its spellings" : "The whole value, corrected" };
    /** @type {(Offer|false|""|undefined)[]} */
    const offers = [
      precedent && { choice: precedent, card: cardOf(precedent, precedent.record), why: `Decided ${precedent.where}, by ${precedent.by}` },
      ...shares.map((share) => cardOf(share, share.record)).map((card) => card && !cards.includes(card) && { choice: card, card }),
      first ? first.answer.startsWith("heading:") && { choice: first, why: "The whole string" } : !entry.lead.id && corrected,
      ...cards.map((card) => ({ choice: card, card })),
      !cards.some((card) => card.label === proposed) && corrected,
      ...others.flatMap(({ cards: [card] }, i) => {
        const { value, status } = this.job.rows[entry.rows[i + 1]];
        return card && status === "review" ? [{ choice: card, card, why: `The first candidate for “${value}”` }] : [];
      }),
    ];
    const distinct = offers.flatMap((offer) => offer || []).filter((offer, i, all) => all.findIndex((other) => other.choice.answer === offer.choice.answer || offer.card && other.card === offer.card) === i);
    const where = searched.map(authorityTitle).join(", ");
    fill(this.caption, entry.lead.id ? "Its record" : distinct.length ? "Is it one of these?" : "No candidate", where && h("span", { class: "quiet" }, ` · searched in ${where}`));
    this.drawOffers(entry, distinct, !cards.length && reason ? sentence(reason) : "");
  }

  /** @param {Entry} entry @param {Offer[]} offers @param {string} absence */
  drawOffers(entry, offers, absence) {
    const clues = cluesOf(entry.lead.value, this.evidence.map(({ items }) => items)), shares = sharesOf(this.job, entry);
    fill(this.cards, offers.map(({ choice, card, why }, i) => {
      const id = `candidate-${i + 1}`, text = card ? "This one" : "This form", choose = () => this.choose({ answer: choice.answer, label: choice.label });
      const button = i < KEYS ? keyed(String(i + 1), text, choose) : h("button", { type: "button", onclick: choose }, text);
      button.setAttribute("aria-describedby", id);
      button.disabled = Boolean(card?.fault);
      return h("li", { class: shares.some((share) => share.answer === choice.answer || share.record && share.record === card?.id) && "chosen" }, button, h("div", {},
        why && h("p", { class: "why" }, why),
        card ? describeCard(card, entry.lead, clues, id, offers.some((other) => other.card !== card && other.card?.label === card.label)) : [h("h4", { class: "heading", id, dir: "auto" }, labelOf(choice)), h("p", { class: "quiet" }, "A text of its own, with no link.")]));
    }), absence && h("li", { class: "quiet nothing" }, absence));
  }

  searchSoon() {
    clearTimeout(this.typing);
    // What is listed is no longer what the box asks for, and must not be chosen.
    this.turn++;
    fill(this.cards);
    this.typing = setTimeout(() => this.search(MORE), TYPING_MS);
  }

  /** Enter only searches, and hands the keys back. @param {KeyboardEvent} event */
  pressInSearch(event) {
    if (event.key !== "Enter" || event.isComposing) return;
    this.search(MORE);
    this.review.focus();
  }

  /** @param {number} limit */
  async search(limit) {
    clearTimeout(this.typing);
    const entry = this.review.inHand(), q = this.query.value.trim(), turn = ++this.turn;
    if (!entry || !this.evidence.length) return;
    this.limit = q ? limit : 0;
    if (!q) return this.drawOwn(entry);
    fill(this.cards);
    fill(this.caption, "Searching…");
    const back = h("button", { type: "button", class: "slight", onclick: () => { this.review.focus(); this.query.value = entry.lead.value; this.limit = 0; this.drawOwn(entry); } }, "Back to the candidates");
    try {
      /** @type {Card[]} */
      const cards = await this.job.about(entry.rows[0], "/search", { q, limit: String(limit), item: String(this.items.chosen), anywhere: String(this.anywhere.checked) });
      if (turn !== this.turn) return;
      fill(this.caption, `${cards.length < limit && cards.length ? "All " : ""}${count(cards.length, "heading")} for “${q}” `, back);
      this.drawOffers(entry, cards.map((card) => ({ choice: card, card })), cards.length ? "" : "Nothing was found. Try fewer words, or tick Everywhere.");
    } catch (error) {
      if (turn !== this.turn) return;
      fill(this.caption, "Not searched ", back);
      fill(this.cards, h("li", { class: "nothing" }, failure("", error)));
    }
  }

  writeOwn() {
    const { review } = this, entry = review.inHand();
    if (!entry || !this.evidence.length) return;
    review.change(async () => {
      const input = h("input", { id: "own", value: proposedFor(entry) || textOf(entry.lead), required: true, autofocus: true, spellcheck: "false" });
      const content = [h("p", {}, "This text is written into the file in place of ", h("b", { dir: "auto" }, entry.lead.value), ". It gets a link only if it is exactly a record’s heading."), labelled("Your own text", input)];
      const agreed = await askDialog("Write your own text", content, ["Write it"]) && input.value.trim();
      return agreed ? review.decide(entry, writing(agreed), this.reach()) : undefined;
    });
  }

  flag() {
    const { review } = this, entry = review.inHand();
    if (!entry) return;
    review.change(async () => {
      const colleague = h("input", { id: "flag-for", maxlength: 100 }), note = h("input", { id: "flag-note", value: this.note.value, maxlength: 1000, autofocus: true });
      const content = [h("p", {}, "It stays undecided, and is listed under Flagged until somebody decides it."), labelled("The question", note), labelled("For whom, if anybody", colleague)];
      if (!await askDialog(`Flag ${entry.lead.value}`, content, ["Flag it"])) return undefined;
      await this.job.act("flag", { rows: entry.rows, raised: true, for: colleague.value, note: note.value });
      return { said: `Flagged ${entry.lead.value}`, next: review.after(entry) ?? entry };
    });
  }
}

/** @param {Entry} entry */
function whereabouts({ lead, count: times, fields, doubt, list }) {
  const share = lead.items && (lead.items === "other" ? "only the items that point to no record" : "only the items that point the same way");
  return [`${count(times, "time")} in ${fields.join(", ")}`, lead.years && `only the items of ${lead.years}`, share, lead.identifier && `the file gives ${lead.identifier}`,
    list === "review" && doubt && `doubt: ${doubt}`].filter(Boolean).join(" · ");
}
