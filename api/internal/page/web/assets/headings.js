// @ts-check
// How a heading is shown, wherever it appears.

import { h, outward } from "./dom.js";

/** @import {Heading, Links} from "./service.js" */

/** @type {Map<string, string>} */
const AUTHORITIES = new Map(Object.entries(JSON.parse(document.body.dataset.authorities ?? "{}")));

export const TYPES = new Map([
  ["name", "Any name"], ["person", "Person"], ["family", "Family"], ["corporate", "Corporate body"], ["meeting", "Meeting"],
  ["place", "Place"], ["topic", "Topic"], ["genre", "Genre or form"], ["title", "Title"], ["event", "Event"], ["period", "Period"],
]);

const ROLES = new Map([
  ["heading", "main heading"], ["topic", "topical"], ["place", "geographic"], ["period", "chronological"], ["form", "form"],
]);

/** @param {string} authority */
export const authorityTitle = (authority) => AUTHORITIES.get(authority) ?? authority;

/** @param {string} authority */
export const isLocal = (authority) => !AUTHORITIES.has(authority);

/** @param {string} id */
export const recordAddress = (id) => `#/record/${encodeURIComponent(id)}`;

/** @param {string} id @param {string} text */
export const recordLink = (id, text) => h("a", { href: recordAddress(id), dir: "auto" }, text);

/** The authority, id and type, then whatever should make a cataloguer pause. @param {Heading} heading */
export function tags(heading) {
  const warnings = [
    heading.cancelled && "Cancelled", heading.undifferentiated && "Covers several people", heading.subdivisionOnly && "Subdivision only",
    heading.notSubject && "Not for subjects", heading.reference && "Only a reference",
  ];
  return h("p", { class: "tags" },
    h("span", { class: "tag" }, authorityTitle(heading.authority)),
    h("span", {}, heading.parts ? "Built from parts" : [TYPES.get(heading.type ?? ""), heading.id].filter(Boolean).join(" · ")),
    warnings.map((warning) => warning && h("span", { class: "tag review" }, warning)));
}

/** Dates and occupations in one line, or "". @param {Heading} heading */
export function life(heading) {
  return [heading.birth && `Born ${heading.birth}`, heading.death && `Died ${heading.death}`, heading.occupations?.join(", ")]
    .filter(Boolean).join(" · ");
}

/** The publications that the record cites. @param {Heading} heading */
export const works = (heading) => heading.works && h("p", { class: "quiet works", dir: "auto" }, `Works: ${heading.works.join("; ")}`);

/** @param {string} text @param {string} [authority] */
export const browseAddress = (text, authority = "") => `#/browse?${new URLSearchParams({ q: text, authority })}`;

/** The elements of a subject string, each with its own record. @param {Heading} heading */
export function parts(heading) {
  return heading.parts && h("ol", { class: "parts", "aria-label": "Parts" }, heading.parts.map((part) =>
    h("li", { class: part.valid ? undefined : "unconfirmed" },
      part.id ? recordLink(part.id, part.label) : h("span", {}, part.label),
      h("small", {}, part.valid ? ROLES.get(part.role) : "not confirmed"))));
}

/** Each link to another file, with that file's name. @param {Links} links @param {string} [own] The record's URI, which is left out. */
export function otherFiles(links, own) {
  return Object.entries({ VIAF: links.viaf, FAST: links.fast, Wikidata: links.wikidata, ISNI: links.isni, ORCID: links.orcid })
    .flatMap(([name, uris]) => (uris ?? []).filter((uri) => uri !== own).map((uri) => ({ name, uri })));
}

/** @param {Links} links @param {string} [own] */
export function linkRow(links, own) {
  const all = otherFiles(links, own).map(({ name, uri }) => outward(uri, name));
  if (links.viafLookup) all.push(outward(links.viafLookup, "Look up in VIAF"));
  return all.length > 0 && h("p", { class: "links" }, all);
}
