import type { Evaluator } from '../expressions/evaluate.js';
import type { Accumulator } from './accumulator.js';

/** Boxed, since the value itself may be missing. */
type Found = { value: unknown } | undefined;

/** The value of the first row, missing or not. */
export function first(of: Evaluator): Accumulator<Found> {
  return {
    create: () => undefined,
    add: (found, row) => found ?? { value: of(row) },
    finish: (found) => found?.value,
    merge: (found, later: Found) => found ?? later,
  };
}

/** The value of the last row, missing or not. */
export function last(of: Evaluator): Accumulator<Found> {
  return {
    create: () => undefined,
    add(found, row) {
      if (found === undefined) return { value: of(row) };
      found.value = of(row);
      return found;
    },
    finish: (found) => found?.value,
    merge: (found, later: Found) => later ?? found,
  };
}
