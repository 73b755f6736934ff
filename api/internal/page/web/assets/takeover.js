// @ts-check
// The reviews that release 0.2 kept in this browser's IndexedDB. They are copied into the workspace once, and never deleted.

import { csvFile, stemOf } from "./csv.js";
import { count, download, failure, fill, h } from "./dom.js";
import { importDecisions } from "./importing.js";
import { ask } from "./workspace.js";

/** @import {Settings} from "./columns.js" */
/**
 * @typedef {object} OldJob The file that was in hand.
 * @property {string} id As NAME/SIZE/TIME.
 * @property {File} file
 * @property {Record<string, string>} settings
 * @property {[string, string][]} columns
 * @property {[string, string[]][]} [authorities]
 * @property {number[]} [separated]
 * @property {File} [profileFile]
 * @property {File} [earlierDecisions]
 * @property {{values: {value: string, group?: number}[]}} [outcome]
 */
/** @typedef {{id: string, name: string, rows: string[][], job?: OldJob}} OldReview */

/** A browser may leave a request unanswered for good, as when another tab blocks it. */
const PATIENCE_MS = 20_000;
const NAME = `authrecon ${new URL("..", import.meta.url).pathname}`;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function settled(request) {
  return new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error("the browser's storage does not answer")), PATIENCE_MS);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Gives nothing where there is no such database, or no storage at all. */
async function openOld() {
  try {
    const request = indexedDB.open(NAME);
    request.onupgradeneeded = () => request.transaction?.abort();
    return await settled(request);
  } catch {
    return undefined;
  }
}

/** Those that have not been taken over, the earliest export first. @param {IDBDatabase} db @returns {Promise<OldReview[]>} */
async function reviewsIn(db) {
  const reading = db.transaction(["job", "decisions"]), jobs = reading.objectStore("job"), decisions = reading.objectStore("decisions");
  /** @type {[OldJob|undefined, IDBValidKey[], IDBValidKey[], [string, {decision: string}][]]} */
  const [job, marks, keys, values] = await Promise.all([settled(jobs.get("current")), settled(jobs.getAllKeys()), settled(decisions.getAllKeys()), settled(decisions.getAll())]);
  /** @type {Map<string, OldReview>} */
  const reviews = new Map();
  /** @param {string} id */
  function reviewOf(id) {
    const review = reviews.get(id) ?? { id, name: id.split("/").slice(0, -2).join("/"), rows: [] };
    reviews.set(id, review);
    return review;
  }
  values.forEach(([key, { decision }], i) => {
    const [value, kind, years, identifier, fields, items = ""] = JSON.parse(key);
    reviewOf(/** @type {string[]} */ (keys[i])[0]).rows.push([value, kind, years, identifier, fields, items, decision]);
  });
  if (job?.id && job.file instanceof File) reviewOf(job.id).job = job;
  const timeOf = (/** @type {OldReview} */ review) => Number(review.id.split("/").pop());
  return [...reviews.values()].filter(({ id }) => !marks.includes(`taken over: ${id}`)).sort((a, b) => timeOf(a) - timeOf(b));
}

/** @param {OldReview} review */
const decisionsOf = ({ name, rows }) => csvFile([["value", "kind", "years", "identifier", "fields", "items", "decision"], ...rows], `${stemOf(name)}-decisions.csv`);

/** @param {OldJob} job @returns {Promise<Settings>} */
async function settingsOf({ settings: { profile, separator, encoding, delimiter, sheet, policy, links, any_language }, columns, authorities = [], profileFile }) {
  return {
    profile: profileFile?.name ?? profile, profileText: await profileFile?.text(), separator, encoding, delimiter, sheet, policy,
    noLinks: links === "false", anyLanguage: any_language === "true",
    columns: columns.map(([name, kind]) => `${name}=${kind}`), authorities: authorities.map(([name, chosen]) => `${name}=${chosen.join(",")}`),
  };
}

/** Reports whether all of it was taken. Doing it twice does no harm. @param {OldReview} review */
async function copy(review) {
  const { job, rows, name } = review;
  /** @type {{id: number, known: boolean}|undefined} */
  const added = job && await ask("jobs", { body: job.file, parameters: { name } });
  /** @type {{collection: string, job: {started: boolean}}|undefined} */
  const status = added && await ask(`jobs/${added.id}`);
  const into = status ? { collection: status.collection } : { for: name };
  // What was decided on the page overruled the decisions file that came with the export.
  if (job?.earlierDecisions && !await importDecisions(job.earlierDecisions, into)) return false;
  if (rows.length && !await importDecisions(decisionsOf(review), into, Boolean(job?.earlierDecisions))) return false;
  if (job && added && !status?.job.started) {
    await ask(`jobs/${added.id}/apart`, { body: { values: job.outcome?.values.filter((v) => job.separated?.includes(v.group ?? 0)).map((v) => v.value) ?? [] } });
    // A file that could not be read then cannot be now, and its step will say so.
    if (job.outcome) await ask(`jobs/${added.id}/start`, { body: await settingsOf(job) });
    else await ask(`jobs/${added.id}/plan`, { body: await settingsOf(job) }).catch(() => {});
  }
  return true;
}

/** @param {OldReview} review */
function savingButtons(review) {
  const { job, rows } = review, files = [rows.length > 0 && decisionsOf(review), job?.earlierDecisions];
  return files.map((file) => file && h("button", { type: "button", class: "slight", onclick: () => download(file, file.name) }, `Download ${file.name}`));
}

/** Copies the browser's reviews into the workspace, and says so. @param {HTMLElement} place */
export async function takeOver(place) {
  const db = await openOld();
  if (!db) return;
  try {
    for (const review of await reviewsIn(db)) {
      try {
        if (!await copy(review)) continue;
        await settled(db.transaction("job", "readwrite").objectStore("job").put(true, `taken over: ${review.id}`));
        place.append(h("p", { class: "notice done", role: "status" }, `Your review of ${review.name}, with ${count(review.rows.length, "decision")}, has been moved from this browser into the workspace.`,
          !review.job && " Add the export again to go on with it."));
      } catch (error) {
        place.append(failure(`Your review of ${review.name} is still only in this browser.`, error), h("div", { class: "row-actions" }, savingButtons(review)));
      }
    }
  } catch (error) {
    place.append(failure("This browser holds earlier work that could not be read.", error));
  }
  db.close();
}

/** Offers the browser's reviews as decisions files, where there is no workspace to take them. @param {HTMLElement} place */
export async function offerEarlierWork(place) {
  const db = await openOld(), reviews = (db && await reviewsIn(db).catch(() => []) || []).filter((review) => review.rows.length || review.job?.earlierDecisions);
  db?.close();
  fill(place, reviews.map((review) => h("div", { class: "notice" },
    `This browser holds ${count(review.rows.length, "decision")} of yours on ${review.name}. Download them, and give that file with the export.`,
    h("div", { class: "row-actions" }, savingButtons(review)))));
}
