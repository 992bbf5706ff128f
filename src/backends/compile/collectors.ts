import { type Expr, WHOLE_ROW } from '../../../planner/expr/expr.js';
import { usageOfCollector } from '../../../planner/plan/collector-facts.js';
import type { CollectorName, CollectorSpec } from '../../../planner/plan/collector-spec.js';
import { createAccumulator } from '../../collectors/create.js';
import { totalOf } from '../../collectors/decimal-sums.js';
import { greater, lesser } from '../../collectors/extremes.js';
import { addDecimal } from '../../collectors/numbers.js';
import { callbackOf, initialOf } from '../../expressions/evaluate.js';
import { type Code, quote } from './code.js';
import {
  type Cell,
  type CollectorCode,
  type CollectorEmitter,
  cellAt,
  collectorEmitters,
  type Writing,
} from './collector-code.js';
import { compileValue } from './expressions.js';
import { type Row, realize, standInFor } from './rows.js';

/**
 * The code of a collector. The common ones are written inline, and the others are called. A row that is added must
 * have been through `realizeFor`.
 */
export function collectorCode(code: Code, spec: CollectorSpec): CollectorCode {
  const emit = (collectorEmitters[spec.name] ?? calledOnRow) as CollectorEmitter<CollectorName>;
  return emit(spec, {
    code,
    read: (expr, row) => compileValue(code, expr, row),
    inner: (part) => collectorCode(code, part),
  });
}

export const countCode: CollectorEmitter<'count'> = (_spec, { code }) => {
  const name = code.name('count');
  return {
    cells: [{ name, initial: '0', among: 'numbers' }],
    add: (_row, at) => code.line(`${cellAt(code, at, name)}++;`),
    finish: (at) => cellAt(code, at, name),
  };
};

export const toArrayCode: CollectorEmitter<'toArray'> = (_spec, { code }) =>
  oneCell(code, 'rows', '[]', (rows, row) => `${rows}.push(${realize(code, row).variable});`);

export const totalCode: CollectorEmitter<'sum' | 'average'> = ({ name, of }, { code, read }) => {
  const [sum, decimals, count] = [code.name('sum'), code.name('decimals'), code.name('count')];
  const counts = name === 'average';
  const cells: Cell[] = [
    { name: sum, initial: '0', among: 'numbers' },
    { name: decimals, initial: 'undefined', among: 'values' },
  ];
  return {
    cells: counts ? [...cells, { name: count, initial: '0', among: 'numbers' }] : cells,
    add(row, at) {
      const value = read(of, row);
      const counted = counts ? ` ${cellAt(code, at, count)}++;` : '';
      code.line(`if (typeof ${value} === 'number') { ${cellAt(code, at, sum)} += ${value};${counted} }`);
      const added = code.call(addDecimal, cellAt(code, at, decimals), value, quote(name));
      code.line(
        `else if (${value} !== undefined && ${value} !== null) { ${cellAt(code, at, decimals)} = ${added};${counted} }`,
      );
    },
    finish(at) {
      const divisor = counts ? cellAt(code, at, count) : '1';
      const total = code.call(totalOf, cellAt(code, at, sum), cellAt(code, at, decimals), divisor, quote(name));
      return code.value(name, counts ? `${divisor} === 0 ? undefined : ${total}` : total);
    },
  };
};

export const extremeCode: CollectorEmitter<'min' | 'max'> = ({ name, of }, { code, read }) =>
  oneCell(code, name, 'undefined', (best, row) => {
    const value = read(of, row);
    const isNoBetter = `typeof ${value} === 'number' && typeof ${best} === 'number' && ${value} ${name === 'min' ? '>=' : '<='} ${best}`;
    return `if (!(${isNoBetter})) ${best} = ${code.call(name === 'min' ? lesser : greater, best, value)};`;
  });

export const reducingCode: CollectorEmitter<'reducing'> = (spec, writing) => {
  if (spec.initial === undefined) return calledOnRow(spec, writing);
  const { code } = writing;
  const reduce = code.perRun('reduce', code.call(callbackOf, code.constant(spec.reducer), 'args'));
  const makeInitial = code.perRun('initial', code.call(initialOf, code.constant(spec.initial), 'args'));
  return oneCell(code, 'state', `${makeInitial}()`, (state, row) => {
    return `${state} = ${reduce}(${state}, ${standInFor(code, row, usageOfCollector(spec))});`;
  });
};

/** For a collector that reads one value of every row: the value is computed inline, and the collector is called on it. */
export function calledOnValue(spec: CollectorSpec & { readonly of: Expr }, { code, read }: Writing): CollectorCode {
  const ofValues: typeof spec = { ...spec, of: WHOLE_ROW };
  return calledCode(code, ofValues, (row) => read(spec.of, row));
}

export function calledOnRow(spec: CollectorSpec, { code }: Writing): CollectorCode {
  return calledCode(code, spec, (row) => standInFor(code, row, usageOfCollector(spec)));
}

function oneCell(code: Code, hint: string, initial: string, add: (cell: string, row: Row) => string): CollectorCode {
  const name = code.name(hint);
  return {
    cells: [{ name, initial, among: 'values' }],
    add: (row, at) => code.line(add(cellAt(code, at, name), row)),
    finish: (at) => cellAt(code, at, name),
  };
}

/** Calls a collector's definition, with `inputOf` making what it is given for a row. */
function calledCode(code: Code, spec: CollectorSpec, inputOf: (row: Row) => string): CollectorCode {
  const accumulator = code.perRun('accumulator', code.call(createAccumulator, code.constant(spec), 'args'));
  const state = oneCell(code, 'state', `${accumulator}.create()`, (cell, row) => {
    return `${cell} = ${accumulator}.add(${cell}, ${inputOf(row)});`;
  });
  return { ...state, finish: (at) => code.value('result', `${accumulator}.finish(${state.finish(at)})`) };
}
