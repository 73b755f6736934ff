// @ts-check
// What there is to decide. An entry is one value, or a group of look-alikes that takes one decision.

import { inWords } from "./chance.js";
import { number } from "./dom.js";

/** @import {Choice, Job, Row, Share, State} from "./job.js" */
/**
 * @typedef {object} Entry
 * @property {number[]} rows Their places in the job's list, the lead's first.
 * @property {Row} lead The value, or the fullest of the group.
 * @property {number} count
 * @property {number} worth
 * @property {string[]} fields
 * @property {string} list One of LISTS.
 * @property {string} doubt
 * @property {boolean} flagged
 * @property {boolean} changed It came out differently when the job was matched again, and no decision overrules that.
 * @property {string} [words] For searching and sorting, once they are needed.
 */

export const LISTS = new Map([
  ["review", "To review"], ["matched", "Matched"], ["decided", "Decided"], ["absent", "Not found"], ["skipped", "Not searched"],
]);

export const NONE = { answer: "none", label: "None of these" };
export const AS_TYPED = { answer: "keep", label: "Left exactly as typed" };

/** @param {string} text A heading in the user's own words. @returns {Choice} */
export const writing = (text) => ({ answer: `heading: ${text}`, label: text });

/** @param {Choice} choice */
export const labelOf = ({ answer, label }) => [NONE, AS_TYPED].find((verdict) => verdict.answer === answer)?.label ?? label;

/** @param {string} text */
export const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** The value's text in the file while it has no decision. @param {Row} row */
export const textOf = (row) => row.result ?? row.value;

/** What the file says after a choice. @param {Row} row @param {Choice} choice */
export function textAfter(row, { answer, label }) {
  if (answer === NONE.answer) return row.id ? row.value : textOf(row);
  return answer === AS_TYPED.answer ? row.value : label;
}

/** A status that is new to this page needs a look. @param {string} status */
export function listOf(status) {
  if (status === "matched" || status === "valid") return "matched";
  if (status === "decided" || status === "kept") return "decided";
  if (status === "placeholder" || status === "not searched") return "skipped";
  return status === "not found" ? "absent" : "review";
}

/** Counts the occurrences that no decision settles. @param {Job} job @param {number} at */
export function openIn(job, at) {
  const row = job.rows[at], state = job.states.get(at);
  let open = listOf(row.status) === "decided" ? 0 : row.count;
  for (const share of state?.decided ?? []) open -= share.count;
  for (const effect of state?.effects ?? []) open += effect.lapsed ? effect.count : effect.indirect ? -effect.count : 0;
  return Math.max(open, 0);
}

/** Another collection's decision, if it would give the value a heading or link that it lacks. @param {Row} row @param {State} [state] */
function fromElsewhere(row, state) {
  const share = state?.elsewhere;
  return share?.label && !row.id && share.label + (share.record ?? "") !== textOf(row) ? share : undefined;
}

/** Sets all that depends on decisions. The service's tallyOf counts in the same way. @param {Job} job @param {Entry} entry */
export function place(job, entry) {
  let open = false, asks = entry.rows.length > 1, doubt = "";
  entry.flagged = entry.changed = false;
  for (const at of entry.rows) {
    const row = job.rows[at], state = job.states.get(at), isOpen = openIn(job, at) > 0;
    if (listOf(row.status) === "review") doubt ||= row.doubt ?? "other";
    if (fromElsewhere(row, state)) doubt = "decided elsewhere";
    if (state?.effects?.some((effect) => effect.lapsed)) doubt = "decision lapsed";
    open ||= isOpen;
    entry.flagged ||= Boolean(state?.flag);
    entry.changed ||= isOpen && Boolean(row.was);
  }
  asks ||= doubt !== "";
  entry.list = !open ? "decided" : asks ? "review" : listOf(entry.lead.status);
  entry.doubt = doubt || (entry.rows.length > 1 ? "look-alikes" : proposedFor(entry) ? "form proposed" : "");
}

/** The form proposed for a group that was taken apart is no longer its values'. @param {Entry} entry */
export function proposedFor({ lead, rows }) {
  const standsAlone = !lead.group && lead.proposed !== textOf(lead);
  return (rows.length > 1 || standsAlone) && lead.proposed || "";
}

