import { badArgument } from './arguments.js';
import { startQuery } from './internal.js';
import { rangeStep } from './steps/source.js';
import type { Query } from './types/query.js';

/**
 * The numbers from `start` up to, but not including, `end`. They are never stored, and `end` may be infinite.
 * @example range(0, 10, 3).toArray() // [0, 3, 6, 9]
 */
export function range(start: number, end: number, step = 1): Query<number> {
  return numbers('range', start, end, step);
}

/**
 * The numbers from `start` up to and including `end`.
 * @example rangeClosed(3, 1, -1).toArray() // [3, 2, 1]
 */
export function rangeClosed(start: number, end: number, step = 1): Query<number> {
  return numbers('rangeClosed', start, end, step);
}

function numbers(name: 'range' | 'rangeClosed', start: number, end: number, stride: number): Query<number> {
  if (!Number.isFinite(start)) throw badArgument(name, 'the start', start, 'Pass a finite number.');
  if (typeof end !== 'number' || Number.isNaN(end))
    throw badArgument(name, 'the end', end, 'Pass a number or Infinity.');
  if (!Number.isFinite(stride) || stride === 0) {
    throw badArgument(name, 'the step', stride, 'Pass a finite number other than 0, negative to count down.');
  }
  return startQuery(rangeStep(name, start, end, stride, countNumbers(start, end, stride, name === 'rangeClosed')));
}

/** How many of `start + i * stride` come before the end. Dividing can be off after rounding, so it is checked. */
function countNumbers(start: number, end: number, stride: number, includesEnd: boolean): number {
  const isInside = (position: number): boolean => {
    const value = start + position * stride;
    return value === end ? includesEnd : value < end === stride > 0;
  };
  if (!isInside(0)) return 0;
  const quotient = (end - start) / stride;
  const estimate = includesEnd ? Math.floor(quotient) + 1 : Math.ceil(quotient);
  if (!Number.isFinite(end) || isInside(Number.MAX_SAFE_INTEGER)) return Math.max(estimate, Number.MAX_SAFE_INTEGER);
  if (isInside(estimate - 1) && !isInside(estimate)) return estimate;

  let inside = 0;
  let outside = Number.MAX_SAFE_INTEGER;
  while (outside - inside > 1) {
    const middle = inside + Math.floor((outside - inside) / 2);
    if (isInside(middle)) inside = middle;
    else outside = middle;
  }
  return outside;
}
