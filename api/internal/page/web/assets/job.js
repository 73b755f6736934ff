// @ts-check
// One job of the workspace, kept in step with the service. Nothing here is shown as done before the service has stored it.

import { ask } from "./workspace.js";

/** @import {Plan, Settings} from "./columns.js" */
/** @typedef {{stage: string, done?: number, total?: number}} Progress */
/** @typedef {{answer: string, label: string}} Choice What the service is told, and the text that it gives. */
/**
 * @typedef {object} Row A distinct value, as it came out without any decision.
 * @property {string} value
 * @property {string} kind
 * @property {string} status
 * @property {number} count
 * @property {string[]} fields
 * @property {string} [result] Is absent if the text stays.
 * @property {string} [id]
 * @property {string} [doubt]
 * @property {string} [years]
 * @property {string} [items] Is set if the value's items point to different records, and this is one share of them.
 * @property {string} [identifier]
 * @property {number} [group] Is shared by unmatched values that look like one another.
 * @property {string} [proposed]
 * @property {number} [worth]
 * @property {Choice & {probability: number}} [first] A candidate or, if that would drop part of a subject string, the whole string.
 * @property {string} [was] How it came out before the job was matched again.
 */
/** @typedef {Choice & {record?: string, count: number, by: string, at?: string, note?: string, collection?: string, everywhere?: boolean, single?: boolean}} Share */
/** @typedef {{count: number, text: string, id?: string, reason: string, foretold: string, indirect?: boolean, lapsed?: boolean}} Effect */
/** @typedef {{row: number, decided?: Share[], elsewhere?: Share, beside?: Share, flag?: {for?: string, note?: string, by: string, at: string}, effects?: Effect[]}} State */
/**
 * @typedef {object} Summary
 * @property {Plan} plan
 * @property {number} values
 * @property {number} changed
 * @property {Record<string, number>} distinct
 * @property {{place: string, message: string}[]} [problems]
 * @property {number} [problemCount]
 * @property {string[]} [notices]
 * @property {number} [records]
 * @property {number} [changedRecords]
 * @property {number} [files]
 */
/** @typedef {{value: string, fields?: string[], count: number, reason?: string}} Invalid */
/** @typedef {{summary: Summary, rows: Row[], invalid: Invalid[], invalidCount: number, gone?: number, cause?: string}} List */
/** @typedef {{matching: number, list?: List}} Listing */
/** @typedef {{state: string, ahead?: number, progress?: Progress, error?: string}} Work */
/** @typedef {{collection: number, matching: number, writing: number, act: number, deleted: number}} Mark */
/**
 * @typedef {object} About
 * @property {number} id
 * @property {number} collection
 * @property {string} name
 * @property {number} size
 * @property {string} by
 * @property {string} created
 * @property {Settings} settings
 * @property {boolean} started
 * @property {string[]} apart
 * @property {number} matching
 * @property {number} seen
 */
/** @typedef {{position: {act: number}, summary: Summary, linked: number}} Written */
/**
 * @typedef {object} Status
 * @property {About} job
 * @property {string} collection
 * @property {Work} [work]
 * @property {boolean} stale
 * @property {Mark} mark
 * @property {State[]} states
 * @property {boolean} whole
 * @property {Written} [written]
 * @property {{id: number, summary: string}} [undo]
 */
/** @typedef {{row: number, heading: string, pieces: {text: string, lost?: boolean}[], whole?: string}} Loss */
/** @typedef {{losses?: Loss[], rows?: number[], status: Status}} Done */
/** What is new: the whole list, the groups, or the states of some rows (of all, if `rows` is absent). @typedef {{list: boolean, groups: boolean, rows?: number[]}} News */

const IDLE_MS = 1000, WORKING_MS = 250;

export class Job {
  /** @param {number} id @param {AbortSignal} signal Ends the following. */
  static async open(id, signal) {
    /** @type {[Status, Listing]} */
    const [status, listing] = await Promise.all([ask(`jobs/${id}`, { signal }), ask(`jobs/${id}/list`, { signal })]);
    const job = new Job(id, status, signal);
    await job.take(status, listing);
    job.follow();
    return job;
  }

