// @ts-check
// What the check has found, side by side: a publisher's record for a local one, or two local ones.

import { announce, failure, fill, h } from "./dom.js";
import { authorityTitle } from "./headings.js";
import { button, change, pager, showCard } from "./localfile.js";
import { ask } from "./workspace.js";

/** @import {Section} from "./local.js" */
/** @import {Card, Change, Page, Similar} from "./localfile.js" */

/** @typedef {{text: string, done: string, change: Change, undo: Change}} Answer */

/** @param {Card} gone @param {Card} kept @returns {Answer} */
const merge = (gone, kept) => ({
  text: "Keep this one", done: `“${gone.label}” is merged into “${kept.label}”.`,
  change: { action: "merge", id: gone.id, other: kept.id }, undo: { action: "restore", id: gone.id },
});

/** @param {Card} own @param {Card} other @returns {Answer[]} */
export function acceptances(own, other) {
  const pair = { id: own.id, other: other.id }, unlink = { action: "unlink", ...pair }, publisher = authorityTitle(other.authority);
  return [
    { text: `Link, and use ${publisher}’s form`, done: `“${own.label}” is linked, and cleaning now writes “${other.label}”.`, change: { action: "link", ...pair }, undo: unlink },
    { text: "Link, and keep our form", done: `“${own.label}” is linked, and stays your preferred form.`, change: { action: "prefer", ...pair }, undo: unlink },
    { text: "Replace our record", done: `“${own.label}” is replaced by “${other.label}”.`, change: { action: "replace", ...pair }, undo: { action: "restore", id: own.id } },
  ];
}

/** @param {Card} own @param {Card} other @returns {Answer} */
const dismissal = (own, other) => ({
  text: "Not the same", done: `“${own.label}” and “${other.label}” will not be proposed again.`,
  change: { action: "dismiss", id: own.id, other: other.id }, undo: { action: "reconsider", id: own.id, other: other.id },
});

/** @param {Section} section @param {"proposals"|"duplicates"} of */
export async function showPairs({ place, summary, signal, refresh }, of) {
  const last = h("div", { class: "local-last", tabindex: -1 }), list = h("div", { id: "local-pairs" });
  let offset = 0, busy = false;

  /** @param {Change} asked @param {string} done @param {Change} [undo] */
  async function act(asked, done, undo) {
    if (busy) return;
    busy = true;
    try {
      await change(asked);
      announce(done);
      fill(last, h("p", {}, `${done} `, undo && button("Undo", () => act(undo, "That is undone."), { id: "local-undo" })));
    } catch (error) {
      fill(last, failure("That could not be done.", error));
    }
    await show(true).catch((error) => signal.aborted || fill(list, failure("The list could not be read.", error)));
    last.focus({ preventScroll: true });
    busy = false;
  }
  /** The second click of a double one would answer the next pair unseen. @param {Answer} answer */
  const offer = (answer) => h("button", {
    type: "button", "data-action": answer.change.action, onclick: (/** @type {MouseEvent} */ event) => event.detail < 2 && act(answer.change, answer.done, answer.undo),
  }, answer.text);

  /** @param {{own: Card, other: Similar}} pair */
  function row({ own, other }) {
    const side = (/** @type {Card} */ kept, /** @type {Card} */ gone) => h("div", {}, showCard(kept), of === "duplicates" && h("div", { class: "actions" }, offer(merge(gone, kept))));
    return h("li", { class: other.sure ? "card sure" : "card" }, h("div", { class: "local-pair" }, side(own, other), side(other, own)),
      h("p", { class: "reason" }, of === "proposals" && h("strong", {}, other.sure ? "Very likely the same. " : "Perhaps the same. "), other.reason),
      h("div", { class: "actions" }, of === "proposals" && acceptances(own, other).map(offer), offer(dismissal(own, other))));
  }

  /** @param {boolean} changed */
  async function show(changed) {
    if (changed) await refresh();
    /** @type {Page<{own: Card, other: Similar}>} */
    const page = await ask("local/proposals", { parameters: { of, offset: String(offset) }, signal });
    if (offset > 0 && offset >= page.total) {
      offset = Math.max(offset - page.size, 0);
      return show(false);
    }
    fill(list, page.total ? h("ul", { class: "plain" }, page.entries.map(row)) : h("p", {}, of === "proposals" ? "Nothing is proposed." : "No two records look alike."),
      pager(page, offset, (next) => { offset = next; show(false).then(() => scrollTo(0, 0)); }));
  }

  fill(place, h("p", { class: "quiet" }, of === "duplicates"
    ? "The one that you keep takes the other’s forms and sources, and the other’s id leads to it. A merge can be undone at any time."
    : `After each update, your records are searched again in ${summary.searched || "the publishers’ files (none is loaded)"}, with their sources as evidence. ` +
      "A linked record stays in your file. A replaced one only leads to the publisher’s. Nothing changes until you say so."), last, list);
  fill(list, h("p", { class: "quiet" }, "Checking…"));
  await show(summary.check.busy);
}
