// @ts-check
// Keeps the file in hand, and the decisions on every file, in this browser's IndexedDB. Every call settles, whatever the storage does.

/** @import {Decision, Job} from "./job.js" */

/** A browser may leave a request unanswered for good, as when another tab blocks it. */
const PATIENCE_MS = 20_000, OPEN_PATIENCE_MS = 4000;

/** @type {Promise<IDBDatabase>|undefined} */
let opened;

/**
 * @template T
 * @param {number} patience
 * @param {(resolve: (value: T) => void, reject: (error: unknown) => void) => void} start
 * @returns {Promise<T>}
 */
function within(patience, start) {
  return new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error("the browser's storage does not answer")), patience);
    start(resolve, reject);
  });
}

/** @returns {Promise<IDBDatabase>} */
const open = () => within(OPEN_PATIENCE_MS, (resolve, reject) => {
  // Services below different paths of one host keep apart.
  const request = indexedDB.open(`authrecon ${new URL("..", import.meta.url).pathname}`, 1);
  request.onupgradeneeded = () => ["job", "decisions"].forEach((name) => request.result.createObjectStore(name));
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

/**
 * Settles once the work is committed. A large value arrives only after a request has seemed to succeed, so a reading must not commit early.
 * @template T
 * @param {"job"|"decisions"} name
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => IDBRequest<T>|void} work
 * @returns {Promise<T|undefined>}
 */
async function transact(name, mode, work) {
  const transaction = (await (opened ??= open())).transaction(name, mode);
  return within(PATIENCE_MS, (resolve, reject) => {
    /** @type {T|undefined} */
    let result;
    const request = work(transaction.objectStore(name));
    if (request) request.onsuccess = () => { result = request.result; };
    // Left to itself, a write would be lost to a reload that follows at once.
    if (mode === "readwrite") transaction.commit();
    transaction.oncomplete = () => resolve(result);
    transaction.onabort = () => reject(transaction.error);
  });
}

/** Keys are [job, value], and an array sorts after every string. @param {Job} job */
const allOf = (job) => IDBKeyRange.bound([job.id], [job.id, []]);

/** @returns {Promise<Job|undefined>} */
export const keptJob = () => transact("job", "readonly", (store) => store.get("current"));

/** @param {Job|undefined} job */
export const keepJob = (job) => transact("job", "readwrite", (store) => store.put(job, "current"));

/** @param {Job} job @returns {Promise<Map<string, Decision>>} */
export const keptDecisions = async (job) => new Map(await transact("decisions", "readonly", (store) => store.getAll(allOf(job))));

/** Stores all of them or none. @param {Job} job @param {[string, Decision|undefined][]} decisions */
export const keepDecisions = (job, decisions) => transact("decisions", "readwrite", (store) => {
  for (const [key, decision] of decisions) {
    if (decision) store.put([key, decision], [job.id, key]);
    else store.delete([job.id, key]);
  }
});

/** @param {Job} job */
export const forgetDecisions = (job) => transact("decisions", "readwrite", (store) => store.delete(allOf(job)));
