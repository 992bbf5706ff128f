import { showValue } from '../../../planner/show-value.js';
import { FileError } from '../file-error.js';
import type { CsvSettings } from './options.js';
import type { Records } from './records.js';

/** The label of a row of totals. */
export const TOTALS_LABEL = /^(?:grand )?totals?:?$/i;

/** A label in quotes is taken to be data, which is how `writeCsv` marks one. */
function endsInTotals({ rows, lines, lineText }: Records): boolean {
  const [label = '', ...figures] = rows.at(-1)?.filter((cell) => cell !== '') ?? [];
  if (!TOTALS_LABEL.test(label) || figures.length === 0) return false;
  return figures.every((cell) => /^\P{L}+$/u.test(cell)) && !lineText(lines.at(-1) ?? 0).includes(`"${label}"`);
}

/**
 * Leaves out or refuses a last row of totals, which read as data would double every sum.
 * Such a row is held back until it is known whether another follows.
 */
export async function* withoutTotals(
  found: AsyncIterable<Records | FileError>,
  { file, totalsRow }: CsvSettings,
): AsyncGenerator<Records | FileError> {
  let held: Records | undefined;
  try {
    for await (const item of found) {
      if (!(item instanceof FileError) && item.rows.length === 0) continue;
      if (held !== undefined) yield held;
      held = undefined;
      if (item instanceof FileError || totalsRow === 'keep' || !endsInTotals(item)) {
        yield item;
      } else {
        held = { ...item, rows: item.rows.slice(-1), lines: item.lines.slice(-1) };
        yield { ...item, rows: item.rows.slice(0, -1), lines: item.lines.slice(0, -1) };
      }
    }
  } catch (error) {
    if (held !== undefined) yield held;
    throw error;
  }
  if (held === undefined || totalsRow === 'skip') return;
  const [line = 0] = held.lines;
  const value = held.lineText(line);
  const problem = `the last row, ${showValue(value)}, looks like totals. Pass totalsRow: 'skip' or totalsRow: 'keep'.`;
  yield new FileError('FILE_AMBIGUOUS', { file, line, value }, problem);
}
