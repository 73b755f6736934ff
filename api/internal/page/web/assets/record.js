// @ts-check
// One record: its forms, its place in the hierarchy, its links, and what to copy.

import { copyable, fill, h, number, outward, title } from "./dom.js";
import { browseAddress, isLocal, life, otherFiles, parts, recordLink, tags } from "./headings.js";
import { getRecord } from "./service.js";
import { hasWorkspace } from "./workspace.js";

/** @import {Child} from "./dom.js" */
/** @import {AuthorityRecord, Reference, Visit} from "./service.js" */

/** Longer lists are folded. */
const SHOWN = 10;

/** @param {Visit} visit */
export async function showRecord({ main, rest, signal }) {
  const r = await getRecord(rest, signal);
  fill(main, h("article", { class: "record" },
    title(r.label), tags(r), life(r) && h("p", { class: "quiet" }, life(r)),
    caution(r) && h("p", { class: "notice" }, caution(r)),
    panel("Use this heading", [
      row("Use instead", list(r.successors?.map(reference))),
      row("Heading", copyable("the heading", r.label)),
      row("URI", r.uri && copyable("the URI", r.uri)),
      ...(r.marcFields ?? []).map((field) => row(field[1] === "6" ? "MARC, as subject" : "MARC, as creator", copyable(`the MARC ${field.slice(1, 4)} field`, field))),
      row("Note", r.marcFields && !r.marc && "The subfield codes are worked out from the heading, so check them."),
      row("Parts", parts(r)),
    ]),
    panel("Other forms", [
      row("Fuller form", r.fullerForm), row("Earlier headings", list(r.earlierForms)), row("Used for", list(r.variants)),
      row("Works", list(r.works)), row("Found in", r.citation),
    ]),
    panel("Related headings", [
      row("Broader", list(r.broader?.map(reference))), row("Narrower", list(r.narrower?.map(reference))), row("See also", list(r.related?.map(reference))),
      row("Nearby", h("a", { href: browseAddress(r.label, r.authority) }, "Browse A to Z from here")),
    ]),
    panel("Links", linkRows(r))));
}

/** @param {AuthorityRecord} r */
function caution(r) {
  if (r.cancelled) return `This heading is cancelled. ${r.note ?? ""}`;
  if (r.undifferentiated) return "This record covers several people of the same name, so its URI identifies none of them.";
  if (r.notSubject || r.reference) return r.note ?? (r.reference ? "This only points to other headings." : "This name may not be used as a subject.");
  if (r.subdivisionOnly) return "This term follows a heading and cannot stand alone.";
  return r.parts ? "This string has no record of its own, and so no URI. Its parts are shown below." : "";
}

/** @param {AuthorityRecord} r */
function linkRows({ id, links, uri, authority }) {
  return [
    row(isLocal(authority) ? "URI" : "Publisher’s record", uri && outward(uri)),
    row("Local file", hasWorkspace && isLocal(authority) && h("a", { href: `#/local/${encodeURIComponent(id)}` }, "Edit it there")),
    row("LCCN", links.lccn?.join(", ")),
    row("OCLC number", links.oclc?.join(", ")),
    ...otherFiles(links, uri).map((link) => row(link.name, outward(link.uri))),
    row("VIAF", links.viafLookup && [
      outward(links.viafLookup, "Look up in VIAF"), h("small", {}, "This searches VIAF by LCCN. It is not an identifier, so do not record it."),
    ]),
  ];
}

/** @param {Reference} to */
function reference(to) {
  return to.label ? recordLink(to.id, to.label) : h("span", {}, outward(to.uri ?? "", to.id), " (not loaded)");
}

/** @param {(Node|string)[]} [items] */
function list(items) {
  if (!items?.length) return null;
  const plain = (/** @type {(Node|string)[]} */ some) => h("ul", { class: "plain" }, some.map((item) => h("li", {}, h("bdi", {}, item))));
  if (items.length <= SHOWN + 2) return plain(items);
  return [plain(items.slice(0, SHOWN)), h("details", {}, h("summary", {}, `${number(items.length - SHOWN)} more`), plain(items.slice(SHOWN)))];
}

/** @param {string} name @param {Child} value */
function row(name, value) {
  return value ? h("div", {}, h("dt", {}, name), h("dd", {}, value)) : null;
}

/** @param {string} name @param {(HTMLElement|null)[]} rows */
function panel(name, rows) {
  return rows.some(Boolean) && h("section", { class: "card" }, h("h2", {}, name), h("dl", {}, rows));
}
