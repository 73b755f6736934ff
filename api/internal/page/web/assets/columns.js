// @ts-check
// The step in which the user confirms what was recognised in the file, and what is to be written.

import { count, failure, fill, h, labelled, number, select, sentence, table } from "./dom.js";
import { authorityTitle } from "./headings.js";
import { get } from "./service.js";
import { fileButton } from "./steps.js";

/** @import {Visit} from "./service.js" */
/**
 * @typedef {object} Column
 * @property {string} name
 * @property {string} [kind]
 * @property {string} [separator]
 * @property {string[]} [searched]
 * @property {string[]} [samples]
 * @property {number} [values]
 * @property {string} [offer] The kind that a column may be, which is not cleaned until the user agrees.
 * @property {string} [evidenceFor] The cleaned column for which this one is read.
 * @property {string} [reason]
 */
/** @typedef {{label: string, encoding?: string, mediaType: string, items: number, columns?: Column[], notices?: string[], canBatch?: boolean}} Plan */
/**
 * @typedef {object} Settings
 * @property {string} [profile] A built-in profile or, beside profileText, the name of the user's file.
 * @property {string} [profileText]
 * @property {string[]} [columns] Each as COLUMN=KIND, for only those that the user has set.
 * @property {string[]} [authorities] Each as COLUMN=NAME,NAME.
 * @property {string} [separator]
 * @property {string} [encoding]
 * @property {string} [delimiter]
 * @property {string} [sheet]
 * @property {string} [policy]
 * @property {boolean} [noLinks]
 * @property {boolean} [anyLanguage]
 * @property {boolean} [addFast]
 * @property {boolean} [changedOnly]
 * @property {number} [batchSize]
 */
/** @typedef {{settings: Settings, inspect: (settings: Settings, signal: AbortSignal) => Promise<Plan>, start: (settings: Settings) => Promise<void>}} Source */

const KINDS = [
  ["name", "Clean as names"], ["subject", "Clean as subjects"], ["place", "Clean as places"], ["genre", "Clean as genres"],
  ["title", "Read as the title"], ["date", "Read as the date"], ["ignore", "Leave alone"],
];
const SEPARATORS = [["", "As recognised"], [";", "Semicolon ;"], ["|", "Bar |"], ["||", "Double bar ||"], ["none", "One value to a cell"]];

/** @param {Column} column */
const isCleaned = (column) => Boolean(column.kind) && !["title", "date", "ignore"].includes(column.kind ?? "");

/** @param {string} setting */
const columnOf = (setting) => setting.slice(0, setting.lastIndexOf("="));

/** Sets one column's value in a list of COLUMN=VALUE, or takes it out. @param {string[]|undefined} list @param {string} column @param {string} value */
const withColumn = (list, column, value) => [...(list ?? []).filter((setting) => columnOf(setting) !== column), ...value ? [`${column}=${value}`] : []];

/** @param {HTMLElement} body @param {Visit} visit @param {Source} source */
export async function showColumns(body, visit, source) {
  const { settings } = source, loaded = visit.status.authorities.map((a) => a.authority);
  const found = h("section", { class: "card", id: "columns" }, h("p", { class: "quiet" }, "Reading the file…"));
  const problem = h("div"), form = h("section", { class: "card" });
  /** @type {HTMLButtonElement} */
  const start = h("button", { type: "button", id: "start", class: "primary", disabled: true, async onclick() {
    start.disabled = true;
    await source.start(settings).catch((error) => fill(problem, failure("The file could not be cleaned.", error)));
    start.disabled = false;
  } }, "Match the headings");
  let asking = new AbortController();

  // The service is asked after every change, so that the table shows what it will really do.
  async function refresh() {
    asking.abort();
    asking = new AbortController();
    const signal = AbortSignal.any([asking.signal, visit.signal]);
    start.disabled = true;
    try {
      const plan = await source.inspect(settings, signal);
      const focused = found.contains(document.activeElement) && document.activeElement?.id;
      fill(found, describePlan(plan, settings, loaded, refresh, found.querySelector("details")?.open));
      if (focused) document.getElementById(focused)?.focus();
      form.classList.toggle("unbatched", !plan.canBatch && !settings.batchSize);
      start.disabled = !plan.columns?.some(isCleaned);
    } catch (error) {
      if (signal.aborted) return;
      const again = () => { Object.assign(settings, { columns: [], authorities: [] }); refresh(); };
      fill(found, failure("The file could not be read.", error), h("button", { type: "button", onclick: again }, "Try again"));
    }
  }

  fill(body, found, form, h("div", { class: "in-reach" }, problem, start));
  refresh();
  try {
    /** @type {{profiles: {name: string, title?: string}[]}} */
    const { profiles } = await get("v1/profiles", {}, visit.signal);
    fill(form, settingsForm(settings, profiles.map((p) => [p.name, p.title || p.name]), refresh));
  } catch (error) {
    fill(form, failure("The profiles could not be listed.", error));
  }
}

