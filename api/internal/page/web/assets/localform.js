// @ts-check
// The form for a local record. As it is filled in, it shows what breaks the conventions and what it may duplicate.

import { failure, fill, h, labelled, select, sentence } from "./dom.js";
import { TYPES } from "./headings.js";
import { button, previewOf, showCard } from "./localfile.js";

/** @import {Child} from "./dom.js" */
/** @import {Draft, Preview, Similar} from "./localfile.js" */

const PAUSE_MS = 300;

const NAME_TYPES = ["person", "family", "corporate", "meeting"];

/**
 * @param {Record<string, string>} attributes
 * @param {string} chosen It is "" for an adopted record that has none.
 * @param {string} [kind] Of the column that the record is for.
 */
export function typeSelect(attributes, chosen, kind) {
  const types = [...TYPES].filter(([type]) => kind === "name" ? NAME_TYPES.includes(type) : type !== "name");
  return select(attributes, chosen ? types : [["", "Not given"], ...types], chosen);
}

/** The button that takes a record for a value, if its column can hold that. @param {Similar} record @param {string} kind @param {HTMLElement} use */
export const ifSuited = (record, kind, use) => kind !== "name" || record.isName ? use : h("span", { class: "quiet" }, "It is no name, so this column cannot hold it.");

/** @returns {Draft} */
export const emptyDraft = () => ({ heading: "", type: "person", variants: [], birth: "", death: "", note: "", sources: [], links: [], preferred: false });

/** @param {string} name @param {string[]} texts */
const lines = (name, texts) => h("textarea", { name, rows: Math.min(Math.max(texts.length, 2), 6), dir: "auto", spellcheck: "false" }, texts.join("\n"));

/** @param {HTMLTextAreaElement} area */
const linesOf = (area) => area.value.split("\n").filter((line) => line.trim());

export class DraftForm {
  /**
   * @param {Draft} draft
   * @param {object} options
   * @param {string} [options.id] Of the record that is being edited.
   * @param {string} [options.kind] Of the column that it is for.
   * @param {(similar: Similar) => Child} options.actionsFor The buttons beside a record that it may duplicate.
   * @param {(preview: Preview) => void} [options.onPreview]
   */
  constructor(draft, options) {
    this.options = options;
    this.heading = h("input", { name: "heading", value: draft.heading, required: true, dir: "auto", autocomplete: "off", spellcheck: "false" });
    this.type = typeSelect({ name: "type" }, draft.type, options.kind);
    this.variants = lines("variants", draft.variants);
    this.sources = lines("sources", draft.sources);
    this.links = lines("links", draft.links);
    this.birth = h("input", { name: "birth", value: draft.birth, autocomplete: "off" });
    this.death = h("input", { name: "death", value: draft.death, autocomplete: "off" });
    this.note = h("input", { name: "note", value: draft.note, dir: "auto", autocomplete: "off" });
    this.preferred = h("input", { name: "preferred", type: "checkbox", checked: draft.preferred });
    this.advice = h("div", { class: "local-advice", "aria-live": "polite" });
    this.similar = h("div", { class: "local-similar" });
    /** The last preview, and the draft that it is of. @type {Preview|undefined} */
    this.preview = undefined;
    this.previewed = "";

    const rest = [
      h("div", { class: "local-row even" }, labelled("Born or began", this.birth), labelled("Died or ended", this.death)),
      labelled("Note", this.note), labelled("Links: ids or URIs of the same in other files, one on a line", this.links),
      h("label", { class: "tick" }, this.preferred, "Use our form in place of the linked record’s"),
    ];
    let timer = 0;
    const soon = () => {
      clearTimeout(timer);
      timer = setTimeout(() => this.fields.isConnected && this.check(), PAUSE_MS);
    };
    this.fields = h("div", { class: "local-form", oninput: soon },
      h("div", { class: "local-row" }, labelled("Heading", this.heading), labelled("Type", this.type)), this.advice,
      labelled("Variants, one on a line", this.variants), labelled("Found in: title, year (as role)", this.sources),
      options.id ? rest : h("details", {}, h("summary", {}, "Dates, note and links"), h("div", { class: "local-form" }, rest)));
  }

  /** @returns {Draft} */
  draft() {
    return {
      heading: this.heading.value, type: this.type.value, variants: linesOf(this.variants), birth: this.birth.value, death: this.death.value,
      note: this.note.value, sources: linesOf(this.sources), links: linesOf(this.links), preferred: this.preferred.checked,
    };
  }

  /** Takes another proposal for the same value. @param {Preview} preview */
  propose(preview) {
    const { heading, variants, birth, death } = preview.draft;
    [this.heading.value, this.variants.value, this.birth.value, this.death.value] = [heading, variants.join("\n"), birth, death];
  }

  /** Brings the advice up to date. It gives nothing if that fails, or if the form has changed meanwhile. */
  async check() {
    const draft = this.draft(), text = JSON.stringify(draft);
    if (!draft.heading.trim()) return void [fill(this.advice), fill(this.similar), this.previewed = ""];
    try {
      const preview = text === this.previewed && this.preview || await previewOf(draft, this.options.id);
      if (text !== JSON.stringify(this.draft())) return;
      if (text !== this.previewed) this.show(preview);
      return preview;
    } catch (error) {
      this.previewed = "";
      fill(this.advice, failure("The heading could not be checked.", error));
    }
  }

  /** @param {Preview} preview Of the form as it stands. */
  show(preview) {
    this.preview = preview;
    this.previewed = JSON.stringify(this.draft());
    /** @param {string} form */
    const use = (form) => {
      this.heading.value = form;
      this.heading.focus();
      this.check();
    };
    fill(this.advice,
      preview.refusal && h("p", { class: "notice failure" }, sentence(preview.refusal)),
      preview.findings.map(({ message, fix, suggestion }) => {
        const better = fix || suggestion;
        return h("p", { class: "notice" }, message, better && [" ", button(`Use “${better}”`, () => use(better), { class: "slight" })]);
      }),
      !this.options.id && !preview.barred && preview.unsearched && h("p", { class: "notice" }, preview.unsearched));
    fill(this.similar, preview.similar.length
      ? [h("h2", {}, "Is it one of these?"), h("ul", { class: "plain" }, preview.similar.map((similar) => h("li", {},
        showCard(similar, { linked: Boolean(this.options.id) }), h("p", { class: "quiet" }, similar.reason),
        h("div", { class: "actions" }, this.options.actionsFor(similar)))))]
      : !preview.refusal && h("p", { class: "quiet" }, "No other local or loaded record is like it."));
    this.options.onPreview?.(preview);
  }
}
