// @ts-check
// Dialogs that ask one thing, and are gone once they are answered.

import { failure, h } from "./dom.js";

/** @import {Child} from "./dom.js" */

/**
 * Shows a dialog until one of its answers is chosen. Enter in a field gives the first.
 * @param {string} name
 * @param {Child} content
 * @param {string[]} answers The buttons' texts. Without any, the dialog only tells.
 * @param {{cautious?: boolean, until?: AbortSignal}} [options] A cautious dialog starts on Cancel, so that a stray Enter does no harm.
 * @returns {Promise<string>} The answer, or "" if there was none.
 */
export function askDialog(name, content, answers, { cautious = false, until } = {}) {
  return new Promise((resolve) => {
    const open = new AbortController();
    /** @param {string} answer */
    function end(answer) {
      open.abort();
      dialog.close();
      dialog.remove();
      resolve(answer);
    }
    /** @param {SubmitEvent} event */
    function submit(event) {
      event.preventDefault();
      end(event.submitter?.textContent ?? "");
    }
    const buttons = answers.map((answer, i) => h("button", { type: "submit", class: i === 0 && !cautious && "primary", "data-answer": i }, answer));
    const cancel = h("button", { type: "button", "data-answer": "none", onclick: () => end("") }, answers.length || until ? "Cancel" : "Close");
    /** @type {HTMLDialogElement} */
    const dialog = h("dialog", { "aria-label": name, onclose: () => end("") },
      h("form", { onsubmit: submit }, h("h2", { dir: "auto" }, name), content, h("div", { class: "actions" }, buttons, cancel)));
    document.body.append(dialog);
    addEventListener("hashchange", () => end(""), { signal: open.signal });
    until?.addEventListener("abort", () => end(""));
    dialog.showModal();
    /** @type {HTMLElement} */ (dialog.querySelector("[autofocus]") ?? (!cautious && buttons[0] || cancel)).focus();
  });
}

/** A part of a dialog that may be longer than the window. @param {string} name @param {...Child} content */
export const scrolling = (name, ...content) => h("div", { class: "scrolling", tabindex: 0, role: "group", "aria-label": name }, ...content);

/** @param {string} name @param {unknown} error */
export const tellFailure = (name, error) => askDialog(name, failure("", error), []);
