// @ts-check
// A job's downloads. Whatever the file has that the screen did not show is listed first.

import { csvFile, stemOf } from "./csv.js";
import { askDialog, scrolling, tellFailure } from "./dialog.js";
import { count, download, h, number, table } from "./dom.js";
import { NONE, proposedFor, textOf } from "./entries.js";
import { progressView } from "./steps.js";
import { save } from "./workspace.js";

/** @import {Entry} from "./entries.js" */
/** @import {Job} from "./job.js" */
/** @import {Review} from "./review.js" */

/** A longer list of differences is shown in part. The review's filters have them all. */
const LISTED = 500;

export class Downloads {
  /** @param {Job} job @param {Review} review */
  constructor(job, review) {
    this.job = job;
    this.review = review;
    /** What the last download was made from. */
    this.saved = "";
    this.message = h("p", { role: "status", id: "saved", class: "quiet" });
    this.buttons = [
      h("button", { type: "button", id: "download-more", onclick: () => this.offerOthers() }, "Other downloads…"),
      h("button", { type: "button", id: "download-file", class: "primary", onclick: () => this.saveFile() }, "Download the cleaned file"),
    ];
  }

  basis() { return `${this.job.status.mark.matching} ${this.review.changes}`; }

  follow() {
    if (this.saved && this.saved !== this.basis()) this.message.textContent = "The review has changed since your download. Download again to include that.";
  }

  saveFile() {
    return this.save("file", () => {
      const { summary, linked = 0 } = this.job.written ?? {}, open = this.review.tally().get("review"), { changedOnly, noLinks } = this.job.status.job.settings;
      return [`${number(summary?.changed ?? 0)} of ${count(summary?.values ?? 0, "value")} changed${noLinks ? "" : `, and ${number(linked)} ${linked === 1 ? "has" : "have"} a record`}.`,
        changedOnly && `It has only the ${count(summary?.changedRecords ?? 0, "record")} that changed.`,
        open && `The ${number(open)} still to review ${open === 1 ? "has" : "have"} no link.`, "Try the import on a few records first."].filter(Boolean).join(" ");
    });
  }

  async offerOthers() {
    /** @type {[string, string, () => unknown][]} */
    const others = [
      ["Report and decisions", "Every value with its candidates, and all the collection’s decisions, for a spreadsheet or another computer.", () => this.save("report", () => "")],
      ["Local list", "The values that have no record, grouped with their variants.", () => this.saveList()],
      ["MARC records", "Brief authority records of the matched headings, for your catalogue.", () => this.save("records", () => "They are brief records: do not let them replace full ones.")],
    ];
    const content = h("dl", {}, others.flatMap(([name, what]) => [h("dt", {}, name), h("dd", {}, what)]));
    const chosen = await askDialog("Other downloads", content, others.map(([name]) => name));
    others.find(([name]) => name === chosen)?.[2]();
  }

  /** @param {string} which @param {() => string} advice */
  async save(which, advice) {
    const { job } = this, matching = job.status.mark.matching, shown = effectsIn(job);
    try {
      if (!await this.write() || !await this.confirmDifferences(matching, shown)) return void (this.message.textContent = "Nothing was downloaded.");
      if (which === "records" && !job.written?.linked) return void (this.message.textContent = "No value has a record yet, so there is nothing to download.");
      const name = await save(`jobs/${job.id}/download/${which}`, { writing: String(job.status.mark.writing) });
      this.saved = this.basis();
      this.message.textContent = `${name} is in your downloads. ${advice()}`;
    } catch (error) {
      this.message.textContent = "Nothing was downloaded.";
      if (!job.signal.aborted) tellFailure("The file could not be written", error);
    }
  }

  /** Waits until the files have every decision that is on screen, and reports whether the user has waited too. */
  async write() {
    const { job } = this, { act } = job.status.mark, { element, report } = progressView(undefined), ended = new AbortController();
    let waiting = true;
    askDialog("Writing the file", element, [], { until: ended.signal }).then(() => { waiting = false; });
    try {
      await job.order("write");
      while (waiting && job.working) {
        report(job.status.work);
        await new Promise((resolve) => setTimeout(resolve, 100));
        await job.refresh();
      }
      const { work, stale } = job.status, whole = !stale && job.written && job.written.position.act >= act;
      if (waiting && !whole) throw new Error(work?.error ?? "the job was changed or stopped meanwhile; try again");
      return waiting;
    } finally {
      ended.abort();
    }
  }

