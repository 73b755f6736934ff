// @ts-check
// What is shown before a decision that drops part of a value, and before one on many values.

import { PERHAPS, chance } from "./chance.js";
import { askDialog, scrolling } from "./dialog.js";
import { count, fill, h, number } from "./dom.js";
import { AS_TYPED, NONE, textAfter, writing } from "./entries.js";

/** @import {Entry} from "./entries.js" */
/** @import {Choice, Job, Loss} from "./job.js" */
/** @typedef {{entry: Entry, choice: Choice, rows: number[]}} Planned */

/** A preview grows by so many rows at a time. */
const PAGE = 200;

/** @param {Planned} planned */
const isUnlikely = ({ entry: { lead: { first } }, choice }) => choice === first && !first.answer.startsWith("heading:") && first.probability < PERHAPS;

/** The value, with what would be lost struck out. @param {Loss} loss */
export const struck = ({ pieces }) => h("bdi", {}, pieces.map(({ text, lost }) => lost ? h("del", {}, text) : text));

/** @param {Loss} loss */
export const lostText = ({ pieces }) => pieces.filter(({ lost }) => lost).map(({ text }) => `“${text}”`).join(", ");

/** Gives the choice that the user confirms, which may be one that loses nothing. @param {Choice} choice @param {Loss[]} losses */
export async function confirmLoss(choice, losses) {
  const whole = losses.length === 1 && losses[0].whole, drop = "Drop it";
  const content = [
    h("dl", { class: "pairs" }, h("dt", {}, "Now"), losses.map((loss) => h("dd", {}, struck(loss))), h("dt", {}, "Would become"), h("dd", { dir: "auto" }, losses[0].heading)),
    h("p", {}, `The file would no longer say ${[...new Set(losses.map(lostText))].join(", ")}.`),
    whole && h("p", {}, "Keeping the rest writes ", h("b", { dir: "auto" }, whole), "."),
  ];
  const answer = await askDialog("This drops part of the value", content, whole ? ["Keep the rest", drop] : [drop], { cautious: true });
  return answer === drop ? choice : answer && whole ? writing(whole) : undefined;
}

/**
 * Gives the planned decisions that the user leaves ticked. Those that would drop part of a value, or are unlikely, come first and unticked.
 * @param {Job} job
 * @param {string} name
 * @param {Planned[]} planned
 * @param {Loss[]} losses
 * @param {number} passed Counts the ticked values for which there is nothing to do.
 */
export async function previewMany(job, name, planned, losses, passed) {
  const lossOf = new Map(losses.map((loss) => [loss.row, loss])), loses = (/** @type {Planned} */ p) => p.rows.some((at) => lossOf.has(at));
  const losing = planned.filter(loses), unlikely = planned.filter((p) => !loses(p) && isUnlikely(p));
  const unticked = new Set([...losing, ...unlikely]), ordered = [...unticked, ...planned.filter((p) => !unticked.has(p))];
  const body = h("tbody"), tally = h("p", { role: "status", id: "ticked" }), more = h("button", { type: "button", class: "slight", onclick: extend });
  const recount = () => fill(tally, `${number(planned.length - unticked.size)} of ${count(planned.length, "value")} ticked.`);
  /** @param {Planned} p */
  function outcome({ entry, choice }) {
    if (!choice.answer) return "Undecided";
    const linked = ![NONE.answer, AS_TYPED.answer].includes(choice.answer) && !choice.answer.startsWith("heading:");
    const { first } = entry.lead, weighed = linked && choice === first;
    return [h("bdi", {}, textAfter(entry.lead, choice)), !linked && h("small", {}, "No link"), weighed && h("small", {}, chance(first.probability), ` Doubt: ${entry.doubt}`)];
  }
  /** @param {Planned} p */
  function row(p) {
    /** @type {HTMLInputElement} */
    const box = h("input", { type: "checkbox", checked: !unticked.has(p), "aria-label": `${name}: ${p.entry.lead.value}`, onchange() {
      if (box.checked) unticked.delete(p);
      else unticked.add(p);
      recount();
    } });
    const values = p.rows.map((at) => {
      const loss = lossOf.get(at);
      return h("div", {}, loss ? [struck(loss), h("small", { class: "warning" }, `Drops ${lostText(loss)}`)] : h("bdi", {}, job.rows[at].value));
    });
    return h("tr", {}, h("td", {}, box), h("th", { scope: "row" }, values), h("td", { "data-column": "Would become" }, outcome(p)));
  }
  function extend() {
    body.append(...ordered.slice(body.children.length, body.children.length + PAGE).map(row));
    const left = ordered.length - body.children.length;
    Object.assign(more, { hidden: !left, textContent: `Show more of the other ${number(left)}` });
  }
  extend();
  recount();
  const content = [
    losing.length > 0 && h("p", { class: "notice" }, `${count(losing.length, "value")} would lose the words that are struck out, and ${losing.length === 1 ? "is" : "are"} left alone unless you tick ${losing.length === 1 ? "it" : "them"}.`),
    unlikely.length > 0 && h("p", { class: "notice" }, `${count(unlikely.length, "unlikely candidate")} ${unlikely.length === 1 ? "is" : "are"} unticked.`),
    passed > 0 && h("p", { class: "quiet" }, `For ${number(passed)} of those that you ticked there is nothing to ${name.toLowerCase()}.`),
    planned.length > 0 && [scrolling("The changes", h("table", { class: "preview", "aria-label": "What would change" },
      h("thead", {}, h("tr", {}, ["Do it", "Now", "Would become"].map((column) => h("th", { scope: "col" }, column)))), body), more), tally],
  ].flat();
  return await askDialog(`${name}: ${count(planned.length, "value")}`, content, planned.length ? [name] : []) ? planned.filter((p) => !unticked.has(p)) : [];
}
