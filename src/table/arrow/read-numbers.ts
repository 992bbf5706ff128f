// Arrow's numbers, decimals and times, as JavaScript values.

import { DateUnit, Precision, Type } from '@uwdata/flechette';
import type { ColumnShape } from '../../values/columns.js';
import { DAY, MAX_TIME } from '../../values/milliseconds.js';
import { ownValues, valuesAs } from './buffers.js';
import type { Chunk } from './chunks.js';
import { ensure } from './damage.js';
import { Inexact } from './inexact.js';

export type CellReader = (position: number) => unknown;

const UNITS = ['seconds', 'milliseconds', 'microseconds', 'nanoseconds'];

export function numberReader(chunk: Chunk, wanted: ColumnShape | undefined): CellReader {
  const values = ownValues(chunk);
  if (chunk.type.typeId === Type.Float) {
    const isHalf = chunk.type.precision === Precision.HALF;
    return isHalf ? (position) => fromHalf(values[position] as number) : (position) => values[position];
  }
  return (position) => wholeNumber(values[position] as number | bigint, wanted);
}

function fromHalf(bits: number): number {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction === 0 ? sign * Number.POSITIVE_INFINITY : Number.NaN;
  return exponent === 0 ? sign * fraction * 2 ** -24 : sign * (1024 + fraction) * 2 ** (exponent - 25);
}

function wholeNumber(value: number | bigint, wanted: ColumnShape | undefined): unknown {
  if (wanted?.decimal) return new wanted.decimal(String(value));
  if (wanted?.kind === 'bigint') return BigInt(value);
  if (wanted?.kind !== 'number' || typeof value === 'number') return value;
  if (Number.isSafeInteger(Number(value))) return Number(value);
  throw new Inexact(`${value}, which is too large for a number`, "Declare the column as 'bigint'.");
}

export function decimalReader(chunk: Chunk, wanted: ColumnShape | undefined): CellReader {
  const { bitWidth = 128, scale = 0 } = chunk.type;
  ensure([32, 64, 128, 256].includes(bitWidth) && Math.abs(scale) <= 1000, 'a decimal has an impossible size');
  const wordCount = bitWidth / 32;
  const words = valuesAs<Uint32Array>(chunk, Uint32Array, chunk.length * wordCount);
  return (position) => {
    let unsigned = 0n;
    for (let word = wordCount - 1; word >= 0; word--) {
      unsigned = (unsigned << 32n) | BigInt(words[position * wordCount + word] as number);
    }
    const digits = BigInt.asIntN(bitWidth, unsigned);
    const text = `${digits}e${-scale}`;
    if (wanted?.decimal) return new wanted.decimal(text);
    if (wanted?.kind === 'bigint' && scale <= 0) return digits * 10n ** BigInt(-scale);
    const number = Number(text);
    if (significantDigits(number.toExponential()) === significantDigits(text)) return number;
    throw new Inexact(
      `the decimal ${text}, which has too many digits for a number`,
      'Declare the column as decimal(Decimal).',
    );
  };
}

function significantDigits(text: string): string {
  return text.replace(/e.*|[-.]/g, '').replace(/0+$/, '');
}

export function dateReader(chunk: Chunk, wanted: ColumnShape | undefined): CellReader {
  const { typeId, unit = 0 } = chunk.type;
  if (typeId === Type.Date && unit === DateUnit.DAY) {
    const days = valuesAs<Int32Array>(chunk, Int32Array, chunk.length);
    return (position) => dateAt((days[position] as number) * DAY, days[position] as number, 'days');
  }

  const ticks = valuesAs<BigInt64Array>(chunk, BigInt64Array, chunk.length);
  if (wanted?.kind === 'bigint') return (position) => ticks[position];
  // This also serves Arrow's `Date` in milliseconds, whose unit has the same number as in a timestamp.
  const unitName = UNITS[unit] as string;
  if (unit <= 1) {
    const msPerTick = unit === 0 ? 1000 : 1;
    return (position) => dateAt(Number(ticks[position]) * msPerTick, ticks[position] as bigint, unitName);
  }
  const ticksPerMs = 1000n ** BigInt(unit - 1);
  return (position) => {
    const tick = ticks[position] as bigint;
    if (tick % ticksPerMs === 0n) return dateAt(Number(tick / ticksPerMs), tick, unitName);
    throw new Inexact(
      `a time of ${tick} ${unitName} since 1970, and a Date holds only whole milliseconds`,
      `Declare the column as 'bigint' to get the ${unitName}.`,
    );
  };
}

function dateAt(milliseconds: number, stored: number | bigint, unitName: string): Date {
  if (Math.abs(milliseconds) <= MAX_TIME) return new Date(milliseconds);
  const fix =
    unitName === 'days' ? 'Declare the other columns.' : `Declare the column as 'bigint' to get the ${unitName}.`;
  throw new Inexact(`a time of ${stored} ${unitName} since 1970, which is beyond the range of a Date`, fix);
}
