// @ts-check
// The review: the list of values with its filters, the keys, and the making and undoing of decisions.

import { CHANCE_WORDS } from "./chance.js";
import { confirmLoss, previewMany } from "./confirming.js";
import { Counter } from "./counter.js";
import { tellFailure } from "./dialog.js";
import { announce, count, fill, h, number, select } from "./dom.js";
import { AS_TYPED, LISTS, NONE, answersOf, chanceOf, entriesOf, fold, labelOf, place, rowsToDecide, suggestionFor, wordsOf } from "./entries.js";
import { establishFor, undoAct } from "./establishing.js";
import { Grid } from "./grid.js";
import { Hand, keyed } from "./hand.js";
import { Refusal } from "./service.js";

/** @import {Entry} from "./entries.js" */
/** @import {Choice, Job, News} from "./job.js" */
/** @typedef {"list"|"field"|"doubt"|"chance"} Facet */
/** How far a decision reaches, and its note. @typedef {{items?: string[], note?: string, everywhere?: boolean, all?: boolean}} Reach */

/** These cut across the LISTS. */
const MARKED = new Map([["flagged", "Flagged"], ["changed", "Came out differently"]]);
const ORDERS = [["worth", "Most worth first"], ["count", "Most frequent first"], ["value", "A to Z"]];
const STEPS = new Map([["ArrowDown", 1], ["ArrowRight", 1], ["ArrowUp", -1], ["ArrowLeft", -1]]);

/** @param {Entry} entry @param {string} list */
const isIn = (entry, list) => !list || entry.list === list || list === "flagged" && entry.flagged || list === "changed" && entry.changed;

export class Review {
  /** @param {Job} job @param {URLSearchParams} query Has the filter and the place before a reload. @param {() => void} download */
  constructor(job, query, download) {
    this.job = job;
    this.download = download;
    this.filter = { list: query.get("list") ?? "review", field: query.get("field") ?? "", doubt: query.get("doubt") ?? "", chance: query.get("chance") ?? "", words: query.get("words") ?? "", order: query.get("order") ?? "worth" };
    /** @type {Entry[]} */
    this.entries = [];
    /** Each row's entry. @type {Entry[]} */
    this.entryOf = [];
    /** @type {Entry[]} */
    this.shown = [];
    /** @type {Set<Entry>} */
    this.selected = new Set();
    this.at = 0;
    /** Is set while a change is on its way to the service, so that a second key does not decide a value unread. */
    this.busy = false;
    /** Counts the changes to the decisions since the job was opened. */
    this.changes = 0;

    this.facets = h("div", { class: "facets" });
    this.message = h("p", { class: "quiet", id: "position" });
    this.undoButton = keyed("U", "Undo", () => this.undo());
    /** @param {string} id @param {string} text @param {() => unknown} onclick */
    const button = (id, text, onclick) => h("button", { type: "button", id, onclick }, text);
    this.bulk = h("div", { class: "bulk", role: "group", "aria-label": "For the ticked values" },
      button("accept-all", "Accept…", () => this.decideMany("Accept", (entry) => suggestionFor(job, entry))),
      button("reject-all", "None of these…", () => this.decideMany("None of these", () => NONE)),
      button("leave-all", "As typed…", () => this.decideMany("Leave exactly as typed", () => AS_TYPED)),
      button("establish-all", "Local headings…", () => this.establish(this.shown.filter((entry) => this.selected.has(entry) && entry.list !== "decided"))),
      button("clear-all", "Clear…", () => this.decideMany("Clear", (entry) => entry.rows.some((at) => job.states.get(at)?.decided) ? { answer: "", label: "" } : undefined)));
    this.grid = new Grid(this);
    this.hand = new Hand(this);
    /** @type {HTMLInputElement} */
    this.words = h("input", { type: "search", id: "filter-words", value: this.filter.words, "aria-label": "Find a value", placeholder: "Find a value", oninput: () => this.narrow("words", this.words.value) });
    this.order = select({ id: "order", "aria-label": "Order", onchange: () => this.narrow("order", this.order.value) }, ORDERS, this.filter.order);
    this.element = h("div", { id: "review", tabindex: -1, onkeydown: (/** @type {KeyboardEvent} */ event) => this.press(event) },
      h("section", { class: "listing", "aria-label": "All values" }, h("div", { class: "filters" }, this.facets, this.words, this.order), this.grid.element, this.bulk,
        h("div", { class: "listing-foot" }, this.message, this.undoButton)),
      this.hand.element);
    this.regroup();
    this.refilter();
    this.at = Math.max(this.placeOf(query.get("at"), Number(query.get("row"))), 0);
  }

  /** Draws it, once it is on the page. @param {string} said */
  start(said) { this.go(this.at, said); }

  focus() { this.element.focus({ preventScroll: true }); }

