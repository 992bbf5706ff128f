import { isConsistent } from '../../planner/expr/comparators.js';
import type { NodeOf } from '../../planner/plan/node.js';
import { evaluator } from '../expressions/evaluate.js';
import { sortKeyReader } from '../expressions/key-reader.js';
import { ArrayFeed } from '../feeds/sync-feeds.js';
import { NONE, type OperatorContext, operator, type RowOperator } from './operator.js';
import { endOfBounds, startOfBounds } from './slices.js';
import { MergingTopK } from './sort/merging-top-k.js';
import { sortedIndexes } from './sort/sort-rows.js';
import { TopK } from './sort/top-k.js';

/** Holds every row, and gives them in stable order. Each key is computed once, as its row arrives. */
export function sort({ keys, step }: NodeOf<'sort'>, { args }: OperatorContext): RowOperator {
  const rows: unknown[] = [];
  const columns = keys.map(({ by }) => ({ read: evaluator(by, args), values: [] as unknown[] }));
  return operator(
    (row) => {
      for (const { read, values } of columns) values.push(read(row));
      rows.push(row);
      return NONE;
    },
    {
      flush() {
        const keyValues = columns.map(({ values }) => values);
        const order = sortedIndexes(keyValues, keys, args, step);
        const sorted: unknown[] = [];
        for (let position = 0; position < order.length; position++) sorted.push(rows[order[position] as number]);
        return new ArrayFeed(sorted);
      },
    },
  );
}

/** A sort and a slice in one, which holds only the rows that can still be among the first. */
export function topK(node: NodeOf<'topK'>, { args }: OperatorContext): RowOperator {
  const end = endOfBounds(node, args);
  if (end === 0) return operator(() => NONE, { done: true });

  const Keeper = isConsistent(node.keys) ? TopK : MergingTopK;
  const best = new Keeper(end, node.keys, args, node.step);
  const keysOf = sortKeyReader(node.keys, args);
  return operator(
    (row) => {
      best.offer(row, keysOf(row));
      return NONE;
    },
    { flush: () => new ArrayFeed(best.rows(), startOfBounds(node, args)) },
  );
}

/** Holds every row, and gives them last first. */
export function reversed(): RowOperator {
  const rows: unknown[] = [];
  return operator(
    (row) => {
      rows.push(row);
      return NONE;
    },
    { flush: () => new ArrayFeed(rows.reverse()) },
  );
}
