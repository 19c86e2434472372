const NUMBER = /^-?\d+(\.\d+)?$/;

/** RFC 4180, with the byte-order mark that Excel needs to read µ. */
export function formatCsv(rows: string[][]): string {
  return `\ufeff${rows.map((row) => `${row.map(field).join(',')}\r\n`).join('')}`;
}

function field(text: string): string {
  // A spreadsheet runs a cell that starts like a formula, quoted or not. An apostrophe makes it text.
  const inert = /^\s*[=+\-@]/.test(text) && !NUMBER.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