  /** @returns {Entry|undefined} */
  inHand() { return this.shown[this.at]; }

  /** The number of entries in each list. */
  tally() {
    if (!this.totals) {
      const counter = new Counter();
      for (const { list } of this.entries) counter.add(list);
      this.totals = counter.totals();
    }
    return this.totals;
  }

  /** Finds a value among those shown: by its row if that still has it, and otherwise by its text. @param {string|null|undefined} value @param {number} [row] */
  placeOf(value, row = -1) {
    const entry = this.job.rows[row]?.value === value ? this.entryOf[row] : this.shown.find((e) => e.rows.some((at) => this.job.rows[at].value === value));
    return entry ? this.shown.indexOf(entry) : -1;
  }

  regroup() {
    this.entries = entriesOf(this.job);
    this.entryOf = new Array(this.job.rows.length);
    for (const entry of this.entries) entry.rows.forEach((at) => { this.entryOf[at] = entry; });
    /** @type {Map<string, number>|undefined} */
    this.totals = undefined;
    this.selected.clear();
    this.sort();
  }

  sort() {
    const { order } = this.filter, words = (/** @type {Entry} */ entry) => wordsOf(this.job, entry);
    this.entries.sort(order === "value" ? (a, b) => words(a) < words(b) ? -1 : Number(words(a) > words(b))
      : (a, b) => order === "worth" && b.worth - a.worth || b.count - a.count || a.rows[0] - b.rows[0]);
  }

  /** Takes in what has changed, here or elsewhere. The value in hand stays in hand, so that a key never falls on another. @param {News} news */
  follow({ list, groups, rows }) {
    const held = this.inHand(), anew = list || groups;
    if (anew || rows?.length !== 0) {
      if (rows?.length) this.changes++;
      if (anew) this.regroup();
      else for (const entry of rows?.map((at) => this.entryOf[at]) ?? this.entries) place(this.job, entry);
      this.totals = undefined;
      this.hand.forget(anew ? undefined : rows);
      if (this.busy && !anew) return;
      const again = held && (anew ? this.entries.find((entry) => entry.rows.some((at) => this.job.rows[at].value === held.lead.value)) : held);
      this.refilter(again);
      this.at = again ? this.shown.indexOf(again) : 0;
      this.grid.draw();
      if (anew || again !== this.inHand() || !rows || held?.rows.some((at) => rows.includes(at)) || !held) this.hand.draw(again === held);
    }
    this.tell();
  }

  /** @param {Facet|"words"|"order"} facet @param {string} value */
  narrow(facet, value) {
    this.filter[facet] = value;
    if (facet === "list") this.filter.doubt = this.filter.chance = "";
    if (facet === "order") this.sort();
    this.selected.clear();
    this.refilter();
    this.go(0, "", false);
  }

  /** Shows all of one list. @param {string} list */
  showOnly(list) {
    Object.assign(this.filter, { field: "", words: this.words.value = "" });
    this.narrow("list", list);
    this.focus();
  }

  /** Each facet counts what the others let through, as in OpenRefine. @param {Entry} [kept] Is shown whatever the filter. */
  refilter(kept) {
    const { list, field, doubt, chance } = this.filter, words = fold(this.filter.words).split(/\s+/).filter(Boolean);
    const tallies = { list: new Counter(LISTS.keys()), field: new Counter(), doubt: new Counter(), chance: new Counter(CHANCE_WORDS) };
    this.shown = this.entries.filter((entry) => {
      if (words.length && !words.every((word) => wordsOf(this.job, entry).includes(word))) return entry === kept;
      const inList = isIn(entry, list), inField = !field || entry.fields.includes(field), inDoubt = !doubt || entry.doubt === doubt;
      const likely = chanceOf(entry), inChance = !chance || likely === chance;
      if (inField) tallies.list.add(entry.list);
      if (inField && entry.flagged) tallies.list.add("flagged");
      if (inField && entry.changed) tallies.list.add("changed");
      if (inList && inDoubt && inChance) for (const name of entry.fields) tallies.field.add(name);
      if (inList && inField && inChance && entry.doubt) tallies.doubt.add(entry.doubt);
      if (inList && inField && inDoubt && likely) tallies.chance.add(likely);
      return inList && inField && inDoubt && inChance || entry === kept;
    });
    if (this.selected.size) this.selected = new Set(this.shown.filter((entry) => this.selected.has(entry)));
    this.drawFacets(tallies);
  }

