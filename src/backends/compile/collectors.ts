import { match, P } from 'ts-pattern';
import { type Expr, WHOLE_ROW } from '../../../planner/expr/expr.js';
import type { CollectorSpec, Initial } from '../../../planner/plan/collector-spec.js';
import { usageOfCollector } from '../../../planner/plan/collector-usage.js';
import { createAccumulator } from '../../collectors/create.js';
import { greater, lesser } from '../../collectors/extremes.js';
import { takesNumber } from '../../collectors/numbers.js';
import { callbackOf, initialOf } from '../../expressions/evaluate.js';
import { type Code, quote } from './code.js';
import type { CollectorCode } from './collector-code.js';
import { compileValue } from './expressions.js';
import { combineCode, nestingCode } from './nesting-collectors.js';
import { type Row, realize, standInFor } from './rows.js';

/**
 * The code of a collector. The common ones are written inline, and the others are called. A row that is added must
 * have been through `realizeFor`.
 * @example const total = collectorCode(code, { name: 'sum', of: field('delay') });
 */
export function collectorCode(code: Code, spec: CollectorSpec): CollectorCode {
  const inner = (downstream: CollectorSpec): CollectorCode => collectorCode(code, downstream);
  return (
    match<CollectorSpec, CollectorCode>(spec)
      .with({ name: 'count' }, () => oneCell(code, 'count', '0', (count) => `${count}++;`))
      .with({ name: 'toArray' }, () =>
        oneCell(code, 'rows', '[]', (rows, row) => `${rows}.push(${realize(code, row).variable});`),
      )
      .with({ name: 'sum' }, ({ of }) =>
        oneCell(code, 'sum', '0', (sum, row) => ifNumber(code, of, row, 'sum', (value) => `${sum} += ${value};`)),
      )
      .with({ name: 'average' }, ({ of }) => averageCode(code, of))
      .with({ name: P.union('min', 'max') }, ({ name, of }) => extremeCode(code, name, of))
      .with({ name: 'reducing', initial: P.nonNullable }, (reducing) => reducingCode(code, reducing))
      .with({ name: 'combine' }, ({ parts }) => combineCode(code, parts, inner))
      .with({ by: P._ }, (nesting) => nestingCode(code, nesting, inner))
      // `first` is left out: it computes its selector for the first row alone.
      .with(
        {
          name: P.union(
            'countValues',
            'countDistinct',
            'sumBigInt',
            'summarize',
            'last',
            'median',
            'quantile',
            'stdDev',
          ),
        },
        (valued) => calledCode(code, { ...valued, of: WHOLE_ROW }, (row) => compileValue(code, valued.of, row)),
      )
      .otherwise(() => calledCode(code, spec, (row) => standInFor(code, row, usageOfCollector(spec))))
  );
}

function oneCell(code: Code, hint: string, initial: string, add: (cell: string, row: Row) => string): CollectorCode {
  const name = code.name(hint);
  return { cells: [{ name, initial }], add: (row, at) => code.line(add(at + name, row)), finish: (at) => at + name };
}

/** The text that adds a number, skips a missing value, and refuses anything else. */
function ifNumber(code: Code, of: Expr, row: Row, step: string, add: (value: string) => string): string {
  const value = compileValue(code, of, row);
  return `if (typeof ${value} === 'number') { ${add(value)} } else ${code.call(takesNumber, value, quote(step))};`;
}

function averageCode(code: Code, of: Expr): CollectorCode {
  const [sum, count] = [code.name('sum'), code.name('count')];
  return {
    cells: [sum, count].map((name) => ({ name, initial: '0' })),
    add: (row, at) =>
      code.line(ifNumber(code, of, row, 'average', (value) => `${at + sum} += ${value}; ${at + count}++;`)),
    finish: (at) => code.value('average', `${at + count} === 0 ? undefined : ${at + sum} / ${at + count}`),
  };
}

function extremeCode(code: Code, name: 'min' | 'max', of: Expr): CollectorCode {
  return oneCell(code, name, 'undefined', (best, row) => {
    const value = compileValue(code, of, row);
    const isNoBetter = `typeof ${value} === 'number' && typeof ${best} === 'number' && ${value} ${name === 'min' ? '>=' : '<='} ${best}`;
    return `if (!(${isNoBetter})) ${best} = ${code.call(name === 'min' ? lesser : greater, best, value)};`;
  });
}

function reducingCode(code: Code, spec: CollectorSpec & { name: 'reducing'; initial: Initial }): CollectorCode {
  const reduce = code.perRun('reduce', code.call(callbackOf, code.constant(spec.reducer), 'args'));
  const makeInitial = code.perRun('initial', code.call(initialOf, code.constant(spec.initial), 'args'));
  return oneCell(code, 'state', `${makeInitial}()`, (state, row) => {
    return `${state} = ${reduce}(${state}, ${standInFor(code, row, usageOfCollector(spec))});`;
  });
}

/** Calls a collector's definition, with `inputOf` making what it is given for a row. */
function calledCode(code: Code, spec: CollectorSpec, inputOf: (row: Row) => string): CollectorCode {
  const accumulator = code.perRun('accumulator', code.call(createAccumulator, code.constant(spec), 'args'));
  const state = oneCell(code, 'state', `${accumulator}.create()`, (cell, row) => {
    return `${cell} = ${accumulator}.add(${cell}, ${inputOf(row)});`;
  });
  return { ...state, finish: (at) => code.value('result', `${accumulator}.finish(${state.finish(at)})`) };
}
