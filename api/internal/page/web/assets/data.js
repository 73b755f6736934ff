// @ts-check
// Getting, updating and removing the data, under "authrecon open".

import { announce, bytes, count, dated, failure, fill, h, labelled, number, outward, sentence, table, title } from "./dom.js";
import { authorityTitle } from "./headings.js";
import { authorization, manage } from "./manage.js";
import { address } from "./service.js";

/** @import {Loaded, State, Task} from "./manage.js" */
/** @import {Visit} from "./service.js" */

/** Further notes on a load, such as a skipped file or an older pack, are under Details. */
const SHOWN_NOTES = 5;

/** What each download is for. One that is not named here is offered under its title. */
const JOBS = new Map([
  ["lcsh", ["Subjects", "A good first download."]],
  ["lcnaf", ["People, organisations and places", "For creators and contributors, and for names as subjects."]],
  ["lcgft", ["Genres and forms", ""]],
  ["tgm", ["Terms for pictures", ""]],
  ["aat", ["Terms for art, objects and archival forms", "Searched only where you choose it."]],
  ["mesh", ["Medical subjects", "Searched only where you choose it."]],
  ["links", ["Links from LC’s headings to FAST and Wikidata", ""]],
  ["fast", ["Subjects in FAST’s form", "OCLC may ask you to save it in your browser."]],
  ["viaf", ["People whom only other national libraries know", "It takes hours to load."]],
]);

/** @param {Visit} visit @param {State} first */
export function showData({ main, signal }, first) {
  let state = first, drawn = "";
  const problem = h("div"), work = h("section", { id: "task", "aria-label": "Work on the data" });
  const held = h("section", { class: "card", id: "loaded" }), offers = h("section", { class: "card", id: "offers" });
  const view = new TaskView(work, act), own = ownHeadingsCard(take, problem);

  /** @param {string} action @param {object} request */
  async function act(action, request) {
    fill(problem);
    try {
      take(await manage(action, request));
    } catch (error) {
      fill(problem, failure("That could not be done.", error));
    }
    scrollTo(0, 0);
  }
  /** @param {State} next */
  function take(next) {
    state = next;
    view.show(state.task);
    const sign = JSON.stringify([state.loaded, state.problems, state.task?.number, state.task?.status]);
    if (sign === drawn) return;
    drawn = sign;
    held.hidden = !state.loaded.length && !state.problems.length;
    fill(held, loadedCard(state, act));
    own.hidden = !state.loaded.some((l) => l.canSync);
    fill(offers, offersCard(state, act));
    dispatchEvent(new Event("authrecon:loaded"));
  }
  async function watch() {
    while (!signal.aborted) {
      await new Promise((resolve) => setTimeout(resolve, state.task?.status === "running" ? 400 : 2000));
      try {
        take(await manage("state", undefined, signal));
        problem.querySelector(".lost")?.remove();
      } catch (error) {
        if (!signal.aborted) fill(problem, h("div", { class: "lost" }, failure("", error)));
      }
    }
  }
  fill(main, title("Authority files"),
    h("p", { class: "lead" }, "authrecon works from copies on this computer. Get the ones that your job needs; you can add more later."),
    problem, work, held, own, offers, uploadCard(take, problem));
  take(first);
  watch();
}

/** Keeps its buttons in place while the figures change. */
class TaskView {
  /** @param {HTMLElement} place @param {(action: string, request: object) => void} act */
  constructor(place, act) {
    this.place = place;
    this.act = act;
    this.drawn = "";
    this.bar = h("progress", { "aria-label": "Progress" });
    this.step = h("p", { class: "quiet" });
    this.log = h("ul", { class: "plain quiet log" });
  }

