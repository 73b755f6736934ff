// @ts-check
// Changes: the headings that their publishers have changed, all or only those of a file.

import { count, download, failure, fill, h, labelled, number, table, title } from "./dom.js";
import { authorityTitle, recordLink } from "./headings.js";
import { address, send } from "./service.js";

/** @import {Visit} from "./service.js" */
/**
 * @typedef {object} Change
 * @property {string} authority
 * @property {string} id
 * @property {string} old
 * @property {{id: string, heading?: string}[]} new
 * @property {string} kind
 * @property {string} date
 * @property {number} [count]
 * @property {{place: string, title?: string}[]} [items]
 * @property {string} [note]
 */

const SHOWN_ITEMS = 3, SHOWN_PROBLEMS = 20;

/** @param {Visit} visit */
export async function showChanges({ main, status, signal }) {
  const since = h("input", { type: "date", id: "since", onchange: refresh }), file = h("input", { type: "file", id: "mine", onchange: refresh });
  const results = h("section", { id: "results", "aria-label": "Changed headings" }), saved = h("div", { id: "saved", role: "status" });
  const synced = status.authorities.filter((a) => a.synced && a.currentTo).map((a) => `${a.title} up to ${a.currentTo?.slice(0, 10)}`);
  let asking = new AbortController();

  /** @param {string} format @param {AbortSignal} signal */
  function ask(format, signal) {
    const mine = file.files?.[0], body = new FormData(), parameters = { since: since.value, format };
    if (!mine) return send(address("v1/changes", parameters), { signal });
    body.append("file", mine);
    return send(address("v1/changes/file", parameters), { method: "POST", body, signal });
  }
  async function save() {
    fill(saved, h("p", { class: "quiet" }, "Writing the list…"));
    try {
      download(await (await ask("csv", signal)).blob(), "changes.csv");
      fill(saved, h("p", { class: "quiet" }, "changes.csv is in your downloads."));
    } catch (error) {
      fill(saved, failure("The list could not be written.", error));
    }
  }
  async function refresh() {
    asking.abort();
    const mine = (asking = new AbortController()).signal;
    fill(results, h("p", { class: "quiet" }, "Looking…"));
    try {
      /** @type {{changes: Change[], total: number, problems?: {place: string, message: string}[], problemCount?: number, notices?: string[]}} */
      const { changes, total, problems, problemCount = 0, notices } = await (await ask("json", AbortSignal.any([mine, signal]))).json();
      const where = file.files?.length ? ` in ${file.files[0].name}` : "";
      fill(results,
        h("p", { class: "summary" }, total ? `${count(total, "changed heading")}${where}.` : `No change is known${problemCount ? " in the parts that could be read" : where}.`,
          total > changes.length && ` The newest ${number(changes.length)} are shown.`),
        problemCount > 0 && h("div", { class: "notice failure" }, h("p", {}, `${count(problemCount, "part")} of the file could not be read, and may hold changed headings:`),
          h("ul", {}, problems?.slice(0, SHOWN_PROBLEMS).map((p) => h("li", {}, `${p.place}: ${p.message}`)), problemCount > SHOWN_PROBLEMS && h("li", {}, "…"))),
        notices?.map((text) => h("p", { class: "notice" }, text)),
        total > 0 && h("div", { class: "actions" }, h("button", { type: "button", id: "download-changes", onclick: save }, "Download as CSV"),
          where && h("span", { class: "quiet" }, h("a", { href: "#/clean" }, "Cleaning the file"), " applies the sure changes, and leaves splits to you.")),
        saved, total > 0 && h("div", { class: "card" }, table("Changed headings", ["Was", "Now", "Change", ...where ? ["Your items"] : []], changes.map(row))));
    } catch (error) {
      if (!mine.aborted && !signal.aborted) fill(results, failure("The changes could not be listed.", error));
    }
  }
  fill(main, title("Changed headings"),
    h("p", { class: "lead" }, "What the publishers have changed or cancelled since you first loaded their files. ",
      synced.length ? `Followed: ${synced.join(", ")}.` : ["Changes become known when you ", h("a", { href: "#/authorities" }, "update the authorities"), "."]),
    h("div", { class: "fields" }, labelled("Only those in my export or decisions file", file), labelled("Since", since)), results);
  await refresh();
}

/** @param {Change} c */
function row(c) {
  const items = c.items ?? [];
  return [
    [h("bdi", {}, c.old), h("small", {}, `${authorityTitle(c.authority)} ${c.id}`)],
    h("ul", { class: "plain" }, c.new.map((next) => h("li", {}, next.heading ? recordLink(next.id, next.heading) : `${next.id} (not loaded)`))),
    h("div", {}, c.kind, h("small", {}, c.date)),
    ...c.count ? [h("div", {}, count(c.count, "time"),
      h("small", {}, items.slice(0, SHOWN_ITEMS).map((item) => item.place).join(", ") + (items.length > SHOWN_ITEMS ? ", …" : "")), c.note && h("small", {}, c.note))] : [],
  ];
}
