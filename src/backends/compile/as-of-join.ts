import type { Expr } from '../../../planner/expr/expr.js';
import { combineUsages, usageOf } from '../../../planner/expr/usage.js';
import { AsOfTable } from '../../operators/as-of/table.js';
import { JoinKeys, NO_MATCH } from '../../operators/join-keys.js';
import type { Code } from './code.js';
import { narrowed, startCopy, withFields } from './copies.js';
import { type Emitter, eachInputRow } from './emitter.js';
import { compileValue } from './expressions.js';
import { HeldRows } from './held-rows.js';
import { callWithParts, onceForEachText } from './join-keys.js';
import { literalOf, type RealRow, type Row, realizeFor } from './rows.js';

/** The joined row is not built unless a later step needs it whole. */
export const emitAsOfJoin: Emitter<'asOfJoin'> = (node, emitting) => {
  const { code, produce, consume } = emitting;
  const table = code.value('table', code.create(AsOfTable, code.constant(node), 'args'));
  const rows = new HeldRows(code, node.inputs[1]);
  const keys = code.value('keys', code.create(JoinKeys, String(node.rightKeys.length - 1), 'false'));
  const callTable = (method: 'add' | 'find', side: readonly Expr[], row: Row): string => {
    const key = side.slice(0, -1).map((part) => compileValue(code, part, row));
    const group = code.value('group', onceForEachText(code, key, callWithParts(`${keys}.${method}`, key)));
    const point = compileValue(code, side.at(-1) as Expr, row);
    // Where a date's time is known, no date is made.
    const { time, timeOrMissing } = code.deferred.get(point) ?? {};
    const known = time ?? (timeOrMissing && `${timeOrMissing} ?? NaN`);
    return known ? `${table}.${method}Time(${group}, ${known})` : `${table}.${method}(${group}, ${point})`;
  };

  produce(node.inputs[1], (given) => {
    const row = realizeFor(code, given, combineUsages(node.rightKeys.map(usageOf)));
    code.block(`if (${callTable('add', node.rightKeys, row)})`, () => rows.add(row));
  });
  rows.seal();
  eachInputRow(node, emitting, (row) => {
    const index = code.value('index', callTable('find', node.leftKeys, row));
    const match = code.variable('right');
    code.block(`if (${index} !== ${NO_MATCH})`, () =>
      code.line(`${match} = ${pickedOf(code, rows.share(index), node.picks)};`),
    );
    consume(withFields(narrowed(startCopy(code, row, node.step), node), [[node.as, match]]));
  });
};

/** With `select`, nothing can tell the right row from an object of just those fields, which spares making a table's row. */
function pickedOf(code: Code, { variable }: RealRow, picks: readonly string[] | undefined): string {
  const known = code.deferred.get(variable)?.fields;
  if (picks === undefined || !picks.every((name) => known?.has(name))) return variable;
  return literalOf(new Map(picks.map((name) => [name, known?.get(name) as string])));
}
