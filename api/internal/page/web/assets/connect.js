// @ts-check
// How to use the service from OpenRefine, a cataloguing form, or other software.

import { copyable, fill, h, labelled, table, title } from "./dom.js";
import { address, apiKey } from "./service.js";
import { sitesCard } from "./sites.js";
import { hasWorkspace, isShared } from "./workspace.js";

/** @import {Status, Visit} from "./service.js" */

/** @param {Visit} visit */
export function showConnect({ main, status }) {
  fill(main, title("Connect your tools"),
    h("p", { class: "lead" }, "The same headings and the same answers, where you already work."),
    apiKey && h("p", { class: "notice" }, "These addresses hold the service’s API key. Whoever can read them, or a form that has them, can use the service."),
    openRefine(status), widget(), hasWorkspace && !isShared && sitesCard(), protocols());
}

/** @param {Status} status */
function openRefine(status) {
  return h("section", { class: "card", id: "openrefine" },
    h("h2", {}, "OpenRefine"),
    h("p", {}, "In a column’s menu choose ", h("b", {}, "Reconcile"), ", ", h("b", {}, "Start reconciling"), ", ",
      h("b", {}, "Add standard service"), ", and paste this address."),
    copyable("the address for OpenRefine", address("reconcile")),
    h("details", {}, h("summary", {}, "Addresses for one authority only"),
      status.authorities.map((a) => [
        h("h3", {}, a.title), copyable(`the address for ${a.title}`, address(`reconcile/${encodeURIComponent(a.authority)}`)),
      ])));
}

/** The snippet and the example are made from the same attributes, so that what is tried is what is copied. */
function widget() {
  const attributes = { name: "creator", "data-authrecon": "name", "data-authrecon-separator": ";", "data-authrecon-uri": "creator_uri" };
  const snippet = [
    `<script src="${address("widget.js")}" defer></script>`,
    `<input ${Object.entries(attributes).map(([name, value]) => `${name}="${value}"`).join("\n       ")}>`,
    `<input name="creator_uri">`,
  ].join("\n");
  return h("section", { class: "card", id: "widget" },
    h("h2", {}, "Autocomplete in a cataloguing form"),
    h("p", {}, "Add these lines to the form’s page. For subjects write ", h("code", {}, 'data-authrecon="subject"'), "."),
    copyable("the lines for a form", snippet),
    h("h3", {}, "Try it"),
    h("div", { class: "example" },
      h("div", {}, labelled("Creators, with semicolons between them", h("input", { ...attributes, placeholder: "twain m" }))),
      labelled("Their URIs", h("input", { name: "creator_uri", readonly: true }))));
}

function protocols() {
  const base = (/** @type {string} */ route) => h("code", {}, address(route).split("?")[0]);
  return h("section", { class: "card" },
    h("h2", {}, "Software that already has a look-up"),
    h("p", {}, "These addresses answer as the public services do. Some programs have a setting for the address, and others need a patch: ",
      h("code", {}, "docs/autocomplete.md"), " says which."),
    table("Addresses", ["In place of", "Use"], [
      ["id.loc.gov", base("loc")], ["assignFAST", base("fast/fastsuggest")],
      ["VIAF AutoSuggest", base("viaf/AutoSuggest")], ["Questioning Authority", base("qa/search")],
    ]));
}
