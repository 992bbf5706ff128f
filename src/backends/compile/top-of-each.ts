import { PartitionTops } from '../../operators/top-of-each.js';
import { startCopy } from './copies.js';
import { type Emitter, eachInputRow } from './emitter.js';
import { compileValue } from './expressions.js';
import { keyTable } from './key-table.js';
import { loopOverArray } from './loops.js';
import { realize } from './rows.js';
import { losesOnFirstKey, withThreshold } from './threshold.js';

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
    const isKept = code.variable('isKept', `!${tops}.judgesNext()`);
    code.block(`if (!${isKept}) try`, () => {
      code.line(`${partition} = ${numberOf(node.partitionBy.map((key) => compileValue(code, key, row)))};`);
      code.line(`if (${partition} === ${thresholds}.length) ${tops}.addPartition();`);
      const values = node.keys.map(({ by }) => compileValue(code, by, row));
      const loses = losesOnFirstKey(node, values, withThreshold(`${thresholds}[${partition}]`));
      code.block(`if (!(${loses}))`, () => {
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
  loopOverArray(code, rows, consume);
};
