import { type Args, argument } from '../../planner/expr/param.js';
import type { Bounds, NodeOf } from '../../planner/plan/node.js';
import { evaluator } from '../expressions/evaluate.js';
import { NONE, type OperatorContext, operator, type RowOperator } from './operator.js';

/**
 * The first position that bounds keep.
 * @example startOf(undefined, args) // 0
 */
export function startOfBounds(bounds: Bounds | undefined, args: Args): number {
  return bounds?.start === undefined ? 0 : argument(bounds.start, args);
}

/**
 * The first position that bounds no longer keep.
 * @example endOf({ end: { param: 0 } }, [5]) // 5
 */
export function endOfBounds(bounds: Bounds | undefined, args: Args): number {
  return bounds?.end === undefined ? Number.POSITIVE_INFINITY : argument(bounds.end, args);
}

/**
 * `limit` and `skip`. It is done with its last row, so that no further one is pulled.
 * @example slice(limitOne, run).push('a') // 'a', and it is done
 */
export function slice(node: NodeOf<'slice'>, { args }: OperatorContext): RowOperator {
  const start = startOfBounds(node, args);
  const end = endOfBounds(node, args);
  let pulled = 0;
  const self = operator(
    (row) => {
      self.done = ++pulled >= end;
      return pulled > start ? row : NONE;
    },
    { done: end === 0 },
  );
  return self;
}

/**
 * Stops at the first row that fails.
 * @example takeWhile(isEven, run).push(3) // NONE, and it is done
 */
export function takeWhile({ predicate }: NodeOf<'takeWhile'>, { args }: OperatorContext): RowOperator {
  const passes = evaluator(predicate, args);
  const self = operator((row) => {
    self.done = !passes(row);
    return self.done ? NONE : row;
  });
  return self;
}

/**
 * Starts at the first row that fails.
 * @example dropWhile(isEven, run).push(2) // NONE
 */
export function dropWhile({ predicate }: NodeOf<'dropWhile'>, { args }: OperatorContext): RowOperator {
  const passes = evaluator(predicate, args);
  let isDropping = true;
  return operator((row) => {
    isDropping &&= Boolean(passes(row));
    return isDropping ? NONE : row;
  });
}
