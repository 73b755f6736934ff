// @ts-check
// A candidate beside the value: how the two differ, what the record says, and what of that agrees with the items.

import { chance } from "./chance.js";
import { lostText } from "./confirming.js";
import { h, number, outward, sentence } from "./dom.js";
import { fold } from "./entries.js";
import { parts, recordAddress, tags } from "./headings.js";

/** @import {Child} from "./dom.js" */
/** @import {ItemPage} from "./items.js" */
/** @import {Loss} from "./job.js" */
/** @import {Heading} from "./service.js" */
/** @typedef {{value: string, form: string, formAt: number, difference?: string, harmless?: boolean}} Stretch */
/**
 * @typedef {Heading & {
 *   answer: string, variants?: string[], broader?: string[], fields?: string[], citation?: string, note?: string,
 *   probability?: number, reason?: string, form?: string, account?: Stretch[], loss?: Loss, fault?: string
 * }} Card
 */
/** What the items say: the words of their titles, other names and subjects, the stems of the value's roles, and their years. @typedef {{words: Set<string>, roles: Set<string>, earliest?: number, latest?: number}} Clues */

const WORD = /([\p{L}\p{N}][\p{L}\p{M}\p{N}]*)/u;
/** Words that two titles share by chance. */
const COMMON = new Set("about after also from into over other their that these this those under upon were what when which with your history collection papers".split(" "));
const SHOWN_AT_FIRST = 4, ADULT = 10, LONGEST_LIFE = 100;

/** @param {string} text */
const wordsIn = (text) => fold(text).split(WORD).filter((_, i) => i % 2);

/** A role and an occupation agree in their start: "photographer" and "Photography". @param {string} word */
const stemOf = (word) => word.slice(0, 6).replace(/s$/, "");

/** @param {string} value @param {ItemPage[]} pages @returns {Clues} */
export function cluesOf(value, pages) {
  const items = pages.flatMap((page) => page.items), own = new Set(wordsIn(value));
  const words = items.flatMap((item) => [item.title ?? "", ...item.values.map(({ text }) => text)]).flatMap(wordsIn);
  const years = pages.flatMap(({ earliest, latest }) => earliest && latest ? [earliest, latest] : []);
  return {
    words: new Set(words.filter((word) => /\p{L}{4}/u.test(word) && !own.has(word) && !COMMON.has(word))),
    roles: new Set(items.flatMap((item) => wordsIn(item.role ?? "")).filter((word) => word.length > 3).map(stemOf)),
    earliest: years.length ? Math.min(...years) : undefined, latest: years.length ? Math.max(...years) : undefined,
  };
}

/** @param {string} text @param {(word: string) => boolean} test @param {string} kind */
const marked = (text, test, kind) => text.split(WORD).map((piece, i) => i % 2 && test(fold(piece)) ? h("mark", { class: kind }, piece) : piece);

/** One side of an account. @param {Stretch[]} account @param {"value"|"form"} side */
function sideOf(account, side) {
  const stretches = side === "form" ? account.toSorted((a, b) => a.formAt - b.formAt) : account;
  return stretches.map((s) => s.difference && /\S/.test(s[side]) ? h("mark", { class: s.harmless ? "harmless" : "differs" }, s[side]) : s[side]);
}

/** The heading and the value with their differences marked: by the matcher's account or, without one, by their words. @param {Card} card @param {string} value */
function comparison({ label, form, account }, value) {
  if (!account?.length) {
    const ours = new Set(wordsIn(value)), theirs = new Set(wordsIn(label)), lacks = [...ours].some((word) => !theirs.has(word));
    return { heading: marked(label, (word) => !ours.has(word), "differs"), typed: lacks && marked(value, (word) => !theirs.has(word), "differs"), variant: undefined };
  }
  const isHeading = !form || form === label, differs = account.some((s) => s.difference && !s.harmless && /\S/.test(s.value));
  const whole = account.toSorted((a, b) => a.formAt - b.formAt).map((s) => s.form).join("") === label;
  return { heading: isHeading && whole ? sideOf(account, "form") : [label], typed: differs && sideOf(account, "value"), variant: !isHeading && sideOf(account, "form") };
}

