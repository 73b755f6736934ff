// @ts-check
// What there is to decide. An entry is one value, or a group of look-alikes that takes one decision.

import { isLocal } from "./headings.js";
import { csvFile, keyOf } from "./job.js";

/** @import {Decision, Value} from "./job.js" */
/** @import {Heading} from "./service.js" */
/**
 * @typedef {object} Entry
 * @property {Value} lead The value, or the fullest of the group.
 * @property {Value[]} values
 * @property {string[]} keys One for each value.
 * @property {number} count
 * @property {string[]} fields
 * @property {string} list Where the service's answer puts it.
 * @property {string} doubt
 * @property {Decision|undefined} suggestion What accepting it would do.
 * @property {string} words For searching and sorting.
 */

export const LISTS = new Map([
  ["review", "To review"], ["matched", "Matched"], ["decided", "Decided"], ["absent", "Not found"], ["skipped", "Not searched"],
]);

export const NONE = { decision: "none", label: "None of these" };
export const AS_TYPED = { decision: "keep", label: "Left exactly as typed" };

/** @param {string} text A heading in the user's own words. @returns {Decision} */
export const writing = (text) => ({ decision: `heading: ${text}`, label: text });

/**
 * An id that is a number goes as its URI, which no spreadsheet rounds, and a local id with its list's name.
 * @param {Heading} heading
 * @returns {Decision}
 */
export function choiceOf({ id, uri, authority, label }) {
  return { decision: /^\d+$/.test(id) && uri || (isLocal(authority) || !uri && id.startsWith(`${authority}_`) ? `${authority}:${id}` : id), label };
}

/** @param {string} text */
export const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** A status that is new to this page needs a look. @param {string} status */
function listOf(status) {
  if (status === "matched" || status === "valid") return "matched";
  if (status === "decided" || status === "kept") return "decided";
  if (status === "placeholder" || status === "not searched") return "skipped";
  return status === "not found" ? "absent" : "review";
}

/** @param {Value[]} values @returns {Entry} */
function entryOf(values) {
  const lead = values.find((value) => value.result === value.proposed) ?? values[0], grouped = values.length > 1;
  const list = grouped ? "review" : listOf(lead.status), first = listOf(lead.status) === "review" && lead.candidates?.[0];
  // The form proposed for a group that was taken apart is no longer this value's.
  const proposed = (grouped || !lead.group) && lead.proposed !== (grouped ? undefined : lead.result) && lead.proposed;
  const doubt = listOf(lead.status) === "review" ? lead.doubt ?? "other" : grouped ? "look-alikes" : proposed ? "form proposed" : "";
  // Accepting many at once must not cut a string down to its start.
  const shorter = first && first.label.split("--").length < lead.value.split("--").length && lead.doubt === "subdivisions";
  return {
    lead, values, list, doubt, keys: values.map(keyOf), count: values.reduce((n, value) => n + value.count, 0),
    fields: [...new Set(values.flatMap((value) => value.fields ?? []))],
    suggestion: first && !shorter ? choiceOf(first) : proposed ? writing(proposed) : undefined,
    words: fold([lead.value, ...values.map((value) => value.value), lead.result, first && first.label].filter(Boolean).join("\n")),
  };
}

/** @param {Value[]} values @param {number[]} separated The groups that count as single values. */
export function entriesOf(values, separated) {
  /** @type {Map<number|Value, Value[]>} */
  const groups = new Map();
  for (const value of values) {
    const key = value.group && !separated.includes(value.group) ? value.group : value, group = groups.get(key);
    if (group) group.push(value);
    else groups.set(key, [value]);
  }
  return [...groups.values()].map(entryOf);
}

/**
 * The values that have no record, as a list that authrecon can load: each heading once, with the other ways it was typed.
 * @param {Entry[]} entries
 * @param {Map<string, Decision>} decisions
 * @param {string} name
 */
export function localList(entries, decisions, name) {
  /** @type {Map<string, {type: string, variants: Set<string>}>} */
  const rows = new Map();
  for (const { values, keys } of entries) {
    values.forEach((value, i) => {
      const decision = decisions.get(keys[i])?.decision ?? value.decision ?? "", own = /^heading: (.*)/s.exec(decision)?.[1];
      const unlinked = decision ? own || decision === NONE.decision : values.every((v) => v.status === "not found");
      if (!unlinked) return;
      const heading = own ?? (!decision && values.length > 1 && value.proposed || value.result || value.value);
      const row = rows.get(heading) ?? { type: ["place", "genre"].includes(value.kind) ? value.kind : "", variants: new Set() };
      if (value.value !== heading && !/[|;\n]/.test(value.value)) row.variants.add(value.value);
      rows.set(heading, row);
    });
  }
  const sorted = [...rows].sort(([a], [b]) => a.localeCompare(b));
  const lines = sorted.map(([heading, { type, variants }]) => [heading, type, [...variants].join("|")]);
  return { size: rows.size, file: csvFile([["heading", "type", "variants"], ...lines], name) };
}
