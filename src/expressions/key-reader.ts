import type { Expr, Named } from '../../planner/expr/expr.js';
import type { Args } from '../../planner/expr/param.js';
import { type Evaluator, evaluators } from './evaluate.js';

export type KeyReader = (row: unknown) => readonly unknown[];

/** A function that computes a row's keys, in order. It fills the same array for each row, so copy what you keep. */
export function keyReader(keys: readonly Expr[], args: Args): KeyReader {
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

/** `keyReader`, for the keys of a sort. */
export function sortKeyReader(keys: readonly { readonly by: Expr }[], args: Args): KeyReader {
  const exprs = keys.map(({ by }) => by);
  return keyReader(exprs, args);
}

/** `keyReader`, for the keys of a group or the fields of an `extend`. */
export function namedKeyReader(keys: readonly Named<Expr>[], args: Args): KeyReader {
  const exprs = keys.map(({ value }) => value);
  return keyReader(exprs, args);
}