/** @param {Plan} plan @param {Settings} settings @param {string[]} loaded @param {() => void} onChange @param {boolean} [unfolded] */
function describePlan(plan, settings, loaded, onChange, unfolded) {
  const columns = plan.columns ?? [], isSet = (/** @type {Column} */ column) => settings.columns?.some((setting) => columnOf(setting) === column.name);
  const used = columns.filter((column) => column.kind || column.evidenceFor || isSet(column));
  const offered = columns.filter((column) => column.offer && !used.includes(column));
  const others = columns.filter((column) => !used.includes(column) && !offered.includes(column));
  /** @param {Column} column @param {string} kind */
  function choose(column, kind) {
    settings.columns = withColumn(settings.columns, column.name, kind);
    onChange();
  }
  /** @param {Column} column @param {string} authority */
  function vocabulary(column, authority) {
    const searched = column.searched ?? [];
    /** @type {HTMLInputElement} */
    const box = h("input", { type: "checkbox", id: `column-${columns.indexOf(column)}-${authority}`, checked: searched.includes(authority), onchange() {
      const next = box.checked ? [...searched, authority] : searched.filter((other) => other !== authority);
      if (!next.length) return choose(column, "ignore");
      settings.authorities = withColumn(settings.authorities, column.name, next.join(","));
      onChange();
    } });
    return h("label", { class: "tick" }, box, authorityTitle(authority));
  }
  /** @param {Column} column */
  function treatment(column) {
    const id = `column-${columns.indexOf(column)}`;
    if (offered.includes(column)) {
      return h("button", { type: "button", id, class: "offer", "aria-label": `Clean as ${column.offer}s: ${column.name}`, onclick: () => choose(column, column.offer ?? "") }, `Clean as ${column.offer}s`);
    }
    const kind = column.kind || (column.evidenceFor ? "" : "ignore");
    const own = [kind, column.evidenceFor ? `Read as evidence for ${column.evidenceFor}` : "Clean by the profile"];
    const choices = [...KINDS.some(([known]) => known === kind) ? [] : [own], ...KINDS, ...isSet(column) ? [["", "As recognised"]] : []];
    /** @type {HTMLSelectElement} */
    const control = select({ id, "aria-label": `What to do with ${column.name}`, onchange: () => choose(column, control.value) }, choices, kind);
    return control;
  }
  /** @param {Column} column */
  function row(column) {
    const how = isCleaned(column) && [
      h("div", { class: "vocabularies", role: "group", "aria-label": `Vocabularies for ${column.name}` }, loaded.map((authority) => vocabulary(column, authority))),
      !column.searched && h("small", {}, "No authority that suits it is chosen"), column.separator && h("small", {}, `Split at “${column.separator.trim()}”`),
    ];
    return [
      [column.name, isCleaned(column) && h("small", {}, count(column.values ?? 0, "value"))],
      h("div", {}, treatment(column), how, column.reason && h("small", {}, sentence(column.reason))),
      h("ul", { class: "plain samples" }, column.samples?.map((sample) => h("li", {}, sample))),
    ];
  }
  const listing = (/** @type {string} */ name, /** @type {Column[]} */ some) => table(name, ["Column", "What to do", "For example"], some.map(row));
  return [
    h("h2", {}, "Are these the right columns?"),
    h("p", { class: "quiet" }, [plan.label, plan.encoding, count(plan.items, "item")].filter(Boolean).join(" · ")),
    ...(plan.notices ?? []).map((notice) => h("p", { class: "notice" }, sentence(notice))),
    !columns.some(isCleaned) && h("p", { class: "notice" }, "No column is set to be cleaned. Say below which ones hold names or subjects."),
    used.length > 0 && listing("Columns in use", used),
    offered.length > 0 && h("div", { id: "offered" }, h("h3", {}, "These may hold headings too. They are left alone unless you say so."), listing("Columns that may hold headings", offered)),
    others.length > 0 && h("details", { open: unfolded || !columns.some(isCleaned) },
      h("summary", {}, `${number(others.length)} more, left alone`), listing("Other columns", others)),
  ];
}

