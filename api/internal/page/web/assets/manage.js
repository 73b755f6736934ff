// @ts-check
// The routes that only "authrecon open" has, and the token that they need.

import { failure, fill, h, part, title } from "./dom.js";
import { address, send } from "./service.js";

/**
 * @typedef {object} Task
 * @property {number} number
 * @property {string} title
 * @property {"running"|"done"|"stopped"|"failed"} status
 * @property {string} [step]
 * @property {string} [figures]
 * @property {number} done
 * @property {number} total
 * @property {string[]} lines
 * @property {string} [error]
 * @property {boolean} [shrinks]
 * @property {{name: string, url: string, page: string}[]} [refused]
 */
/** @typedef {{name: string, downloadBytes: number, neededBytes: number, heldBytes: number}} Offer */
/** @typedef {{authority: string, table?: string, title: string, records: number, diskBytes: number, date?: string, synced?: string, currentTo?: string, outstanding: number, warning?: string, canSync: boolean, advice?: string}} Loaded */
/** @typedef {{folder: string, freeBytes: number, offers: Offer[], loaded: Loaded[], problems: string[], task?: Task, syncDaily: boolean}} State */

const KEY = "authrecon token";

/** Stands in where the browser stores nothing. */
let given = "";

function token() {
  try {
    return localStorage.getItem(KEY) ?? given;
  } catch {
    return given;
  }
}

/** Moves a launch's token out of the address, and reports whether there was one. */
export function takeToken() {
  const [, found] = /^#token=(\w+)/.exec(location.hash) ?? [];
  if (!found) return false;
  given = found;
  history.replaceState(null, "", "#/");
  try {
    localStorage.setItem(KEY, found);
  } catch { /* This tab still has it. */ }
  return true;
}

export const isManaged = () => token() !== "";

export const authorization = () => `Bearer ${token()}`;

/** @param {string} action @param {object} [request] Without one, the state is only read. @param {AbortSignal} [signal] @returns {Promise<State>} */
export async function manage(action, request, signal) {
  const init = { method: request ? "POST" : "GET", body: request && JSON.stringify(request), headers: { Authorization: authorization() }, signal };
  return (await send(address(`v1/manage/${action}`), init)).json();
}

export function stopButton() {
  async function quit() {
    try {
      const { task } = await manage("state");
      if (task?.status === "running" && !confirm(`${task.title} is not finished. Stop authrecon anyway?`)) return;
      await manage("quit", {});
      fill(part("main"), title("authrecon has stopped"), h("p", { class: "lead" }, "You can close this tab. Your review is kept, and a double-click starts authrecon again."));
    } catch (error) {
      part("main").prepend(failure("It could not be stopped from here.", error));
    }
    scrollTo(0, 0);
  }
  return h("button", { type: "button", id: "quit", class: "slight", onclick: quit }, "Stop authrecon");
}