  /** @param {Record<Facet, Counter>} tallies */
  drawFacets(tallies) {
    const focused = this.facets.contains(document.activeElement) && document.activeElement?.id;
    /** @param {Facet} facet @param {string} name @param {string} all */
    const facetOf = (facet, name, all) => {
      const chosen = this.filter[facet], tally = [...tallies[facet].totals()];
      if (chosen && !tally.some(([value]) => value === chosen)) tally.push([chosen, 0]);
      if (facet === "field" || facet === "doubt") tally.sort((a, b) => b[1] - a[1]);
      const choices = tally.map(([value, n]) => [value, `${facet === "list" && (LISTS.get(value) ?? MARKED.get(value)) || value} (${number(n)})`]);
      /** @type {HTMLSelectElement} */
      const control = select({ id: `filter-${facet}`, "aria-label": name, onchange: () => this.narrow(facet, control.value) }, [["", all], ...choices], chosen);
      return control;
    };
    fill(this.facets, facetOf("list", "Status", "Every status"), facetOf("chance", "Chance of the first candidate", "Every chance"),
      facetOf("doubt", "Kind of doubt", "Every doubt"), facetOf("field", "Field", "Every field"));
    if (focused) document.getElementById(focused)?.focus();
  }

  /** @param {number} at @param {string} [done] What has just happened. @param {boolean} [focusing] */
  go(at, done = "", focusing = true) {
    this.at = Math.max(Math.min(at, this.shown.length - 1), 0);
    this.grid.draw();
    this.grid.reveal(this.at);
    this.hand.draw(false);
    this.tell(done);
    if (focusing) this.focus();
    const entry = this.inHand();
    if (focusing) announce(`${done} ${entry?.lead.value ?? "No value is left in this list."}`);
    // Browsers limit how often the address may change, as under a held arrow key.
    clearTimeout(this.remembering);
    this.remembering = setTimeout(() => this.remember(), Date.now() - (this.remembered ?? 0) > 400 ? 0 : 400);
  }

  /** Keeps the filter and the place in the address, for a reload. */
  remember() {
    const entry = this.inHand(), where = { ...this.filter, at: entry?.lead.value.slice(0, 500) ?? "", row: String(entry?.rows[0] ?? "") };
    this.remembered = Date.now();
    if (this.element.isConnected && !this.job.signal.aborted) {
      history.replaceState(null, "", `#/clean/${this.job.id}?${new URLSearchParams(Object.entries(where).filter(([name, value]) => value || name === "list"))}`);
    }
  }

  /** @param {string} [done] Without it, the last thing that happened is still told. */
  tell(done = this.done ?? "") {
    const { size } = this.selected, { undo } = this.job.status, where = this.shown.length ? `${number(this.at + 1)} of ${number(this.shown.length)}` : "None shown";
    /** @type {string|undefined} */
    this.done = done;
    this.message.textContent = this.message.title = [size ? `${number(size)} ticked` : where, done].filter(Boolean).join(" · ");
    this.bulk.hidden = !size;
    Object.assign(this.undoButton, { disabled: !undo, title: undo ? `Undo: ${undo.summary}` : "" });
  }

  /** @param {Entry[]} entries @param {boolean} on */
  select(entries, on) {
    for (const entry of entries) {
      if (on) this.selected.add(entry);
      else this.selected.delete(entry);
    }
    this.tell("");
    this.grid.draw();
  }

  /** A letter or number presses the button that shows it. @param {KeyboardEvent} event */
  press(event) {
    const { target, key } = event, entry = this.inHand();
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (target instanceof HTMLSelectElement) {
      // The letter may have been meant for the list or for the value, so it does neither.
      if (!/^\S$/u.test(key)) return;
      event.preventDefault();
      this.focus();
      return this.tell("The keys now decide: press it again");
    }
    if (target instanceof HTMLInputElement && target.type !== "checkbox") return key === "Escape" ? this.focus() : undefined;
    const step = STEPS.get(key), control = [...this.element.querySelectorAll("[aria-keyshortcuts]")].find((c) => c.ariaKeyShortcuts?.toLowerCase() === key.toLowerCase());
    if (step && target instanceof Element && target.matches(".pane")) return; // the arrows scroll it
    if (step) this.busy || this.go(this.at + step);
    else if (key === "PageDown" || key === "PageUp") this.hand.scroll(key === "PageDown" ? 1 : -1);
    else if (key.toLowerCase() === "x" && entry) this.select([entry], !this.selected.has(entry));
    else if (!(control instanceof HTMLElement)) return;
    else if (control instanceof HTMLInputElement) control.focus();
    // A key that is held down must not decide values that nobody has read.
    else if (!event.repeat) control.click();
    event.preventDefault();
  }

