// Chooses the Arrow type of a column, and of the values inside its lists and objects.
import * as arrow from '@uwdata/flechette';
import { showValue } from '../../../planner/show-value.js';
import { type Column, cellOf, type KeptColumn } from '../../columns/column.js';
import { isPlainObject } from '../../query/arguments.js';
import type { ColumnShape } from '../../values/columns.js';
import { type Decimal, isDecimal } from '../../values/decimals.js';
import { readSpreadField } from '../../values/fields.js';
import { isDate, isObject } from '../../values/kinds.js';
import { ColumnBuilder } from '../load/column-builder.js';
import { kindOf } from '../load/declared-columns.js';
import { Inexact } from './inexact.js';
import {
  type Batch,
  batchOf,
  binaryBatch,
  bitmapOf,
  checkedText,
  decimalBatch,
  dictionaryBatch,
  textBatch,
  timestampBatch,
  type Validity,
} from './write-batches.js';

/** Other Arrow libraries read no deeper. */
const MAX_DEPTH = 60;

const AS_JSON = 'Convert the values first, or declare the column as json() to write it as text.';

/** A declared column has the same Arrow type whatever its values are, but for the scale of decimals. */
export function writeColumn(column: Column, length: number, declared: ColumnShape | undefined): Batch {
  if (column.kind === 'kept') for (const value of column.values) refuseEndless(value, 0);
  return batchOfColumn(column, { length, gaps: column.gaps }, declared);
}

function refuseEndless(value: unknown, depth: number): void {
  if (!Array.isArray(value) && !isPlainObject(value)) return;
  if (depth === MAX_DEPTH) throw new Inexact(`a value that is circular, or ${MAX_DEPTH} deep`, 'Flatten it first.');
  for (const part of Object.values(value)) refuseEndless(part, depth + 1);
}

function batchOfColumn(column: Column, cells: Validity, declared: ColumnShape | undefined): Batch {
  if (declared?.json) return jsonBatch(column, cells);
  const isEmpty = column.gaps?.every((gap) => gap !== 0) ?? cells.length === 0;
  if (isEmpty && declared === undefined) return batchOf(arrow.nullType(), cells, {});
  const kept = column.kind === 'kept' ? column.values : new Array<undefined>(isEmpty ? cells.length : 0);
  if (declared?.isList) return listBatch(kept, cells, { kind: declared.kind, optional: false });
  if (declared?.decimal) return decimalBatch(kept as Decimal[], cells);
  if (isEmpty && declared?.kind === 'bigint') {
    return batchOf(arrow.int64(), cells, { values: new BigInt64Array(cells.length) });
  }

  switch (column.kind) {
    case 'number':
      return column.span !== undefined && declared === undefined
        ? batchOf(arrow.int32(), cells, { values: new Int32Array(column.values) })
        : batchOf(arrow.float64(), cells, { values: new Float64Array(column.values) });
    case 'bigint':
      return batchOf(column.values instanceof BigInt64Array ? arrow.int64() : arrow.uint64(), cells, column);
    case 'boolean':
      return batchOf(arrow.bool(), cells, { values: bitmapOf(column.values, 1) });
    case 'date':
      return timestampBatch(column.values, cells);
    case 'text': {
      const { values, dictionary } = column;
      const repeats = declared === undefined ? dictionary.length * 2 <= cells.length : declared.choices !== undefined;
      if (repeats) return dictionaryBatch(column, cells);
      return textBatch(cells, (position) => dictionary[values[position] as number] as string);
    }
    case 'kept':
      return keptBatch(column, cells);
  }
}

function jsonBatch(column: Column, cells: Validity): Batch {
  return textBatch(cells, (position) => JSON.stringify(cellOf(column, position)));
}

function sortOf(value: unknown): string {
  if (!isObject(value)) return typeof value;
  if (Array.isArray(value)) return 'list';
  if (isPlainObject(value)) return 'struct';
  if (isDate(value)) return 'date';
  if (isDecimal(value)) return 'decimal';
  return Object.prototype.toString.call(value) === '[object Uint8Array]' ? 'bytes' : 'instance';
}

function keptBatch({ values }: KeptColumn, cells: Validity): Batch {
  const first = values.find((value) => value !== undefined);
  const sort = sortOf(first);
  const other = values.find((value) => value !== undefined && sortOf(value) !== sort);
  if (other !== undefined) {
    throw new Inexact(`both ${showValue(first)} and ${showValue(other)}, and an Arrow column has one type`, AS_JSON);
  }
  switch (sort) {
    case 'list':
      return listBatch(values, cells, undefined);
    case 'struct':
      return structBatch(values, cells);
    case 'decimal':
      return decimalBatch(values as Decimal[], cells);
    case 'bytes':
      return binaryBatch(arrow.binary(), cells, (position) => values[position] as Uint8Array);
    case 'string':
      return textBatch(cells, (position) => values[position] as string);
    case 'date':
      return timestampBatch(
        Float64Array.from(values, (date) => Number(date)),
        cells,
      );
    case 'bigint':
      throw new Inexact('bigints that do not fit in 64 bits', 'Convert them to decimals or text first.');
    default:
      throw new Inexact(`${showValue(first)}, for which Arrow has no type`, 'Convert it first.');
  }
}

function batchOfGathered(builder: ColumnBuilder, declared: ColumnShape | undefined): Batch {
  const length = builder.count;
  const column = builder.finish({ length, memory: ArrayBuffer });
  return batchOfColumn(column, { length, gaps: column.gaps }, declared);
}

function listBatch(lists: readonly unknown[], cells: Validity, item: ColumnShape | undefined): Batch {
  const items = new ColumnBuilder('item', cells.length, item && kindOf(item));
  const offsets = new Int32Array(cells.length + 1);
  for (let position = 0; position < cells.length; position++) {
    for (const value of (lists[position] as unknown[] | undefined) ?? []) items.add(value);
    offsets[position + 1] = items.count;
  }
  const child = batchOfGathered(items, item);
  return batchOf(arrow.list(arrow.field('item', child.type)), cells, { offsets, children: [child] });
}

function structBatch(structs: readonly unknown[], cells: Validity): Batch {
  const names = new Set<string>();
  for (const struct of structs) for (const name of Object.keys(struct ?? {})) names.add(name);
  const fields = [...names].map((name) => {
    const builder = new ColumnBuilder(checkedText(name), cells.length);
    for (const struct of structs) builder.add(readSpreadField(struct, name));
    return { name, batch: batchOfGathered(builder, undefined) };
  });
  const type = arrow.struct(fields.map(({ name, batch }) => arrow.field(name, batch.type)));
  return batchOf(type, cells, { children: fields.map(({ batch }) => batch) });
}
