import { type Args, argument } from '../../planner/expr/param.js';
import type { CollectorSpec, NestingCollectorName } from '../../planner/plan/collector-spec.js';
import { callbackOf, type Evaluator, evaluator } from '../expressions/evaluate.js';
import type { Accumulator, Finishing } from './accumulator.js';
import { countDistinct, joining, toArray, toMap, toSet } from './containers.js';
import { first, last } from './ends.js';
import { extreme, extremeRow, greater, lesser } from './extremes.js';
import { custom, reducing } from './folds.js';
import { andThen, combine, filtering, flatMapping, groupingBy, mapping, partial, partitioningBy } from './nesting.js';
import { average, countRows, countValues, sum, sumBigInt, summarize } from './numbers.js';
import { quantile, stdDev } from './statistics.js';

type Name = CollectorSpec['name'];
type Maker<Of extends Name> = (spec: CollectorSpec & { name: Of }, args: Args, finishing: Finishing) => Accumulator;

const MAKERS: { readonly [Of in Name]: Maker<Of> } = {
  count: () => countRows,
  countValues: (spec, args) => countValues(evaluator(spec.of, args)),
  countDistinct: (spec, args) => countDistinct(evaluator(spec.of, args)),
  sum: (spec, args) => sum(evaluator(spec.of, args)),
  sumBigInt: (spec, args) => sumBigInt(evaluator(spec.of, args)),
  average: (spec, args) => average(evaluator(spec.of, args)),
  summarize: (spec, args) => summarize(evaluator(spec.of, args)),
  median: (spec, args) => quantile(0.5, evaluator(spec.of, args), 'median'),
  quantile: (spec, args) => quantile(argument(spec.q, args), evaluator(spec.of, args), 'quantile'),
  stdDev: (spec, args) => stdDev(evaluator(spec.of, args)),

  min: (spec, args) => extreme(lesser, evaluator(spec.of, args)),
  max: (spec, args) => extreme(greater, evaluator(spec.of, args)),
  minBy: (spec, args) => extremeRow('minBy', spec.keys, args),
  maxBy: (spec, args) => extremeRow('maxBy', spec.keys, args),
  first: (spec, args) => first(evaluator(spec.of, args)),
  last: (spec, args) => last(evaluator(spec.of, args)),

  toArray: (_spec, _args, finishing) => toArray(finishing),
  toSet: (_spec, _args, finishing) => toSet(finishing),
  toMap: ({ key, value, merge }, args, finishing) =>
    toMap(evaluator(key, args), evaluator(value, args), merge && callbackOf(merge, args), finishing),
  joining: ({ separator, prefix, suffix }, args) =>
    joining(argument(separator, args), argument(prefix, args), argument(suffix, args)),

  reducing,
  collector: custom,

  groupingBy: nesting(groupingBy),
  partitioningBy: nesting(partitioningBy),
  mapping: nesting(mapping),
  flatMapping: nesting(flatMapping),
  filtering: nesting(filtering),
  andThen: (spec, args, finishing) =>
    andThen(createAccumulator(spec.downstream, args, finishing), callbackOf(spec.finish, args)),
  combine: (spec, args, finishing) =>
    combine(spec.parts.map(({ name, value }) => ({ name, value: createAccumulator(value, args, finishing) }))),
  partial: (spec, args) => partial(createAccumulator(spec.downstream, args)),
};

function nesting(make: (by: Evaluator, downstream: Accumulator) => Accumulator): Maker<NestingCollectorName> {
  return (spec, args, finishing) => make(evaluator(spec.by, args), createAccumulator(spec.downstream, args, finishing));
}

/**
 * Makes a collector ready for one run.
 * @example
 * const total = createAccumulator({ name: 'sum', of: WHOLE_ROW }, []);
 * total.finish(total.add(total.create(), 5)); // 5
 */
export function createAccumulator(spec: CollectorSpec, args: Args, finishing: Finishing = 'once'): Accumulator {
  return (MAKERS[spec.name] as Maker<Name>)(spec, args, finishing);
}
