// @ts-check
// The preview of many local headings. Only those with nothing against them start ticked.

import { count, failure, fill, h, number, sentence } from "./dom.js";
import { authorityTitle } from "./headings.js";
import { button, dates, previewOf } from "./localfile.js";
import { ifSuited, typeSelect } from "./localform.js";
import { ask } from "./workspace.js";

/** @import {End, Wanted} from "./establish.js" */
/** @import {Draft, Preview, Similar} from "./localfile.js" */

/** More than anybody reads in one go. */
const MOST = 2000;
const AT_A_TIME = 100;

class Row {
  /** @param {number} at @param {Wanted} wanted @param {Preview} preview @param {() => void} onChange */
  constructor(at, wanted, preview, onChange) {
    this.at = at;
    this.wanted = wanted;
    this.preview = preview;
    this.onChange = onChange;
    /** A record to use in place of a new one. @type {Similar|undefined} */
    this.chosen = undefined;
    /** Another row whose heading is much like this one's. @type {Row|undefined} */
    this.like = undefined;
    /** It is kept while the row is being judged again. */
    this.pending = Promise.resolve();
    const name = wanted.values[0];
    this.tick = h("input", { type: "checkbox", "aria-label": `Decide ${name}`, onchange: onChange });
    this.heading = h("input", { dir: "auto", spellcheck: "false", "aria-label": `Heading for ${name}`, onchange: () => this.renew(() => previewOf(this.draft())) });
    this.type = typeSelect({ "aria-label": `Type of ${name}` }, preview.draft.type, wanted.kind);
    this.type.addEventListener("change", () => this.renew(async () => this.edited ? previewOf(this.draft())
      : (await /** @type {Promise<Preview[]>} */ (ask("local/drafts", { body: { wanted: [wanted], type: this.type.value } })))[0]));
    this.edited = false;
    this.heading.addEventListener("input", () => { this.edited = true; });
    this.advice = h("div", { class: "remarks" });
    this.element = h("li", {}, this.tick,
      h("div", {}, wanted.values.map((value) => h("div", { dir: "auto" }, value))), this.heading, this.type, h("small", { dir: "auto" }, preview.draft.sources[0]), this.advice);
  }

  /** @returns {Draft} */
  draft() {
    const { draft } = this.preview;
    return { ...draft, heading: this.heading.value, type: this.type.value, variants: this.edited ? this.wanted.values : draft.variants };
  }

  get isReady() {
    const { refusal, similar, findings, key } = this.preview;
    return !refusal && !similar.length && findings.every(({ severity }) => severity === "info") && (!this.like || this.like.preview.key === key);
  }

  /** Rows with one heading get one record. @param {Row} other */
  join(other) {
    [this.heading.value, this.edited] = [other.heading.value, true];
    this.renew(() => previewOf(this.draft()));
    this.pending = this.pending.then(() => {
      other.tick.checked ||= other.isReady;
      other.show();
      this.onChange();
    });
    this.heading.focus();
  }

  /** @param {() => Promise<Preview>} judge */
  renew(judge) {
    this.pending = this.pending.then(judge).then((preview) => {
      [this.preview, this.chosen] = [preview, undefined];
      this.tick.checked = this.isReady;
      this.show();
    }, (error) => {
      this.tick.checked = false;
      fill(this.advice, failure("It could not be checked.", error));
    }).then(this.onChange);
  }

  show() {
    const { draft, refusal, findings, similar, key } = this.preview, { like } = this;
    this.heading.value = draft.heading;
    this.heading.disabled = this.type.disabled = Boolean(this.chosen);
    this.tick.disabled = Boolean(refusal) && !this.chosen;
    /** @param {Similar} [record] */
    const choose = (record) => {
      this.chosen = record;
      this.tick.checked = Boolean(record);
      this.show();
      this.advice.querySelector("button")?.focus();
      this.onChange();
    };
    /** @param {Similar} record */
    const describe = (record) => [h("strong", { dir: "auto" }, record.label),
      ` (${[authorityTitle(record.authority), !/\d/.test(record.label) && dates(record), record.occupations?.[0], record.sources[0] ?? record.works?.[0]].filter(Boolean).join("; ").replace(/:$/, "")}) `];
    fill(this.advice, this.chosen
      ? h("p", {}, "It will be decided as ", describe(this.chosen), button("Take back", () => choose(), { class: "slight" }))
      : [refusal && h("p", { class: "against" }, sentence(refusal)), ...findings.map(({ message }) => h("p", {}, message)),
        like && like.preview.key !== key && h("p", {}, "May be ", h("strong", { dir: "auto" }, like.heading.value), " (in this list) ",
          button("Give both that heading", () => this.join(like), { class: "slight" })),
        ...similar.map((record) => h("p", {}, "May be ", describe(record),
          ifSuited(record, this.wanted.kind, button("Use this one", () => choose(record), { class: "slight" }))))]);
  }
}

