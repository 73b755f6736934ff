// @ts-check
// Keeps the file in hand, and the decisions on every file, in this browser's IndexedDB.

/** @import {Decision, Job} from "./job.js" */

/** @type {Promise<IDBDatabase>|undefined} */
let opened;

/** @returns {Promise<IDBDatabase>} */
function open() {
  return new Promise((resolve, reject) => {
    // Services below different paths of one host keep apart.
    const request = indexedDB.open(`authrecon ${new URL("..", import.meta.url).pathname}`, 1);
    request.onupgradeneeded = () => ["job", "decisions"].forEach((name) => request.result.createObjectStore(name));
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/**
 * Settles once the work is committed.
 * @template T
 * @param {"job"|"decisions"} name
 * @param {(store: IDBObjectStore) => IDBRequest<T>} work
 * @returns {Promise<T>}
 */
async function transact(name, work) {
  const transaction = (await (opened ??= open())).transaction(name, "readwrite");
  const request = work(transaction.objectStore(name));
  transaction.commit();
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

/** Keys are [job, value], and an array sorts after every string. @param {Job} job */
const allOf = (job) => IDBKeyRange.bound([job.id], [job.id, []]);

/** @returns {Promise<Job|undefined>} */
export const keptJob = () => transact("job", (store) => store.get("current"));

/** @param {Job|undefined} job */
export const keepJob = (job) => transact("job", (store) => store.put(job, "current"));

/** @param {Job} job @returns {Promise<Map<string, Decision>>} */
export const keptDecisions = async (job) => new Map(await transact("decisions", (store) => store.getAll(allOf(job))));

/** @param {Job} job @param {string} key @param {Decision|undefined} decision */
export async function keepDecision(job, key, decision) {
  if (decision) await transact("decisions", (store) => store.put([key, decision], [job.id, key]));
  else await transact("decisions", (store) => store.delete([job.id, key]));
}

/** @param {Job} job */
export const forgetDecisions = (job) => transact("decisions", (store) => store.delete(allOf(job)));
