// @ts-check
// The review: a table of all values with its filters, decisions on one or on many, and undo.

import { announce, count, fill, h, number, select, table } from "./dom.js";
import { AS_TYPED, LISTS, NONE, entriesOf, fold } from "./entries.js";
import { Grid } from "./grid.js";
import { Hand, keyed } from "./hand.js";

/** @import {Desk} from "./clean.js" */
/** @import {Entry} from "./entries.js" */
/** @import {Decision, Value} from "./job.js" */

/** A longer list of changes is shown in part. The table has them all. */
const PREVIEWED = 300;

export class Review {
  /** @param {Desk} desk @param {Value[]} values @param {() => void} onDecided */
  constructor(desk, values, onDecided) {
    this.desk = desk;
    this.values = values;
    this.onDecided = onDecided;
    this.entries = entriesOf(values, desk.job.separated ?? []);
    /** @type {Entry[]} */
    this.shown = [];
    /** @type {Set<Entry>} */
    this.selected = new Set();
    /** What each action replaced, by the keys of its values. @type {{entry: Entry, before: [string, Decision|undefined][]}[]} */
    this.history = [];
    this.at = 0;
    this.order = { column: "count", rising: false };
    this.filter = { list: this.entries.some((entry) => this.listOf(entry) === "review") ? "review" : "", field: "", doubt: "", words: "" };

    this.facets = h("div", { class: "facets" });
    this.message = h("p", { class: "quiet line", id: "position" });
    this.undoButton = keyed("U", "Undo", () => this.undo());
    this.bulk = [
      h("button", { type: "button", id: "accept-all", onclick: () => this.preview("Accept", (entry) => entry.suggestion) }, "Accept…"),
      h("button", { type: "button", id: "reject-all", onclick: () => this.preview("None of these", () => NONE) }, "None of these…"),
      h("button", { type: "button", id: "leave-all", onclick: () => this.preview("Leave exactly as typed", () => AS_TYPED) }, "As typed…"),
      h("button", { type: "button", id: "clear-all", onclick: () => this.decide([...this.selected].map((entry) => [entry, undefined]), "Cleared") }, "Clear"),
    ];
    this.grid = new Grid(this);
    this.hand = new Hand(this);
    /** @type {HTMLInputElement} */
    const search = h("input", { type: "search", id: "filter-words", "aria-label": "Find a value", placeholder: "Find a value", oninput: () => this.narrow("words", search.value) });
    this.element = h("div", { id: "review", tabindex: -1, onkeydown: (/** @type {KeyboardEvent} */ event) => this.press(event) },
      h("section", { class: "listing", "aria-label": "All values" }, h("div", { class: "filters" }, this.facets, search), this.grid.element,
        h("div", { class: "bulk" }, this.bulk, this.undoButton), this.message),
      this.hand.element);
    this.refilter();
  }

  focus() { this.element.focus({ preventScroll: true }); }

  /** @returns {Entry|undefined} */
  inHand() { return this.shown[this.at]; }

  /** The decision of a group is one that all its values have. @param {Entry} entry */
  decisionOn(entry) {
    const first = this.desk.decisions.get(entry.keys[0]);
    return first && entry.keys.every((key) => this.desk.decisions.has(key)) ? first : undefined;
  }

  /** @param {Entry} entry */
  listOf(entry) { return this.decisionOn(entry) ? "decided" : entry.list; }

  /** What the file will say, or what accepting would make it say. @param {Entry} entry */
  becomes(entry) {
    const decision = this.decisionOn(entry), { lead, suggestion } = entry;
    if (decision) return { text: decision.label, state: "decided" };
    if (suggestion) return { text: `${suggestion.label}?`, state: "suggested" };
    return { text: lead.id || lead.result !== lead.value ? lead.result ?? "" : "", state: "" };
  }

  /** @param {"list"|"field"|"doubt"|"words"} facet @param {string} value */
  narrow(facet, value) {
    this.filter[facet] = value;
    if (facet === "list") this.filter.doubt = "";
    this.selected.clear();
    this.at = 0;
    this.refilter();
  }

  /** @param {string} column */
  sortBy(column) {
    this.order = { column, rising: column === this.order.column ? !this.order.rising : column !== "count" };
    this.at = 0;
    this.refilter();
  }

