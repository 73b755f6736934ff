// @ts-check
// The routes of the library's own authority file, and how its records are shown beside others.

import { h } from "./dom.js";
import { authorityTitle, recordLink, tags } from "./headings.js";
import { ask } from "./workspace.js";

/** @import {Child} from "./dom.js" */
/** @import {Heading} from "./service.js" */

/** @typedef {Heading & {variants: string[], sources: string[], note?: string, isName: boolean, local?: boolean, preferred?: boolean, links?: {scheme: string, id: string}[]}} Card */
/** @typedef {Card & {sure: boolean, reason: string}} Similar */
/**
 * @typedef {object} Draft What a person can say of a record.
 * @property {string} [list]
 * @property {string} heading
 * @property {string} type
 * @property {string[]} variants
 * @property {string} birth
 * @property {string} death
 * @property {string} note
 * @property {string[]} sources
 * @property {string[]} links
 * @property {boolean} preferred
 * @property {string[]} [notSame] The ids of records that were shown beside it, and passed over.
 */
/** @typedef {{severity: string, message: string, fix?: string, suggestion?: string}} Finding */
/** @typedef {{draft: Draft, key: string, refusal?: string, barred?: boolean, unsearched?: string, findings: Finding[], similar: Similar[]}} Preview */
/**
 * @typedef {object} Summary
 * @property {number} inUse
 * @property {number} outOfUse
 * @property {string[]} lists
 * @property {string[]} adoptable
 * @property {{base: string, code: string}} settings
 * @property {string} searched
 * @property {number} proposals
 * @property {number} duplicates
 * @property {{busy: boolean, done: number, total: number, failure?: string}} check
 */
/** @template T @typedef {{entries: T[], total: number, size: number}} Page */
/** @typedef {{action: string, id?: string, other?: string, ids?: string[], draft?: Draft, revision?: number}} Change */

/** @param {Change} body @returns {Promise<void>} */
export const change = (body) => ask("local/change", { body });

/** @param {Draft} draft @param {string} [id] Of the record that it would change. @returns {Promise<Preview>} */
export const previewOf = (draft, id) => ask("local/preview", { body: { id, draft } });

/** @param {string} id */
export const localAddress = (id) => `#/local/${encodeURIComponent(id)}`;

/** @param {Card} card */
export const cardLink = (card) => card.local ? h("a", { href: localAddress(card.id), dir: "auto" }, card.label) : recordLink(card.id, card.label);

/** @param {Card} card */
export const dates = ({ birth, death }) => birth || death ? `${birth ?? ""}–${death ?? ""}` : "";

/** @param {Card} card */
export const linkNames = (card) => (card.links ?? []).map((link) => `${authorityTitle(link.scheme)} ${link.id}`);

/** A record with all that tells it from a namesake. @param {Card} card @param {{linked?: boolean}} [options] A dialog's has no link, which would close it. */
export function showCard(card, { linked = true } = {}) {
  /** @param {string} name @param {(string|undefined)[]} [texts] */
  const row = (name, texts = []) => texts.some(Boolean) &&
    h("div", {}, h("dt", {}, name), h("dd", {}, texts.map((text) => h("div", { dir: "auto" }, text))));
  const rows = [
    row("Dates", [dates(card)]), row("Occupation", [card.occupations?.join(", ")]), row("Variants", [card.variants.join(" · ")]),
    row("Found in", card.sources.length ? card.sources : card.works), row("Links", linkNames(card)), row("Note", [card.note]),
  ];
  return h("div", { class: "local-card" },
    h("p", { class: "heading", dir: "auto" }, linked ? cardLink(card) : card.label), tags(card),
    rows.some(Boolean) ? h("dl", {}, rows) : h("p", { class: "quiet" }, "The record says nothing more."));
}

/** @param {string} text @param {() => unknown} onclick @param {Record<string, string|boolean>} [attributes] */
export const button = (text, onclick, attributes = {}) => h("button", { type: "button", onclick, ...attributes }, text);

/**
 * Links to the pages before and after.
 * @param {Page<unknown>} page
 * @param {number} offset
 * @param {(offset: number) => void} go
 * @returns {Child}
 */
export function pager({ total, size }, offset, go) {
  return total > size && h("div", { class: "actions pager" },
    button("Previous", () => go(Math.max(offset - size, 0)), { disabled: offset === 0 }),
    h("span", { class: "quiet" }, `${(offset + 1).toLocaleString("en")} to ${Math.min(offset + size, total).toLocaleString("en")} of ${total.toLocaleString("en")}`),
    button("Next", () => go(offset + size), { disabled: offset + size >= total }));
}
