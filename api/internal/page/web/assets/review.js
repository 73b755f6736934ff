// @ts-check
// Review by keyboard: one value at a time, with its candidates side by side.

import { announce, count, fill, h, labelled, number, sentence } from "./dom.js";
import { isLocal, life, loadedAmong, parts, recordAddress, tags } from "./headings.js";
import { keyOf } from "./job.js";
import { getRecord } from "./service.js";

/** @import {Desk} from "./clean.js" */
/** @import {Decision, Value} from "./job.js" */
/** @import {Heading} from "./service.js" */

const PAGE = 25;
const KEEP = { decision: "keep", label: "kept as it is" };
/** The types that the search for another heading admits, by the column's kind. */
const SEARCHED = new Map([["name", "name"], ["place", "place"], ["genre", "genre"]]);

/**
 * A VIAF number goes as its URI, which no spreadsheet rounds, and a local id with its list's name.
 * @param {Heading} heading
 * @returns {Decision}
 */
function choiceOf({ id, uri, authority, label }) {
  return { decision: authority === "viaf" && uri || (isLocal(authority) ? `${authority}:${id}` : id), label };
}

export class Review {
  /** @param {Desk} desk @param {Value[]} values @param {() => void} onDecided */
  constructor(desk, values, onDecided) {
    this.desk = desk;
    this.values = values;
    this.onDecided = onDecided;
    /** Decisions that can be taken back, with what they replaced. @type {{at: number, before: Decision|undefined}[]} */
    this.history = [];
    this.at = Math.max(values.findIndex((value) => !this.decisionOn(value)), 0);
    this.panel = h("section", {
      id: "review", class: "card review", tabindex: 0, "aria-label": "Review", onkeydown: (/** @type {KeyboardEvent} */ event) => this.press(event),
    });
    this.listing = h("section", { class: "listing", "aria-label": "The values of this list" });
    this.draw();
  }

  /** @param {Value} value */
  decisionOn(value) {
    return this.desk.decisions.get(keyOf(value));
  }

  /** Each key presses the button that shows it. @param {KeyboardEvent} event */
  press(event) {
    if (event.target instanceof HTMLInputElement || event.ctrlKey || event.metaKey || event.altKey) return;
    const control = [...this.panel.querySelectorAll("button, input")].find((c) => c.ariaKeyShortcuts?.toLowerCase() === event.key.toLowerCase());
    if (!(control instanceof HTMLElement)) return;
    event.preventDefault();
    // A key that is held down must not decide values that nobody has read.
    if (event.repeat && !event.key.startsWith("Arrow")) return;
    if (control instanceof HTMLInputElement) control.focus();
    else control.click();
  }

  /** @param {number} at @param {string} [done] What has just happened. */
  go(at, done = "") {
    this.at = at;
    this.draw(done);
    this.panel.focus({ preventScroll: true });
    this.panel.scrollIntoView({ block: "nearest" });
    const { value, candidates = [] } = this.values[at];
    announce(`${done} ${value}. ${candidates.map((c, i) => `${i + 1}: ${c.label}.`).join(" ")}`);
  }

  /** @param {Decision|undefined} decision */
  decide(decision) {
    const value = this.values[this.at];
    this.history.push({ at: this.at, before: this.decisionOn(value) });
    this.desk.decide(value, decision);
    this.onDecided();
    if (!decision) return this.go(this.at);
    const later = this.values.findIndex((other, i) => i > this.at && !this.decisionOn(other));
    const next = later >= 0 ? later : this.values.findIndex((other) => !this.decisionOn(other));
    this.go(next >= 0 ? next : this.at, `${value.value} → ${decision.label}.`);
  }

  undo() {
    const last = this.history.pop();
    if (!last) return;
    this.desk.decide(this.values[last.at], last.before);
    this.onDecided();
    this.go(last.at, "Undone.");
  }

  draw(done = "") {
    const { at, values } = this, value = values[at], decision = this.decisionOn(value);
    const decided = values.filter((other) => this.decisionOn(other)).length;
    fill(this.panel,
      h("div", { class: "review-top" },
        h("p", { class: "quiet", id: "position" }, `${number(at + 1)} of ${number(values.length)} · ${number(decided)} decided`),
        keyed("ArrowLeft", "Previous", () => this.go(at - 1), at === 0), keyed("ArrowRight", "Next", () => this.go(at + 1), at === values.length - 1)),
      decided === values.length && h("p", { class: "notice done" }, "Every value in this list is decided. You can download the cleaned file above."),
      context(value, this.desk.job.outcome?.values ?? []),
      decision && h("p", { class: "notice done" }, `Your decision: ${decision.label} `,
        h("button", { type: "button", class: "slight", onclick: () => this.decide(undefined) }, "Clear it")),
      h("ol", { class: "namesakes" }, value.candidates?.map((candidate, i) => this.namesake(candidate, i + 1, decision))),
      h("div", { class: "actions" },
        keyed("K", "Keep as it is", () => this.decide(KEEP)),
        value.proposed !== value.value && value.proposed && keyed("P", `Write “${value.proposed}”`, () => this.write(value.proposed ?? "")),
        keyed("U", "Undo", () => this.undo(), !this.history.length),
        h("p", { class: "quiet" }, done)),
      this.search(value));
    this.drawListing();
  }

