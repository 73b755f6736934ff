// @ts-check
// Reading a decisions file into a collection. Where the two disagree, the user chooses.

import { askDialog, scrolling } from "./dialog.js";
import { count, h, number, table, when } from "./dom.js";
import { ask } from "./workspace.js";

/** @typedef {{value: string, answer: string, heading?: string, record?: string, by?: string, at?: string, note?: string}} Kept */
/** @typedef {{place: string, file: Kept, collection: Kept}} Conflict */
/** @typedef {{added: number, known: number, replaced: number, declined: number, lapsed: number, conflicts: Conflict[], notices: string[]}} Imported */

/** A decision in words. @param {Kept} decision */
export function answerOf({ answer, heading, record }) {
  if (heading) return record ? `${heading} (${record})` : heading;
  return /^\W*keep\W*$/i.test(answer) ? "Left exactly as typed" : /^none/i.test(answer) ? "None of these" : answer || "Cleared";
}

/**
 * Gives a sentence on what was stored, or "" if the user thought better of it.
 * @param {File} file
 * @param {{collection: string}|{for: string}} into A collection's name, or that of an export to name it after.
 * @param {boolean} [fileWins] Settles conflicts without asking, for the work of one person that is taken in its order.
 */
export async function importDecisions(file, into, fileWins = false) {
  /** @type {string[][]} */
  let settling = [];
  for (;;) {
    /** @type {Imported} */
    const done = await ask("decisions", { body: file, parameters: [...Object.entries({ ...into, name: file.name }), ...settling] });
    if (!done.conflicts.length) return describe(file, done);
    const fromFile = fileWins ? done.conflicts.map(() => true) : await choose(file, done.conflicts);
    if (!fromFile) return "";
    // The fewer are named one by one.
    const usually = fromFile.filter(Boolean).length > fromFile.length / 2;
    settling = [["prefer", usually ? "file" : "collection"], ["shown", String(fromFile.length)],
      ...done.conflicts.filter((_, i) => fromFile[i] !== usually).map(({ place }) => ["except", place])];
  }
}

/** @param {File} file @param {Imported} done */
function describe(file, { added, known, replaced, declined, lapsed, notices }) {
  const parts = [`${count(added, "new decision")}`, replaced && `${number(replaced)} in place of the collection’s`, known && `${number(known)} already known`, declined && `${number(declined)} not taken`];
  return [`${file.name} gave ${parts.filter(Boolean).join(", ")}.`,
    lapsed && `${number(lapsed)} of them name records that are not loaded or no longer in use. They are kept, and their values are asked about meanwhile.`, ...notices].filter(Boolean).join(" ");
}

/** Gives, for each conflict, whether the file's decision is taken. @param {File} file @param {Conflict[]} conflicts */
async function choose(file, conflicts) {
  const sides = conflicts.map((_, i) => [0, 1].map(() => h("input", { type: "radio", name: `conflict-${i}`, required: true })));
  /** @param {HTMLInputElement} radio @param {Kept} d */
  const side = (radio, d) => h("label", { class: "tick" }, radio, h("span", { dir: "auto" }, answerOf(d), h("small", {}, [d.by, when(d.at), d.note].filter(Boolean).join(" · "))));
  /** @param {number} which @param {string} text */
  const all = (which, text) => h("button", { type: "button", class: "slight", id: `take-all-${which}`, onclick: () => sides.forEach((pair) => { pair[which].checked = true; }) }, text);
  const rows = conflicts.map((c, i) => [[c.file.value, h("small", {}, c.place)], side(sides[i][0], c.collection), side(sides[i][1], c.file)]);
  const content = [
    h("p", {}, `${file.name} and the collection decide ${count(conflicts.length, "value")} differently. Nothing is stored until you have chosen for each.`),
    h("div", { class: "row-actions" }, all(0, "Keep the collection’s for all"), all(1, "Take the file’s for all")),
    scrolling("The disagreements", table("Decisions that disagree", ["Value", "The collection", "The file"], rows)),
  ];
  return await askDialog("Which decision is right?", content, ["Store the decisions"]) ? sides.map((pair) => pair[1].checked) : undefined;
}
