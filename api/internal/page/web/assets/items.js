// @ts-check
// The items in which the value in hand stands. A decision can be for those that are ticked.

import { tellFailure } from "./dialog.js";
import { count, fill, h, number } from "./dom.js";
import { labelOf } from "./entries.js";

/** @import {Job, Share} from "./job.js" */
/**
 * @typedef {object} Item
 * @property {string} key
 * @property {string} place
 * @property {string} [title]
 * @property {string} [date]
 * @property {string} field
 * @property {string} [role]
 * @property {{text: string, kind: string, role?: string}[]} values
 * @property {string[][]} cells Pairs of label and text.
 * @property {Share} [decision]
 */
/** @typedef {{items: Item[], total: number, earliest?: number, latest?: number}} ItemPage */

/** Counts the other names, and the subjects, that are shown of an item before all of it is asked for. */
const BESIDE = 3;

export class Items {
  /** @param {Job} job @param {() => void} onTick */
  constructor(job, onTick) {
    this.job = job;
    this.onTick = onTick;
    /** @type {Set<string>} */
    this.ticked = new Set();
    /** The place of the item whose title and date a search takes as evidence: the first that is ticked. */
    this.chosen = 0;
    this.element = h("div", { class: "items" });
  }

  /** @param {{row: number, page: ItemPage}[]} spellings One for each value of the entry. */
  draw(spellings) {
    const total = spellings.reduce((n, { page }) => n + page.total, 0), years = spellings.flatMap(({ page }) => page.earliest ? [page.earliest, page.latest ?? 0] : []);
    const span = [...new Set([Math.min(...years), Math.max(...years)])].join(" to ");
    fill(this.element, total > 0 && h("h3", {}, `In ${count(total, "item")}`, years.length > 0 ? `, of ${span}` : ", with no date"),
      spellings.map(({ row, page }) => this.listOf(row, page, spellings.length > 1, total > 1)));
  }

  /** @param {number} row @param {ItemPage} page @param {boolean} named Says how each item spells it. @param {boolean} several */
  listOf(row, page, named, several) {
    const { value } = this.job.rows[row], list = h("ul", { class: "plain" }), more = h("button", { type: "button", class: "slight", onclick: () => extend() });
    /** @param {Item[]} items */
    const add = (items) => {
      for (const item of items) list.append(this.item(item, list.children.length, value, named, several));
      Object.assign(more, { hidden: list.children.length >= page.total, textContent: `Show more of the other ${number(page.total - list.children.length)}` });
    };
    const extend = async () => {
      more.hidden = true;
      try {
        add((/** @type {ItemPage} */ (await this.job.about(row, "/items", { from: String(list.children.length) }))).items);
      } catch (error) {
        add([]);
        tellFailure("The items could not be shown", error);
      }
    };
    add(named ? page.items.slice(0, 2) : page.items);
    return h("div", {}, list, more);
  }

  /** @param {Item} item @param {number} at @param {string} value @param {boolean} named @param {boolean} several */
  item(item, at, value, named, several) {
    /** @type {HTMLInputElement} */
    const box = h("input", { type: "checkbox", checked: this.ticked.has(item.key), "aria-label": `Decide for ${item.place} alone`, onchange: () => {
      if (box.checked && !this.ticked.size) this.chosen = at;
      if (box.checked) this.ticked.add(item.key);
      else this.ticked.delete(item.key);
      this.onTick();
    } });
    /** @param {string} name @param {(kind: string) => boolean} fits */
    function beside(name, fits) {
      const others = [...new Set(item.values.filter(({ text, kind }) => text !== value && fits(kind)).map(({ text, role }) => role && !/^(\w+[:.])?(contributor|creator)s?$/i.test(role) ? `${text} (${role})` : text))];
      return others.length > 0 && h("p", { class: "beside", dir: "auto" }, h("span", { class: "quiet" }, `${name} `), others.slice(0, BESIDE).join("; "), others.length > BESIDE && `; and ${others.length - BESIDE} more`);
    }
    const whole = h("details", { ontoggle: () => fill(cells, item.cells.flatMap(([label, text]) => [h("dt", {}, label), h("dd", { dir: "auto" }, text)])) }), cells = h("dl", { class: "cells" });
    fill(whole, h("summary", {}, `All of ${item.place}`), cells);
    return h("li", {}, several && box, h("div", {},
      h("cite", { dir: "auto" }, item.title || "Untitled"),
      h("p", { class: "when" }, h("b", {}, item.date || "No date"), ` · ${item.role && item.role !== item.field ? `${item.role}, in ` : ""}${item.field}`, named && [" · as ", h("bdi", {}, `“${value}”`)]),
      beside("With", (kind) => kind === "name"), beside("Subjects", (kind) => kind !== "name"),
      item.decision?.single && h("p", { class: "decided" }, `Decided here: ${labelOf(item.decision)}`), whole));
  }
}
