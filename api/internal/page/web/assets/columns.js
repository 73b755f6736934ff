// @ts-check
// The step in which the user confirms what was recognised in the file.

import { count, failure, fill, h, labelled, number, select, sentence, table } from "./dom.js";
import { authorityTitle } from "./headings.js";
import { copyOf, inspect } from "./job.js";
import { get } from "./service.js";

/** @import {Desk} from "./clean.js" */
/** @import {Column, Plan} from "./job.js" */

const KINDS = [
  ["name", "Clean as names"], ["subject", "Clean as subjects"], ["place", "Clean as places"], ["genre", "Clean as genres"],
  ["title", "Read as the title"], ["date", "Read as the date"], ["ignore", "Leave alone"],
];
const SEPARATORS = [["", "As recognised"], [";", "Semicolon ;"], ["|", "Bar |"], ["||", "Double bar ||"], ["none", "One value to a cell"]];

/** @param {Column} column */
const isCleaned = (column) => Boolean(column.kind) && !["title", "date", "ignore"].includes(column.kind ?? "");

/** @param {Desk} desk @param {() => void} onConfirm */
export async function showColumns(desk, onConfirm) {
  const found = h("section", { class: "card", id: "columns" }, h("p", { class: "quiet" }, "Reading the file…"));
  const start = h("button", { type: "button", id: "start", class: "primary", disabled: true, onclick: onConfirm }, "Match the headings");
  const settings = h("section", { class: "card" });
  let asking = new AbortController();

  // The service is asked after every change, so that the table shows what it will really do.
  async function refresh() {
    asking.abort();
    asking = new AbortController();
    const signal = AbortSignal.any([asking.signal, desk.signal]);
    start.disabled = true;
    desk.keep();
    try {
      const plan = await inspect(desk.job, signal);
      const focused = found.contains(document.activeElement) && document.activeElement?.id;
      fill(found, describePlan(plan, desk, refresh, found.querySelector("details")?.open));
      if (focused) document.getElementById(focused)?.focus();
      start.disabled = !plan.columns?.some(isCleaned);
    } catch (error) {
      if (signal.aborted) return;
      const again = () => { Object.assign(desk.job, { columns: [], authorities: [] }); refresh(); };
      fill(found, failure("The file could not be read.", error), h("button", { type: "button", onclick: again }, "Try again"));
    }
  }

  fill(desk.body, found, settings, h("div", { class: "actions in-reach" }, start));
  refresh();
  try {
    /** @type {{profiles: {name: string, title?: string}[]}} */
    const { profiles } = await get("v1/profiles", {}, desk.signal);
    fill(settings, settingsForm(desk, profiles.map((p) => [p.name, p.title || p.name]), refresh));
  } catch (error) {
    fill(settings, failure("The profiles could not be listed.", error));
  }
}

/** @param {Plan} plan @param {Desk} desk @param {() => void} onChange @param {boolean} [unfolded] */
function describePlan(plan, { job, loaded }, onChange, unfolded) {
  const columns = plan.columns ?? [], chosen = new Map(job.columns);
  const used = columns.filter((column) => column.kind || chosen.has(column.name)), others = columns.filter((column) => !used.includes(column));
  /** @param {Column} column */
  function row(column) {
    const kind = column.kind || "ignore", choices = KINDS.some(([known]) => known === kind) ? KINDS : [[kind, "Clean by the profile"], ...KINDS];
    const control = select({ id: `column-${columns.indexOf(column)}`, "aria-label": `What to do with ${column.name}`, onchange: choose }, choices, kind);
    function choose() {
      job.columns = [...chosen.set(column.name, control.value)];
      onChange();
    }
    /** @param {string} authority */
    function vocabulary(authority) {
      const searched = column.searched ?? [];
      /** @type {HTMLInputElement} */
      const box = h("input", { type: "checkbox", id: `${control.id}-${authority}`, checked: searched.includes(authority), onchange() {
        const next = box.checked ? [...searched, authority] : searched.filter((other) => other !== authority);
        if (next.length) job.authorities = [...new Map(job.authorities).set(column.name, next)];
        else job.columns = [...chosen.set(column.name, "ignore")];
        onChange();
      } });
      return h("label", { class: "tick" }, box, authorityTitle(authority));
    }
    const how = isCleaned(column) && [
      h("div", { class: "vocabularies", role: "group", "aria-label": `Vocabularies for ${column.name}` }, loaded.map(vocabulary)),
      !column.searched && h("small", {}, "No authority that suits it is chosen"), column.separator && h("small", {}, `Split at “${column.separator.trim()}”`),
    ];
    return [
      [column.name, isCleaned(column) && h("small", {}, count(column.values ?? 0, "value"))],
      h("div", {}, control, how),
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
    others.length > 0 && h("details", { open: unfolded || !columns.some(isCleaned) },
      h("summary", {}, `${number(others.length)} more, left alone`), listing("Other columns", others)),
  ];
}

/** @param {Desk} desk @param {string[][]} profiles @param {() => void} onChange */
function settingsForm({ job }, profiles, onChange) {
  /** @param {string} name @param {string[][]} [choices] Without them, it is typed. */
  function setting(name, choices) {
    const value = job.settings[name] ?? "", onchange = () => { job.settings[name] = control.value; onChange(); };
    const control = choices ? select({ name, onchange }, choices, value) : h("input", { name, value, onchange, placeholder: "As recognised" });
    return control;
  }
  /** @param {string} text @param {"profileFile"|"earlierDecisions"} name */
  function attachment(text, name) {
    const place = h("div");
    /** @param {File} [file] */
    async function attach(file) {
      try {
        job[name] = file && await copyOf(file);
        draw();
        onChange();
      } catch (error) {
        place.append(failure("That file could not be opened.", error));
      }
    }
    function draw() {
      /** @type {HTMLInputElement} */
      const input = h("input", { type: "file", name, onchange: () => attach(input.files?.[0]) });
      const file = job[name];
      fill(place, labelled(text, file ? h("button", { type: "button", onclick: () => attach() }, `Remove ${file.name}`) : input));
    }
    draw();
    return place;
  }
  return [
    h("div", { class: "settings" },
      labelled("Profile (your institution’s rules)", setting("profile", [["", "Recognise the columns"], ...profiles])),
      labelled("Links", setting("links", [["", "Add URIs and status"], ["false", "Add nothing, for re-import"]])),
      attachment("Decisions from an earlier export", "earlierDecisions")),
    h("details", {}, h("summary", {}, "More settings"), h("div", { class: "settings" },
      labelled("Between the values in a cell", setting("separator", SEPARATORS)),
      labelled("Match without asking", setting("policy", [["", "As the service is set"], ["balanced", "Wherever it is sure"], ["strict", "Only exact or dated forms"]])),
      labelled("Terms tagged as another language", setting("any_language", [["", "Leave them alone"], ["true", "Match them all the same"]])),
      attachment("A profile of your own (YAML)", "profileFile"),
      labelled("Character encoding", setting("encoding")),
      labelled("Between the columns", setting("delimiter")),
      labelled("Sheet of the workbook", setting("sheet")))),
  ];
}
