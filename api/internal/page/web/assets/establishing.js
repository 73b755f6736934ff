// @ts-check
// From the review to the local file: values get headings of the library's own, and a decision for them.

import { previewMany } from "./confirming.js";
import { count } from "./dom.js";
import { answersOf, proposedFor, rowsToDecide } from "./entries.js";
import { establish, unestablish } from "./establish.js";
import { ask } from "./workspace.js";

/** @import {Entry} from "./entries.js" */
/** @import {Planned} from "./confirming.js" */
/** @import {Job, Mark} from "./job.js" */
/** @import {Reach} from "./review.js" */

/** The start of the summary of such an act, by which its undoing knows it. */
const ESTABLISHED = "Local heading";

/** Gives what was done, or "" if the user thought better of it. @param {Job} job @param {Entry[]} entries @param {Reach} [reach] */
export async function establishFor(job, entries, reach = {}) {
  const seen = job.status.mark;
  /** @type {{title: string, date: string, role: string, wanted?: string[]}[]} */
  const sources = await ask(`jobs/${job.id}/sources`, { body: { matching: seen.matching, rows: entries.map(({ rows }) => rows[0]) } });
  const outcomes = await establish(entries.map((entry, i) => {
    const { kind, status, result } = entry.lead, { title, date, role, wanted } = sources[i];
    const values = [...new Set(entry.rows.toSorted((a, b) => a - b).map((at) => job.rows[at].value))];
    return { values, kind, status, proposed: proposedFor(entry) || result, authorities: [...new Set(wanted ?? [])], item: { title, date, role: kind === "name" ? role : "" } };
  }));
  const planned = outcomes.map(({ at, id, heading }) => ({ entry: entries[at], choice: { answer: id, label: heading }, rows: rowsToDecide(job, entries[at]) }));
  if (!planned.length) return "";
  try {
    return await decideFor(job, planned, seen, reach);
  } finally {
    // The service is asked, since a decision may have been stored though its reply was lost.
    await job.refresh();
    const used = recordsIn(job);
    await unestablish(outcomes.map(({ id }) => id).filter((id) => !used.has(id)));
  }
}

/** @param {Job} job @param {Planned[]} planned @param {Mark} seen @param {Reach} reach */
async function decideFor(job, planned, seen, { items = [], note = "", everywhere = false }) {
  const { losses = [] } = await job.act("decide", { answers: answersOf(planned), preview: true }, seen);
  const agreed = losses.length ? await previewMany(job, "Use the local heading", planned, losses, 0) : planned;
  if (!agreed.length) return "";
  const summary = agreed.length > 1 ? `${ESTABLISHED}s: ${count(agreed.length, "value")}` : `${ESTABLISHED}: ${agreed[0].choice.label}`;
  const remaining = !items.length && agreed.every(({ entry }) => entry.list !== "decided");
  await job.act("decide", { summary, answers: answersOf(agreed), items, note, everywhere, remaining, acceptLoss: true }, seen);
  return summary;
}

/** @param {Job} job */
const recordsIn = (job) => new Set([...job.states.values()].flatMap(({ decided = [] }) => decided.flatMap(({ record }) => record ?? [])));

/** Undoes an act. The headings that it established are withdrawn, unless another decision uses them. @param {Job} job @param {{id: number, summary: string}} act */
export async function undoAct(job, act) {
  const before = act.summary.startsWith(ESTABLISHED) ? recordsIn(job) : new Set(), { rows = [] } = await job.act("undo", { act: act.id });
  const after = before.size ? recordsIn(job) : before;
  await unestablish([...before].filter((id) => !after.has(id)));
  return rows;
}
