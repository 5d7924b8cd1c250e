/** @typedef {string | number | null | undefined} Cell */

// A spreadsheet runs a cell that starts with one of these signs, in their wide forms too, even inside quotes.
const formula = /^[\t\r\n]|^\s*[=+\-@＝＋－＠]/;

/**
 * RFC 4180 text. Numbers keep every digit, and text that looks like a formula gets a leading apostrophe.
 * @param {Cell[][]} rows
 */
export function toCsv(rows) {
  return rows.map(row => `${row.map(toCell).join(",")}\r\n`).join("");
}

/** @param {Cell} value */
function toCell(value) {
  if (typeof value !== "string") {
    return String(value ?? "");
  }
  const text = formula.test(value) ? `'${value}` : value;
  return /^\w+$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
}