/** @param {Job} job @returns {Entry[]} */
export function entriesOf(job) {
  const { rows } = job, apart = new Set(job.status.job.apart);
  /** @type {Map<number, number[]>} */
  const groups = new Map();
  /** @type {number[][]} */
  const all = [];
  rows.forEach(({ group, value }, at) => {
    const grouped = group && !apart.has(value), members = grouped && groups.get(group);
    if (members) return void members.push(at);
    all.push([at]);
    if (grouped) groups.set(group, all[all.length - 1]);
  });
  const rank = (/** @type {number} */ at) => Number(textOf(rows[at]) === rows[at].proposed) * 2 + Number(listOf(rows[at].status) === "review");
  return all.map((members) => {
    const lead = rows[members.sort((a, b) => rank(b) - rank(a))[0]];
    const entry = { rows: members, lead, count: 0, worth: 0, fields: lead.fields, list: "", doubt: "", flagged: false, changed: false };
    for (const at of members) {
      entry.count += rows[at].count;
      entry.worth += rows[at].worth ?? 0;
    }
    if (members.length > 1) entry.fields = [...new Set(members.flatMap((at) => rows[at].fields))];
    place(job, entry);
    return entry;
  });
}

/** @param {Job} job @param {Entry} entry */
export function wordsOf(job, entry) {
  return entry.words ??= fold([...entry.rows.map((at) => job.rows[at].value), entry.lead.result, entry.lead.first?.label].filter(Boolean).join("\n"));
}

/** The decisions that apply to any of an entry's rows. @param {Job} job @param {Entry} entry */
export const sharesOf = (job, entry) => entry.rows.flatMap((at) => job.states.get(at)?.decided ?? []);

/** A decision that was made on the value elsewhere, and that is offered first. @param {Job} job @param {Entry} entry @returns {Share & {where: string}|undefined} */
export function precedentFor(job, entry) {
  if (entry.list === "decided") return undefined;
  const states = entry.rows.map((at) => job.states.get(at));
  const spelling = entry.rows.filter((at) => !openIn(job, at)).flatMap((at) => job.states.get(at)?.decided ?? []).find((share) => share.label);
  if (spelling) return { ...spelling, where: "for another spelling" };
  const beside = entry.list === "review" && states.find((state) => state?.beside)?.beside, elsewhere = states.find((state) => state?.elsewhere)?.elsewhere;
  return beside ? { ...beside, where: "for the same text in other items or fields" } : elsewhere && { ...elsewhere, where: `in the collection ${elsewhere.collection}` };
}

/** The chance of what is offered first, in words, if that is a candidate. @param {Entry} entry */
export const chanceOf = ({ lead: { first } }) => first && !first.answer.startsWith("heading:") ? inWords(first.probability) : "";

/** What accepting an entry would do. @param {Job} job @param {Entry} entry @returns {Choice|undefined} */
export function suggestionFor(job, entry) {
  if (entry.list === "decided" || entry.list === "matched") return undefined;
  const proposed = proposedFor(entry);
  return precedentFor(job, entry) ?? entry.lead.first ?? (proposed ? writing(proposed) : undefined);
}

/** The rows that a decision on an entry is for: those still open or, once all are decided, all. @param {Job} job @param {Entry} entry */
export const rowsToDecide = (job, entry) => entry.list === "decided" ? entry.rows : entry.rows.filter((at) => openIn(job, at));

/** Gathers the rows that get the same answer. @param {{choice: Choice, rows: number[]}[]} planned */
export function answersOf(planned) {
  /** @type {Map<string, {answer: string, rows: number[]}>} */
  const answers = new Map(planned.map(({ choice: { answer } }) => [answer, { answer, rows: [] }]));
  for (const { choice, rows } of planned) answers.get(choice.answer)?.rows.push(...rows);
  return [...answers.values()];
}

/** What the file will say, or what accepting would make it say. @param {Job} job @param {Entry} entry */
export function becomes(job, entry) {
  const { lead } = entry, shares = sharesOf(job, entry), effects = entry.rows.flatMap((at) => job.states.get(at)?.effects ?? []);
  if (effects.length && entry.list !== "review") return { text: [...new Set(effects.map((effect) => effect.text))].join(" · "), state: "decided" };
  if (entry.list === "decided" && shares.length) return { text: [...new Set(shares.map(labelOf))].join(" · "), state: "decided" };
  if (shares.length) return { text: `${number(shares.reduce((n, share) => n + share.count, 0))} of ${number(entry.count)} decided`, state: "decided" };
  const suggestion = suggestionFor(job, entry);
  if (suggestion) return { text: `${labelOf(suggestion)}?`, state: "suggested" };
  return { text: lead.id || lead.result ? textOf(lead) : "", state: "" };
}
