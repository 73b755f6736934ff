// @ts-check
// Shows the view that the address names after its "#".

import { showAuthorities } from "./authorities.js";
import { showBrowse } from "./browse.js";
import { showChanges } from "./changes.js";
import { showClean } from "./clean.js";
import { showConnect } from "./connect.js";
import { failure, fill, h, number, part, title } from "./dom.js";
import { showLocal } from "./local.js";
import { isManaged, stopButton, takeToken } from "./manage.js";
import { showRecord } from "./record.js";
import { showSearch } from "./search.js";
import { address, get } from "./service.js";
import { hasWorkspace } from "./workspace.js";

/** @import {Status, Visit} from "./service.js" */

const views = new Map(Object.entries(/** @type {Record<string, (visit: Visit) => void|Promise<void>>} */ ({
  search: showSearch, browse: showBrowse, record: showRecord, clean: showClean, changes: showChanges, connect: showConnect, authorities: showAuthorities,
  local: showLocal,
})));

let visiting = new AbortController();

async function visit() {
  visiting.abort();
  visiting = new AbortController();
  const { signal } = visiting, main = part("main");
  const launched = takeToken();
  const [, asked = "", rest = "", query = ""] = /^#\/([^/?]*)\/?([^?]*)\??(.*)/.exec(location.hash) ?? [];
  let name = views.has(asked) ? asked : "search";
  try {
    // Asked on every visit, because a running service picks up what is loaded.
    /** @type {Status} */
    const status = await get("v1/status", {}, signal);
    // Somebody who has just started the program needs the data first, and then has a file to clean.
    if (launched) {
      name = status.sample ? "authorities" : "clean";
      history.replaceState(null, "", `#/${name}`);
    }
    for (const link of document.querySelectorAll("nav a")) {
      link.ariaCurrent = link.getAttribute("href") === `#/${name === "browse" ? "search" : name}` ? "page" : null;
    }
    showFrame(status);
    main.focus({ preventScroll: true });
    scrollTo(0, 0);
    await views.get(name)?.({ main, rest: decodeURIComponent(rest), query: new URLSearchParams(query), status, signal });
  } catch (error) {
    if (signal.aborted) return;
    fill(main, title("This could not be shown"), failure("", error), h("button", { type: "button", onclick: visit }, "Try again"));
  }
}

/** @param {Status} status */
function showFrame(status) {
  const banner = part("#banner"), records = status.authorities.reduce((sum, a) => sum + a.records, 0);
  banner.hidden = !status.sample && !status.unusable;
  fill(banner, status.unusable
    ? h("p", {}, h("strong", {}, "Some loaded files cannot be used. "), h("a", { href: "#/authorities" }, "See what to do"))
    : h("p", {}, h("strong", {}, "Starter sample. "), `Only ${number(records)} headings are loaded, so most searches will find nothing. `,
      h("a", { href: "#/authorities" }, "Load the real authority files")));
  fill(part("footer"),
    status.authorities.map((a) => a.attribution && h("p", {}, a.attribution)),
    h("p", {}, `authrecon ${status.version} · `, h("a", { href: address("openapi.json") }, "API description"), isManaged() && [" · ", stopButton()]));
}

for (const link of document.querySelectorAll("nav [data-workspace]")) link.toggleAttribute("hidden", !hasWorkspace);
addEventListener("hashchange", visit);
addEventListener("authrecon:loaded", () => get("v1/status").then(showFrame, () => {}));
// A file dropped beside its target would otherwise replace the page.
for (const type of ["dragover", "drop"]) {
  addEventListener(type, (event) => /** @type {DragEvent} */ (event).dataTransfer?.types.includes("Files") && event.preventDefault());
}
visit();
