// @ts-check
// The native API, as /openapi.json describes it.

/**
 * @typedef {object} Heading
 * @property {string} id
 * @property {string} label
 * @property {string} authority
 * @property {string} [uri]
 * @property {string} [type]
 * @property {string} [birth]
 * @property {string} [death]
 * @property {string[]} [occupations]
 * @property {string[]} [works]
 * @property {boolean} [notSubject]
 * @property {boolean} [reference]
 * @property {boolean} [cancelled]
 * @property {boolean} [undifferentiated]
 * @property {boolean} [subdivisionOnly]
 * @property {{id?: string, label: string, role: string, valid: boolean}[]} [parts]
 */
/** @typedef {{lccn?: string[], viaf?: string[], viafLookup?: string, fast?: string[], oclc?: string[], wikidata?: string[], isni?: string[], orcid?: string[]}} Links */
/** @typedef {Heading & {variant?: string}} Suggestion */
/** @typedef {Heading & {score: number, match: boolean, reason: string, features: {id: string, value: number}[], links: Links}} Candidate */
/** @typedef {{id: string, label?: string, uri?: string}} Reference */
/**
 * @typedef {Heading & {
 *   variants?: string[], earlierForms?: string[], fullerForm?: string, citation?: string, note?: string, marc?: string, marcFields?: string[],
 *   broader?: Reference[], narrower?: Reference[], related?: Reference[], successors?: Reference[], links: Links
 * }} AuthorityRecord
 */
/**
 * @typedef {object} Authority
 * @property {string} authority
 * @property {string} title
 * @property {number} records
 * @property {number} variants
 * @property {string} [date]
 * @property {string} [warning]
 * @property {string} [loaded]
 * @property {string} [updated]
 * @property {string} [synced]
 * @property {string} [currentTo]
 * @property {{name: string, modified?: string}[]} sources
 * @property {string} [attribution]
 * @property {string} [downloadPage]
 */
/** @typedef {{version: string, sample: boolean, policy: string, authorities: Authority[], unusable: number}} Status */
/**
 * What a view is given. It fills `main`, and must leave it alone once `signal` is aborted.
 * @typedef {{main: HTMLElement, rest: string, query: URLSearchParams, status: Status, signal: AbortSignal}} Visit
 */

const root = new URL("..", import.meta.url);

/** The key with which this page was opened, if the service has one. */
export const apiKey = new URL(import.meta.url).searchParams.get("api_key");

/** The full address of a route, with the API key. @param {string} route @param {Record<string, string>|string[][]} [parameters] */
export function address(route, parameters = {}) {
  const url = new URL(route, root);
  url.search = String(new URLSearchParams(parameters));
  if (apiKey) url.searchParams.set("api_key", apiKey);
  return url.href;
}

/** Like fetch, but every failure is an error in plain words. @param {string} url @param {RequestInit} init */
export async function send(url, init) {
  const response = await fetch(url, init).catch((error) => {
    throw init.signal?.aborted ? error : new Error("the service does not answer; see that authrecon is running, and try again");
  });
  if (response.ok) return response;
  const reply = await response.json().catch(() => null);
  throw new Refusal(reply?.error ?? `the service answered with status ${response.status}`, response.status);
}

/** The service's own answer that it will not or cannot. */
export class Refusal extends Error {
  /** @param {string} message @param {number} status */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * @template T
 * @param {string} route
 * @param {Record<string, string>} [parameters]
 * @param {AbortSignal} [signal]
 * @returns {Promise<T>}
 */
export async function get(route, parameters, signal) {
  return (await send(address(route, parameters), { signal })).json();
}

/** @param {string} id @param {AbortSignal} [signal] @returns {Promise<AuthorityRecord>} */
export const getRecord = (id, signal) => get(`v1/records/${encodeURIComponent(id)}`, {}, signal);
