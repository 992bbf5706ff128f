import { deepStrictEqual } from 'node:assert';

/** Sums of doubles depend on the order of their terms. */
const TOLERANCE = 1e-9;
/** A result whose terms cancel, as a correlation's may, has fewer good digits. */
const NEAR_ZERO = 1e-15;

type Rows = readonly object[];

/** Throws unless both have the same rows in the same order, but for the last digits of numbers. */
export function assertSameRows(actual: Rows, expected: Rows): void {
  deepStrictEqual(
    actual.map((row, index) => snappedTo(row, { ...expected[index] })),
    expected,
  );
}

function snappedTo(row: object, expected: Record<string, unknown>): object {
  return Object.fromEntries(
    Object.entries(row).map(([name, value]) => [name, isClose(value, expected[name]) ? expected[name] : value]),
  );
}

function isClose(a: unknown, b: unknown): boolean {
  return typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= Math.abs(b) * TOLERANCE + NEAR_ZERO;
}