/**
 * @param {End} end
 * @param {Wanted[]} all
 * @param {(entries: {draft: Draft, wanted: Wanted}[]) => Promise<string[]>} mint
 */
export function previewMany(end, all, mint) {
  const wanted = all.slice(0, MOST), problem = h("div");
  const bar = h("progress", { max: wanted.length, value: 0, "aria-label": "Values searched" });
  const cancel = button("Cancel", () => end([])), go = button("", submit, { class: "primary", id: "establish" });
  const place = h("div", {}, h("p", { class: "quiet" }, "Looking for records like them…"), bar, h("div", { class: "actions" }, cancel));
  /** @type {Row[]} */
  const rows = [];

  const ticked = () => rows.filter((row) => row.tick.checked && !row.tick.disabled);
  function recount() {
    const used = ticked().filter((row) => row.chosen).length, fresh = new Set(ticked().filter((row) => !row.chosen).map((row) => row.preview.key)).size;
    go.textContent = `Establish ${count(fresh, "heading")}${used ? `, and use ${count(used, "record")}` : ""}`;
    go.disabled = fresh + used === 0;
  }

  /** @param {string} name @param {string} about @param {Row[]} some @param {boolean} mayTickAll */
  function section(name, about, some, mayTickAll) {
    /** @param {boolean} checked */
    const tickAll = (checked) => {
      for (const row of some) row.tick.checked = checked && row.isReady;
      recount();
    };
    return some.length > 0 && h("section", { "aria-label": name },
      h("h3", {}, `${name}: ${number(some.length)}`),
      h("p", { class: "quiet" }, `${about} `, mayTickAll && [button("Tick all", () => tickAll(true), { class: "slight" }), " · ", button("Tick none", () => tickAll(false), { class: "slight" })]),
      h("ul", { class: "plain local-many" }, some.map((row) => row.element)));
  }

  async function start() {
    /** @type {Map<string, number>} */
    const barred = new Map();
    for (let from = 0; from < wanted.length; from += AT_A_TIME) {
      /** @type {Preview[]} */
      const previews = await ask("local/drafts", { body: { wanted: wanted.slice(from, from + AT_A_TIME) } });
      if (!place.isConnected) return;
      previews.forEach((preview, i) => preview.barred
        ? barred.set(preview.refusal ?? "", 1 + (barred.get(preview.refusal ?? "") ?? 0))
        : rows.push(new Row(from + i, wanted[from + i], preview, recount)));
      bar.value = from + previews.length;
    }
    /** @type {number[]} */
    const likes = await ask("local/alike", { body: rows.map((row) => row.preview.draft) });
    rows.forEach((row, i) => {
      row.like = rows[likes[i]];
      row.tick.checked = row.isReady;
      row.show();
    });
    fill(place,
      all.length > MOST && h("p", { class: "notice" }, `These are the first ${number(MOST)} of ${number(all.length)} values. The others can follow afterwards.`),
      [...barred].map(([refusal, n]) => h("p", { class: "notice failure" }, `${count(n, "value")} cannot get a local heading yet. ${sentence(refusal)}`)),
      section("Ready", "No local or loaded record is like them. Check each form and type. Rows with one heading get one record.", rows.filter((row) => row.isReady), true),
      section("To look at", "Tick one only if it is a heading of its own.", rows.filter((row) => !row.isReady), false),
      h("div", { class: "local-foot" }, problem, h("div", { class: "actions" }, rows.length > 0 && go, cancel)));
    recount();
    cancel.focus({ preventScroll: true });
  }

  async function submit() {
    await Promise.all(rows.map((row) => row.pending));
    const chosen = ticked(), fresh = chosen.filter((row) => !row.chosen);
    if (go.disabled) return;
    go.disabled = true;
    try {
      const entries = fresh.map((row) => ({ wanted: row.wanted, draft: { ...row.draft(), notSame: row.preview.similar.map(({ id }) => id) } }));
      const ids = entries.length ? await mint(entries) : [];
      end(chosen.map((row) => ({ at: row.at, id: row.chosen?.id ?? ids[fresh.indexOf(row)], heading: row.chosen?.label ?? row.heading.value.trim() })));
    } catch (error) {
      fill(problem, failure("They could not be established.", error));
      recount();
    }
  }

  start().catch((error) => fill(place, failure("No headings could be proposed.", error), h("div", { class: "actions" }, cancel)));
  return place;
}
