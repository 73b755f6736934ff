// @ts-check
// The authrecon widget turns text inputs into ARIA comboboxes over authorised headings.
//
//   <script src="http://localhost:8080/widget.js" defer></script>
//   <input name="creator" data-authrecon="name" data-authrecon-uri="creator_uri">
//
// It is one classic script with its own styles, so that a site can also keep a copy of it.
(() => {
  "use strict";

  /**
   * @typedef {object} Suggestion
   * @property {string} id
   * @property {string} label
   * @property {string} authority
   * @property {string} [uri]
   * @property {string} [variant] The form that fits what was typed, if the heading does not.
   * @property {string[]} [occupations]
   * @property {boolean} [cancelled]
   * @property {boolean} [undifferentiated]
   * @property {boolean} [subdivisionOnly]
   * @property {{valid: boolean}[]} [parts]
   */
  /** @typedef {{results: Suggestion[], sample?: boolean, attribution?: string[]}} Suggestions */
  /** @typedef {{results: {findings: {message: string}[], corrected: string, suggestion?: string}[]}} Checked */
  /** @typedef {{start: number, end: number, text: string}} Value One value of a field, with its place. */

  const LOADED = Symbol.for("authrecon.widget");
  if (LOADED in window) return;
  Object.defineProperty(window, LOADED, { value: true });

  const script = /** @type {HTMLScriptElement} */ (document.currentScript);
  const source = new URL(script.src || location.href);
  const service = new URL(script.dataset.service?.replace(/\/*$/, "/") ?? ".", source);
  const apiKey = script.dataset.apiKey ?? source.searchParams.get("api_key");

  const PAUSE_MS = 80;
  const PATIENCE_MS = 8000;
  const NAME_TYPES = /\b(name|person)\b/i;
  /** @type {Record<string, string>} */
  const TITLES = { lcnaf: "LC/NAF", lcsh: "LCSH", lcgft: "LCGFT", tgm: "TGM", fast: "FAST", viaf: "VIAF" };

  const STYLES = `
    .authrecon-popup { position: fixed; inset: auto; z-index: 2147483647; box-sizing: border-box; display: flex; flex-direction: column;
      margin: 0; padding: 0; overflow: hidden; text-align: start; font: 15px/1.35 system-ui, sans-serif;
      color: var(--authrecon-text, #1f2523); background: var(--authrecon-background, #fff);
      border: 1px solid #8888; border-radius: 8px; box-shadow: 0 8px 24px #0003; }
    .authrecon-popup[hidden] { display: none; }
    .authrecon-list { overflow-y: auto; }
    .authrecon-option { padding: 7px 12px; cursor: pointer; overflow-wrap: anywhere; }
    .authrecon-option:hover { background: #8882; }
    .authrecon-option[aria-selected=true] { color: var(--authrecon-background, #fff); background: var(--authrecon-accent, #1d5c4d);
      outline: 2px solid transparent; outline-offset: -2px; }
    .authrecon-label { font-weight: 600; }
    .authrecon-detail { display: block; font-size: 13px; opacity: .85; }
    .authrecon-credit { padding: 5px 12px; font-size: 11px; opacity: .8; border-top: 1px solid #8884; }
    .authrecon-credit:empty { display: none; }
    .authrecon-note { display: block; font-size: .875em; }
    .authrecon-note:not(:empty) { margin-top: .35em; }
    .authrecon-note[data-failed] { color: var(--authrecon-error, #a3261c); }
    .authrecon-note button { margin-inline-start: .5em; font: inherit; cursor: pointer; }
    .authrecon-unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); white-space: nowrap; }`;

  /**
   * @param {string} tag
   * @param {string} name The class, less its prefix.
   * @param {...(Node|string)} children Strings stay text.
   */
  function element(tag, name, ...children) {
    const made = document.createElement(tag);
    made.className = `authrecon-${name}`;
    made.append(...children);
    return made;
  }

  /**
   * Asks the service. Its failures become errors whose message a cataloguer can read.
   * @template T
   * @param {string} route
   * @param {Record<string, string>} parameters
   * @param {object} [body] Sent as JSON in a POST.
   * @returns {Promise<T>}
   */
  async function ask(route, parameters, body) {
    const url = new URL(route, service);
    // A key in the address, unlike one in a header, costs no preflight request for each keystroke.
    url.search = String(new URLSearchParams(apiKey ? { ...parameters, api_key: apiKey } : parameters));
    const post = body && { method: "POST", body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
    const response = await fetch(url, { ...post, credentials: "same-origin", signal: AbortSignal.timeout(PATIENCE_MS) }).catch(() => null);
    const reply = await response?.json().catch(() => null);
    if (!response?.ok || !reply) throw new Error(reply?.error ?? "the authority service does not answer");
    return reply;
  }

  /** @param {Suggestion} s */
  function describe(s) {
    return [
      TITLES[s.authority] ?? s.authority,
      s.occupations?.slice(0, 3).join(", "),
      s.cancelled && "cancelled heading",
      s.undifferentiated && "covers several people",
      s.subdivisionOnly && "subdivision only",
      s.parts && (s.parts.every((part) => part.valid) ? "built from parts, no URI" : "has a part that is not confirmed"),
    ].filter(Boolean).join(" · ");
  }

  /**
   * Sets a value so that the page's own scripts, and frameworks that watch the property, notice.
   * @param {HTMLInputElement} field
   * @param {string} value
   */
  function enter(field, value) {
    Reflect.set(Object.getPrototypeOf(field), "value", value, field);
    for (const type of ["input", "change"]) field.dispatchEvent(new Event(type, { bubbles: true }));
  }

  /** The values of a text field, and the URIs that stand for them in a companion field. */
  class Values {
    /** @param {HTMLInputElement} input */
    constructor(input) {
      this.input = input;
      this.separator = input.dataset.authreconSeparator ?? "";
      this.joiner = this.separator === ";" ? "; " : this.separator;
      /** @type {Map<string, string>} The URI, or "", of each heading that was chosen or that came with the form. */
      this.uris = new Map();
      this.lastURIs = "";
      /** False if the companion came with URIs that cannot be paired with the values. They are then left alone. */
      this.paired = true;
    }

    /** @returns {Value[]} */
    all(text = this.input.value) {
      const mark = this.separator.trim();
      let next = 0;
      return (mark ? text.split(mark) : [text]).map((piece) => {
        const start = next;
        next += piece.length + mark.length;
        return { start, end: start + piece.length, text: piece.trim() };
      });
    }

    atCaret() {
      const all = this.all();
      return all.find((value) => (this.input.selectionStart ?? Infinity) <= value.end) ?? all[all.length - 1];
    }

    /** @param {Value} value @param {string} text */
    replace(value, text) {
      const whole = this.input.value;
      const before = whole.slice(0, value.start) + (value.start > 0 && this.joiner.endsWith(" ") ? " " : "") + text;
      enter(this.input, before + whole.slice(value.end));
      this.input.setSelectionRange(before.length, before.length);
    }

    /** The companion is named by id or name. The nearest wins, so that a form can repeat the pair. */
    companion() {
      const name = CSS.escape(this.input.dataset.authreconUri ?? "");
      for (let around = this.input.parentElement; name && around; around = around.parentElement) {
        const found = around.querySelector(`#${name}, [name=${name}]`);
        if (found) return /** @type {HTMLInputElement} */ (found);
      }
      return null;
    }

    /** Takes note of URIs that the widget did not put there. */
    readURIs() {
      const given = this.companion()?.value ?? "";
      if (given === this.lastURIs) return;
      const uris = this.all(given), values = this.all().filter((value) => value.text);
      this.lastURIs = given;
      this.paired = !given.trim() || uris.length === values.length;
      if (this.paired) values.forEach((value, i) => this.uris.set(value.text, uris[i]?.text ?? ""));
    }

    /** A value that is edited loses its URI, and one without a URI keeps its empty place. */
    writeURIs() {
      const companion = this.companion();
      if (!companion || !this.paired) return;
      const uris = this.all().filter((value) => value.text).map((value) => this.uris.get(value.text) ?? "");
      this.lastURIs = uris.some(Boolean) ? uris.join(this.joiner) : "";
      if (companion.value !== this.lastURIs) enter(companion, this.lastURIs);
    }
  }

  let serial = 0;

  class Combobox {
    /** @param {HTMLInputElement} input */
    constructor(input) {
      this.input = input;
      this.values = new Values(input);
      /** @type {Suggestion[]} */
      this.suggestions = [];
      this.active = -1;
      /** Counts questions. A reply to any but the latest is dropped. */
      this.turn = 0;
      this.entering = false;
      this.hinted = "";

      const id = `authrecon-${++serial}`;
      this.list = Object.assign(element("span", "list"), { id, role: "listbox", ariaLabel: "Suggested headings", tabIndex: -1 });
      this.credit = element("span", "credit");
      // As a popover it is above dialogs, and no ancestor clips it.
      this.popup = Object.assign(element("span", "popup", this.list, this.credit), { hidden: true, popover: "manual" });
      this.note = Object.assign(element("span", "note"), { role: "status" });
      this.announcer = Object.assign(element("span", "unseen"), { role: "status" });
      // Inside a label they would become part of the field's name.
      (input.closest("label") ?? input).after(this.popup, this.note, this.announcer);
      Object.assign(input, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false", autocomplete: "off" });
      input.setAttribute("aria-controls", id);
      this.values.readURIs();
      this.listen();
    }

    listen() {
      const { input } = this;
      input.addEventListener("focus", () => this.values.readURIs());
      input.addEventListener("input", () => {
        this.values.writeURIs();
        this.say("");
        if (this.entering || document.activeElement !== input) return;
        const turn = ++this.turn;
        this.activate(-1);
        setTimeout(() => turn === this.turn && this.search(), PAUSE_MS);
      });
      input.addEventListener("keydown", (event) => this.press(event));
      input.addEventListener("click", () => this.close());
      input.addEventListener("blur", () => {
        this.close();
        const unchosen = this.values.all().findLast((value) => value.text && !this.values.uris.has(value.text));
        if (unchosen) this.hint(unchosen, "");
      });
      // A click on the list must leave the focus in the field.
      this.popup.addEventListener("mousedown", (event) => event.preventDefault());
    }

    /** @param {KeyboardEvent} event */
    press(event) {
      if (event.isComposing) return;
      const count = this.suggestions.length;
      if (event.key === "ArrowDown" && !count) this.search();
      else if (event.key === "ArrowDown") this.activate((this.active + 1) % count);
      else if (event.key === "ArrowUp" && count) this.activate((Math.max(this.active, 0) + count - 1) % count);
      else if (event.key === "Enter" && this.active >= 0) this.choose(this.suggestions[this.active]);
      else if (event.key === "Escape" && count) this.close();
      else {
        // The caret may leave the value that the list is for.
        if (["Enter", "Escape", "ArrowLeft", "ArrowRight", "Home", "End"].includes(event.key)) this.close();
        return;
      }
      event.preventDefault();
    }

    async search() {
      const value = this.values.atCaret(), turn = ++this.turn, settings = this.input.dataset;
      if (!value.text) return this.close();
      try {
        /** @type {Suggestions} */
        const reply = await ask("v1/suggest", {
          q: value.text, type: settings.authrecon ?? "", authority: settings.authreconAuthority ?? "", limit: settings.authreconLimit ?? "",
        });
        if (turn !== this.turn) return;
        if (reply.results.length) return this.open(reply);
        this.close();
        if (settings.authreconHints === "off") return;
        const absent = reply.sample ? "Not in the starter sample, which is all that is loaded." : "Not in the authority files.";
        this.say(absent);
        this.hint(value, absent);
      } catch (error) {
        if (turn !== this.turn) return;
        this.close();
        this.say(`No suggestions: ${/** @type {Error} */ (error).message}. What you type is kept, but is not checked.`);
        this.note.dataset.failed = "";
      }
    }

    /**
     * Offers the conventional form of a name that was typed and not chosen.
     * @param {Value} value
     * @param {string} preface
     */
    async hint(value, preface) {
      const settings = this.input.dataset, typed = this.input.value;
      if (!NAME_TYPES.test(settings.authrecon ?? "") || settings.authreconHints === "off") return;
      /** @type {Checked|null} */
      const reply = await ask("v1/check", {}, { values: [value.text], field: "creator" }).catch(() => null);
      const checked = reply?.results[0];
      // Drawing the same hint again would take its button from under the focus.
      if (!checked?.findings.length || this.input.value !== typed || this.hinted === value.text) return;
      this.say(`${preface} ${checked.findings[0].message}`.trim());
      this.hinted = value.text;
      const fixed = checked.suggestion ?? checked.corrected;
      if (fixed === value.text) return;
      const button = Object.assign(element("button", "fix", `Use “${fixed}”`), { type: "button" });
      button.addEventListener("click", () => this.put(value, fixed));
      this.note.append(button);
    }

    /** @param {string} text */
    say(text) {
      this.hinted = "";
      this.note.textContent = text;
      delete this.note.dataset.failed;
    }

    /** @param {Suggestions} reply */
    open(reply) {
      this.suggestions = reply.results;
      this.list.replaceChildren(...reply.results.map((s, i) => {
        const option = element("div", "option",
          s.variant ? `${s.variant}: use ` : "", element("span", "label", s.label), element("span", "detail", describe(s)));
        option.addEventListener("click", () => this.choose(s));
        return Object.assign(option, { id: `${this.list.id}-${i}`, role: "option" });
      }));
      this.credit.textContent = [reply.sample ? "From a starter sample only." : "", ...reply.attribution ?? []].join(" ").trim();
      this.activate(-1);
      this.show(true);
      this.place();
      this.list.scrollTop = 0;
      this.announcer.textContent = reply.results.length === 1 ? "1 suggestion" : `${reply.results.length} suggestions`;
    }

    close() {
      this.turn++;
      this.suggestions = [];
      this.list.replaceChildren();
      this.activate(-1);
      this.show(false);
      this.announcer.textContent = "";
    }

    /** @param {boolean} shown */
    show(shown) {
      this.popup.hidden = !shown;
      if (this.popup.isConnected) this.popup.togglePopover?.(shown);
      this.input.ariaExpanded = String(shown);
    }

    /** Puts the list below the field, or above it where there is much more room. */
    place() {
      const field = this.input.getBoundingClientRect(), { clientWidth } = document.documentElement;
      const below = innerHeight - field.bottom - 12, above = field.top - 12, upward = below < 200 && above > below;
      const width = Math.min(Math.max(field.width, 320), clientWidth - 16);
      Object.assign(this.popup.style, {
        width: `${width}px`, left: `${Math.max(8, Math.min(field.left, clientWidth - width - 8))}px`,
        maxHeight: `${Math.min(upward ? above : below, 440)}px`,
        top: upward ? "auto" : `${field.bottom + 4}px`, bottom: upward ? `${innerHeight - field.top + 4}px` : "auto",
      });
    }

    /** @param {number} index Or -1 for none: Enter never takes a heading that the user did not move to. */
    activate(index) {
      this.active = index;
      const options = [...this.list.children];
      options.forEach((option, i) => { option.ariaSelected = String(i === index); });
      if (index < 0) return this.input.removeAttribute("aria-activedescendant");
      this.input.setAttribute("aria-activedescendant", options[index].id);
      options[index].scrollIntoView({ block: "nearest" });
    }

    /** @param {Suggestion} s */
    choose(s) {
      this.values.uris.set(s.label, s.uri ?? "");
      this.put(this.values.atCaret(), s.label);
      if (!this.values.paired) this.say("The URI field was left alone, because it does not have one place for each value.");
      else if (this.values.all(s.label).length > 1) this.say("This heading holds the separator, so it counts as several values and has no URI.");
      this.input.dispatchEvent(new CustomEvent("authrecon:select", { bubbles: true, detail: s }));
    }

    /** @param {Value} value @param {string} text */
    put(value, text) {
      this.input.focus();
      this.entering = true;
      this.values.replace(value, text);
      this.entering = false;
      this.close();
    }
  }

  /** @type {WeakMap<EventTarget, Combobox>} */
  const comboboxes = new WeakMap();

  function attachAll() {
    for (const input of document.querySelectorAll("input[data-authrecon]")) {
      if (!comboboxes.has(input)) comboboxes.set(input, new Combobox(/** @type {HTMLInputElement} */ (input)));
    }
  }

  function start() {
    // A constructed sheet needs no allowance for inline styles in the host page's security policy.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLES);
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
    attachAll();
    // Cataloguing forms add fields as the user asks for them.
    new MutationObserver(attachAll).observe(document.body, { childList: true, subtree: true, attributeFilter: ["data-authrecon"] });
    for (const type of ["scroll", "resize"]) {
      addEventListener(type, () => comboboxes.get(document.activeElement ?? document)?.place(), { capture: true, passive: true });
    }
  }

  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", start);
  else start();
})();
