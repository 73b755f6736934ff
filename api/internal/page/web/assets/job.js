// @ts-check
// One file being cleaned. The service keeps nothing, so each request carries the file and the decisions.

import { address, send } from "./service.js";

/** @import {Heading} from "./service.js" */
/** @typedef {{name: string, kind?: string, separator?: string, searched?: string[], samples?: string[], values?: number}} Column */
/** @typedef {{label: string, encoding?: string, items: number, columns?: Column[], notices?: string[]}} Plan */
/**
 * @typedef {object} Value A distinct value of the file, and what became of it.
 * @property {string} value
 * @property {string} kind
 * @property {string} status
 * @property {number} count
 * @property {string[]} [fields]
 * @property {string} [result]
 * @property {string} [id]
 * @property {string} [uri]
 * @property {string} [authority]
 * @property {string} [doubt]
 * @property {string} [items] Set if some items settled the value, and this is one share of them.
 * @property {string} [reason]
 * @property {string} [years]
 * @property {string} [identifier]
 * @property {(Heading & {score: number, reason: string})[]} [candidates]
 * @property {{message: string}[]} [findings]
 * @property {{place: string, title?: string}[]} [examples]
 * @property {number} [group] Shared by unmatched values that look like one another.
 * @property {string} [proposed]
 * @property {string} [decision] From an earlier decisions file.
 */
/**
 * @typedef {object} Summary
 * @property {Plan} plan
 * @property {number} values
 * @property {number} changed
 * @property {{place: string, message: string}[]} [problems]
 * @property {number} [problemCount]
 * @property {string[]} [notices]
 * @property {boolean} [sample]
 */
/** @typedef {{stage: string, done?: number, total?: number}} Progress */
/** @typedef {{decision: string, label: string}} Decision What the service is told, and what the user is shown. */
/**
 * @typedef {object} Job
 * @property {string} id Is the same whenever the same file is chosen.
 * @property {File} file
 * @property {Record<string, string>} settings Form fields of /v1/clean.
 * @property {[string, string][]} columns The kinds that the user chose, by column.
 * @property {[string, string[]][]} [authorities] Those that the user chose, by column.
 * @property {number[]} [separated] The groups of look-alikes that the user has taken apart.
 * @property {File} [profileFile]
 * @property {File} [earlierDecisions]
 * @property {{values: Value[], summary: Summary}} [outcome]
 */

const MAX_MEGABYTES = 256;

/** A copy outlives any change to the file on disk. @param {File} file */
export async function copyOf(file) {
  if (file.size > MAX_MEGABYTES * 2 ** 20) throw new Error(`the file is larger than ${MAX_MEGABYTES} MB; use the command authrecon clean, which has no limit`);
  return new File([await file.arrayBuffer()], file.name);
}

/** @param {File} file @returns {Promise<Job>} */
export async function newJob(file) {
  return { id: `${file.name}/${file.size}/${file.lastModified}`, file: await copyOf(file), settings: {}, columns: [] };
}

/** @param {Job} job @param {string} reply @param {{decisions?: Blob, signal?: AbortSignal}} options */
function post(job, reply, { decisions, signal }) {
  const body = new FormData();
  for (const [name, value] of Object.entries({ ...job.settings, reply })) {
    if (value && !(name === "profile" && job.profileFile)) body.append(name, value);
  }
  for (const [name, kind] of job.columns) body.append("column", `${name}=${kind}`);
  for (const [name, chosen] of job.authorities ?? []) body.append("authority", `${name}=${chosen.join(",")}`);
  if (job.profileFile) body.append("profile", job.profileFile);
  if (decisions) body.append("decisions", decisions);
  body.append("file", job.file);
  return send(address("v1/clean"), { method: "POST", body, signal });
}

/** @param {Job} job @param {AbortSignal} signal @returns {Promise<Plan>} */
export const inspect = async (job, signal) => (await post(job, "inspect", { signal })).json();

/**
 * Matches every value. Decisions made on this page are not sent, so that their candidates are still there to undo them.
 * @param {Job} job
 * @param {(progress: Progress) => void} onProgress
 * @param {AbortSignal} signal
 */
export async function run(job, onProgress, signal) {
  /** @type {Value[]} */
  const values = [];
  const summary = await follow(await post(job, "events", { decisions: job.earlierDecisions, signal }), onProgress, (message) => values.push(message.value));
  return { values, summary };
}

/**
 * Reads a job's events up to its summary.
 * @param {Response} response
 * @param {(progress: Progress) => void} onProgress
 * @param {(message: {event: string, value: Value, data: string}) => void} onOther
 * @returns {Promise<Summary>}
 */
async function follow(response, onProgress, onOther) {
  for await (const line of linesOf(response)) {
    const message = JSON.parse(line);
    if (message.event === "progress") onProgress(message);
    else if (message.event === "error") throw new Error(message.error);
    else if (message.event === "summary") return message.summary;
    else onOther(message);
  }
  throw new Error("the service stopped before it had finished; try again");
}

/** Gives the lines that arrive whole, until the reply ends or breaks off. @param {Response} response */
async function* linesOf(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; ;) {
    const chunk = await reader?.read().catch(() => null);
    if (!chunk || chunk.done) return;
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() ?? "";
    yield* lines.filter(Boolean);
  }
}

/** The cells that identify a value in a decisions file. @param {Value} v */
const identity = (v) => [v.value, v.kind, v.years ?? "", v.identifier ?? "", v.fields?.join("; ") ?? ""];

/** @param {Value} value */
export const keyOf = (value) => JSON.stringify(value.items ? [...identity(value), value.items] : identity(value));

/** Text that a spreadsheet opens, and never takes for formulas. @param {string[][]} rows @param {string} name */
export function csvFile(rows, name) {
  const cell = (/** @type {string} */ text) => `"${text.replace(/^[=+\-@']/, "'$&").replaceAll('"', '""')}"`;
  return new File(["\uFEFF", ...rows.map((row) => `${row.map(cell).join(",")}\r\n`)], name);
}

/** @param {Value[]} values @param {Map<string, Decision>} decisions */
function decisionsFile(values, decisions) {
  const rows = values.flatMap((value) => {
    const decision = decisions.get(keyOf(value))?.decision ?? value.decision;
    return decision ? [[...identity(value), value.items ?? "", decision]] : [];
  });
  return rows.length ? csvFile([["value", "kind", "years", "identifier", "fields", "items", "decision"], ...rows], "decisions.csv") : undefined;
}

/** The file's name with a word before its ending. @param {Job} job @param {string} word @param {string} [ending] */
export function nameWith(job, word, ending) {
  const [, stem, own = ""] = /^(.+?)(\.[^.]*)?$/s.exec(job.file.name) ?? [];
  return `${stem}-${word}${ending ?? own}`;
}

/**
 * Has the service write the cleaned file and the report, with the decisions applied.
 * @param {Job} job
 * @param {Map<string, Decision>} decisions
 * @param {(progress: Progress) => void} onProgress
 * @param {AbortSignal} signal
 */
export async function produce(job, decisions, onProgress, signal) {
  /** @type {Record<string, BlobPart[]>} */
  const pieces = { file: [], report: [], records: [] };
  const response = await post(job, "delivery", { decisions: decisionsFile(job.outcome?.values ?? [], decisions), signal });
  const { notices = [] } = await follow(response, onProgress, ({ event, data = "" }) => {
    const text = atob(data), piece = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) piece[i] = text.charCodeAt(i);
    pieces[event]?.push(piece);
  });
  return { file: new Blob(pieces.file), report: new Blob(pieces.report), records: new Blob(pieces.records), notices };
}