  /** @param {Task} [task] */
  show(task) {
    if (!task) return fill(this.place);
    if (task.total) Object.assign(this.bar, { max: task.total, value: task.done });
    else this.bar.removeAttribute("value");
    this.step.textContent = task.step ? sentence(`${task.step}: ${task.figures}`) : "Starting…";
    fill(this.log, task.lines.map((line) => h("li", {}, line)));
    if (this.drawn === `${task.number} ${task.status}`) return;
    this.drawn = `${task.number} ${task.status}`;
    const heading = task.title + { running: "", done: ": done", stopped: ": stopped", failed: ": failed" }[task.status];
    const button = (/** @type {string} */ id, /** @type {string} */ text, /** @type {string} */ action, request = {}) =>
      h("button", { type: "button", id, onclick: () => this.act(action, request) }, text);
    fill(this.place, h("div", { class: "card" }, h("h2", {}, heading),
      task.status === "running" && [this.bar, this.step, h("p", { class: "quiet" }, "This goes on if you close the tab. If you stop, a download resumes where it was."),
        button("stop-task", "Stop", "stop")],
      task.status === "done" && task.lines.filter((line) => line.startsWith("Note on ")).slice(0, SHOWN_NOTES).map((line) => h("p", { class: "notice" }, line)),
      task.status === "done" && h("p", {}, h("a", { href: "#/clean", class: "button primary" }, "Clean a file")),
      task.refused?.map((file) => h("p", { class: "notice" }, `The publisher gives ${file.name} only to people. `, outward(file.url, "Save it in your browser"),
        " (or find it on ", outward(file.page, "their page"), "), and then choose it below, under “A file that you already have”.")),
      task.shrinks ? [h("p", { class: "notice" }, "This file holds much less than what it would replace, so nothing was changed. If it is one of several, choose them all together."),
        button("insist", "Replace it anyway", "resume", { force: true })]
        : [task.error && !task.refused && failure("", task.error), task.status !== "running" && task.status !== "done" && button("resume", "Resume", "resume")],
      h("details", {}, h("summary", {}, "Details"), this.log)));
    announce(heading);
  }
}

/** @param {State} state @param {(action: string, request: object) => void} act */
function loadedCard({ loaded, problems, offers, syncDaily, folder }, act) {
  /** @param {Loaded} l */
  function row(l) {
    const name = `${l.title} ${l.table ?? ""}`.trim(), offer = l.table ? "" : offers.find((o) => o.name === l.authority)?.name;
    const button = (/** @type {string} */ text, /** @type {() => void} */ onclick) => h("button", { type: "button", class: "slight", "aria-label": `${text}: ${name}`, onclick }, text);
    return [
      [name, l.advice && h("small", {}, l.advice)], [number(l.records), l.diskBytes > 0 && h("small", {}, bytes(l.diskBytes))],
      l.currentTo ? dated(l.currentTo) : ["Not known", h("small", {}, `The file is of ${dated(l.date)}`)],
      h("div", { class: "row-actions" },
        l.canSync && button("Update", () => act("sync", { names: [l.authority] })),
        offer && button("Download afresh", () => act("fetch", { names: [offer] })),
        button("Remove", () => confirm(`Remove ${name} from this computer?`) && act("remove", { authority: l.authority, table: l.table }))),
    ];
  }
  /** @type {HTMLInputElement} */
  const daily = h("input", { type: "checkbox", id: "daily", checked: syncDaily, onchange: () => act("settings", { syncDaily: daily.checked }) });
  return [
    h("h2", {}, "On this computer"), ...problems.map((text) => failure("", text)),
    ...loaded.filter((l) => l.warning).map((l) => h("p", { class: "notice" }, `${l.title}: ${l.warning?.replaceAll("next sync", "next update").replace("synced", "updated")}`)),
    table("Loaded authorities", ["Authority", "Headings", "Current to", "Actions"], loaded.map(row)),
    loaded.some((l) => l.canSync) && h("label", { class: "tick" }, daily, "Get the publishers’ changes every day while authrecon runs"),
    h("p", { class: "quiet" }, `Kept in ${folder}`),
  ];
}