  /** @param {number} id @param {Status} status @param {AbortSignal} signal */
  constructor(id, status, signal) {
    this.id = id;
    this.status = status;
    this.signal = signal;
    /** @type {List|undefined} */
    this.list = undefined;
    /** @type {Map<number, State>} */
    this.states = new Map();
    /** @type {Written|undefined} */
    this.written = undefined;
    /** Why the service could not be asked the last time. @type {unknown} */
    this.outage = undefined;
    /** @type {Set<(news: News) => void>} */
    this.listeners = new Set();
    /** @type {Promise<unknown>} */
    this.last = Promise.resolve();
  }

  get rows() { return this.list?.rows ?? []; }

  /** Is true while something is being done, and not once it has failed or was stopped. */
  get working() { return ["waiting", "matching", "writing"].includes(this.status.work?.state ?? ""); }

  /**
   * Requests take turns, so that replies are taken in the order in which they were made.
   * @template T
   * @param {() => Promise<T>} request
   */
  inTurn(request) {
    const reply = this.last.then(request);
    this.last = reply.catch(() => {});
    return reply;
  }

  /** @param {Status} status @param {Listing} [listing] If it has been fetched already. */
  async take(status, listing) {
    const before = this.status, list = status.mark.matching > 0 && (!this.list || status.mark.matching !== before.mark.matching);
    while (list) {
      const { matching, list: rows } = listing ?? /** @type {Listing} */ (await ask(`jobs/${this.id}/list`, { signal: this.signal }));
      // The job may have been matched again between the two replies.
      if (matching === status.mark.matching) {
        this.list = rows;
        break;
      }
      listing = undefined;
      status = await ask(`jobs/${this.id}`, { signal: this.signal });
    }
    if (status.whole) {
      this.states.clear();
      this.written = status.written;
    }
    for (const state of status.states) this.states.set(state.row, state);
    this.status = status;
    this.outage = undefined;
    this.tell({ list, groups: status.job.apart.length !== before.job.apart.length, rows: status.whole ? undefined : status.states.map((s) => s.row) });
  }

  /** @param {News} news */
  tell(news) {
    for (const listener of [...this.listeners]) listener(news);
  }

  refresh() {
    return this.inTurn(async () => this.take(await ask(`jobs/${this.id}`, { parameters: { seen: JSON.stringify(this.status.mark) }, signal: this.signal })));
  }

  /** Asks for what other tabs and people have done, for as long as the job is shown. */
  async follow() {
    const refresh = () => this.refresh().catch((error) => {
      if (this.signal.aborted) return;
      this.outage = error;
      this.tell({ list: false, groups: false, rows: [] });
    });
    document.addEventListener("visibilitychange", refresh, { signal: this.signal });
    while (!this.signal.aborted) {
      await new Promise((resolve) => setTimeout(resolve, this.working ? WORKING_MS : IDLE_MS));
      if (!this.signal.aborted) await refresh();
    }
  }

  /** Has something done to the job itself. @param {string} action @param {object} [body] */
  async order(action, body = {}) {
    await ask(`jobs/${this.id}/${action}`, { body });
    await this.refresh();
  }

  /** Decides, flags or undoes. @param {string} action @param {object} body @param {Mark} [seen] What was on screen when the user chose. */
  act(action, body, seen = this.status.mark) {
    return this.inTurn(async () => {
      /** @type {Done} */
      const done = await ask(`jobs/${this.id}/${action}`, { body: { ...body, seen } });
      await this.take(done.status);
      return done;
    });
  }

  /**
   * @template T
   * @param {number} row
   * @param {string} [part]
   * @param {Record<string, string>} [parameters]
   * @returns {Promise<T>}
   */
  about(row, part = "", parameters = {}) {
    return ask(`jobs/${this.id}/rows/${row}${part}`, { parameters: { ...parameters, matching: String(this.status.mark.matching) }, signal: this.signal });
  }
}
