import { QuernError } from '../errors.js';
import { checkedSource, discardIfUnread, openIterable, sourceKindOf } from '../feeds/sources.js';
import { badArgument } from '../query/arguments.js';
import type { NameOf } from '../query/types/selectors.js';
import type { Columns, RowOfColumns } from '../values/columns.js';
import { readArguments } from './arguments.js';
import { withIndexes } from './indexes.js';
import { DeclaredColumns } from './load/declared-columns.js';
import { FoundColumns } from './load/found-columns.js';
import { StoredTable } from './stored-table.js';

/**
 * Rows held by column. It never changes, `from` takes it, and iterating it gives a new plain object for each row.
 * @example const total = (sales: Table<Sale>) => from(sales).sum('amount');
 */
export interface Table<T> extends Iterable<T> {
  /** How many rows it has. */
  readonly length: number;
}

/**
 * How a table is held.
 * @example table(flights, undefined, { shared: true })
 */
export interface TableOptions<Name extends string = string> {
  /** Columns to keep in order, so that conditions, `orderBy` with a limit and joins find their rows without a scan. */
  readonly indexes?: readonly Name[] | undefined;
  /** Holds the columns in shared memory, so that `parallel()` reads them without a copy. */
  readonly shared?: boolean | undefined;
}

/** Options whose indexes, where the types know them, are fields of the row. */
type OptionsFor<T, Name extends string> = TableOptions<Name> &
  NoInfer<TableOptions<string extends Name ? string : NameOf<T> & string>>;

/**
 * Copies rows into typed columns, which take less memory and are faster to query. Without `columns` it finds the types,
 * and keeps every field. With them it keeps those fields, and a value that does not fit is an error.
 * @example
 * const sales = table([{ item: 'tea', amount: 3 }], { item: 'string', amount: 'number' });
 * from(sales).sum('amount'); // 3
 */
export function table<T extends object, Name extends string = string>(
  rows: Iterable<T>,
  columns?: undefined,
  options?: OptionsFor<T, Name>,
): Table<T>;
export function table<const C extends Columns, Name extends string = string>(
  rows: Iterable<object>,
  columns: C,
  options?: OptionsFor<C, Name>,
): Table<RowOfColumns<C>>;
export function table<T extends object, Name extends string = string>(
  rows: Iterable<T>,
  options: OptionsFor<T, Name>,
): Table<T>;
export function table(rows: unknown, second?: unknown, third?: unknown): Table<unknown> {
  const { declared, memory, indexes } = readArguments(second, third, 'table');
  const expectedLength = Array.isArray(rows) || rows instanceof StoredTable ? rows.length : 0;
  const loader =
    declared === undefined ? new FoundColumns(expectedLength) : new DeclaredColumns(declared, expectedLength);
  for (const row of openRows(rows)) loader.add(row);
  return new StoredTable(withIndexes(loader.finish(memory), indexes, 'table'));
}

function openRows(rows: unknown): Iterable<unknown> {
  const kind = sourceKindOf(rows);
  if (kind === undefined || kind === 'function') {
    throw badArgument('table', 'the first argument', rows, 'Pass the rows: an array, another iterable or a query.');
  }
  const source = checkedSource(rows, 'table');
  if (sourceKindOf(source) !== 'async') return openIterable(source as Iterable<unknown>, 'table');
  // A query had to be started to learn that it is async.
  if (source !== rows) discardIfUnread(source);
  throw new QuernError(
    'ASYNC_QUERY',
    'table: these rows have to be waited for. Collect them first, as in table(await from(rows).toArray()).',
  );
}
