// @ts-check
// The routes of the workspace, and the name with which changes are signed.

import { askDialog } from "./dialog.js";
import { download, h, labelled } from "./dom.js";
import { address, send } from "./service.js";

/** Without one, the service keeps nothing. */
export const hasWorkspace = Boolean(document.body.dataset.workspace);
export const isShared = document.body.dataset.workspace === "shared";

const NAME_KEY = "authrecon name";

let name = "";
try {
  name = localStorage.getItem(NAME_KEY) ?? "";
} catch { /* It is asked for again in each tab. */ }

/** It is "" until it has been given. On one's own computer the service then takes the user's. */
export const personName = () => name;

export async function askName() {
  const input = h("input", { id: "person", value: name, required: true, maxlength: 100, autofocus: true, autocomplete: "name" });
  const content = [h("p", {}, "It is kept with each of your decisions, so that colleagues know whom to ask."), labelled("Your name", input)];
  if (!await askDialog("Who is at work?", content, ["Go on"])) return;
  name = input.value.trim();
  try {
    localStorage.setItem(NAME_KEY, name);
  } catch { /* This tab still has it. */ }
}

/** @typedef {{method?: string, body?: object, parameters?: Record<string, string>|string[][], signal?: AbortSignal}} Asking A body is sent as JSON, unless it is a file. */

/** @param {string} route @param {Asking} asking */
async function request(route, { body, method = body ? "POST" : "GET", parameters, signal }) {
  if (isShared && method !== "GET" && !name) {
    await askName();
    if (!name) throw new Error("changes to a shared workspace need your name");
  }
  const headers = { "X-Authrecon-Name": encodeURIComponent(name) };
  return send(address(`v1/workspace/${route}`, parameters), { method, headers, signal, body: body instanceof Blob ? body : body && JSON.stringify(body) });
}

/**
 * @template T
 * @param {string} route Below v1/workspace.
 * @param {Asking} [asking]
 * @returns {Promise<T>}
 */
export async function ask(route, asking = {}) {
  const response = await request(route, asking);
  return response.status === 204 ? /** @type {T} */ (undefined) : response.json();
}

/** Downloads what a route gives, and returns the file's name. @param {string} route @param {Record<string, string>} [parameters] */
export async function save(route, parameters) {
  const response = await request(route, { parameters }), disposition = response.headers.get("Content-Disposition") ?? "";
  const [, encoded, quoted, bare] = /filename(?:\*=utf-8''(.*)|="(.*)"|=(.*))/i.exec(disposition) ?? [];
  const file = encoded ? decodeURIComponent(encoded) : quoted?.replace(/\\(.)/g, "$1") ?? bare ?? "download";
  download(await response.blob(), file);
  return file;
}
