// @ts-check
// One local record: editing, merging and withdrawing it, and its history.

import { askDialog } from "./dialog.js";
import { announce, failure, fill, h, labelled, title } from "./dom.js";
import { recordAddress, tags } from "./headings.js";
import { button, cardLink, change, localAddress, showCard } from "./localfile.js";
import { DraftForm } from "./localform.js";
import { acceptances } from "./localpairs.js";
import { ask } from "./workspace.js";

/** @import {Card, Change, Draft, Page, Similar} from "./localfile.js" */
/** @import {Visit} from "./service.js" */

/**
 * @typedef {object} Whole
 * @property {string} id
 * @property {string} status
 * @property {number} revision
 * @property {string} [uri]
 * @property {string[]} [successors]
 * @property {Card} card
 * @property {Draft} draft
 * @property {Card[]} leads The loaded records that it is linked to, or that took its place.
 * @property {{id: string, heading: string}[]} absorbed
 * @property {{action: string, at: string, who?: string, details: string[]}[]} history
 */

/** @param {Visit} visit @param {string} [done] What has just been done. */
export async function showLocalRecord(visit, done) {
  /** @type {Whole} */
  const r = await ask(`local/records/${encodeURIComponent(visit.rest)}`, { signal: visit.signal });
  const notice = h("div", { class: "local-last", id: "local-done", tabindex: -1 }, done && h("p", {}, done));

  /** @param {Change} asked @param {string} words */
  async function act(asked, words) {
    try {
      await change(asked);
      announce(words);
      await showLocalRecord(visit, words);
    } catch (error) {
      if (!visit.signal.aborted) fill(notice, failure("That could not be done.", error));
    }
  }

  fill(visit.main, h("p", { class: "quiet" }, h("a", { href: "#/local" }, "Local file")), title(r.card.label), tags(r.card),
    h("p", { class: "quiet" }, r.uri && [h("code", {}, r.uri), " · "], h("a", { href: recordAddress(r.id) }, "As cataloguers see it")), notice,
    r.status === "in use" ? editor(r, act) : retired(r, act),
    r.absorbed.length > 0 && h("section", { class: "card" }, h("h2", {}, "Merged into it"), h("ul", { class: "plain" }, r.absorbed.map(({ id, heading }) =>
      h("li", {}, h("a", { href: localAddress(id), dir: "auto" }, heading), " ",
        button("Undo the merge", () => act({ action: "restore", id }, `“${heading}” is a record of its own again.`), { class: "slight", "data-action": "restore" }))))),
    h("section", { class: "card", id: "local-history" }, h("h2", {}, "History"), h("ol", { class: "plain local-history" }, r.history.toReversed().map(({ action, at, who, details }) =>
      h("li", {}, h("span", { class: "quiet" }, new Date(at).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" })),
        h("div", {}, action[0].toUpperCase() + action.slice(1), who && `, by ${who}`, details.map((detail) => h("small", { dir: "auto" }, detail))))))));
  if (done) notice.focus();
}

/** @typedef {(asked: Change, done: string) => Promise<void>} Act */

/** @param {Whole} r @param {Act} act */
function retired({ id, status, card, leads, successors }, act) {
  const next = leads[0] ? cardLink(leads[0]) : successors?.[0];
  return h("section", { class: "card" },
    h("p", { class: "notice" }, next ? [status === "merged" ? "It was merged into " : "It was replaced by ", next, ", to which its id leads."] : "It is withdrawn, and matches nothing."),
    showCard(card, { linked: false }),
    h("div", { class: "actions" }, button(status === "merged" ? "Undo the merge" : "Restore it", () => act({ action: "restore", id }, "It is in use again."), { "data-action": "restore" })));
}

/** @param {Whole} r @param {Act} act */
function editor(r, act) {
  const { id, card, revision } = r;
  /** Any other change shows the record afresh, which would drop what has been typed. @template T @param {() => T} go */
  const unlessEdited = async (go) => (JSON.stringify(form.draft()) === saved ||
    await askDialog("Your edits are not saved", h("p", {}, "If you go on, they are dropped."), ["Go on"], { cautious: true })) && go();
  /** @param {Card} other */
  const merge = (other) => unlessEdited(async () => {
    const sides = h("div", { class: "local-pair" }, showCard(card, { linked: false }), showCard(other, { linked: false }));
    const answers = [`Keep ${card.label}`, `Keep ${other.label}${other.label === card.label ? ` (${other.id})` : ""}`];
    const answer = await askDialog("Which record stays?", [sides, h("p", { class: "quiet" }, "It takes the other’s forms and sources. This can be undone.")], answers, { cautious: true });
    const [gone, kept] = answer === answers[0] ? [other, card] : [card, other];
    if (answer) await act({ action: "merge", id: gone.id, other: kept.id }, `“${gone.label}” is merged into “${kept.label}”.`);
  });
  /** @param {Similar} other */
  const actionsFor = (other) => other.local ? button("Merge…", () => merge(other), { "data-action": "merge" })
    : !other.id.includes("_") && acceptances(card, other).map((answer) => button(answer.text, () => unlessEdited(() => act(answer.change, answer.done))));
  /** @type {DraftForm} */
  const form = new DraftForm(r.draft, { id, actionsFor });
  const saved = JSON.stringify(form.draft());
  form.check();

  /** @param {SubmitEvent} event */
  function save(event) {
    event.preventDefault();
    const renamed = form.heading.value.trim() !== card.label;
    act({ action: "edit", id, revision, draft: form.draft() }, renamed ? "Saved. The old heading is now a variant." : "Saved.");
  }
  async function withdraw() {
    const about = h("p", {}, "It will match nothing, and values that were decided for it are asked again. Its id is never given to another, and it can be restored.");
    if (await askDialog(`Withdraw “${card.label}”?`, about, ["Withdraw"], { cautious: true })) await act({ action: "withdraw", ids: [id] }, "It is withdrawn.");
  }
  const linked = r.leads.length > 0 && [h("h2", {}, "Linked to"), ...r.leads.map((lead) => showCard(lead)),
    h("p", { class: "quiet" }, card.preferred ? "Cleaning writes your form." : "Cleaning writes the publisher’s form.")];
  return h("form", { class: "card local-columns", onsubmit: save },
    h("div", {}, form.fields, h("div", { class: "actions" }, h("button", { type: "submit", class: "primary", id: "local-save" }, "Save"),
      button("Merge with…", async () => { const other = await pickRecord(card); if (other) merge(other); }, { id: "local-merge" }), button("Withdraw…", withdraw, { id: "local-withdraw" }))),
    h("div", { class: "local-beside" }, linked, form.similar));
}

/** @param {Card} card @returns {Promise<Card|undefined>} */
async function pickRecord(card) {
  const input = h("input", { type: "search", id: "local-pick", value: card.label.split(/[, ]/)[0], autofocus: true, dir: "auto", autocomplete: "off", oninput: list });
  const results = h("ul", { class: "plain local-pick" });
  /** @type {Card|undefined} */
  let picked;
  async function list() {
    const q = input.value;
    try {
      /** @type {Page<Card>} */
      const page = await ask("local/records", { parameters: { q } });
      const others = page.entries.filter((other) => other.id !== card.id && !other.cancelled);
      if (q === input.value) fill(results, others.length ? others.map((other) => h("li", {},
        button(other.label, () => { picked = other; input.closest("dialog")?.close(); }, { class: "slight", dir: "auto" }), h("small", { dir: "auto" }, other.sources[0]))) : h("li", {}, "No other record fits."));
    } catch (error) {
      fill(results, h("li", {}, failure("", error)));
    }
  }
  list();
  await askDialog(`Merge “${card.label}” with which record?`, [labelled("Words or an id", input), results], []);
  return picked;
}
