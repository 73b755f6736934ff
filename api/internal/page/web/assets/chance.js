// @ts-check
// A probability in words.

import { h } from "./dom.js";

/** The least that is not called unlikely. */
export const PERHAPS = 0.4;

/** @type {[number, string][]} */
const CHANCES = [[0.95, "Almost certainly"], [0.75, "Probably"], [PERHAPS, "Perhaps"], [0.1, "Unlikely"], [0, "Very unlikely"]];

/** @param {number} probability */
export function chance(probability) {
  const at = CHANCES.findIndex(([least]) => probability >= least);
  return h("span", { class: "chance", "data-rank": at, title: `The matcher gives it ${Math.round(probability * 100)} chances in 100` }, CHANCES[at][1]);
}

/** @param {number} probability */
export const inWords = (probability) => CHANCES.find(([least]) => probability >= least)?.[1] ?? "";

export const CHANCE_WORDS = CHANCES.map(([, words]) => words);
