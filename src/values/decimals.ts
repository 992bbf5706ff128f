import { DECIMAL, ValueKey } from './value-key.js';

/** What Quern uses of decimal.js, big.js and bignumber.js. */
export interface Decimal {
  /** Without an argument, it gives every digit whatever the library's settings. */
  toExponential(): string;
  div(divisor: string): Decimal;
}

/** Text this short has at most 15 digits, and so comes back unchanged from a number of ordinary size. */
const SURELY_FITS = '1.23456789012345e+0'.length;

/** Goes by the names of methods, which cloned constructors, second copies and minified builds all keep. */
export function isDecimal(value: unknown): value is Decimal {
  if (typeof value !== 'object' || value === null) return false;
  return 'toExponential' in value && 'plus' in value && 'div' in value && typeof value.toExponential === 'function';
}

/** The number that equals a decimal, or else its key. */
export function readDecimal(decimal: Decimal): number | ValueKey {
  const text = decimal.toExponential();
  const nearest = Number(text);
  const size = Math.abs(nearest);
  if (text.length <= SURELY_FITS && size > 1e-300 && size <= Number.MAX_SAFE_INTEGER) return nearest;
  // Zero, `NaN` or an infinity.
  const isSpecial = !/^-?[1-9]/.test(text);
  return isSpecial || exactText(nearest) === text ? nearest : new ValueKey(decimal, DECIMAL, [nearest, text]);
}

/** A fraction counts as it is written, so 0.1 is a tenth. A whole number counts exactly, as it does against a bigint. */
function exactText(value: number | bigint): string {
  if (typeof value === 'number' && !Number.isInteger(value)) return value.toExponential();
  const digits = String(BigInt(value < 0 ? -value : value));
  const fraction = digits.slice(1).replace(/0+$/, '');
  return `${value < 0 ? '-' : ''}${digits[0]}${fraction && '.'}${fraction}e+${digits.length - 1}`;
}

type Numeric = number | bigint | ValueKey;

/** Orders numbers, bigints and the keys of decimals exactly. Neither is `NaN`. */
export function compareDecimals(a: Numeric, b: Numeric): number {
  const [nearA, nearB] = [nearestOf(a), nearestOf(b)];
  if (nearA !== nearB) return nearA < nearB ? -1 : 1;

  const [left, right] = [partsOf(a), partsOf(b)];
  if (left.sign !== right.sign) return left.sign < right.sign ? -1 : 1;
  if (left.exponent !== right.exponent) return left.exponent < right.exponent ? -left.sign : left.sign;
  if (left.digits === right.digits) return 0;
  return left.digits < right.digits ? -left.sign : left.sign;
}

function nearestOf(value: Numeric): number {
  return value instanceof ValueKey ? (value.key as [number])[0] : Number(value);
}

function partsOf(value: Numeric): { sign: number; exponent: number; digits: string } {
  const text = value instanceof ValueKey ? (value.key as [number, string])[1] : exactText(value);
  const [digits = '', exponent = 'Infinity'] = text.split('e');
  return { sign: Math.sign(Number(digits)), exponent: Number(exponent), digits };
}
