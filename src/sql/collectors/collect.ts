import { match, P } from 'ts-pattern';
import type { Expr } from '../../../planner/expr/expr.js';
import type { CollectorSpec } from '../../../planner/plan/collector-spec.js';
import { callValue, conditionFor, valueFor } from '../expressions/expr.js';
import { unsupported } from '../refusal.js';
import { orderTerms } from '../steps/order-terms.js';
import { all, not, type Truth } from '../values/condition.js';
import { composite, describeValue, isMissing, type Value } from '../values/value.js';
import type { Fold } from './fold.js';
import { joinValues, packRows, packTop } from './lists.js';
import { average, count, countDistinct, extreme, sum } from './numbers.js';
import { bestFirst, pickRow } from './picks.js';
import { correlation, mode, quantile, spread } from './statistics.js';

/** What a collector gives for the rows of a fold for which `guard` holds. */
export function collect(spec: CollectorSpec, row: Value, guard: Truth, fold: Fold): Value {
  const { statement } = fold;
  const read = (expr: Expr): Value => valueFor(expr, row, statement);
  const countOf = (value: Value): Value => count(all([guard, not(isMissing(value))]), fold);
  return match(spec)
    .returnType<Value>()
    .with({ name: 'count' }, () => count(guard, fold))
    .with({ name: 'countValues' }, ({ of }) => countOf(read(of)))
    .with({ name: 'countDistinct' }, ({ of }) => countDistinct(read(of), guard, fold))
    .with({ name: 'sum' }, ({ of }) => sum('number', read(of), guard, fold))
    .with({ name: 'sumBigInt' }, ({ of }) => sum('bigint', read(of), guard, fold))
    .with({ name: 'average' }, ({ of }) => average(read(of), guard, fold))
    .with({ name: P.union('min', 'max') }, ({ name, of }) => extreme(name, read(of), guard, fold))
    .with({ name: 'median' }, ({ of }) => quantile(0.5, read(of), guard, fold))
    .with({ name: 'quantile' }, ({ q, of }) => quantile(statement.inputs.fixed<number>(q), read(of), guard, fold))
    .with({ name: P.union('variance', 'stdDev') }, ({ name, of }) => spread(name, read(of), guard, fold))
    .with({ name: 'correlation' }, ({ x, y }) => correlation(read(x), read(y), guard, fold))
    .with({ name: 'summarize' }, ({ of }) => {
      const value = read(of);
      if (value.type === 'wrapped') throw unsupported(`summarizing ${describeValue(value)}`);
      return composite('object', [
        ['count', countOf(value)],
        ['sum', sum('number', value, guard, fold)],
        ['min', extreme('min', value, guard, fold)],
        ['max', extreme('max', value, guard, fold)],
        ['average', average(value, guard, fold)],
      ]);
    })
    .with({ name: P.union('first', 'last') }, ({ name, of }) => pickRow(name, [], read(of), guard, fold))
    .with({ name: P.union('minBy', 'maxBy') }, (best) =>
      pickRow('first', bestFirst(best, row, statement), row, guard, fold),
    )
    .with({ name: 'mode' }, ({ of }) => mode(read(of), guard, fold))
    .with({ name: 'top' }, ({ size, keys }) =>
      packTop(statement.inputs.fixed<number>(size), orderTerms(keys, row, statement), row, guard, fold),
    )
    .with({ name: 'toArray' }, () => packRows(row, guard, fold))
    .with({ name: 'joining' }, (joining) => joinValues(joining, row, guard, fold))
    .with({ name: 'mapping' }, ({ by, downstream }) => collect(downstream, read(by), guard, fold))
    .with({ name: 'filtering' }, ({ by, downstream }) =>
      collect(downstream, row, all([guard, conditionFor(by, row, statement)]), fold),
    )
    .with({ name: 'partitioningBy' }, ({ by, downstream }) => {
      const condition = conditionFor(by, row, statement);
      return composite('object', [
        ['true', collect(downstream, row, all([guard, condition]), fold)],
        ['false', collect(downstream, row, all([guard, not(condition)]), fold)],
      ]);
    })
    .with({ name: 'pivoting' }, ({ by, cells, downstream }) =>
      composite(
        'object',
        cells.map(({ name, value: operand }) => {
          const isInCell = conditionFor({ kind: 'test', subject: by, operator: '=', operand }, row, statement);
          return [name, collect(downstream, row, all([guard, isInCell]), fold)];
        }),
      ),
    )
    .with({ name: 'andThen' }, ({ downstream, finish }) =>
      callValue(finish, collect(downstream, row, guard, fold), statement),
    )
    .with({ name: 'combine' }, ({ parts }) =>
      composite(
        'object',
        parts.map(({ name, value }) => [name, collect(value, row, guard, fold)]),
      ),
    )
    .with({ name: 'collector' }, () => {
      throw unsupported('a collector of your own');
    })
    .with(
      { name: P.union('toSet', 'toMap', 'reducing', 'groupingBy', 'flatMapping', 'describe', 'page', 'partial') },
      ({ name }) => {
        throw unsupported(`the collector ${name}()`);
      },
    )
    .exhaustive();
}
