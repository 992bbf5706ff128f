import type { NodeOf } from '../../../planner/plan/node.js';
import { PartitionTops } from '../../operators/top-of-each.js';
import { startCopy } from './copies.js';
import type { Emitter } from './emitter.js';
import { compileValue } from './expressions.js';
import { keyTable } from './keyed-table.js';
import { loopOverPositions } from './loops.js';
import { realize } from './rows.js';
import { eachInputRow } from './streaming-steps.js';

/** Most rows lose to their partition's threshold by one comparison, and a row is built only if it is kept. */
export const emitTopOfEach: Emitter<'topOfEach'> = (node, emitting) => {
  const { code, consume } = emitting;
  const tops = code.value('tops', code.create(PartitionTops, code.constant(node), 'args'));
  const numberOf = node.partitionBy.length > 0 ? keyTable(code, node.partitionBy.length) : () => '0';
  const thresholds = code.value('thresholds', `${tops}.thresholds`);

  eachInputRow(node, emitting, (row) => {
    // This refuses a row that the window could not copy.
    startCopy(code, row, node.step);
    const [partition, keys] = [code.variable('partition', '0'), code.variable('keys')];
    const isKept = code.variable('isKept', 'false');
    code.block('try', () => {
      code.line(`${partition} = ${numberOf(node.partitionBy.map((key) => compileValue(code, key, row)))};`);
      code.line(`if (${partition} === ${thresholds}.length) ${tops}.addPartition();`);
      const values = node.keys.map(({ by }) => compileValue(code, by, row));
      code.block(`if (!(${losesOnFirstKey(node, values, `${thresholds}[${partition}]`)}))`, () => {
        code.line(`${keys} = [${values.join(', ')}];`);
        code.line(`${isKept} = ${tops}.admits(${partition}, ${keys});`);
      });
    });
    code.line(`catch { ${tops}.fail(); ${isKept} = true; }`);
    code.block(`if (${isKept})`, () =>
      code.line(`${tops}.add(${realize(code, row).variable}, ${partition}, ${keys});`),
    );
  });

  const rows = code.value('rows', `${tops}.rows()`);
  loopOverPositions(code, '0', [`${rows}.length`], (position) => {
    consume({ variable: code.value('row', `${rows}[${position}]`) });
  });
};

/** It is false wherever `admits` has to decide or to throw. */
function losesOnFirstKey(
  { keys, keepsTies }: NodeOf<'topOfEach'>,
  values: readonly string[],
  threshold: string,
): string {
  const [first, ...others] = values;
  if (first === undefined) return 'false';
  const isWorse = (keys[0]?.descending ? '<' : '>') + (others.length === 0 && !keepsTies ? '=' : '');
  const loses = `typeof ${first} === 'number' && ${first} ${isWorse} ${threshold}`;
  return [loses, ...others.map((key) => `(typeof ${key} === 'number' || typeof ${key} === 'string')`)].join(' && ');
}
