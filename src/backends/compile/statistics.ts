import { WHOLE_ROW } from '../../../planner/expr/expr.js';
import { createAccumulator } from '../../collectors/create.js';
import { takesNumber } from '../../collectors/numbers.js';
import { Ranking } from '../../collectors/top.js';
import { checkPair, correlationOf, spreadOf } from '../../collectors/variance.js';
import { type Code, quote } from './code.js';
import { type Cell, type CollectorEmitter, cellAt } from './collector-code.js';
import { calledOnRow } from './collectors.js';
import { realize } from './rows.js';
import { losesOnFirstKey, withThreshold } from './threshold.js';

// The arithmetic here is that of `collectors/variance.ts`, step for step, so that both give the same last digit.

export const spreadCode: CollectorEmitter<'variance' | 'stdDev'> = ({ name, of }, { code, read }) => {
  const { cells, namesAt } = numberCells(code, ['count', 'mean', 'squares']);
  return {
    cells,
    add(row, at) {
      const { count, mean, squares } = namesAt(at);
      const value = read(of, row);
      code.block(`if (typeof ${value} === 'number')`, () => {
        const distance = code.value('distance', `${value} - ${mean}`);
        code.line(`${mean} += ${distance} / ++${count};`);
        code.line(`${squares} += ${distance} * (${value} - ${mean});`);
      });
      code.line(`else ${code.call(takesNumber, value, quote(name))};`);
    },
    finish(at) {
      const { count, squares } = namesAt(at);
      return code.value(name, code.call(spreadOf, quote(name), count, squares));
    },
  };
};

export const correlationCode: CollectorEmitter<'correlation'> = (spec, { code, read }) => {
  const { cells, namesAt } = numberCells(code, ['count', 'meanX', 'meanY', 'squaresX', 'squaresY', 'products']);
  return {
    cells,
    add(row, at) {
      const { count, meanX, meanY, squaresX, squaresY, products } = namesAt(at);
      const [x, y] = [read(spec.x, row), read(spec.y, row)];
      code.block(`if (typeof ${x} === 'number' && typeof ${y} === 'number')`, () => {
        const distanceX = code.value('distance', `${x} - ${meanX}`);
        const distanceY = code.value('distance', `${y} - ${meanY}`);
        const share = code.value('share', `1 / ++${count}`);
        code.line(`${meanX} += ${distanceX} * ${share};`);
        code.line(`${meanY} += ${distanceY} * ${share};`);
        code.line(`${squaresX} += ${distanceX} * (${x} - ${meanX});`);
        code.line(`${squaresY} += ${distanceY} * (${y} - ${meanY});`);
        code.line(`${products} += ${distanceX} * (${y} - ${meanY});`);
      });
      code.line(`else ${code.call(checkPair, x, y)};`);
    },
    finish(at) {
      const { count, squaresX, squaresY, products } = namesAt(at);
      return code.value('correlation', code.call(correlationOf, count, squaresX, squaresY, products));
    },
  };
};

export const quantileCode: CollectorEmitter<'median' | 'quantile'> = (spec, { code, read }) => {
  const ofValues = code.constant({ ...spec, of: WHOLE_ROW });
  const accumulator = code.perRun('accumulator', code.call(createAccumulator, ofValues, 'args'));
  const values = code.name('values');
  return {
    cells: [{ name: values, initial: '[]' }],
    add(row, at) {
      const value = read(spec.of, row);
      code.line(`if (typeof ${value} === 'number') ${at + values}.push(${value});`);
      code.line(`else ${code.call(takesNumber, value, quote(spec.name))};`);
    },
    finish: (at) => code.value(spec.name, `${accumulator}.finish(${at + values})`),
  };
};

export const topCode: CollectorEmitter<'top'> = (spec, writing) => {
  if (spec.keys.some((key) => key.comparator !== undefined)) return calledOnRow(spec, writing);
  const { code, read } = writing;
  const ranking = code.perRun(
    'ranking',
    code.create(Ranking, code.argument(spec.size), code.constant(spec.keys), 'args'),
  );
  const leaders = code.name('leaders');
  return {
    cells: [{ name: leaders, initial: `${ranking}.start()` }],
    add(row, at) {
      const keys = spec.keys.map(({ by }) => read(by, row));
      const loses = losesOnFirstKey(spec, keys, withThreshold(`${at + leaders}.threshold`));
      code.block(`if (!(${loses}))`, () => {
        code.line(`${ranking}.offer(${at + leaders}, ${realize(code, row).variable}, [${keys.join(', ')}]);`);
      });
    },
    finish: (at) => code.value('top', `${ranking}.rows(${at + leaders})`),
  };
};

/** Cells that start at 0, and a way to get the text of each by its hint. */
function numberCells<const Hint extends string>(
  code: Code,
  hints: readonly Hint[],
): { cells: Cell[]; namesAt: (at: string) => Record<Hint, string> } {
  const names = hints.map((hint) => [hint, code.name(hint)] as const);
  return {
    cells: names.map(([, name]) => ({ name, initial: '0', among: 'numbers' as const })),
    namesAt: (at) =>
      Object.fromEntries(names.map(([hint, name]) => [hint, cellAt(code, at, name)])) as Record<Hint, string>,
  };
}
