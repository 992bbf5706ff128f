import type { Expr } from '../../../planner/expr/expr.js';
import { combineUsages, usageOf } from '../../../planner/expr/usage.js';
import { AsOfTable } from '../../operators/as-of/table.js';
import { narrowed, startCopy, withFields } from './copies.js';
import type { Emitter } from './emitter.js';
import { compileValue } from './expressions.js';
import { HeldRows } from './held-rows.js';
import { type Row, realizeFor } from './rows.js';
import { eachInputRow } from './streaming-steps.js';

/** The joined row is not built unless a later step needs it whole. */
export const emitAsOfJoin: Emitter<'asOfJoin'> = (node, emitting) => {
  const { code, produce, consume } = emitting;
  const table = code.value('table', code.create(AsOfTable, code.constant(node), 'args'));
  const rows = new HeldRows(code, node.inputs[1]);
  const keysAndPoint = (keys: readonly Expr[], row: Row): string => {
    const values = keys.map((key) => compileValue(code, key, row));
    return `[${values.slice(0, -1).join(', ')}], ${values.at(-1)}`;
  };

  produce(node.inputs[1], (given) => {
    const row = realizeFor(code, given, combineUsages(node.rightKeys.map(usageOf)));
    code.block(`if (${table}.add(${keysAndPoint(node.rightKeys, row)}))`, () => rows.add(row));
  });
  rows.seal();
  eachInputRow(node, emitting, (row) => {
    const index = code.value('index', `${table}.find(${keysAndPoint(node.leftKeys, row)})`);
    const match = code.variable('right');
    code.block(`if (${index} !== undefined)`, () => code.line(`${match} = ${rows.share(index).variable};`));
    consume(withFields(narrowed(startCopy(code, row, node.step), node), [[node.as, match]]));
  });
};
