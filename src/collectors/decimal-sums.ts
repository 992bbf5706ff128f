import { showValue } from '../../planner/show-value.js';
import { QuernError } from '../errors.js';
import type { Decimal } from '../values/decimals.js';

// The libraries round what they add, each by its own settings. So decimals are added here, as bigints.

/** The value `units` × 10^`exponent`. */
export interface Exact {
  readonly units: bigint;
  readonly exponent: number;
}

/** The sum of some decimals. */
export interface DecimalSum extends Exact {
  /** The first of them, whose class the result has. */
  readonly first: Decimal;
  /** The sum of those that are `NaN` or infinite, or 0. */
  readonly special: number;
}

/** Adding 1e100000000 to 1 exactly would take all memory. */
const MAX_SHIFT = 100_000;

/** A count has fewer twos and fives than this among its factors, so a quotient that ends at all ends this soon. */
const MAX_QUOTIENT_DIGITS = 53;

/** One decimal, as a sum. */
export function sumOfDecimal(first: Decimal): DecimalSum {
  const text = first.toExponential();
  const end = text.indexOf('e');
  if (end < 0) return { first, units: 0n, exponent: 0, special: Number(text) };
  const point = text.indexOf('.');
  const exponent = Number(text.slice(end + 1)) - (point < 0 ? 0 : end - point - 1);
  return { first, units: BigInt(text.slice(0, end).replace('.', '')), exponent, special: 0 };
}

export function addSums(a: DecimalSum | undefined, b: DecimalSum | undefined, step: string): DecimalSum | undefined {
  if (a === undefined || b === undefined) return a ?? b;
  const { units, exponent } = addExactly(a, b, step);
  return { first: a.first, units, exponent, special: a.special + b.special };
}

function addExactly(a: Exact, b: Exact, step: string): Exact {
  const shift = a.exponent - b.exponent;
  if (shift < 0) return addExactly(b, a, step);
  if (shift > MAX_SHIFT) {
    throw new QuernError('TOO_LARGE', `${step}: the exact sum has over ${MAX_SHIFT} digits. Round the decimals first.`);
  }
  return { units: (shift === 0 ? a.units : a.units * 10n ** BigInt(shift)) + b.units, exponent: b.exponent };
}

/**
 * The sum of the plain numbers and the decimals, over `count`. It is a decimal if there is any, and is rounded only
 * where the quotient has no end.
 */
export function totalOf(numbers: number, decimals: DecimalSum | undefined, count: number, step: string): unknown {
  if (decimals === undefined) return numbers / count;
  const create = (text: string): Decimal => new (decimals.first.constructor as new (text: string) => Decimal)(text);
  if (!Number.isFinite(numbers + decimals.special)) return create(String(numbers + decimals.special));
  if (!Number.isSafeInteger(numbers)) {
    throw new QuernError(
      'NOT_A_NUMBER',
      `${step}: the values mix decimals with plain numbers, whose sum, ${showValue(numbers)}, may be rounded. ` +
        'Convert those to decimals.',
    );
  }

  const { units, exponent } = addExactly(decimals, { units: BigInt(numbers), exponent: 0 }, step);
  if (count === 1) return create(`${units}e${exponent}`);
  const scaled = units * 10n ** BigInt(MAX_QUOTIENT_DIGITS);
  if (scaled % BigInt(count) !== 0n) return create(`${units}e${exponent}`).div(String(count));
  return create(`${scaled / BigInt(count)}e${exponent - MAX_QUOTIENT_DIGITS}`);
}