  /** Each facet counts what the others let through, as in OpenRefine. */
  refilter() {
    const { list, field, doubt } = this.filter, words = fold(this.filter.words).split(/\s+/).filter(Boolean);
    const tallies = { list: new Map([...LISTS.keys()].map((name) => [name, 0])), field: new Map(), doubt: new Map() };
    const add = (/** @type {Map<string, number>} */ tally, /** @type {string} */ name) => tally.set(name, (tally.get(name) ?? 0) + 1);
    this.shown = this.entries.filter((entry) => {
      if (!words.every((word) => entry.words.includes(word))) return false;
      const own = this.listOf(entry), inList = !list || own === list, inField = !field || entry.fields.includes(field), inDoubt = !doubt || entry.doubt === doubt;
      if (inField) add(tallies.list, own);
      if (inList && inDoubt) for (const name of entry.fields) add(tallies.field, name);
      if (inList && inField && entry.doubt) add(tallies.doubt, entry.doubt);
      return inList && inField && inDoubt;
    });
    this.sort();
    this.drawFacets(tallies);
    this.go(Math.min(this.at, this.shown.length - 1), "", false);
  }

  sort() {
    const { column, rising } = this.order, sign = rising ? 1 : -1;
    const key = (/** @type {Entry} */ entry) => column === "count" ? entry.count : column === "doubt" ? entry.doubt : column === "value" ? entry.words : fold(this.becomes(entry).text);
    this.shown = this.shown.map((entry) => ({ entry, by: key(entry) })).sort((a, b) => a.by === b.by ? 0 : a.by < b.by ? -sign : sign).map(({ entry }) => entry);
  }

  /** @param {Record<"list"|"field"|"doubt", Map<string, number>>} tallies */
  drawFacets(tallies) {
    const focused = this.facets.contains(document.activeElement) && document.activeElement?.id;
    /** @param {"list"|"field"|"doubt"} facet @param {string} name @param {string} all */
    const facetOf = (facet, name, all) => {
      const chosen = this.filter[facet], tally = [...tallies[facet]];
      if (chosen && !tallies[facet].has(chosen)) tally.push([chosen, 0]);
      if (facet !== "list") tally.sort((a, b) => b[1] - a[1]);
      const choices = tally.map(([value, n]) => [value, `${facet === "list" ? LISTS.get(value) : value} (${number(n)})`]);
      /** @type {HTMLSelectElement} */
      const control = select({ id: `filter-${facet}`, "aria-label": name, onchange: () => this.narrow(facet, control.value) }, [["", all], ...choices], chosen);
      return control;
    };
    fill(this.facets, facetOf("list", "Status", "Every status"), facetOf("field", "Field", "Every field"), facetOf("doubt", "Kind of doubt", "Every doubt"));
    if (focused) document.getElementById(focused)?.focus();
  }

  /** @param {number} at @param {string} [done] What has just happened. @param {boolean} [focusing] */
  go(at, done = "", focusing = true) {
    this.at = Math.max(Math.min(at, this.shown.length - 1), 0);
    this.grid.draw();
    this.grid.reveal(this.at);
    this.hand.draw();
    this.tell(done);
    if (focusing) this.focus();
    const lead = this.inHand()?.lead;
    if (lead && focusing) announce(`${done} ${lead.value}. ${(lead.candidates ?? []).map((c, i) => `${i + 1}: ${c.label}.`).join(" ")}`);
  }

  /** @param {string} done */
  tell(done) {
    const { size } = this.selected, place = this.shown.length ? `${number(this.at + 1)} of ${number(this.shown.length)}` : "None shown";
    this.message.textContent = [size ? `${number(size)} selected` : place, done].filter(Boolean).join(" · ");
    for (const button of this.bulk) button.disabled = !size;
    this.undoButton.disabled = !this.history.length;
  }

  /** @param {Entry[]} entries @param {boolean} on */
  select(entries, on) {
    for (const entry of entries) {
      if (on) this.selected.add(entry);
      else this.selected.delete(entry);
    }
    this.grid.draw();
    this.tell("");
  }