  /**
   * Makes one change at a time, and then shows where it has left the review.
   * @param {() => Promise<{said: string, next?: Entry}|void>} change Gives nothing if the user thought better of it.
   */
  async change(change) {
    if (this.busy) return;
    const held = this.inHand();
    this.busy = true;
    this.element.ariaBusy = "true";
    let done;
    try {
      done = await change();
    } catch (error) {
      if (error instanceof Refusal && error.status === 409) await this.job.refresh().catch(() => {});
      if (!this.job.signal.aborted) await tellFailure("That was not saved", error);
    }
    this.busy = false;
    this.element.ariaBusy = null;
    const wanted = done ? done.next : this.inHand();
    this.refilter(wanted);
    const at = wanted ? this.shown.indexOf(wanted) : -1;
    if (done || this.inHand() !== held && at < 0) return this.go(at < 0 ? this.at : at, done?.said);
    this.at = Math.max(at, 0);
    this.grid.draw();
    this.hand.draw(true);
    this.tell();
    this.focus();
  }

  /** The next entry that the filter will still show. @param {Entry} entry */
  after(entry) {
    const at = this.shown.indexOf(entry), fits = (/** @type {Entry} */ other) => other !== entry && isIn(other, this.filter.list);
    return this.shown.find((other, i) => i > at && fits(other)) ?? this.shown.findLast(fits);
  }

  /** @param {Choice} choice @param {Reach} [reach] */
  decideInHand(choice, reach = this.hand.reach()) {
    return this.change(async () => {
      const entry = this.inHand();
      return entry && this.decide(entry, choice, reach);
    });
  }

  /** Asks first if the choice would drop part of the value. @param {Entry} entry @param {Choice} choice @param {Reach} reach */
  async decide(entry, choice, { items = [], note = "", everywhere = false, all = false }) {
    const { job } = this, seen = job.status.mark, whole = all || !choice.answer || items.length > 0 || entry.list === "decided";
    /** @param {Choice} given @param {boolean} acceptLoss */
    const send = (given, acceptLoss) => {
      const summary = `${entry.lead.value} → ${given.answer ? labelOf(given) : "undecided"}${items.length ? `, in ${count(items.length, "item")}` : ""}`;
      const answers = [{ rows: whole ? entry.rows : rowsToDecide(job, entry), answer: given.answer }];
      return job.act("decide", { summary, answers, items, note, everywhere, remaining: !whole, acceptLoss }, seen).then(({ losses }) => ({ summary, losses }));
    };
    let done = await send(choice, false);
    if (done.losses) {
      const confirmed = await confirmLoss(choice, done.losses);
      if (!confirmed) return undefined;
      done = await send(confirmed, true);
    }
    const stays = !choice.answer || items.length > 0 && entry.list !== "decided";
    return { said: done.summary, next: stays ? entry : this.after(entry) };
  }

  /** Shows what a decision on all the ticked would change, before it is made. @param {string} name @param {(entry: Entry) => Choice|undefined} choiceFor */
  decideMany(name, choiceFor) {
    return this.change(async () => {
      const { job } = this, seen = job.status.mark, ticked = this.shown.filter((entry) => this.selected.has(entry));
      const planned = ticked.flatMap((entry) => {
        const choice = choiceFor(entry);
        return choice ? [{ entry, choice, rows: choice.answer ? rowsToDecide(job, entry) : entry.rows }] : [];
      });
      const rewrites = planned.filter(({ choice }) => choice.label && choice !== NONE && choice !== AS_TYPED);
      const { losses = [] } = rewrites.length ? await job.act("decide", { answers: answersOf(rewrites), preview: true }, seen) : {};
      const agreed = await previewMany(job, name, planned, losses, ticked.length - planned.length);
      if (!agreed.length) return undefined;
      const said = `${name}: ${count(agreed.length, "value")}`;
      await job.act("decide", { summary: said, answers: answersOf(agreed), remaining: agreed.every(({ entry, choice }) => choice.answer && entry.list !== "decided"), acceptLoss: true }, seen);
      this.selected.clear();
      return { said };
    });
  }

  /** @param {Entry[]} entries @param {Reach} [reach] Is given for the value in hand. */
  establish(entries, reach) {
    return this.change(async () => {
      const said = entries.length > 0 && await establishFor(this.job, entries, reach);
      if (said) this.selected.clear();
      return said ? { said, next: reach && (entries[0].list === "decided" ? this.after(entries[0]) : entries[0]) } : undefined;
    });
  }

  undo() {
    return this.change(async () => {
      const last = this.job.status.undo;
      if (!last) return undefined;
      const rows = await undoAct(this.job, last);
      this.selected.clear();
      const touched = new Set(rows.map((at) => this.entryOf[at]));
      return { said: `Undone: ${last.summary}`, next: this.entries.find((entry) => touched.has(entry)) };
    });
  }

  /** Makes single values of a group. @param {Entry} entry */
  separate(entry) {
    return this.change(async () => {
      await this.job.order("apart", { values: entry.rows.map((at) => this.job.rows[at].value) });
      return { said: "They are now separate values", next: this.entryOf[entry.rows[0]] };
    });
  }
}
