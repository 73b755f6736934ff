// @ts-check
// Which other sites' pages may see the library's own lists, on a service that runs on the user's own computer.

import { failure, fill, h, labelled } from "./dom.js";
import { ask } from "./workspace.js";

/** @typedef {{allowed: string[], asking: string[]}} Sites */

export function sitesCard() {
  const listing = h("ul", { class: "plain", id: "site-list" }), problem = h("div");
  const input = h("input", { id: "site", type: "url", placeholder: "https://catalogue.example.org" });
  /** @param {{origin: string, allowed: boolean}} [change] */
  async function draw(change) {
    try {
      /** @type {Sites} */
      const { allowed, asking } = await ask("sites", { body: change });
      /** @param {string} origin @param {boolean} is */
      const line = (origin, is) => h("li", {}, h("code", {}, origin), is ? " is allowed. " : " has asked, and was answered without them. ",
        h("button", { type: "button", class: "slight", onclick: () => draw({ origin, allowed: !is }) }, is ? "Stop allowing it" : "Allow it"));
      fill(listing, allowed.map((origin) => line(origin, true)), asking.map((origin) => line(origin, false)));
      fill(problem);
      input.value = "";
    } catch (error) {
      fill(problem, failure("", error));
    }
  }
  draw();
  return h("section", { class: "card", id: "sites" }, h("h2", {}, "Sites that may see your own lists"),
    h("p", {}, "A page on any site can look up the public authorities here. Your own lists and the local file are shown only to programs on this computer, such as OpenRefine, and to the sites that you allow."),
    listing, problem,
    h("div", { class: "fields" }, labelled("The address of your cataloguing form", input), h("button", { type: "button", id: "allow-site", onclick: () => draw({ origin: input.value, allowed: true }) }, "Allow")));
}
