import { showName } from '../../planner/show-value.js';
import type { ColumnKind, ColumnShape, NestedColumn } from '../values/columns.js';
import { parseIsoDate } from '../values/iso-date.js';
import { isDate } from '../values/kinds.js';

// Stricter than Number() and BigInt(), which read '' as 0 and '0x10' as 16.
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const INTEGER = /^[+-]?\d{1,100}$/;

interface Conversion {
  /** Gives `undefined` for a value that does not convert exactly. */
  convert(value: unknown): unknown;
  /** What would have converted, for an error. */
  readonly expected: string;
}

const COLUMN_VALUES: Record<ColumnKind, Conversion> = {
  string: { convert: (value) => (typeof value === 'string' ? value : undefined), expected: 'text in quotes' },
  number: { convert: toNumber, expected: 'a finite number' },
  bigint: { convert: toBigInt, expected: 'a whole number, in quotes if it is large' },
  boolean: { convert: toBoolean, expected: 'true or false' },
  date: { convert: toDate, expected: 'an ISO date, such as "2024-03-10" or "2024-03-10T12:30:00Z"' },
};

/** How a value from JSON or a form becomes a value of a column. */
export function conversionFor({ kind, decimal: Decimal }: ColumnShape): Conversion {
  if (Decimal === undefined) return COLUMN_VALUES[kind];
  const convert = (value: unknown): unknown => {
    const text = typeof value === 'number' ? String(value) : value;
    // A huge exponent would cost a decimal class minutes.
    const isModest = typeof text === 'string' && text.length <= 100 && !/e[+-]?\d{4}/i.test(text);
    return isModest && DECIMAL.test(text) ? new Decimal(text.replace(/^\+/, '')) : undefined;
  };
  return { convert, expected: 'a number, in quotes if it has many digits' };
}

function toNumber(value: unknown): unknown {
  const number = typeof value === 'string' && DECIMAL.test(value) ? Number(value) : value;
  return Number.isFinite(number) ? number : undefined;
}

function toBigInt(value: unknown): bigint | undefined {
  if (typeof value === 'bigint') return value;
  if (typeof value === 'string') return INTEGER.test(value) ? BigInt(value) : undefined;
  // A larger number has already lost digits.
  return Number.isSafeInteger(value) ? BigInt(value as number) : undefined;
}

function toBoolean(value: unknown): boolean | undefined {
  if (value === true || value === 'true') return true;
  return value === false || value === 'false' ? false : undefined;
}

function toDate(value: unknown): Date | undefined {
  if (typeof value === 'string') return parseIsoDate(value);
  return isDate(value) && !Number.isNaN(value.getTime()) ? new Date(value.getTime()) : undefined;
}

export function selectorOf({ name, path }: NestedColumn): string | readonly string[] {
  return path.length === 1 ? name : path;
}

export function showColumns(columns: readonly NestedColumn[]): string {
  return columns.map(({ path }) => path.map(showName).join('.')).join(', ');
}
