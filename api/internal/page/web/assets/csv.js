// @ts-check
// Tables that the page itself writes.

/**
 * Text that a spreadsheet opens, and never takes for formulas. An apostrophe is put only where
 * the service takes it off again, so that a name such as 'Abbas stays as it is.
 * @param {string[][]} rows
 * @param {string} name
 */
export function csvFile(rows, name) {
  const cell = (/** @type {string} */ text) => `"${text.replace(/^[' \t\r\n]*[=+\-@＝＋－＠]/, "'$&").replaceAll('"', '""')}"`;
  return new File(["\uFEFF", ...rows.map((row) => `${row.map(cell).join(",")}\r\n`)], name);
}

/** A file's name without its ending. @param {string} name */
export const stemOf = (name) => name.replace(/(?<=.)\.[^.]*$/s, "");
