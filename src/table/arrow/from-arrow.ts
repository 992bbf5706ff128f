import { CompressionType, getCompressionCodec, tableFromIPC } from '@uwdata/flechette';
import { showName } from '../../../planner/show-value.js';
import type { Memory } from '../../columns/arrays.js';
import type { Store } from '../../columns/column.js';
import { QuernError } from '../../errors.js';
import { badArgument } from '../../query/arguments.js';
import type { Columns, DeclaredColumn, RowOfColumns } from '../../values/columns.js';
import { readArguments } from '../arguments.js';
import { withIndexes } from '../indexes.js';
import { StoredTable } from '../stored-table.js';
import type { Table, TableOptions } from '../table.js';
import { checkIpc } from './check-ipc.js';
import { type ArrowColumn, type ArrowColumns, type ArrowTable, columnsOf, isArrowTable } from './chunks.js';
import { Damage, ensure } from './damage.js';
import { readColumn } from './read-column.js';
import { repeatedName } from './read-values.js';

/** The bytes of an Arrow IPC stream or file, or a table of the apache-arrow package or of flechette. */
type ArrowInput = Uint8Array | ArrayBufferLike | ArrowTable;

/**
 * Makes a table of Arrow data. Numbers in one batch are not copied, so leave the bytes unchanged. With `columns`, it
 * reads only those, as those types. A value that cannot be given exactly is an error.
 * @example
 * const flights = fromArrow(await response.arrayBuffer(), { origin: 'string', delay: 'number?' });
 * from(flights).groupBy('origin').aggregate({ delay: average('delay') });
 */
export function fromArrow<const C extends Columns>(
  input: ArrowInput,
  columns: C,
  options?: TableOptions,
): Table<RowOfColumns<C>>;
export function fromArrow<T extends object = Record<string, unknown>>(
  input: ArrowInput,
  columns?: undefined,
  options?: TableOptions,
): Table<T>;
export function fromArrow<T extends object = Record<string, unknown>>(
  input: ArrowInput,
  options: TableOptions,
): Table<T>;
export function fromArrow(input: unknown, columns?: unknown, options?: unknown): Table<unknown> {
  const { declared, memory, indexes } = readArguments(columns, options, 'fromArrow');
  try {
    const arrow = isArrowTable(input) ? columnsOf(input) : decoded(bytesOf(input));
    return new StoredTable(withIndexes(storeOfArrow(arrow, declared, memory), indexes, 'fromArrow'));
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    throw new QuernError(
      'BAD_ARROW',
      `fromArrow: this is not Arrow data, or it is cut or damaged: ${error.message}. ` +
        'Pass all the bytes of an Arrow IPC stream or file.',
      { cause: error.cause },
    );
  }
}

function bytesOf(input: unknown): Uint8Array {
  if (/^\[object (Shared)?ArrayBuffer\]$/.test(Object.prototype.toString.call(input))) {
    return new Uint8Array(input as ArrayBuffer);
  }
  if (!ArrayBuffer.isView(input)) {
    const fix = 'Pass a Uint8Array, an ArrayBuffer, or a table of apache-arrow or flechette.';
    throw badArgument('fromArrow', 'the input', input, fix);
  }
  const bytes = new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  // An array of 64-bit values must start at a multiple of eight bytes.
  return bytes.byteOffset % 8 === 0 ? bytes : bytes.slice();
}

function decoded(bytes: Uint8Array): ArrowColumns {
  const { rows, isBigEndian, codec } = checkIpc(bytes);
  if (isBigEndian) {
    throw new QuernError(
      'BAD_ARROW',
      'fromArrow: the data is big-endian, which is not read. Write it as little-endian.',
    );
  }
  if (codec !== undefined && getCompressionCodec(codec as 0 | 1) === null) {
    throw new QuernError(
      'BAD_ARROW',
      `fromArrow: the data is compressed with ${codec === CompressionType.ZSTD ? 'Zstandard' : 'LZ4'}. ` +
        "Write it uncompressed, or first give a codec to setCompressionCodec() of '@uwdata/flechette'.",
    );
  }
  try {
    // These options keep it from converting the values of dictionaries, which may throw.
    const table = tableFromIPC(bytes, { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true });
    return { ...columnsOf(table), length: rows };
  } catch (cause) {
    throw new Damage('its batches do not match its schema', { cause });
  }
}

function storeOfArrow(arrow: ArrowColumns, declared: readonly DeclaredColumn[] | undefined, memory: Memory): Store {
  const { length } = arrow;
  const wanted = declared?.map(({ name }) => name);
  const found = arrow.columns.filter(({ name }) => wanted?.includes(name) ?? true);
  const repeated = repeatedName(found.map(({ name }) => name));
  if (repeated !== undefined) {
    throw new QuernError(
      'COLUMN_MISMATCH',
      `fromArrow: two columns are named ${showName(repeated)}. Rename one, or declare the other columns.`,
    );
  }
  for (const { chunks } of found) {
    const total = chunks.reduce((sum, chunk) => sum + (chunk.length > 0 ? chunk.length : Number.NaN), 0);
    ensure(total === length, 'its columns differ in length');
  }
  const columns =
    declared?.map((column) => readColumn(columnNamed(column.name, arrow), column, length, memory)) ??
    found.map((column) => readColumn(column, undefined, length, memory));
  return { length, columns };
}

function columnNamed(name: string, { columns }: ArrowColumns): ArrowColumn {
  const column = columns.find((candidate) => candidate.name === name);
  if (column !== undefined) return column;
  const names = columns.map((other) => showName(other.name)).join(', ');
  throw new QuernError('COLUMN_MISMATCH', `fromArrow: there is no column ${showName(name)}. The data has ${names}.`);
}
