import { FileError } from '../file-error.js';
import type { Header } from './header-types.js';
import type { CsvSettings } from './options.js';
import { type Records, sliceRecords } from './records.js';
import { cellsOf, type Single, TotalsJudge } from './totals-judge.js';

/** Totals are looked for among this many last rows, since notes may follow them. */
export const TAIL_ROWS = 10;

function singlesOf(item: Records | FileError): Single[] {
  return item instanceof FileError ? [item] : item.rows.map((_, at) => sliceRecords(item, at, at + 1));
}

/** Leaves out or refuses totals at the end of a file. A row that may be such is held back until enough others follow. */
export async function* withoutTotals(
  found: AsyncIterable<Records | FileError>,
  header: Header,
  settings: CsvSettings,
): AsyncGenerator<Records | FileError> {
  const judge = new TotalsJudge(header, settings);
  /** It is cut into single rows only near the end, since each item costs a trip through the whole query. */
  let held: (Records | FileError)[] = [];

  try {
    for await (const item of found) {
      if (item instanceof FileError || item.rows.length < TAIL_ROWS) {
        const singles = [...held, item].flatMap(singlesOf);
        const firstHeld = singles.findIndex(
          (single, at) => at >= singles.length - TAIL_ROWS && judge.mayBeTotals(cellsOf(single)),
        );
        held = firstHeld === -1 ? [] : singles.splice(firstHeld);
        for (const single of singles) yield judge.asData(single);
        continue;
      }
      for (const earlier of held.splice(0)) yield judge.asData(earlier);
      const { rows } = item;
      let from = rows.length - TAIL_ROWS;
      while (from < rows.length && !judge.mayBeTotals(rows[from] as string[])) from++;
      if (from > 0) yield judge.asData(sliceRecords(item, 0, from));
      if (from < rows.length) held.push(sliceRecords(item, from, rows.length));
    }
  } catch (error) {
    yield* held;
    throw error;
  }

  const tail = held.flatMap(singlesOf);
  for (const [index, single] of tail.entries()) {
    const verdict = single instanceof FileError ? 'data' : judge.verdictOn(single, tail.slice(index + 1));
    if (verdict === 'skip') return;
    if (verdict !== 'data') return yield verdict;
    yield judge.asData(single);
  }
  const missed = judge.missedTotals();
  if (missed !== undefined) yield missed;
}
