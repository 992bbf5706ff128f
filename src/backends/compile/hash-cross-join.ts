import type { Expr } from '../../../planner/expr/expr.js';
import { CandidateTable } from '../../operators/hash-cross-join.js';
import type { Code } from './code.js';
import { narrowed, startCopy, withFields } from './copies.js';
import { type Emitter, eachInputRow } from './emitter.js';
import { compileValue } from './expressions.js';
import { loopOverPositions } from './loops.js';
import { type Row, realize } from './rows.js';

export const emitHashCrossJoin: Emitter<'hashCrossJoin'> = (node, emitting) => {
  const { code, produce, consume } = emitting;
  const table = code.value('table', code.create(CandidateTable));
  produce(node.inputs[1], (given) => {
    const row = realize(code, given);
    code.line(`${table}.add(${row.variable}, ${keysUnlessThrown(code, node.rightKeys, row)});`);
  });

  const rows = code.value('rows', `${table}.rows`);
  eachInputRow(node, emitting, (row) => {
    code.block(`if (${rows}.length > 0)`, () => {
      const copy = narrowed(startCopy(code, row, node.step), node);
      const keys = keysUnlessThrown(code, node.leftKeys, row);
      const candidates = code.value('candidates', `${table}.candidatesFor(${keys})`);
      loopOverPositions(code, '0', [`${candidates}.length`], (position) => {
        consume(withFields(copy, [[node.as, code.value('right', `${rows}[${candidates}[${position}]]`)]]));
      });
    });
  });
};

function keysUnlessThrown(code: Code, keys: readonly Expr[], row: Row): string {
  const values = code.variable('keys');
  code.block('try', () => code.line(`${values} = [${keys.map((key) => compileValue(code, key, row)).join(', ')}];`));
  code.line('catch {}');
  return values;
}
