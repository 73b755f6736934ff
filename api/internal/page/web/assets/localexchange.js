// @ts-check
// Exporting the local file, its settings, and adopting a loaded list.

import { askDialog } from "./dialog.js";
import { count, failure, fill, h, labelled, number, select } from "./dom.js";
import { button } from "./localfile.js";
import { ask, save } from "./workspace.js";

/** @import {Child} from "./dom.js" */
/** @import {Section} from "./local.js" */

const FORMATS = [["csv", "CSV, for a spreadsheet"], ["ttl", "SKOS (Turtle)"], ["mrc", "MARC authority records"], ["xml", "MARCXML"], ["mrk", "MARC as text, for MarcEdit"]];

/**
 * A card whose work ends in a sentence, or in a failure.
 * @param {string} name
 * @param {string} id Of the place for that sentence.
 * @param {(run: (work: () => Promise<string>) => (event?: Event) => void) => Child} content
 */
function card(name, id, content) {
  const outcome = h("div", { id, role: "status" });
  return h("section", { class: "card" }, h("h2", {}, name), content((work) => (event) => {
    event?.preventDefault();
    fill(outcome, h("p", { class: "quiet" }, "Working…"));
    work().then((text) => fill(outcome, text && h("p", {}, text)), (error) => fill(outcome, failure("That could not be done.", error)));
  }), outcome);
}

/** @param {Section} section */
export function showExchange({ place, summary, refresh }) {
  const format = select({ id: "local-format" }, FORMATS, "csv"), since = h("input", { type: "date", id: "local-since" });
  const base = h("input", { type: "url", id: "local-base", value: summary.settings.base, size: 44, spellcheck: "false" });
  const code = h("input", { id: "local-code", value: summary.settings.code, size: 12, spellcheck: "false" });
  let settings = summary.settings;

  async function saveSettings() {
    const warning = h("p", {}, `Every URI changes. Files that you have cleaned or exported keep those that start with ${settings.base}`);
    if (settings.base && base.value !== settings.base && !await askDialog("Change the base?", warning, ["Change it"], { cautious: true })) return "";
    await ask("local/settings", { body: { base: base.value, code: code.value } });
    ({ settings } = await ask("local"));
    base.value = settings.base;
    return settings.base ? `Saved. A record’s URI is ${settings.base} and its id.` : "Saved. The records have no URIs.";
  }

  /** @param {string} list */
  async function adopt(list) {
    const about = h("p", {}, "You then edit its records here, and no longer load its file. Linked records go on winning over the publishers’. Unlinked ones give way to a publisher’s record with the same form.");
    if (!await askDialog(`Adopt ${list}?`, about, ["Adopt"], { cautious: true })) return "";
    /** @type {{records: number, preferred: number, unlinked: number}} */
    const done = await ask("local/adopt", { body: { list } });
    place.querySelector(`[data-list="${list}"]`)?.remove();
    await refresh();
    return `Adopted ${count(done.records, "record")} of ${list}: ${number(done.preferred)} linked and preferred, ${number(done.unlinked)} unlinked.`;
  }

  fill(place,
    card("Export", "saved", (run) => h("form", { onsubmit: run(async () => `Saved ${await save("local/export", { format: format.value, since: since.value })}.`) },
      h("p", { class: "quiet" }, "Merged and withdrawn records are included, so that another system learns what became of their ids. So are your notes."),
      h("div", { class: "fields" }, labelled("Format", format), labelled("Only those changed since", since), h("button", { class: "primary", id: "local-export" }, "Download")))),
    card("URIs and MARC code", "local-settings", (run) => h("form", { onsubmit: run(saveSettings) },
      h("p", { class: "quiet" }, "The records have URIs only once you give a base: a web address that your library controls, such as https://example.org/names/. The code goes into MARC fields 003 and 040."),
      h("div", { class: "fields" }, labelled("Base of the URIs", base), labelled("MARC organisation code", code), h("button", { id: "local-set" }, "Save")))),
    summary.adoptable.length > 0 && card("Adopt a loaded list", "local-adopted", (run) => [
      h("p", { class: "quiet" }, "It keeps its name and its ids, which then no longer change with the heading."),
      h("div", { class: "actions" }, summary.adoptable.map((list) => button(`Adopt ${list}…`, run(() => adopt(list)), { "data-list": list }))),
    ]));
}
