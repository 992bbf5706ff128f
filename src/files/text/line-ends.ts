/** The code of a line feed. */
export const LF = 0x0a;
/** The code of a carriage return. */
export const CR = 0x0d;

/** A line ends at LF, CRLF or CR, and at nothing else: U+2028 may stand raw in a JSON string. */
const LINE_END = /\r\n?|\n/;

/** The lines of text that ends in a line end. */
export function splitLines(text: string): string[] {
  const lines = text.split(text.includes('\r') ? LINE_END : '\n');
  lines.pop();
  return lines;
}

/** The number of line ends in text. */
export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) count++;
  for (let at = text.indexOf('\r'); at !== -1; at = text.indexOf('\r', at + 1)) {
    if (text.charCodeAt(at + 1) !== LF) count++;
  }
  return count;
}

/** Where the line `count` lines after the one at `from` starts, or else the text's length. */
export function skipLineEnds(text: string, from: number, count: number): number {
  const lineEnd = new RegExp(LINE_END, 'g');
  lineEnd.lastIndex = from;
  for (let skipped = 0; skipped < count; skipped++) {
    if (!lineEnd.test(text)) return text.length;
  }
  return lineEnd.lastIndex;
}
