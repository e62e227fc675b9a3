// Reads what a spreadsheet puts on the clipboard.

// A cell is quoted where it holds a tab or a line break.
const CELL = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/g;
const NAME_HEADING = /^(rooms?|room name|names?|spaces?)$/i;

/** Rows of cells. */
export function parseCells(text) {
  const rows = [[]];
  for (const [, quoted, plain, end] of text.replace(/\r\n?/g, "\n").replace(/\n+$/, "").matchAll(CELL)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s+/g, " ").trim());
    if (!end) break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

/** Whether a row of several words stands above the first row that has a number. */
export function hasHeadings(rows) {
  const firstNumber = rows.findIndex((row) => row.some((cell) => /^[\d.,]+[\s\w²'"-]{0,6}$/.test(cell)));
  const above = rows.slice(0, Math.max(0, firstNumber));
  return above.some((row) => row.filter(Boolean).length > 1) ||
    (rows.length > 1 && rows[0].length > 1 && rows[0].some((cell) => NAME_HEADING.test(cell)));
}