  /** @param {number} matching That which was on screen. @param {Map<number, string>} shown Its effects. */
  async confirmDifferences(matching, shown) {
    const { job } = this, again = matching !== job.status.mark.matching, now = effectsIn(job);
    /** @type {string[][]} */
    const rows = [];
    for (const { rows: members } of again ? this.review.entries.filter((entry) => entry.changed) : []) {
      rows.push(...members.map((at) => job.rows[at]).filter((row) => row.was).map((row) => [row.value, row.was ?? "", `${textOf(row)} (${row.id ?? row.status})`]));
    }
    for (const at of new Set([...now.keys(), ...again ? [] : shown.keys()])) {
      const row = job.rows[at], effect = job.states.get(at)?.effects?.[0], before = again ? undefined : shown.get(at);
      if (now.get(at) !== before) rows.push([row.value, before ?? effect?.foretold ?? "", effect ? `${now.get(at)}. ${effect.reason}` : textOf(row)]);
    }
    if (!rows.length) return true;
    const content = [
      h("p", {}, again ? "The job had to be matched again first." : "A decision can bear on other spellings, a field may keep its text, and a record can have changed since it was chosen.", " The review now shows these too."),
      scrolling("The differences", table("What came out differently", ["Value", "Was shown as", "In the file"], rows.slice(0, LISTED))),
      rows.length > LISTED && h("p", { class: "quiet" }, `And ${number(rows.length - LISTED)} more.`),
    ];
    return Boolean(await askDialog(`${count(rows.length, "value")} came out differently`, content, ["Download"]));
  }

  saveList() {
    const { size, file } = localList(this.job, this.review.entries);
    if (size) download(file, file.name);
    this.message.textContent = size ? `${file.name} is in your downloads, with ${count(size, "heading")}.` : "Every value has a record, or is still to review.";
  }
}

/** The rows whose text or link in the file is not what their matching and their own decisions give. @param {Job} job */
function effectsIn(job) {
  /** @type {Map<number, string>} */
  const texts = new Map();
  for (const [at, { effects = [] }] of job.states) {
    const real = effects.filter((effect) => !effect.indirect || effect.text !== effect.foretold || effect.id !== job.rows[at].id);
    if (real.length) texts.set(at, real.map(({ text, id }) => id ? `${text} (${id})` : text).join(" · "));
  }
  return texts;
}

/** The values that have no record, as a list that can be loaded: each heading once, with the other ways it was typed. @param {Job} job @param {Entry[]} entries */
function localList(job, entries) {
  /** @type {Map<string, {type: string, variants: Set<string>}>} */
  const headings = new Map();
  for (const entry of entries) {
    const unfound = entry.rows.every((at) => job.rows[at].status === "not found");
    for (const at of entry.rows) {
      const row = job.rows[at], share = job.states.get(at)?.decided?.[0], own = share?.answer.startsWith("heading:") && share.label;
      if (share ? !own && share.answer !== NONE.answer : !unfound) continue;
      const heading = own || !share && entry.rows.length > 1 && proposedFor(entry) || (row.id ? row.value : textOf(row));
      const listed = headings.get(heading) ?? { type: ["place", "genre"].includes(row.kind) ? row.kind : "", variants: new Set() };
      if (row.value !== heading && !/[|;\n]/.test(row.value)) listed.variants.add(row.value);
      headings.set(heading, listed);
    }
  }
  const lines = [...headings].sort(([a], [b]) => a.localeCompare(b)).map(([heading, { type, variants }]) => [heading, type, [...variants].join("|")]);
  return { size: headings.size, file: csvFile([["heading", "type", "variants"], ...lines], `${stemOf(job.status.job.name)}-local-list.csv`) };
}
