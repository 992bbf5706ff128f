import { Column, tableFromColumns, tableToIPC } from '@uwdata/flechette';
import { showName } from '../../../planner/show-value.js';
import type { Store } from '../../columns/column.js';
import { storeOf } from '../../columns/store-of.js';
import { QuernError } from '../../errors.js';
import { checkedSource, openIterable, sourceKindOf } from '../../feeds/sources.js';
import { badArgument } from '../../query/arguments.js';
import type { ModeOf, Result } from '../../query/types/sources.js';
import { type Columns, type DeclaredColumn, readColumns } from '../../values/columns.js';
import { isObject } from '../../values/kinds.js';
import { DeclaredColumns } from '../load/declared-columns.js';
import { FoundColumns } from '../load/found-columns.js';
import { Inexact } from './inexact.js';
import { checkedText } from './write-batches.js';
import { writeColumn } from './write-column.js';

type Rows = Iterable<object> | AsyncIterable<object>;

/**
 * Writes the rows of a query, a table or any other iterable as an Arrow IPC stream. Async rows give a promise. With
 * `columns`, it writes just those, and their types do not depend on the values, even if there are no rows.
 * @example const bytes = toArrow(from(flights).where('delay', '>', 60));
 */
export function toArrow<S extends Rows>(query: S, columns?: Columns): Result<ModeOf<S>, Uint8Array<ArrayBuffer>>;
export function toArrow(query: unknown, columns?: unknown): Uint8Array | Promise<Uint8Array> {
  const declared = columns === undefined ? undefined : readColumns(columns, 'toArrow');
  const store = storeOf(query);
  if (store !== undefined && declared === undefined) return encode(store, undefined);
  if (!isObject(query) || !(Symbol.iterator in query || Symbol.asyncIterator in query)) {
    throw badArgument('toArrow', 'the query', query, 'Pass a query, a table, or another iterable of rows.');
  }

  const loader = declared === undefined ? new FoundColumns(0, 'toArrow') : new DeclaredColumns(declared, 0, 'toArrow');
  const finish = (): Uint8Array => encode(loader.finish(ArrayBuffer), declared);
  const rows = checkedSource(query, 'toArrow');
  if (sourceKindOf(rows) === 'async') return loadAsync(rows as AsyncIterable<unknown>, loader).then(finish);
  for (const row of openIterable(rows as Iterable<unknown>, 'toArrow')) loader.add(row);
  return finish();
}

async function loadAsync(rows: AsyncIterable<unknown>, loader: FoundColumns | DeclaredColumns): Promise<void> {
  for await (const row of rows) loader.add(row);
}

function encode({ length, columns }: Store, declared: readonly DeclaredColumn[] | undefined): Uint8Array {
  if (length > 0 && columns.length === 0) {
    throw new QuernError('BAD_ROW', 'toArrow: the rows have no fields, so they would be lost. Give them at least one.');
  }
  const written = columns.map((column, place): [string, Column<unknown>] => {
    try {
      return [checkedText(column.name), new Column([writeColumn(column, length, declared?.[place])])];
    } catch (error) {
      if (!(error instanceof Inexact)) throw error;
      throw new QuernError(
        'COLUMN_MISMATCH',
        `toArrow: column ${showName(column.name)} has ${error.what}. ${error.fix}`,
      );
    }
  });
  return tableToIPC(tableFromColumns(written), { format: 'stream' }) as Uint8Array;
}
