import { type Args, argument } from '../../planner/expr/param.js';
import type { Bounds, NodeOf } from '../../planner/plan/node.js';
import { evaluator } from '../expressions/evaluate.js';
import { NONE, type OperatorContext, operator, type RowOperator } from './operator.js';

/** The first position that bounds keep. */
export function startOfBounds(bounds: Bounds | undefined, args: Args): number {
  return bounds?.start === undefined ? 0 : argument(bounds.start, args);
}

/** The first position that bounds no longer keep. */
export function endOfBounds(bounds: Bounds | undefined, args: Args): number {
  return bounds?.end === undefined ? Number.POSITIVE_INFINITY : argument(bounds.end, args);
}

/** `limit` and `skip`. It is done with its last row, so that no further one is pulled. */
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

/** Stops at the first row that fails. */
export function takeWhile({ predicate }: NodeOf<'takeWhile'>, { args }: OperatorContext): RowOperator {
  const passes = evaluator(predicate, args);
  const self = operator((row) => {
    self.done = !passes(row);
    return self.done ? NONE : row;
  });
  return self;
}

/** Starts at the first row that fails. */
export function dropWhile({ predicate }: NodeOf<'dropWhile'>, { args }: OperatorContext): RowOperator {
  const passes = evaluator(predicate, args);
  let isDropping = true;
  return operator((row) => {
    isDropping &&= Boolean(passes(row));
    return isDropping ? NONE : row;
  });
}
