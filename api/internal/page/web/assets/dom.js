// @ts-check
// Building blocks of every view. Strings always become text, never markup.

/** @typedef {Node|string|false|null|undefined|0} Leaf Falsy children are left out. */
/** @typedef {Leaf|Leaf[]|Leaf[][]} Child */
/** @typedef {Record<string, string|number|boolean|undefined|((event: any) => unknown)>} Attributes A function listens: `onclick`. */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {...Child} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value !== false && value !== undefined) element.setAttribute(name, value === true ? "" : String(value));
  }
  fill(element, ...children);
  return element;
}

/** @param {Element} element @param {...Child} children */
export function fill(element, ...children) {
  element.replaceChildren(.../** @type {(Node|string)[]} */ (children.flat(2).filter(Boolean)));
}

/** @param {string} selector Of an element that index.html has. */
export const part = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/** Tells a screen reader. @param {string} text */
export function announce(text) {
  part("#announcer").textContent = text;
}

/** The view's heading, which also names the browser's tab. @param {string} text */
export function title(text) {
  document.title = `${text} · authrecon`;
  return h("h1", { dir: "auto" }, text);
}

/** @param {string} what Failed. @param {unknown} error */
export function failure(what, error) {
  const cause = error instanceof Error ? error.message : String(error);
  return h("p", { class: "notice failure", role: "alert" }, h("strong", {}, `${what} `), sentence(cause));
}

/** @param {string} text */
export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1) + (/[.?!]$/.test(text) ? "" : ".");

/** @param {number} n */
export const number = (n) => n.toLocaleString("en");

/** @param {number} n @param {string} noun */
export const count = (n, noun) => `${number(n)} ${noun}${n === 1 ? "" : "s"}`;

/**
 * @param {Attributes} attributes
 * @param {string[][]} choices Pairs of value and text.
 * @param {string} chosen
 */
export function select(attributes, choices, chosen) {
  return h("select", attributes, choices.map(([value, text]) => h("option", { value, selected: value === chosen }, text)));
}

/** @param {string} text @param {HTMLElement} control */
export const labelled = (text, control) => h("label", { class: "field" }, h("span", {}, text), control);

/** A link to another site. An address that is not a web page's is shown as text. @param {string} href */
export function outward(href, text = href) {
  return /^https?:\/\//.test(href) ? h("a", { href, target: "_blank", rel: "noreferrer" }, text) : h("span", {}, text);
}

/** @param {string} name @param {string[]} columns @param {Child[][]} rows On a phone each row becomes a card. */
export function table(name, columns, rows) {
  return h("table", { "aria-label": name },
    h("thead", {}, h("tr", {}, columns.map((column) => h("th", { scope: "col" }, column)))),
    h("tbody", {}, rows.map(([first, ...rest]) => h("tr", {},
      h("th", { scope: "row" }, first), rest.map((cell, i) => h("td", { "data-column": columns[i + 1] }, cell))))));
}

/** A text with a button that copies it. @param {string} what @param {string} text */
export function copyable(what, text) {
  const shown = h("code", { dir: "auto" }, text);
  const button = h("button", { type: "button", "aria-label": `Copy ${what}`, onclick: copy }, "Copy");
  async function copy() {
    getSelection()?.selectAllChildren(shown);
    // A page served over plain HTTP to another computer has no navigator.clipboard.
    const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false) || document.execCommand("copy");
    button.textContent = copied ? "Copied" : "Press Ctrl+C";
    announce(copied ? `Copied ${what}.` : "The text is selected. Press Control C to copy it.");
    setTimeout(() => { button.textContent = "Copy"; }, 2000);
  }
  return h("div", { class: text.includes("\n") ? "copyable lines" : "copyable" }, shown, button);
}

/** Hands a file to the browser's downloads. @param {Blob} blob @param {string} name */
export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {string} [timestamp] */
export const when = (timestamp) => timestamp ? new Date(timestamp).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" }) : "";

const DAY_MS = 86_400_000;

/** @param {string} [timestamp] */
export function dated(timestamp) {
  if (!timestamp) return "Not known";
  const then = new Date(timestamp), days = Math.round((Date.now() - then.getTime()) / DAY_MS);
  const ago = new Intl.RelativeTimeFormat("en", { numeric: "auto" });
  return h("span", {}, then.toLocaleDateString("en-GB", { dateStyle: "medium" }),
    h("small", {}, days < 60 ? ago.format(-days, "day") : ago.format(-Math.round(days / 30.4), "month")));
}

/** @param {number} n */
export const bytes = (n) => n >= 1e9 ? `${(n / 1e9).toFixed(1)} GB` : n >= 1e6 ? `${Math.round(n / 1e6)} MB` : `${Math.ceil(n / 1e3)} kB`;
