// @ts-check
// How the value in hand stands: what the file will say, who decided that, and what has been asked about it.

import { count, h, number, sentence, when } from "./dom.js";
import { labelOf, openIn, textAfter, textOf } from "./entries.js";
import { answerOf } from "./importing.js";

/** @import {Entry} from "./entries.js" */
/** @import {Evidence} from "./hand.js" */
/** @import {Share} from "./job.js" */
/** @import {Review} from "./review.js" */

/** @param {string} id @param {string} text @param {() => unknown} onclick */
const slight = (id, text, onclick) => h("button", { type: "button", id, class: "slight", onclick }, text);

/** @param {Review} review @param {Entry} entry @param {Evidence} evidence That of its lead. */
export function standingOf(review, entry, { reason, findings = [], cards, history }) {
  const { job } = review, { lead, rows } = entry, states = rows.map((at) => job.states.get(at)), flag = states.find((state) => state?.flag)?.flag;
  const shares = rows.flatMap((at) => (job.states.get(at)?.decided ?? []).map((share) => ({ share, row: job.rows[at] })));
  const open = openIn(job, rows[0]) > 0, effects = states.flatMap((state) => state?.effects ?? []);
  const unflag = () => review.change(async () => {
    await job.act("flag", { rows, raised: false });
    return { said: "The flag is off", next: entry };
  });
  /** @param {Share} share @param {string} value @param {string} text */
  const decided = (share, value, text) => h("p", { class: "decided" },
    `${rows.length > 1 ? `“${value}”: ` : "Decided: "}`, h("b", { dir: "auto" }, labelOf(share)), text !== value && text !== share.label && `, written ${text}`,
    share.count < lead.count && rows.length === 1 && `, ${count(share.count, "time")}`,
    h("small", {}, [share.by, when(share.at), share.collection && `in the collection ${share.collection}`, share.everywhere && "for all collections", share.note].filter(Boolean).join(" · ")));
  return [
    flag && h("p", { class: "notice", id: "flag" }, `${flag.by} flagged it${flag.for ? ` for ${flag.for}` : ""}, ${when(flag.at)}. `, flag.note && h("b", { dir: "auto" }, `${flag.note} `), slight("unflag", "Take the flag off", unflag)),
    ...shares.map(({ share, row }) => decided(share, row.value, textAfter(row, share))),
    shares.some(({ share }) => !share.collection) && h("p", {}, slight("clear", "Clear the decision", () => review.decideInHand({ answer: "", label: "" }, {}))),
    ...effects.map((effect) => h("p", { class: "notice effect" }, effect.lapsed && "The decision cannot be applied: its record is not loaded or no longer in use, or the field does not take it. ",
      `The file has `, h("b", { dir: "auto" }, effect.text), effect.id ? ` (${effect.id})` : "", effect.count < lead.count ? `, ${count(effect.count, "time")}. ` : ". ", !effect.lapsed && effect.reason)),
    lead.was && open && h("p", { class: "notice", id: "was" }, `Before the job was matched again it was ${lead.was}.`),
    rows.length > 1 && h("p", {}, "Also as ", rows.slice(1).map((at) => `“${job.rows[at].value}” (× ${number(job.rows[at].count)})`).join(", "), ". ",
      slight("separate", "Not the same", () => review.separate(entry))),
    open && !effects.length && lead.result && h("p", {}, lead.id ? "Written as " : "Without a link it is written as ", h("b", { dir: "auto" }, textOf(lead))),
    open && cards.length > 0 && reason && !cards.some((card) => card.reason === reason) && h("p", {}, sentence(reason)),
    open && !lead.id && !lead.result && findings.length > 0 && h("ul", { class: "findings" }, findings.map(({ message }) => h("li", {}, sentence(message)))),
    history.length > Math.min(shares.length, 1) && h("details", { id: "history" }, h("summary", {}, "Its history"), h("ul", {}, history.map((d) =>
      h("li", {}, d.undone ? [h("del", {}, answerOf(d)), " (undone)"] : answerOf(d), h("small", {}, [d.by, when(d.at), d.note].filter(Boolean).join(" · ")))))),
  ];
}
