// @ts-check
// Establishing local headings: for a value of the review, for many, or from nothing.

import { failure, fill, h, labelled, select, sentence } from "./dom.js";
import { previewMany } from "./establishmany.js";
import { button, change } from "./localfile.js";
import { DraftForm, emptyDraft, ifSuited } from "./localform.js";
import { ask } from "./workspace.js";

/** @import {Child} from "./dom.js" */
/** @import {Draft, Preview} from "./localfile.js" */

/**
 * @typedef {object} Wanted A value, or a group of look-alikes.
 * @property {string[]} values The most frequent first.
 * @property {string} kind
 * @property {string} status
 * @property {string} [proposed]
 * @property {string[]} [authorities] Those of its column.
 * @property {{title?: string, date?: string, role?: string}} [item] The first in which it stands.
 */
/** @typedef {{at: number, id: string, heading: string}} Outcome The record for `wanted[at]`: a new one, or one that was there. */
/** @typedef {(outcomes: Outcome[]) => void} End */

const MINTED_KEY = "authrecon established";

/** The ids that this tab has established. Only those are its to withdraw. @type {Set<string>} */
const minted = new Set();
try {
  for (const id of JSON.parse(sessionStorage.getItem(MINTED_KEY) ?? "[]")) minted.add(id);
} catch { /* An undo then leaves the record in use. */ }

function remember() {
  try {
    sessionStorage.setItem(MINTED_KEY, JSON.stringify([...minted]));
  } catch { /* It lasts until the page is loaded again. */ }
}

/** @param {{draft: Draft, wanted?: Wanted}[]} entries @returns {Promise<string[]>} */
async function mint(entries) {
  /** @type {string[]} */
  const ids = await ask("local/establish", { body: entries });
  for (const id of ids) minted.add(id);
  remember();
  return ids;
}

/** Withdraws those of the records that `establish` has made. @param {string[]} ids */
export async function unestablish(ids) {
  const own = [...new Set(ids)].filter((id) => minted.has(id));
  if (own.length) await change({ action: "withdraw", ids: own });
  for (const id of own) minted.delete(id);
  remember();
}

/** @param {string} name @param {(end: End) => Child} content @returns {Promise<Outcome[]>} */
function inDialog(name, content) {
  return new Promise((resolve) => {
    /** @type {End} */
    function end(outcomes) {
      dialog.close();
      dialog.remove();
      resolve(outcomes);
    }
    // The review's keys must not act on what is typed here.
    const keep = (/** @type {Event} */ event) => event.stopPropagation();
    /** @type {HTMLDialogElement} */
    const dialog = h("dialog", { class: "local-dialog", "aria-label": name, onclose: () => end([]), onkeydown: keep }, h("h2", {}, name), content(end));
    document.body.append(dialog);
    addEventListener("hashchange", () => end([]), { once: true });
    dialog.showModal();
  });
}

/** Shows what would be established, and does it if the person agrees. @param {Wanted[]} wanted */
export function establish(wanted) {
  if (wanted.length === 1) return inDialog("Establish a local heading", (end) => previewOne(end, wanted[0]));
  return inDialog("Establish local headings", (end) => previewMany(end, wanted, mint));
}

/** @param {string} heading To start from. @param {string[]} lists Those of the local file. */
export function establishNew(heading, lists) {
  return inDialog("Establish a local heading", (end) => previewOne(end, undefined, heading, lists));
}

/** @param {End} end @param {Wanted} [wanted] @param {string} [heading] @param {string[]} [lists] */
function previewOne(end, wanted, heading = "", lists = []) {
  const place = h("form", { onsubmit: submit }), problem = h("div");
  const cancel = button("Cancel", () => end([]));
  const go = h("button", { type: "submit", class: "primary", id: "establish" }, "Establish");
  const list = select({ name: "list" }, [...new Set(["local", ...lists])].map((name) => [name, name]), "local");
  /** @type {DraftForm} */
  let form;
  let busy = false;

  /** @param {string} type @returns {Promise<Preview>} */
  const proposal = async (type) => (await /** @type {Promise<Preview[]>} */ (ask("local/drafts", { body: { wanted: [wanted], type } })))[0];

  /** @param {Preview} [first] */
  function start(first) {
    const about = wanted && h("p", { class: "quiet", dir: "auto" }, `For ${wanted.values.map((value) => `“${value}”`).join(", ")}`);
    if (first?.barred) {
      fill(place, about, h("p", { class: "notice failure", role: "alert" }, `It cannot get a local heading yet. ${sentence(first.refusal ?? "")}`), h("div", { class: "actions" }, cancel));
      return cancel.focus();
    }
    form = new DraftForm(first?.draft ?? { ...emptyDraft(), heading }, {
      kind: wanted?.kind,
      actionsFor: (similar) => ifSuited(similar, wanted?.kind ?? "",
        button(wanted ? "Use this one" : "Go to this one", () => end([{ at: 0, id: similar.id, heading: similar.label }]))),
      onPreview: ({ similar }) => { go.textContent = similar.length ? "None of these: establish" : "Establish"; },
    });
    // A name is inverted only if it is a person's, so another type gets another proposal, unless the heading has been edited.
    let proposed = form.heading.value;
    form.type.addEventListener("change", async () => {
      const next = wanted && await proposal(form.type.value).catch(() => undefined);
      if (!next || form.heading.value !== proposed || next.draft.type !== form.type.value) return;
      form.propose(next);
      proposed = form.heading.value;
      form.check();
    });
    fill(place, about, h("div", { class: "local-columns" }, h("div", {}, form.fields, list.length > 1 && labelled("List", list)), form.similar), problem,
      h("div", { class: "actions local-foot" }, go, cancel, h("span", { class: "quiet" }, "It gets a permanent id, and can be edited later.")));
    if (first) form.show(first);
    else form.check();
    form.heading.focus();
  }

  /** @param {SubmitEvent} event */
  async function submit(event) {
    event.preventDefault();
    if (busy) return;
    busy = true;
    try {
      const seen = form.preview?.similar.map(({ id }) => id) ?? [], preview = await form.check();
      // Nobody may establish a heading without having seen what it may duplicate.
      if (!preview || preview.refusal || preview.similar.some(({ id }) => !seen.includes(id))) return;
      const draft = { ...form.draft(), list: list.value, notSame: preview.similar.map(({ id }) => id) };
      const [id] = await mint([{ draft, wanted }]);
      end([{ at: 0, id, heading: draft.heading.trim() }]);
    } catch (error) {
      fill(problem, failure("It could not be established.", error));
    } finally {
      busy = false;
    }
  }

  fill(place, h("p", { class: "quiet" }, "Looking for records like it…"), h("div", { class: "actions" }, cancel));
  (wanted ? proposal("") : Promise.resolve(undefined)).then(start, (error) => fill(place, failure("No heading could be proposed.", error), h("div", { class: "actions" }, cancel)));
  return place;
}
