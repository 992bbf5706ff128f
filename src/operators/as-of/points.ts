// A point is the value of `at` in one row, as `comparedAs` gives it.
import { QuernError } from '../../errors.js';
import { isDate } from '../../values/kinds.js';
import { notComparable, showInstance } from '../../values/lookalikes.js';
import { areOfOneRank, checkOrderable } from '../../values/order.js';
import { DECIMAL, MOMENT, ValueKey } from '../../values/value-key.js';

const STEP = 'asOfJoin';

/** Refuses a point without an order, or of another type than `sample`, where the order would only rank the types. */
export function checkPoint(point: unknown, sample: unknown): void {
  checkOrderable(point instanceof ValueKey ? point.source : point, STEP);
  if (!areOfOneRank(point, sample)) throw notComparable(STEP, point, sample);
}

/** Refuses a point from which no distance can be measured. */
export function checkMeasurable(point: unknown): void {
  if (typeof point === 'number' || typeof point === 'bigint' || isDate(point)) return;
  if (point instanceof ValueKey && (point.family === DECIMAL || point.family === MOMENT)) return;
  throw new QuernError(
    'NOT_A_NUMBER',
    `${STEP}: cannot measure a distance from ${showInstance(point)}. ` +
      "Use numbers or dates for the option at, or do without tolerance and 'nearest'.",
  );
}

/** How far `later` lies after `earlier`, in milliseconds for times. A number could not hold a time in nanoseconds. */
export function distanceBetween(earlier: unknown, later: unknown): number {
  if (typeof earlier === 'bigint' && typeof later === 'bigint') return Number(later - earlier);
  return gapBetween(wholeOf(earlier), wholeOf(later)) + (fractionOf(later) - fractionOf(earlier));
}

/** An infinity lies no distance from itself. */
export function gapBetween(earlier: number, later: number): number {
  return earlier === later ? 0 : later - earlier;
}

function wholeOf(point: unknown): number {
  return point instanceof ValueKey ? (point.key as [number])[0] : Number(point);
}

/** What a moment has beyond its last whole millisecond. */
function fractionOf(point: unknown): number {
  return point instanceof ValueKey && point.family === MOMENT ? (point.key as [number, number])[1] / 1e6 : 0;
}
