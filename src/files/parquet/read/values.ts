// A stored value as a JavaScript one, exactly or not at all.

import type { ColumnShape } from '../../../values/columns.js';
import { DAY, MAX_TIME } from '../../../values/milliseconds.js';
import { BadValue, Damage } from './faults.js';
import { type Hyparquet, viewOf } from './open-file.js';
import type { StoredTimeUnit, StoredType } from './stored-type.js';

/** It keeps the order of the values, so it also serves for the bounds in a file's statistics. */
export type Convert = (stored: never) => unknown;

const UTF8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

const JULIAN_DAY_OF_1970 = 2_440_588n;
const UNITS: Readonly<Record<StoredTimeUnit, readonly [name: string, perMillisecond: bigint]>> = {
  MILLIS: ['milliseconds', 1n],
  MICROS: ['microseconds', 1000n],
  NANOS: ['nanoseconds', 1_000_000n],
};

/** A number keeps any 15 digits, and holds the powers of ten up to this one exactly. */
const SURELY_KEPT = 1e15;
const MAX_EXACT_POWER = 22;

const same = (stored: unknown): unknown => stored;

/** Gives `undefined` if the stored type cannot be given as the `wanted` one. */
export function converterOf(
  stored: StoredType,
  wanted: ColumnShape | undefined,
  library: Hyparquet,
): Convert | undefined {
  const as = (kind: ColumnShape['kind'] | undefined, convert: Convert): Convert | undefined =>
    wanted === undefined || (wanted.kind === kind && !wanted.decimal) ? convert : undefined;
  switch (stored.sort) {
    case 'null':
      return () => null;
    case 'boolean':
      return as('boolean', Boolean);
    case 'float':
      return as('number', same);
    case 'half':
      return as('number', library.parseFloat16);
    case 'integer':
      return integerConverter(stored, wanted);
    case 'decimal':
      return decimalConverter(stored.scale, wanted);
    case 'date':
      return as('date', dateOfDays);
    case 'timestamp': {
      const ticksOf = stored.isInt96 ? nanosecondsOfInt96 : (ticks: bigint) => ticks;
      if (wanted?.kind === 'bigint') return ticksOf;
      return as('date', (value: bigint) => dateOfTicks(ticksOf(value), stored.unit));
    }
    case 'text':
      return as('string', textOf);
    case 'uuid':
      return as('string', uuidOf);
    case 'interval':
      return as(undefined, intervalOf);
    case 'bytes':
      return wanted === undefined ? (bytes: Uint8Array) => new Uint8Array(bytes) : as('string', textOfAnyBytes);
  }
}

function integerConverter(
  { isWide, isUnsigned }: Extract<StoredType, { sort: 'integer' }>,
  wanted: ColumnShape | undefined,
): Convert | undefined {
  const unsigned = isWide ? (value: bigint) => BigInt.asUintN(64, value) : (value: number) => value >>> 0;
  const whole = (isUnsigned ? unsigned : same) as (value: unknown) => number | bigint;
  if (wanted === undefined) return whole;
  const { kind, decimal: Decimal } = wanted;
  if (Decimal) return (value) => new Decimal(String(whole(value)));
  if (kind === 'bigint') return (value) => BigInt(whole(value));
  if (kind !== 'number') return undefined;
  return isWide ? (value) => safeNumber(whole(value)) : whole;
}

function safeNumber(value: number | bigint): number {
  const number = Number(value);
  if (Number.isSafeInteger(number)) return number;
  throw new BadValue(value, `${value} is too large for a number. Declare the column as 'bigint'.`);
}

type StoredDecimal = number | bigint | Uint8Array;

