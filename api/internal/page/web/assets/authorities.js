// @ts-check
// What is loaded, how old it is, and how to load more.

import { showData } from "./data.js";
import { copyable, count, dated, fill, h, number, outward, table, title } from "./dom.js";
import { isManaged, manage } from "./manage.js";

/** @import {Visit} from "./service.js" */

/** @param {Visit} visit */
export async function showAuthorities(visit) {
  const { main, status, signal } = visit, state = isManaged() && await manage("state", undefined, signal).catch(() => undefined);
  if (signal.aborted) return;
  if (state) return showData(visit, state);
  fill(main, title("Authority files"),
    h("p", { class: "lead" }, status.sample
      ? "No authority file is loaded yet. These few headings come with the program, so that you can try it."
      : "Searches and clean-ups use these copies. Nothing is asked of the publishers while you work."),
    status.unusable > 0 && h("p", { class: "notice failure" }, `${count(status.unusable, "loaded file")} cannot be used. Run `,
      h("code", {}, "authrecon status"), " on the computer that serves this page to see why."),
    status.authorities.map((a) => a.warning && h("p", { class: "notice" }, a.warning.includes(a.title) ? a.warning : `${a.title}: ${a.warning}`)),
    h("div", { class: "card" }, table("Loaded authorities", ["Authority", "Headings", "Variants", "Date of the data", "Loaded"],
      status.authorities.map((a) => [
        a.downloadPage ? outward(a.downloadPage, a.title) : `${a.title} (local list)`, number(a.records), number(a.variants),
        status.sample ? "Starter sample" : dated(a.currentTo ?? a.date), status.sample ? "Built in" : dated(a.updated ?? a.loaded),
      ]))),
    h("section", { class: "card" },
      h("h2", {}, status.sample ? "Load the real files" : "Refresh a file, or add one"),
      h("p", {}, "On your own computer, double-click authrecon: the page that it opens can get the files. For a shared service, run these in a terminal there. " +
        "The service takes up new files by itself, with no restart."),
      h("h3", {}, "Download and load from the publisher"),
      copyable("the command for subjects", "authrecon fetch lcsh"),
      copyable("the command for names", "authrecon fetch lcnaf links"),
      h("p", { class: "quiet" }, "The names are a download of about 7 GB, so start with the subjects. For FAST, VIAF and genre terms see ",
        h("code", {}, "authrecon fetch --help"), "."),
      h("h3", {}, "Load a file that you already have"),
      copyable("the command for a file", "authrecon load FILE"),
      h("h3", {}, "Load your own list of local headings"),
      copyable("the command for a local list", "authrecon load --authority local headings.csv")));
}
