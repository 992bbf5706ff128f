import type { Expr } from '../../planner/expr/expr.js';
import type { Args } from '../../planner/expr/param.js';
import { type Evaluator, evaluators } from './evaluate.js';

/** A function that computes a row's keys, in order. It fills the same array for each row, so copy what you keep. */
export function keyReader(keys: readonly Expr[], args: Args): (row: unknown) => readonly unknown[] {
  const readers = evaluators(keys, args);
  const parts: unknown[] = keys.map(() => undefined);
  return (row) => {
    for (let position = 0; position < readers.length; position++) {
      const read = readers[position] as Evaluator;
      parts[position] = read(row);
    }
    return parts;
  };
}
