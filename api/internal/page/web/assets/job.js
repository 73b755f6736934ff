// @ts-check
// One file being cleaned. The service keeps nothing, so each request carries the file and the decisions.

import { address, send } from "./service.js";

/** @import {Heading} from "./service.js" */
/** @typedef {{name: string, kind?: string, separator?: string, authorities?: string[], samples?: string[], values?: number}} Column */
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
  for await (const line of linesOf(await post(job, "events", { decisions: job.earlierDecisions, signal }))) {
    const message = JSON.parse(line);
    if (message.event === "progress") onProgress(message);
    else if (message.event === "value") values.push(message.value);
    else if (message.event === "error") throw new Error(message.error);
    else if (message.event === "summary") return { values, summary: /** @type {Summary} */ (message.summary) };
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
export const keyOf = (value) => JSON.stringify(identity(value));

/** @param {Value[]} values @param {Map<string, Decision>} decisions */
function decisionsFile(values, decisions) {
  const cell = (/** @type {string} */ text) => `"${text.replace(/^[=+\-@']/, "'$&").replaceAll('"', '""')}"`;
  const rows = values.flatMap((value) => {
    const decision = decisions.get(keyOf(value))?.decision ?? value.decision;
    return decision ? [`${[...identity(value), decision].map(cell).join(",")}\r\n`] : [];
  });
  return rows.length ? new File(["\uFEFFvalue,kind,years,identifier,fields,decision\r\n", ...rows], "decisions.csv") : undefined;
}

/**
 * Has the service write the cleaned file, or the report, with the decisions applied.
 * @param {Job} job
 * @param {"file"|"report"} reply
 * @param {Map<string, Decision>} decisions
 */
export async function produce(job, reply, decisions) {
  const response = await post(job, reply, { decisions: decisionsFile(job.outcome?.values ?? [], decisions) });
  const [, stem, extension = ""] = /^(.+?)(\.[^.]*)?$/s.exec(job.file.name) ?? [];
  /** @type {{notices?: string[]}} */
  const { notices = [] } = JSON.parse(response.headers.get("X-Authrecon-Summary") ?? "{}");
  return { blob: await response.blob(), name: reply === "file" ? `${stem}-clean${extension}` : `${stem}-decisions.csv`, notices };
}