function decimalConverter(scale: number, wanted: ColumnShape | undefined): Convert | undefined {
  const Decimal = wanted?.decimal;
  if (Decimal) return (value: StoredDecimal) => new Decimal(decimalText(unscaledOf(value), scale));
  const one = 10n ** BigInt(scale);
  const refuse = (unscaled: number | bigint, problem: string): never => {
    const text = decimalText(unscaled, scale);
    throw new BadValue(text, `${text} ${problem}. Declare the column as ${scale ? 'decimal(Decimal)' : "'bigint'"}.`);
  };
  if (wanted?.kind === 'bigint') {
    return (value: StoredDecimal) => {
      const unscaled = BigInt(unscaledOf(value));
      return unscaled % one === 0n ? unscaled / one : refuse(unscaled, 'is not a whole number');
    };
  }
  if (wanted !== undefined && wanted.kind !== 'number') return undefined;

  const divisor = Number(one);
  return (value: StoredDecimal) => {
    const unscaled = unscaledOf(value);
    const near = Number(unscaled);
    if (Math.abs(near) < SURELY_KEPT && scale <= MAX_EXACT_POWER) return near / divisor;
    const number = Number(`${unscaled}e-${scale}`);
    // As everywhere in Quern, a fraction counts as it is written, and a whole number exactly.
    const isExact = Number.isInteger(number)
      ? BigInt(number) * one === BigInt(unscaled)
      : significantDigits(number.toExponential()) === significantDigits(String(unscaled));
    return isExact ? number : refuse(unscaled, 'has too many digits for a number');
  };
}

function significantDigits(text: string): string {
  return text.replace(/e.*|[-.]/g, '').replace(/0+$/, '');
}

function unscaledOf(value: StoredDecimal): number | bigint {
  if (typeof value !== 'object') return value;
  const view = viewOf(value);
  let unsigned = 0n;
  let at = 0;
  for (; at + 8 <= value.length; at += 8) unsigned = (unsigned << 64n) | view.getBigUint64(at);
  for (; at < value.length; at++) unsigned = (unsigned << 8n) | BigInt(view.getUint8(at));
  return BigInt.asIntN(value.length * 8, unsigned);
}

function decimalText(unscaled: number | bigint, scale: number): string {
  if (scale === 0) return String(unscaled);
  const digits = String(unscaled < 0 ? -unscaled : unscaled).padStart(scale + 1, '0');
  return `${unscaled < 0 ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

function dateOfDays(days: number): Date {
  if (Math.abs(days * DAY) <= MAX_TIME) return new Date(days * DAY);
  throw new BadValue(days, `${days} days since 1970 is beyond the range of a Date. Leave the column out.`);
}

function nanosecondsOfInt96(value: bigint): bigint {
  return ((value >> 64n) - JULIAN_DAY_OF_1970) * BigInt(DAY) * 1_000_000n + BigInt.asUintN(64, value);
}

function dateOfTicks(ticks: bigint, unit: StoredTimeUnit): Date {
  const [name, perMillisecond] = UNITS[unit];
  const time = Number(ticks / perMillisecond);
  const isInRange = Math.abs(time) <= MAX_TIME;
  if (isInRange && ticks % perMillisecond === 0n) return new Date(time);
  const problem = isInRange ? 'is finer than the milliseconds of a Date' : 'is beyond the range of a Date';
  throw new BadValue(
    ticks,
    `${ticks} ${name} since 1970 ${problem}. Declare the column as 'bigint' to get the ${name}.`,
  );
}

function textOf(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    throw new Damage('a text is not UTF-8');
  }
}

/** Some writers do not mark their text as text. */
function textOfAnyBytes(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    throw new BadValue(
      new Uint8Array(bytes),
      'the bytes are not UTF-8 text. Declare the column as json() to get them.',
    );
  }
}

function uuidOf(bytes: Uint8Array): string {
  let hex = '';
  for (const byte of bytes) hex += byte.toString(16).padStart(2, '0');
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

function intervalOf(bytes: Uint8Array): object {
  const view = viewOf(bytes);
  return { months: view.getUint32(0, true), days: view.getUint32(4, true), milliseconds: view.getUint32(8, true) };
}
