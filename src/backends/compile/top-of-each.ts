import type { NodeOf } from '../../../planner/plan/node.js';
import { Leaders, PartitionTops } from '../../operators/top-of-each.js';
import { startCopy } from './copies.js';
import type { Emitter } from './emitter.js';
import { compileValue } from './expressions.js';
import { entryAt, keyTable } from './keyed-table.js';
import { loopOverPositions } from './loops.js';
import { realize } from './rows.js';
import { eachInputRow } from './streaming-steps.js';

/** Most rows lose to their partition's threshold by one comparison, and a row is built only if it is kept. */
export const emitTopOfEach: Emitter<'topOfEach'> = (node, emitting) => {
  const { code, consume } = emitting;
  const tops = code.value('tops', code.create(PartitionTops, code.constant(node), 'args'));
  const numberOf = node.partitionBy.length > 0 ? keyTable(code, node.partitionBy.length) : () => '0';
  const partitions = code.value('partitions', '[]');

  eachInputRow(node, emitting, (row) => {
    // This refuses a row that the window could not copy.
    startCopy(code, row, node.step);
    const [leaders, keys] = [code.variable('leaders'), code.variable('keys')];
    const isKept = code.variable('isKept', 'false');
    code.block('try', () => {
      const parts = node.partitionBy.map((key) => compileValue(code, key, row));
      const found = entryAt(code, partitions, numberOf(parts), code.create(Leaders));
      const values = node.keys.map(({ by }) => compileValue(code, by, row));
      code.block(`if (!(${losesOnFirstKey(node, values, found)}))`, () => {
        code.line(`${leaders} = ${found}; ${keys} = [${values.join(', ')}];`);
        code.line(`${isKept} = ${tops}.admits(${leaders}, ${keys});`);
      });
    });
    code.line(`catch { ${tops}.fail(); ${isKept} = true; }`);
    code.block(`if (${isKept})`, () => code.line(`${tops}.add(${realize(code, row).variable}, ${leaders}, ${keys});`));
  });

  const rows = code.value('rows', `${tops}.rows()`);
  loopOverPositions(code, '0', [`${rows}.length`], (position) => {
    consume({ variable: code.value('row', `${rows}[${position}]`) });
  });
};

/** It is false wherever `admits` has to decide or to throw. */
function losesOnFirstKey({ keys, keepsTies }: NodeOf<'topOfEach'>, values: readonly string[], leaders: string): string {
  const [first, ...others] = values;
  if (first === undefined) return 'false';
  const isWorse = (keys[0]?.descending ? '<' : '>') + (others.length === 0 && !keepsTies ? '=' : '');
  const loses = `typeof ${first} === 'number' && ${first} ${isWorse} ${leaders}.threshold`;
  return [loses, ...others.map((key) => `(typeof ${key} === 'number' || typeof ${key} === 'string')`)].join(' && ');
}
