import { argument } from '../../planner/expr/param.js';
import type { Tally } from '../../planner/plan/collector-spec.js';
import type { NodeOf } from '../../planner/plan/node.js';
import { evaluator } from '../expressions/evaluate.js';
import { isThenable, PromiseFeed } from '../feeds/async-feeds.js';
import { openInner } from '../feeds/sources.js';
import { ArrayFeed, iterableFeed } from '../feeds/sync-feeds.js';
import { innerIterable } from '../values/iterables.js';
import { NONE, type OperatorContext, operator, type RowOperator } from './operator.js';

/** A context that also has the flags of moved filters. */
export interface ErrorFlagContext extends OperatorContext {
  /** By flag: `false` while its filter has thrown on no row. A flag whose filter runs elsewhere is never set. */
  readonly errorFlags: (boolean | undefined)[];
}

/** Keeps the rows that pass. A moved filter also keeps those on which it throws, for its recheck to deal with. */
export function filter(
  { predicate, errorFlag }: NodeOf<'filter'>,
  { args, errorFlags }: ErrorFlagContext,
): RowOperator {
  const passes = evaluator(predicate, args);
  if (errorFlag === undefined) return operator((row) => (passes(row) ? row : NONE), { keeps: passes });

  errorFlags[errorFlag] ??= false;
  return operator((row) => {
    try {
      return passes(row) ? row : NONE;
    } catch {
      errorFlags[errorFlag] = true;
      return row;
    }
  });
}

/** Runs a moved filter's predicate again in its written place, unless it is known never to have thrown. */
export function recheck(
  { predicate, errorFlag }: NodeOf<'recheck'>,
  { args, errorFlags }: ErrorFlagContext,
): RowOperator {
  const passes = evaluator(predicate, args);
  return operator((row) => (errorFlags[errorFlag] === false || passes(row) ? row : NONE));
}

/** Replaces each row by a value. */
export function map({ value }: NodeOf<'map'>, { args }: OperatorContext): RowOperator {
  return operator(evaluator(value, args));
}

/** Replaces each row by the items of a value. */
export function flatMap({ value, step }: NodeOf<'flatMap'>, { args, isAsync }: OperatorContext): RowOperator {
  const itemsOf = evaluator(value, args);
  if (isAsync) return operator((row) => openInner(itemsOf(row), step), { expands: true });
  return operator((row) => iterableFeed(innerIterable(itemsOf(row), step)), { expands: true });
}

/** Calls a function for its effect, and passes the row on. */
export function peek({ action, awaits }: NodeOf<'peek'>, { args, isAsync }: OperatorContext): RowOperator {
  const act = evaluator(action, args);
  const waits = isAsync && awaits === true;
  return operator(
    (row) => {
      const result = act(row);
      return waits && isThenable(result) ? new PromiseFeed(result, () => new ArrayFeed([row])) : row;
    },
    { expands: waits },
  );
}

/** Pairs each row with its position. */
export function indexed(): RowOperator {
  let position = 0;
  return operator((row) => [position++, row]);
}

/** Counts the rows that pass through. */
export function tally(node: NodeOf<'tally'>, { args }: OperatorContext): RowOperator {
  const count = argument<Tally>(node.tally, args);
  return operator((row) => {
    count.rows++;
    return row;
  });
}