/** @param {Settings} settings @param {string[][]} profiles @param {() => void} onChange */
function settingsForm(settings, profiles, onChange) {
  /** @param {"separator"|"encoding"|"delimiter"|"sheet"|"policy"} name @param {string[][]} [choices] Without them, it is typed. */
  function text(name, choices) {
    const value = settings[name] ?? "", onchange = () => { settings[name] = control.value; onChange(); };
    const control = choices ? select({ name, onchange }, choices, value) : h("input", { name, value, onchange, placeholder: "As recognised" });
    return control;
  }
  /** @param {"noLinks"|"anyLanguage"|"addFast"|"changedOnly"} name @param {string} label @param {string} why */
  function tick(name, label, why) {
    /** @type {HTMLInputElement} */
    const box = h("input", { type: "checkbox", name, checked: settings[name], onchange: () => { settings[name] = box.checked; onChange(); } });
    return h("label", { class: "tick" }, box, h("span", {}, label, h("small", {}, why)));
  }
  /** @type {HTMLInputElement} */
  const batch = h("input", { type: "number", name: "batchSize", min: 1, value: settings.batchSize || "", placeholder: "All in one file", onchange() {
    settings.batchSize = Math.max(Math.floor(Number(batch.value)), 0);
    onChange();
  } });
  const profile = h("div");
  /** @param {string} name @param {string} profileText */
  function useProfile(name, profileText) {
    Object.assign(settings, { profile: name, profileText });
    onChange();
  }
  function drawProfile() {
    /** @type {HTMLSelectElement} */
    const choice = select({ name: "profile", onchange: () => useProfile(choice.value, "") }, [["", "Recognise the columns"], ...profiles], settings.profile ?? "");
    const remove = h("button", { type: "button", onclick: () => { useProfile("", ""); drawProfile(); } }, `Remove ${settings.profile}`);
    fill(profile, labelled("Profile (your institution’s rules)", settings.profileText ? remove : choice));
  }
  drawProfile();
  const ownProfile = fileButton("A profile of your own (YAML)…", async (file) => { useProfile(file.name, await file.text()); drawProfile(); }, { name: "profileFile" });
  return [
    h("h2", {}, "What is written"),
    h("div", { class: "settings" },
      tick("addFast", "Add FAST headings", "With their links, beside each matched subject"),
      tick("changedOnly", "Only the records that change", "So that an import spares edits made since the export"),
      tick("noLinks", "Add no links or status", "For a system that takes no more columns")),
    h("div", { class: "settings" }, profile, h("div", { class: "batch" }, labelled("Records to a file", batch))),
    h("details", {}, h("summary", {}, "More settings"), h("div", { class: "settings" },
      labelled("Between the values in a cell", text("separator", SEPARATORS)),
      labelled("Match without asking", text("policy", [["", "As the service is set"], ["balanced", "Wherever it is sure"], ["strict", "Only exact or dated forms"]])),
      labelled("Character encoding", text("encoding")),
      labelled("Between the columns", text("delimiter")),
      labelled("Sheet of the workbook", text("sheet")),
      tick("anyLanguage", "Match terms in other languages", "Those that the file tags as not English"),
      h("div", {}, ownProfile))),
  ];
}
