// @ts-check
// What is shown when no value is left in hand: what was done, and what comes next.

import { count, h, number } from "./dom.js";
import { AS_TYPED, NONE, sharesOf } from "./entries.js";

/** @import {Review} from "./review.js" */

/** @param {Review} review */
export function ending(review) {
  const { job, entries, filter } = review, tally = review.tally(), n = (/** @type {string} */ list) => tally.get(list) ?? 0;
  const show = (/** @type {string} */ list, /** @type {string} */ text) => h("button", { type: "button", class: "slight", onclick: () => review.showOnly(list) }, text);
  if (n("review") || filter.list !== "review") {
    return [h("h2", {}, "No value fits the filters"), h("p", {}, show(n("review") ? "review" : "", n("review") ? `Go on with the ${number(n("review"))} to review` : "Show every value"))];
  }
  const made = { linked: 0, own: 0, none: 0, kept: 0 }, flagged = entries.filter((entry) => entry.flagged).length;
  for (const entry of entries) {
    const [share] = entry.list === "decided" ? sharesOf(job, entry) : [];
    if (share) made[share.answer === NONE.answer ? "none" : share.answer === AS_TYPED.answer ? "kept" : share.record ? "linked" : "own"]++;
  }
  const how = [made.linked && `${number(made.linked)} for a record`, made.own && `${number(made.own)} for a form with no link`, made.none && `${number(made.none)} for none of the candidates`,
    made.kept && `${number(made.kept)} to stay as typed`].filter(Boolean).join(", ");
  return [
    h("h2", {}, "Nothing is left to review"),
    h("h3", {}, "What was done"),
    h("ul", {},
      h("li", {}, `${count(n("matched"), "value")} matched without a person. `, n("matched") > 0 && show("matched", "Look through them")),
      n("decided") > 0 && h("li", {}, `${number(n("decided"))} decided${how && `: ${how}`}. `, show("decided", "See the decisions")),
      n("absent") > 0 && h("li", {}, `${number(n("absent"))} not found. They get safe corrections, and no link.`),
      n("skipped") > 0 && h("li", {}, `${number(n("skipped"))} not searched. `, show("skipped", "See why"))),
    h("h3", {}, "What comes next"),
    h("ol", {},
      flagged > 0 && h("li", {}, `${count(flagged, "value")} still ${flagged === 1 ? "has" : "have"} a flag. `, show("flagged", "See the flags")),
      n("absent") > 0 && h("li", {}, "If some of those not found are your own people and places, give them a local heading: press L on one, or tick many. ", show("absent", "See those not found")),
      h("li", {}, h("button", { type: "button", class: "slight", onclick: review.download }, "Download the cleaned file"), ", and try the import on a few records."),
      h("li", {}, `Add your next export to the collection ${job.status.collection}. You are then asked only about what is new.`)),
  ];
}
