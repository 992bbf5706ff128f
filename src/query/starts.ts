// Each source's check of its arguments, and its step. `quern` and `quern/lite` start different queries at them.
import type { Step } from '../backends/step.js';
import { badArgument, readOptions, refuseExtra } from './arguments.js';
import { readFunction, readPredicate } from './callbacks.js';
import { Pipeline } from './pipeline.js';
import { fromStep, generatedStep, rangeStep, sourceStep } from './steps/source.js';

export { dateRangeStep as dateRange } from './steps/date-range.js';

export function from(source: unknown, extra?: unknown): Step | Pipeline {
  // A number is the index that `arrays.map(from)` passes.
  if (typeof extra !== 'number') refuseExtra(extra, 'from', 'It takes one source. Call map() or concat() next.');
  return source instanceof Pipeline ? source : fromStep(source, 'from');
}

export function of(rows: readonly unknown[]): Step {
  return sourceStep('of', 'array', rows);
}

export function empty(): Step {
  return sourceStep('empty', 'array', []);
}

export function iterate<T>(seed: T, next: (previous: T) => T, options?: unknown): Step {
  const advance = readFunction(next, 'iterate', 'next');
  const given = readOptions(options, ['while'], 'iterate');
  const goesOn = given.while === undefined ? undefined : readPredicate(given.while, 'iterate');
  function* values(): Generator<T> {
    for (let value = seed; goesOn === undefined || goesOn(value); value = next(value)) yield value;
  }
  return generatedStep('iterate', values, goesOn === undefined ? [advance] : [advance, goesOn]);
}

export function generate<T>(supplier: () => T, extra?: unknown): Step {
  refuseExtra(extra, 'generate', 'It is endless. Call limit() next.');
  const supply = readFunction(supplier, 'generate', 'the supplier');
  function* values(): Generator<T> {
    while (true) yield supplier();
  }
  return generatedStep('generate', values, [supply]);
}

export function range(start: number, end: number, step = 1): Step {
  return numbers('range', start, end, step);
}

export function rangeClosed(start: number, end: number, step = 1): Step {
  return numbers('rangeClosed', start, end, step);
}

function numbers(name: 'range' | 'rangeClosed', start: number, end: number, stride: number): Step {
  if (!Number.isFinite(start)) throw badArgument(name, 'the start', start, 'Pass a finite number.');
  if (typeof end !== 'number' || Number.isNaN(end)) {
    throw badArgument(name, 'the end', end, 'Pass a number or Infinity.');
  }
  if (!Number.isFinite(stride) || stride === 0) {
    throw badArgument(name, 'the step', stride, 'Pass a finite number other than 0, negative to count down.');
  }
  return rangeStep(name, start, end, stride, countNumbers(start, end, stride, name === 'rangeClosed'));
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