  /** A letter or number presses the button that shows it. @param {KeyboardEvent} event */
  press(event) {
    const { target, key } = event, entry = this.inHand();
    const typing = target instanceof HTMLSelectElement || target instanceof HTMLInputElement && target.type !== "checkbox";
    if (typing || event.ctrlKey || event.metaKey || event.altKey || target instanceof Element && target.closest("dialog")) return;
    const step = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1, PageDown: 15, PageUp: -15 }[key];
    const control = [...this.element.querySelectorAll("[aria-keyshortcuts]")].find((c) => c.ariaKeyShortcuts?.toLowerCase() === key.toLowerCase());
    if (step) this.go(this.at + step);
    else if (key.toLowerCase() === "x" && entry) this.select([entry], !this.selected.has(entry));
    else if (!(control instanceof HTMLElement)) return;
    else if (control instanceof HTMLInputElement) control.focus();
    // A key that is held down must not decide values that nobody has read.
    else if (!event.repeat) control.click();
    event.preventDefault();
  }

  /** @param {Decision|undefined} decision */
  decideInHand(decision) {
    const entry = this.inHand();
    if (!entry) return;
    // It leaves a list of one status, and the next takes its place.
    if (decision && !this.filter.list) this.at++;
    this.decide([[entry, decision]], `${entry.lead.value} → ${decision?.label ?? "undecided"}`);
  }

  /** @param {[Entry, Decision|undefined][]} made @param {string} done */
  decide(made, done) {
    /** @type {[string, Decision|undefined][]} */
    const byKey = made.flatMap(([entry, decision]) => entry.keys.map((key) => /** @type {[string, Decision|undefined]} */ ([key, decision])));
    this.history.push({ entry: made[0][0], before: byKey.map(([key]) => [key, this.desk.decisions.get(key)]) });
    this.desk.decide(byKey);
    for (const [entry] of made) this.selected.delete(entry);
    this.onDecided();
    this.refilter();
    this.go(this.at, made.length > 1 ? `${done}: ${count(made.length, "value")}` : done);
  }

  undo() {
    const last = this.history.pop();
    if (!last) return;
    this.desk.decide(last.before);
    this.selected.clear();
    this.onDecided();
    this.refilter();
    const at = this.shown.indexOf(last.entry);
    this.go(at < 0 ? this.at : at, "Undone");
  }

  /** Makes single values of a group. @param {Entry} entry */
  separate({ lead }) {
    const { job } = this.desk;
    job.separated = [...job.separated ?? [], lead.group ?? 0];
    this.desk.keep();
    this.entries = entriesOf(this.values, job.separated);
    this.selected.clear();
    this.onDecided();
    this.refilter();
    this.go(this.at, "They are now separate values");
  }

  /** Shows what a decision on all the selected would change, before it is made. @param {string} name @param {(entry: Entry) => Decision|undefined} decisionFor */
  preview(name, decisionFor) {
    /** @type {[Entry, Decision|undefined][]} */
    const made = this.shown.filter((entry) => this.selected.has(entry) && decisionFor(entry)).map((entry) => [entry, decisionFor(entry)]);
    const passed = this.selected.size - made.length;
    /** @param {Entry} entry @param {Decision|undefined} decision */
    function outcome({ lead }, decision) {
      if (decision === AS_TYPED) return `${lead.value} (no link)`;
      if (decision === NONE) return lead.id ? "No link; only safe corrections" : `${lead.result} (no link)`;
      return decision?.decision.startsWith("heading:") ? decision.label : `${decision?.label} (${decision?.decision})`;
    }
    const rows = made.slice(0, PREVIEWED).map(([entry, decision]) => [entry.values.map((value) => value.value).join(" · "), outcome(entry, decision)]);
    const confirm = () => {
      dialog.close();
      this.decide(made, name);
    };
    /** @type {HTMLDialogElement} */
    const dialog = h("dialog", { "aria-labelledby": "preview-title", onclose: () => dialog.remove() },
      h("h2", { id: "preview-title" }, `${name}: ${count(made.length, "value")}`),
      passed > 0 && h("p", { class: "quiet" }, `${number(passed)} of the selected have nothing to accept, and stay as they are.`),
      made.length > 0 && h("div", { class: "scrolling", tabindex: 0, role: "group", "aria-label": "The changes" }, table("What would change", ["Now", "Would become"], rows)),
      made.length > PREVIEWED && h("p", { class: "quiet" }, `And ${number(made.length - PREVIEWED)} more, as the table shows.`),
      h("div", { class: "actions" }, made.length > 0 && h("button", { type: "button", id: "confirm", class: "primary", autofocus: true, onclick: confirm }, name),
        h("button", { type: "button", onclick: () => dialog.close() }, "Cancel")));
    this.element.append(dialog);
    dialog.showModal();
  }
}