/** The life dates, and how the items' years stand to them. @param {Card} card @param {Clues} clues @param {string} kind */
function datesOf({ birth, death }, { earliest, latest }, kind) {
  const yearOf = (/** @type {string|undefined} */ date) => Number(/-?\d{4}/.exec(date ?? "")?.[0] ?? NaN), born = yearOf(birth), died = yearOf(death);
  const life = [birth && `born ${birth}`, death && `died ${death}`].filter(Boolean).join(", ");
  if (!life || !earliest || !latest) return life;
  const years = earliest === latest ? String(earliest) : `${earliest} to ${latest}`, end = died || born + LONGEST_LIFE, start = born || died - LONGEST_LIFE;
  const tooLate = start + (kind === "name" ? ADULT : 0) > latest, alive = start <= latest && end >= earliest;
  const verdict = tooLate ? h("mark", { class: "against" }, `${start > latest ? "not yet born" : "a child"} in ${years}`)
    : alive ? h("mark", { class: "agrees" }, `${born && died ? "alive" : "may have been alive"} in ${years}`) : h("span", { class: "quiet" }, `(the items are later: ${years})`);
  return [life, " ", verdict];
}

/** Those that agree come first, and the rest on request. @param {string[]|undefined} texts @param {(word: string) => boolean} agrees */
function listOf(texts, agrees) {
  if (!texts?.length) return undefined;
  const score = (/** @type {string} */ text) => new Set(wordsIn(text).filter(agrees)).size;
  const ordered = texts.map((text) => ({ text, n: score(text) })).sort((a, b) => b.n - a.n).map(({ text }, i) => h("span", {}, i > 0 && "; ", h("bdi", {}, marked(text, agrees, "agrees"))));
  const rest = ordered.slice(SHOWN_AT_FIRST);
  /** @type {HTMLElement} */
  const more = h("button", { type: "button", class: "slight", onclick: () => more.replaceWith(...rest) }, `and ${number(rest.length)} more`);
  return [...ordered.slice(0, SHOWN_AT_FIRST), rest.length > 0 && " ", rest.length > 0 && more];
}

/** All but the button. @param {Card} card @param {{value: string, kind: string}} row @param {Clues} clues @param {string} id Of its heading. @param {boolean} twin Another card has the same heading. */
export function describeCard(card, { value, kind }, clues, id, twin) {
  const { heading, typed, variant } = comparison(card, value), inItems = (/** @type {string} */ word) => clues.words.has(word);
  const isRole = (/** @type {string} */ word) => clues.roles.has(stemOf(word)) || inItems(word);
  /** @type {[string, Child][]} */
  const facts = [
    ["Yours", typed], ["Its variant", variant], ["Dates", datesOf(card, clues, kind)], ["Known for", listOf([...card.occupations ?? [], ...card.fields ?? []], isRole)],
    ["Works", listOf(card.works, inItems)], ["Source", !card.works && card.citation && marked(card.citation, inItems, "agrees")],
    ["Also called", listOf(card.variants?.filter((other) => other !== card.form), inItems)], ["Broader", listOf(card.broader, inItems)], ["Note", card.note],
  ];
  const known = facts.filter(([, fact]) => fact), bare = !card.parts && !known.some(([name]) => !["Yours", "Its variant"].includes(name));
  return [
    h("div", { class: "card-head" }, h("h4", { class: "heading", id }, h("a", { href: recordAddress(card.id), target: "_blank", dir: "auto" }, heading)),
      card.probability !== undefined && chance(card.probability)),
    tags(card), parts(card),
    known.length > 0 && h("dl", { class: "pairs" }, known.flatMap(([name, fact]) => [h("dt", {}, name), h("dd", { dir: "auto" }, fact)])),
    (bare || twin) && h("p", { class: "quiet" }, bare ? "Nothing but its heading is loaded. " : "", twin && "Another candidate has the same heading. ", card.uri && outward(card.uri, "See the whole record")),
    card.reason && h("p", { class: "reason" }, sentence(card.reason)),
    card.loss && h("p", { class: "warning" }, `Choosing it drops ${lostText(card.loss)}.`),
    card.fault && h("p", { class: "warning" }, sentence(card.fault)),
  ];
}