  /** @param {string} text A heading in the user's own words. */
  write(text) {
    if (text) this.decide({ decision: `heading: ${text}`, label: text });
  }

  /** @param {NonNullable<Value["candidates"]>[number]} candidate @param {number} key @param {Decision|undefined} decision */
  namesake(candidate, key, decision) {
    const facts = h("div", { class: "facts" }, tags(candidate)), choice = choiceOf(candidate);
    getRecord(candidate.id, this.desk.signal).then((r) => fill(facts,
      tags(r), life(r) && h("p", {}, life(r)), parts(r),
      r.variants && h("p", { class: "quiet" }, `Also: ${r.variants.slice(0, 2).join("; ")}`),
      r.broader?.[0].label && h("p", { class: "quiet" }, `Broader: ${r.broader.flatMap((b) => b.label ?? []).join("; ")}`),
      r.citation && h("p", { class: "quiet" }, `Found in: ${r.citation}`),
    ), (error) => facts.append(h("p", { class: "notice failure" }, `No details: ${error.message}.`)));
    const use = keyed(String(key), "Use this", () => this.decide(choice));
    use.setAttribute("aria-describedby", `candidate-${key}`);
    return h("li", { class: decision?.decision === choice.decision ? "chosen" : undefined },
      h("h3", { class: "heading", id: `candidate-${key}` }, h("a", { href: recordAddress(candidate.id), target: "_blank", dir: "auto" }, candidate.label)),
      facts, h("p", { class: "reason" }, sentence(candidate.reason)), use);
  }

  /** The search keeps to the authorities that the value's column is cleaned against. @param {Value} value */
  search(value) {
    const column = this.desk.job.outcome?.summary.plan.columns?.find((c) => value.fields?.includes(c.name));
    /** @type {HTMLInputElement} */
    const input = h("input", {
      id: "other", "aria-keyshortcuts": "S", spellcheck: "false",
      "data-authrecon": SEARCHED.get(value.kind) ?? "", "data-authrecon-authority": loadedAmong(column?.authorities, this.desk.loaded).join(","),
      "onauthrecon:select": (/** @type {CustomEvent<Heading>} */ event) => this.decide(choiceOf(event.detail)),
      onkeydown: (/** @type {KeyboardEvent} */ event) => event.key === "Escape" && input.ariaExpanded !== "true" && this.panel.focus(),
    });
    const field = labelled("Or search for another heading, or type your own", input);
    field.firstElementChild?.prepend(h("kbd", { "aria-hidden": "true" }, "S"));
    return h("div", { class: "other" }, h("div", {}, field), h("button", { type: "button", onclick: () => this.write(input.value.trim()) }, "Write as typed"));
  }

  drawListing() {
    const first = this.at - this.at % PAGE, shown = this.values.slice(first, first + PAGE);
    const turn = (/** @type {string} */ text, /** @type {number} */ at) =>
      at >= 0 && at < this.values.length && h("button", { type: "button", onclick: () => this.go(at) }, text);
    fill(this.listing,
      h("ol", { class: "plain" }, shown.map((value, i) => h("li", {},
        h("button", { type: "button", "aria-current": first + i === this.at && "true", onclick: () => this.go(first + i) },
          h("bdi", {}, value.value), h("span", { class: "result" }, this.decisionOn(value)?.label ?? (value.result !== value.value && value.result)),
          h("small", {}, `× ${number(value.count)}`))))),
      h("div", { class: "actions" }, turn("Earlier values", first - PAGE), turn("Later values", first + PAGE)));
  }
}

/** @param {string} key @param {string} text @param {() => void} onclick */
function keyed(key, text, onclick, disabled = false) {
  const cap = { ArrowLeft: "←", ArrowRight: "→" }[key] ?? key;
  return h("button", { type: "button", "aria-keyshortcuts": key, onclick, disabled }, h("kbd", { "aria-hidden": "true" }, cap), text);
}

/** The value, where it stands, and what the service said of it. @param {Value} value @param {Value[]} all */
function context(value, all) {
  const alike = value.group ? all.filter((other) => other.group === value.group && other.value !== value.value) : [];
  const where = [`${count(value.count, "time")} in ${value.fields?.join(", ")}`, value.years && `years: ${value.years}`, value.identifier];
  return [
    h("h2", { id: "value", dir: "auto" }, value.value),
    h("p", { class: "quiet" }, where.filter(Boolean).join(" · ")),
    h("ul", { class: "plain context" }, value.examples?.map((e) => h("li", {}, h("small", {}, e.place), e.title && h("cite", {}, e.title)))),
    value.result && value.result !== value.value && h("p", {}, "Unless you decide otherwise, it is written as ",
      h("b", {}, value.id ? h("a", { href: recordAddress(value.id), target: "_blank" }, value.result) : value.result)),
    value.reason && value.reason !== value.candidates?.[0]?.reason && h("p", {}, sentence(value.reason)),
    alike.length > 0 && h("p", {}, `The file also has ${alike.slice(0, 6).map((other) => `“${other.value}” (× ${number(other.count)})`).join(", ")}`),
    value.findings && h("ul", { class: "quiet findings" }, value.findings.map((finding) => h("li", {}, sentence(finding.message)))),
  ];
}
