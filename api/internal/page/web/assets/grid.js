// @ts-check
// The list of values. Only the rows in sight exist, so its length makes no difference.

import { fill, h, number } from "./dom.js";
import { becomes } from "./entries.js";

/** @import {Entry} from "./entries.js" */
/** @import {Review} from "./review.js" */

const ROW_HEIGHT = 44, HEAD_HEIGHT = 28, SPARE_ROWS = 8;

export class Grid {
  /** @param {Review} review */
  constructor(review) {
    this.review = review;
    /** The row from which Shift extends a selection. */
    this.anchor = 0;
    /** @type {HTMLInputElement} */
    this.all = h("input", { type: "checkbox", id: "select-all", onchange: () => review.select(review.shown, this.all.checked) });
    this.rows = h("div", { role: "rowgroup" });
    const head = h("div", { role: "row", class: "row head" }, h("div", { role: "columnheader" }, h("label", {}, this.all, h("span", { class: "unseen" }, "Tick all that are shown"))),
      h("div", { role: "columnheader" }, "Value, and what it becomes"), h("div", { role: "columnheader" }, "Times"));
    this.element = h("div", { role: "table", id: "values", "aria-label": "Values", tabindex: 0, onscroll: () => this.draw() }, head, this.rows);
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  /** @param {number} at */
  reveal(at) {
    const { element } = this, top = at * ROW_HEIGHT;
    element.scrollTop = Math.min(Math.max(element.scrollTop, top + 2 * ROW_HEIGHT + HEAD_HEIGHT - element.clientHeight), top);
  }

  draw() {
    const { shown, selected } = this.review, { scrollTop, clientHeight } = this.element;
    const from = Math.max(Math.min(Math.floor(scrollTop / ROW_HEIGHT), shown.length) - SPARE_ROWS, 0), to = from + Math.ceil(clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS;
    const focused = this.rows.contains(document.activeElement) && document.activeElement?.id;
    this.element.ariaRowCount = String(shown.length + 1);
    Object.assign(this.rows.style, { height: `${shown.length * ROW_HEIGHT}px`, paddingTop: `${from * ROW_HEIGHT}px` });
    fill(this.rows, shown.slice(from, to).map((entry, i) => this.row(entry, from + i)));
    if (focused) (document.getElementById(focused) ?? this.element).focus({ preventScroll: true });
    Object.assign(this.all, { checked: selected.size > 0 && selected.size === shown.length, indeterminate: selected.size > 0 && selected.size < shown.length });
  }

  /** @param {Entry} entry @param {number} at */
  row(entry, at) {
    const { review } = this, { text, state } = becomes(review.job, entry), others = entry.rows.length - 1;
    /** @param {MouseEvent} event */
    const tick = (event) => {
      event.stopPropagation();
      const from = event.shiftKey ? this.anchor : at;
      this.anchor = at;
      review.select(review.shown.slice(Math.min(from, at), Math.max(from, at) + 1), !review.selected.has(entry));
    };
    return h("div", { role: "row", class: "row", "aria-rowindex": at + 2, "aria-current": at === review.at && "true", onclick: () => review.busy || review.go(at) },
      h("div", { role: "cell" }, h("input", { type: "checkbox", id: `row-${at}`, "aria-label": `Tick ${entry.lead.value}`, checked: review.selected.has(entry), onclick: tick })),
      h("div", { role: "rowheader", title: [entry.lead.value, text].filter(Boolean).join("\n") },
        h("div", {}, entry.flagged && h("span", { class: "tag review" }, "Flagged"), others > 0 && h("span", { class: "tag" }, `+${others}`), h("bdi", {}, entry.lead.value)),
        h("div", { class: `becomes ${state}` }, text && h("bdi", {}, text))),
      h("div", { role: "cell" }, number(entry.count)));
  }
}
