import { WHOLE_ROW } from '../../planner/expr/expr.js';
import { showName, showValue } from '../../planner/show-value.js';
import { provideIndexes } from '../backends/catalog/indexes.js';
import { cellOf, PRESENT, type Store } from '../columns/column.js';
import { attachIndex, ColumnIndex, type IndexableColumn } from '../columns/column-index.js';
import { QuernError } from '../errors.js';
import { sortedIndexes } from '../operators/sort/sort-rows.js';
import { badArgument } from '../query/arguments.js';
import { isMissing } from '../values/equality.js';
import { isUnordered } from '../values/order.js';

/** Checks the `indexes` option. */
export function readIndexes(indexes: unknown, step: string): readonly string[] {
  if (indexes === undefined) return [];
  if (Array.isArray(indexes) && Array.from(indexes).every((name) => typeof name === 'string')) {
    return [...new Set(indexes)];
  }
  throw badArgument(
    step,
    'indexes',
    indexes,
    "Pass the names of columns, as in ['id', 'created']. Each gets its own index.",
  );
}

/** Builds an index for each of the named columns, and gives the same store. */
export function withIndexes(store: Store, names: readonly string[], step: string): Store {
  for (const name of names) {
    const column = store.columns.find((each) => each.name === name);
    // Without rows or declared columns, nothing tells which columns there are.
    if (column === undefined && store.length === 0 && store.columns.length === 0) continue;
    if (column === undefined) {
      const known = showValue(store.columns.map((each) => each.name));
      throw cannotIndex(step, name, `there is no such column. Use one of ${known}, or declare the columns.`);
    }
    if (column.kind !== 'kept') {
      attachIndex(buildIndex(column, store.length, step));
      provideIndexes();
    } else if (!column.values.every((_value, position) => isMissing(cellOf(column, position)))) {
      const problem = 'its values are not all numbers, all text, all dates, all booleans or all 64-bit bigints.';
      throw cannotIndex(step, name, `${problem} Convert them first, or index another column.`);
    }
  }
  return store;
}

function cannotIndex(step: string, name: string, problem: string): QuernError {
  return new QuernError('BAD_ARGUMENT', `${step}: cannot index ${showName(name)}, since ${problem}`);
}

function buildIndex(column: IndexableColumn, length: number, step: string): ColumnIndex {
  const keys: unknown[] = [];
  let ordered = 0;
  for (let position = 0; position < length; position++) {
    // A time sorts as its date does, and needs no object.
    const isTime = column.kind === 'date' && (column.gaps?.[position] ?? PRESENT) === PRESENT;
    const key = isTime ? column.values[position] : cellOf(column, position);
    keys.push(key);
    if (!isUnordered(key)) ordered++;
  }
  return new ColumnIndex(column, new Int32Array(sortedIndexes([keys], [{ by: WHOLE_ROW }], [], step)), ordered);
}
