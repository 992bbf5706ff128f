import type { Param } from '../../../planner/expr/param.js';
import type { NodeOf } from '../../../planner/plan/node.js';
import { passKeys } from '../../operators/passed-keys.js';
import { type Emitting, eachInputRow } from './emitter.js';
import { compileValue } from './expressions.js';
import { HeldRows } from './held-rows.js';
import { loopOverPositions } from './loops.js';
import type { Row } from './rows.js';

/** Each writes its code once. */
interface JoinWriter {
  readRight(): void;
  join(left: Row, key: readonly string[]): void;
}

/**
 * Writes what `LeftFirst` does. The left side is a generator that pauses when it has a batch, so that the steps after
 * the join are written once, whether there is one batch or many.
 */
export function readLeftFirst(node: NodeOf<'join'>, emitting: Emitting, { readRight, join }: JoinWriter): void {
  const { code } = emitting;
  const { isAsync } = code.sample;
  const rows = new HeldRows(code, node.inputs[0]);
  const columns = node.leftKeys.map(() => code.value('column', '[]'));

  const readLeft = code.name('readLeft');
  code.block(`${isAsync ? 'async ' : ''}function* ${readLeft}()`, () => {
    eachInputRow(node, emitting, (row) => {
      const key = node.leftKeys.map((part) => compileValue(code, part, row));
      code.line(columns.map((column, part) => `${column}.push(${key[part]});`).join(' '));
      rows.add(row);
      code.line(`if (${rows.count} >= ${code.argument(node.leftBatch as Param)}) yield;`);
    });
  });
  rows.seal();

  const batches = code.value('batches', `${readLeft}()`);
  const hasEnded = code.variable('hasEnded', 'false');
  const failure = code.variable('failure');
  const isFirst = code.name('isFirst');
  code.block(`for (let ${isFirst} = true; !${hasEnded}; ${isFirst} = false)`, () => {
    code.line(`try { ${hasEnded} = (${isAsync ? 'await ' : ''}${batches}.next()).done; }`);
    code.line(`catch (error) { ${hasEnded} = true; ${failure} = { error }; }`);
    code.block(`if (${isFirst})`, () => {
      const pass = code.call(passKeys, code.constant(node.passedKeys), 'args', `[${columns.join(', ')}]`);
      code.line(`if (${hasEnded}) ${pass};`);
      readRight();
    });
    loopOverPositions(code, '0', [rows.count], (index) => {
      const key = columns.map((column) => code.value('key', `${column}[${index}]`));
      join(rows.take(index), key);
    });
    rows.clear();
    code.line(columns.map((column) => `${column}.length = 0;`).join(' '));
  });
  code.line(`if (${failure} !== undefined) throw ${failure}.error;`);
}
