import type { Expr } from '../../../planner/expr/expr.js';
import type { NodeOf } from '../../../planner/plan/node.js';
import { evaluator } from '../../expressions/evaluate.js';
import { keyReader } from '../../expressions/key-reader.js';
import { copierOf } from '../copy-row.js';
import { JoinKeys, NO_MATCH } from '../join-keys.js';
import { rowJoiner } from '../joined-row.js';
import { Drain, type OperatorContext, operator, type RowOperator } from '../operator.js';
import { AsOfTable } from './table.js';

/** Each left row once, with the right row that is nearest. It reads its right side first, and then streams the left. */
export function asOfJoin(node: NodeOf<'asOfJoin'>, context: OperatorContext): RowOperator {
  const { args } = context;
  const readersOf = (side: readonly Expr[]) => ({
    keysOf: keyReader(side.slice(0, -1), args),
    pointOf: evaluator(side.at(-1) as Expr, args),
  });
  const [left, right] = [readersOf(node.leftKeys), readersOf(node.rightKeys)];
  const keys = new JoinKeys(node.rightKeys.length - 1, false);
  const table = new AsOfTable(node, args);
  const rows: unknown[] = [];
  const joined = rowJoiner(node.step, node.as, copierOf(node));

  const push = (row: unknown): unknown => {
    const index = table.find(keys.find(left.keysOf(row)), left.pointOf(row));
    return joined(row, index === NO_MATCH ? undefined : rows[index]);
  };
  const add = (row: unknown): void => {
    if (table.add(keys.add(right.keysOf(row)), right.pointOf(row))) rows.push(row);
  };
  return operator(push, { start: () => new Drain(context.open(node.inputs[1]), add) });
}
