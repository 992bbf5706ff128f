import { isConsistent } from '../../../planner/expr/comparators.js';
import { isSameField } from '../../../planner/expr/conditions.js';
import { type SortKey, WHOLE_ROW } from '../../../planner/expr/expr.js';
import { usageOfKeys } from '../../../planner/expr/usage.js';
import { MergingTopK } from '../../operators/sort/merging-top-k.js';
import { sortedIndexes } from '../../operators/sort/sort-rows.js';
import { TopK } from '../../operators/sort/top-k.js';
import { windowColumns } from '../../operators/window/columns.js';
import { type Code, quote } from './code.js';
import { narrowed, startCopy, withFields } from './copies.js';
import { type Emitter, eachInputRow } from './emitter.js';
import { compileValue } from './expressions.js';
import { loopOverArray, loopOverPositions } from './loops.js';
import { type Row, realize, standInFor } from './rows.js';
import { losesOnFirstKey, withThreshold } from './threshold.js';

// The steps that hold rows to order them.

export const emitSort: Emitter<'sort'> = (node, emitting) => {
  const { code, consume } = emitting;
  const rows = code.value('rows', '[]');
  const columns = node.keys.map(({ by }) => ({ by, name: code.value('column', '[]') }));
  eachInputRow(node, emitting, (row) => {
    for (const { by, name } of columns) code.line(`${name}.push(${compileValue(code, by, row)});`);
    code.line(`${rows}.push(${realize(code, row).variable});`);
  });

  const keyValues = `[${columns.map(({ name }) => name).join(', ')}]`;
  const order = code.value(
    'order',
    code.call(sortedIndexes, keyValues, code.constant(node.keys), 'args', quote(node.step)),
  );
  loopOverPositions(code, '0', [`${order}.length`], (position) => {
    consume({ variable: code.value('row', `${rows}[${order}[${position}]]`) });
  });
};

export const emitTopK: Emitter<'topK'> = (node, emitting) => {
  const { code, consume } = emitting;
  const end = code.argument(node.end);
  code.block(`if (${end} > 0)`, () => {
    const hasCutoff = isConsistent(node.keys);
    const Keeper = hasCutoff ? TopK : MergingTopK;
    const best = code.value('best', code.create(Keeper, end, code.constant(node.keys), 'args', quote(node.step)));
    const { comparator } = node.keys[0] as SortKey;
    const compared = comparator ? withCutoff(code.argument(comparator.fn), best) : withThreshold(`${best}.threshold`);
    eachInputRow(node, emitting, (row) => {
      const keys = node.keys.map((key) => keyValue(code, key, row));
      const loses = code.variable('loses', 'false');
      // If the comparator throws, it does so again in `offer`, which keeps the error for the end.
      if (hasCutoff) code.line(`try { ${loses} = ${losesOnFirstKey(node, keys, compared)}; } catch {}`);
      code.block(`if (!${loses})`, () => {
        code.line(`${best}.offer(${realize(code, row).variable}, [${keys.join(', ')}]);`);
      });
    });

    const rows = code.value('rows', `${best}.rows()`);
    loopOverArray(code, rows, consume, node.start ? code.argument(node.start) : '0');
  });
};

export const emitWindow: Emitter<'window'> = (node, { code, produce, consume }) => {
  const rows = code.value('rows', '[]');
  produce(node.inputs[0], (given) => {
    const row = realize(code, given);
    startCopy(code, row, node.step);
    code.line(`${rows}.push(${row.variable});`);
  });

  const all = code.value('columns', code.call(windowColumns, code.constant(node), rows, 'args'));
  const columns = node.columns.map(({ name }, at) => ({ name, values: code.value('column', `${all}[${at}]`) }));
  loopOverPositions(code, '0', [`${rows}.length`], (position) => {
    const fields = columns.map(({ name, values }) => [name, code.value('value', `${values}[${position}]`)] as const);
    const copy = startCopy(code, { variable: code.value('row', `${rows}[${position}]`) }, node.step);
    consume(withFields(narrowed(copy, node), fields));
  });
};

/** A comparator of whole rows is given stand-ins, so that a row which loses is never built. */
function keyValue(code: Code, key: SortKey, row: Row): string {
  const comparesRows = key.comparator !== undefined && isSameField(key.by, WHOLE_ROW);
  return comparesRows ? code.value('key', standInFor(code, row, usageOfKeys([key]))) : compileValue(code, key.by, row);
}

function withCutoff(compare: string, best: string): (first: string, isWorse: string) => string {
  return (first, isWorse) => `${best}.cutoff !== undefined && ${compare}(${first}, ${best}.cutoff[0]) ${isWorse} 0`;
}