/** @param {State} state @param {(action: string, request: object) => void} act */
function offersCard({ offers, loaded, freeBytes }, act) {
  const isLoaded = (/** @type {string} */ name) => loaded.some((l) => name === "links" ? l.table === "links" && l.authority !== "viaf" : l.authority === name && !l.table);
  const open = offers.filter((offer) => !isLoaded(offer.name)), order = [...JOBS.keys()];
  const total = h("span", { class: "quiet", role: "status" });
  const boxes = new Map(open.map((o) => [o, h("input", { type: "checkbox", name: o.name, checked: o.heldBytes > 0 || o.name === "lcsh" && !loaded.length, onchange: sum })]));
  const chosen = () => open.filter((offer) => boxes.get(offer)?.checked);
  function sum() {
    const needed = chosen().reduce((n, offer) => n + offer.neededBytes, 0), free = freeBytes ? `${bytes(freeBytes)} is free.` : "";
    total.textContent = needed ? `This needs about ${bytes(needed)} of disk while it loads. ${free}` : free;
  }
  /** @param {import("./manage.js").Offer} offer */
  function choice(offer) {
    const [job, remark] = JOBS.get(offer.name) ?? [authorityTitle(offer.name), ""];
    const facts = [offer.name === "links" || !JOBS.has(offer.name) ? "" : `${authorityTitle(offer.name)},`, `about ${bytes(offer.downloadBytes)}.`, remark,
      offer.heldBytes ? `${bytes(offer.heldBytes)} is already here.` : ""];
    return h("label", { class: "tick" }, boxes.get(offer), h("span", {}, job, h("small", {}, sentence(facts.filter(Boolean).join(" ")))));
  }
  const usual = open.filter((o) => JOBS.has(o.name)).sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name)), others = open.filter((o) => !JOBS.has(o.name));
  sum();
  return [
    h("h2", {}, "What do you need headings for?"), ...usual.map(choice),
    others.length > 0 && h("details", {}, h("summary", {}, "Further vocabularies"), others.map(choice)),
    h("div", { class: "actions" },
      h("button", { type: "button", id: "fetch", class: "primary", onclick: () => act("fetch", { names: chosen().map((offer) => offer.name) }) }, "Download and load"), total),
  ];
}

/**
 * Gives a function that sends an input's files to an action, and shows in sending how far they have come.
 * @param {string} action @param {HTMLElement} sending @param {(state: State) => void} onStarted @param {HTMLElement} problem
 */
function uploader(action, sending, onStarted, problem) {
  /** @param {HTMLInputElement} input @param {Record<string, string>} parameters */
  return (input, parameters) => {
    const files = [...input.files ?? []], body = new FormData(), request = new XMLHttpRequest(), bar = h("progress", { "aria-label": "Copied so far" });
    if (!files.length) return;
    for (const file of files) body.append(String(file.lastModified), file);
    fill(problem);
    fill(sending, bar, h("p", { class: "quiet" }, `Copying ${count(files.length, "file")}. Keep this tab open until that is done.`));
    // fetch cannot tell how much it has sent.
    request.upload.onprogress = (event) => Object.assign(bar, { max: event.total, value: event.loaded });
    request.onloadend = () => {
      input.value = "";
      fill(sending);
      if (request.status === 200) onStarted(request.response);
      else fill(problem, failure("The file could not be used.", request.response?.error ?? "it did not arrive; wait for other work on the data to end, and choose it again"));
      scrollTo(0, 0);
    };
    request.open("POST", address(`v1/manage/${action}`, parameters));
    request.setRequestHeader("Authorization", authorization());
    request.responseType = "json";
    request.send(body);
  };
}

/** @param {(state: State) => void} onStarted @param {HTMLElement} problem */
function ownHeadingsCard(onStarted, problem) {
  const sending = h("div", { role: "status" }), upload = uploader("sync-for", sending, onStarted, problem);
  /** @type {HTMLInputElement} */
  const file = h("input", { type: "file", id: "sync-for", multiple: true, onchange: () => upload(file, {}) });
  return h("section", { class: "card" }, h("h2", {}, "Update your own headings first"),
    h("p", { class: "quiet" }, "Months of changed names take days to get. Those that your file uses take minutes. If an update is running, stop it first; that loses nothing."),
    h("div", { class: "fields" }, labelled("An export, as you would clean it", file)), sending);
}

/** @param {(state: State) => void} onStarted @param {HTMLElement} problem */
function uploadCard(onStarted, problem) {
  const name = h("input", { id: "list-name", value: "local", size: 14, spellcheck: "false" }), update = h("input", { type: "checkbox", id: "as-update" });
  const sending = h("div", { role: "status" }), upload = uploader("load", sending, onStarted, problem);
  /** @type {HTMLInputElement} */
  const dump = h("input", { type: "file", id: "dump", multiple: true, onchange: () => upload(dump, { update: String(update.checked) }) });
  /** @type {HTMLInputElement} */
  const list = h("input", { type: "file", id: "list", onchange: () => upload(list, { authority: name.value.trim() || "local" }) });
  return h("section", { class: "card" }, h("h2", {}, "A file that you already have"),
    h("div", { class: "fields" }, labelled("A publisher’s dump, or a pack from a colleague", dump), h("label", { class: "tick" }, update, "It holds only changes")),
    h("div", { class: "fields" }, labelled("A name for your own list", name), labelled("The list: a table, MARC authority records or SKOS", list)), sending);
}
