import { type Args, argument } from '../../../planner/expr/param.js';
import type { WindowFunction } from '../../../planner/plan/collector-spec.js';
import type { NodeOf } from '../../../planner/plan/node.js';
import { evaluator } from '../../expressions/evaluate.js';
import { rowComparer } from '../sort/sort-rows.js';
import { type Frames, findFrames } from './frames.js';
import { layOut } from './layout.js';
import { collectOver } from './over.js';
import { neighbours, ranks, rowNumbers } from './positions.js';

/**
 * The values that a window adds: one array for each of `node.columns`, indexed like `rows`.
 * @example const [rank, total] = windowColumns(node, rows, args);
 */
export function windowColumns(node: NodeOf<'window'>, rows: readonly unknown[], args: Args): ArrayLike<unknown>[] {
  const layout = layOut(node, rows, args);
  let frames: Frames | undefined;

  function compute(fn: WindowFunction): ArrayLike<unknown> {
    switch (fn.name) {
      case 'rowNumber':
        return rowNumbers(layout);
      case 'rank':
      case 'denseRank':
        return ranks(layout, rowComparer(layout.keyColumns, node.orderBy, args), fn.name === 'denseRank');
      case 'lag':
        return neighbours(layout, evaluator(fn.of, args), -argument<number>(fn.offset, args));
      case 'lead':
        return neighbours(layout, evaluator(fn.of, args), argument<number>(fn.offset, args));
      case 'over':
        frames ??= findFrames(node, layout, args);
        return collectOver(fn.collector, layout, frames, args);
    }
  }

  return node.columns.map(({ value }) => compute(value));
}
