/** Prints a Markdown table. */
export function printTable(title: string, header: readonly string[], rows: readonly (readonly string[])[]): void {
  const widths = header.map((name, column) => Math.max(name.length, ...rows.map((row) => row[column].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))).join(' | ')} |`;
  const rule = widths.map((width, column) => '-'.repeat(width - 1) + (column === 0 ? '-' : ':'));
  console.log(`\n### ${title}\n\n${[header, rule, ...rows].map(line).join('\n')}`);
}

export function showRatio(ratio: number | undefined): string {
  if (ratio === undefined || Number.isNaN(ratio)) return '';
  return ratio.toFixed(ratio < 0.1 ? 3 : ratio < 10 ? 2 : ratio < 100 ? 1 : 0);
}

export function showTime(ms: number): string {
  return ms < 1 ? `${showRatio(ms * 1000)} µs` : `${showRatio(ms)} ms`;
}

/** Prints a figure beside its target. */
export function printTarget(what: string, value: number, bound: 'at most' | 'at least', target: number): void {
  const isMet = bound === 'at most' ? value <= target : value >= target;
  console.log(`${isMet ? 'met   ' : 'MISSED'} ${what}: ${showRatio(value)} (${bound} ${target})`);
}
