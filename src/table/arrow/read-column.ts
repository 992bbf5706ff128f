import { Precision, Type } from '@uwdata/flechette';
import { showName } from '../../../planner/show-value.js';
import { type ArrayType, allocate, type Memory, spanOf } from '../../columns/arrays.js';
import { type Column, NULL, type NumberArray, UNDEFINED } from '../../columns/column.js';
import { QuernError } from '../../errors.js';
import { jsonValue, Misfit } from '../../values/column-checks.js';
import { type DeclaredColumn, isPlainColumn } from '../../values/columns.js';
import { ColumnBuilder } from '../load/column-builder.js';
import { kindOf, mismatch } from '../load/declared-columns.js';
import { type Fit, fitFor } from '../load/fit.js';
import { ownValues, validityOf } from './buffers.js';
import type { ArrowColumn, Chunk } from './chunks.js';
import { Inexact } from './inexact.js';
import { ValueReaders } from './read-values.js';

/** Makes a table's column of an Arrow one, which has `length` rows. */
export function readColumn(
  column: ArrowColumn,
  declared: DeclaredColumn | undefined,
  length: number,
  memory: Memory,
): Column {
  const kind = directKind(column.chunks, declared);
  if (kind === undefined) return convertedColumn(column, declared, length, memory);

  const { name, chunks } = column;
  const gaps = gapsOf(chunks, declared === undefined ? NULL : UNDEFINED, length, memory);
  const values = joined(chunks.map(ownValues) as NumberArray[], length, memory);
  if (kind === 'bigint') return { kind, name, gaps, values: values as unknown as BigInt64Array };
  return { kind, name, gaps, values, span: spanOf(values, gaps) };
}

/** The kind of column that can use Arrow's values as they lie, if there is one. */
function directKind(chunks: readonly Chunk[], declared: DeclaredColumn | undefined): 'number' | 'bigint' | undefined {
  const type = chunks[0]?.type;
  const isFloat = type?.typeId === Type.Float && type.precision !== Precision.HALF;
  if (type === undefined || (!isFloat && type.typeId !== Type.Int)) return undefined;
  const kind = !isFloat && type.bitWidth === 64 ? 'bigint' : 'number';
  if (declared === undefined) return kind;
  const allowsItsNulls = declared.optional || chunks.every(({ nullCount }) => nullCount === 0);
  return isPlainColumn(declared) && declared.kind === kind && allowsItsNulls ? kind : undefined;
}

function joined(parts: readonly NumberArray[], length: number, memory: Memory): NumberArray {
  const first = parts[0] as NumberArray;
  if (parts.length === 1 && (memory === ArrayBuffer || first.buffer instanceof memory)) return first;
  // A Buffer's constructor is not for use.
  const type = first instanceof Uint8Array ? Uint8Array : first.constructor;
  const values = allocate(type as unknown as ArrayType<NumberArray>, length, memory);
  let start = 0;
  for (const part of parts) {
    values.set(part, start);
    start += part.length;
  }
  return values;
}

function gapsOf(chunks: readonly Chunk[], mark: number, length: number, memory: Memory): Uint8Array | undefined {
  if (chunks.every(({ nullCount }) => nullCount === 0)) return undefined;
  const validities = chunks.map(validityOf);
  const gaps = allocate<Uint8Array>(Uint8Array, length, memory);
  let start = 0;
  for (const [nth, chunk] of chunks.entries()) {
    const isValid = validities[nth];
    for (let position = 0; isValid !== undefined && position < chunk.length; position++) {
      if (!isValid(position)) gaps[start + position] = mark;
    }
    start += chunk.length;
  }
  return gaps;
}

function convertedColumn(
  { name, chunks }: ArrowColumn,
  declared: DeclaredColumn | undefined,
  length: number,
  memory: Memory,
): Column {
  let index = 0;
  try {
    const readers = new ValueReaders(declared);
    // These check the buffers' lengths, and so come before any room is made for the rows.
    const sources = chunks.map((chunk) => ({ read: readers.of(chunk), count: chunk.length }));
    const builder = new ColumnBuilder(name, length, declared && kindOf(declared));
    const fit = declared && parsingFit(declared);
    for (const { read, count } of sources) {
      for (let position = 0; position < count; position++, index++) {
        const given = read(position);
        const value = fit === undefined ? given : fit(given);
        if (value instanceof Misfit) throw mismatch('fromArrow', index, declared as DeclaredColumn, given, value);
        builder.add(value);
      }
    }
    return builder.finish({ length, memory });
  } catch (error) {
    if (!(error instanceof Inexact)) throw error;
    const place = `in the row at index ${index}, column ${showName(name)}`;
    throw new QuernError('COLUMN_MISMATCH', `fromArrow: ${place} has ${error.what}. ${error.fix}`);
  }
}

/** Arrow holds JSON as text. */
function parsingFit(declared: DeclaredColumn): Fit {
  const fit = fitFor(declared);
  if (declared.json === undefined) return fit;
  return (value) => (typeof value === 'string' ? jsonValue(value, declared) : fit(value));
}
