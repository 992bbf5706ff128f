// The Arrow buffers of flat values.
import * as arrow from '@uwdata/flechette';
import { showValue } from '../../../planner/show-value.js';
import type { TextColumn } from '../../columns/column.js';
import type { Decimal } from '../../values/decimals.js';
import { Inexact } from './inexact.js';

export type Batch = arrow.Batch<unknown>;

/** How many cells there are, and which of them are null. */
export interface Validity {
  readonly length: number;
  readonly gaps?: Uint8Array | undefined;
}

interface Buffers {
  readonly values?: ArrayBufferView;
  readonly offsets?: Int32Array;
  readonly children?: Batch[];
}

/** flechette counts a buffer's bytes in 32 bits, as Arrow does the offsets of texts. */
const MAX_BYTES = 2 ** 31 - 8;
const LONE_SURROGATE = /\p{Surrogate}/u;

export function batchOf(type: arrow.DataType, { length, gaps }: Validity, buffers: Buffers): Batch {
  refuseHuge(buffers.values?.byteLength ?? 0);
  const nullCount = gaps?.reduce((count, gap) => count + (gap === 0 ? 0 : 1), 0) ?? 0;
  const validity = nullCount === 0 ? new Uint8Array(0) : bitmapOf(gaps as Uint8Array, 0);
  return new arrow.Batch({ type, length, nullCount, validity, ...(buffers as object) });
}

function refuseHuge(bytes: number): void {
  if (bytes > MAX_BYTES) throw new Inexact('more than 2 GB of values', 'Write the rows in several parts.');
}

/** A bit for each byte, set where it is `setFor`. */
export function bitmapOf(bytes: Uint8Array, setFor: number): Uint8Array {
  const bitmap = new Uint8Array(Math.ceil(bytes.length / 8));
  for (let position = 0; position < bytes.length; position++) {
    if (bytes[position] === setFor) (bitmap[position >>> 3] as number) |= 1 << (position & 7);
  }
  return bitmap;
}

export function timestampBatch(times: Float64Array, cells: Validity): Batch {
  const values = new BigInt64Array(cells.length);
  times.forEach((time, position) => {
    if (cells.gaps?.[position]) return;
    if (Number.isNaN(time)) throw new Inexact('an invalid date, which Arrow cannot hold', 'Make it null first.');
    values[position] = BigInt(time);
  });
  return batchOf(arrow.timestamp(arrow.TimeUnit.MILLISECOND, 'UTC'), cells, { values });
}

export function binaryBatch(type: arrow.DataType, cells: Validity, bytesAt: (position: number) => Uint8Array): Batch {
  const offsets = new Int32Array(cells.length + 1);
  let values = new Uint8Array(1024);
  let end = 0;
  for (let position = 0; position < cells.length; position++) {
    if (!cells.gaps?.[position]) {
      const bytes = bytesAt(position);
      if (end + bytes.length > values.length) {
        refuseHuge(end + bytes.length);
        const larger = new Uint8Array(Math.min(2 * (end + bytes.length), MAX_BYTES));
        larger.set(values);
        values = larger;
      }
      values.set(bytes, end);
      end += bytes.length;
    }
    offsets[position + 1] = end;
  }
  return batchOf(type, cells, { offsets, values: values.subarray(0, end) });
}

export function textBatch(cells: Validity, textAt: (position: number) => string): Batch {
  const encoder = new TextEncoder();
  let room = new Uint8Array(0);
  return binaryBatch(arrow.utf8(), cells, (position) => {
    const text = checkedText(textAt(position));
    if (room.length < 3 * text.length) room = new Uint8Array(6 * text.length);
    return room.subarray(0, encoder.encodeInto(text, room).written);
  });
}

export function checkedText(text: string): string {
  if (!LONE_SURROGATE.test(text)) return text;
  throw new Inexact(
    `the text ${showValue(text)}, with half of a character, which UTF-8 cannot hold`,
    'Mend it first, as toWellFormed() does.',
  );
}

export function dictionaryBatch({ values, dictionary }: TextColumn, cells: Validity): Batch {
  const entries = textBatch({ length: dictionary.length }, (code) => dictionary[code] as string);
  const batch = batchOf(arrow.dictionary(entries.type, arrow.int32()), cells, { values: new Int32Array(values) });
  return Object.assign(batch, { dictionary: new arrow.Column([entries]) });
}

/** Every value is given the scale of the one with the most places. */
export function decimalBatch(decimals: readonly (Decimal | undefined)[], cells: Validity): Batch {
  const parts = Array.from(decimals, (decimal) => (decimal === undefined ? ZERO : partsOf(decimal)));
  const scale = parts.reduce((most, { exponent }) => Math.max(most, -exponent), 0);
  const wholeDigits = parts.reduce((most, { size }) => Math.max(most, size), 0);
  const [precision, bitWidth] = wholeDigits + scale <= 38 ? ([38, 128] as const) : ([76, 256] as const);
  if (wholeDigits + scale > precision) {
    throw new Inexact(`decimals that need ${wholeDigits + scale} digits, and Arrow has 76`, 'Round them first.');
  }

  const wordCount = bitWidth / 64;
  const values = new BigUint64Array(cells.length * wordCount);
  parts.forEach(({ digits, exponent }, position) => {
    const scaled = digits * 10n ** BigInt(exponent + scale);
    for (let word = 0; word < wordCount; word++) values[position * wordCount + word] = scaled >> BigInt(64 * word);
  });
  return batchOf(arrow.decimal(precision, scale, bitWidth), cells, { values });
}

const ZERO = { digits: 0n, exponent: 0, size: 0 };

/** A decimal is `digits` times ten to the `exponent`, and has `size` digits before its point. */
function partsOf(decimal: Decimal): typeof ZERO {
  const text = decimal.toExponential();
  const [, first, fraction = '', power] = /^(-?\d)(?:\.(\d+))?e([+-]\d+)$/.exec(text) ?? [];
  if (power === undefined) throw new Inexact(`the decimal ${text}, which Arrow cannot hold`, 'Make it null first.');
  const digits = BigInt(`${first}${fraction}`);
  return digits === 0n ? ZERO : { digits, exponent: Number(power) - fraction.length, size: Number(power) + 1 };
}
