import { argument } from '../../../planner/expr/param.js';
import { countDistinct, joining, toArray, toMap, toSet } from '../../collectors/containers.js';
import { describeCounted, describeRows } from '../../collectors/describe.js';
import { first, last } from '../../collectors/ends.js';
import { extreme, extremeRow, greater, lesser } from '../../collectors/extremes.js';
import { custom, reducing } from '../../collectors/folds.js';
import { mode } from '../../collectors/mode.js';
import {
  andThen,
  combine,
  filtering,
  flatMapping,
  groupingBy,
  mapping,
  partial,
  partitioningBy,
} from '../../collectors/nesting.js';
import { average, countRows, countValues, sum, sumBigInt, summarize } from '../../collectors/numbers.js';
import { countedPage, page } from '../../collectors/page.js';
import { quantile } from '../../collectors/quantiles.js';
import { top } from '../../collectors/top.js';
import { correlation, spread } from '../../collectors/variance.js';
import { callbackOf, evaluator } from '../../expressions/evaluate.js';
import { MergingTopK } from '../../operators/sort/merging-top-k.js';
import { columnOf } from '../../operators/window/layout.js';
import { slidingGroups } from '../../operators/window/sliding-groups.js';
import { slidingDistinctCounts, slidingModes } from '../../operators/window/sliding-keys.js';
import { slidingQuantiles } from '../../operators/window/sliding-quantiles.js';
import { calledOnValue, countCode, extremeCode, reducingCode, toArrayCode, totalCode } from '../compile/collectors.js';
import {
  combineCode,
  filteringCode,
  flatMappingCode,
  groupingCode,
  mappingCode,
  partitioningCode,
} from '../compile/nesting-collectors.js';
import { partialCode } from '../compile/partials.js';
import { correlationCode, quantileCode, spreadCode, topCode } from '../compile/statistics.js';
import type { CollectorKind } from './provide.js';

export const COUNT: CollectorKind<'count'> = { name: 'count', create: () => countRows, emit: countCode };

export const COUNT_VALUES: CollectorKind<'countValues'> = {
  name: 'countValues',
  create: ({ of }, { read }) => countValues(read(of)),
  emit: calledOnValue,
};

export const COUNT_DISTINCT: CollectorKind<'countDistinct'> = {
  name: 'countDistinct',
  create: ({ of }, { read }) => countDistinct(read(of)),
  emit: calledOnValue,
  slide: ({ of }, framed, args) => slidingDistinctCounts(framed, evaluator(of, args)),
};

export const SUM: CollectorKind<'sum'> = { name: 'sum', create: ({ of }, { read }) => sum(read(of)), emit: totalCode };

export const SUM_BIG_INT: CollectorKind<'sumBigInt'> = {
  name: 'sumBigInt',
  create: ({ of }, { read }) => sumBigInt(read(of)),
  emit: calledOnValue,
};

export const AVERAGE: CollectorKind<'average'> = {
  name: 'average',
  create: ({ of }, { read }) => average(read(of)),
  emit: totalCode,
};

export const SUMMARIZE: CollectorKind<'summarize'> = {
  name: 'summarize',
  create: ({ of }, { read }) => summarize(read(of)),
  emit: calledOnValue,
};

export const STD_DEV: CollectorKind<'stdDev'> = {
  name: 'stdDev',
  create: ({ of }, { read }) => spread('stdDev', read(of)),
  emit: spreadCode,
};

export const VARIANCE: CollectorKind<'variance'> = {
  name: 'variance',
  create: ({ of }, { read }) => spread('variance', read(of)),
  emit: spreadCode,
};

export const CORRELATION: CollectorKind<'correlation'> = {
  name: 'correlation',
  create: ({ x, y }, { read }) => correlation(read(x), read(y)),
  emit: correlationCode,
};

export const MEDIAN: CollectorKind<'median'> = {
  name: 'median',
  create: ({ of }, { read }) => quantile(0.5, read(of), 'median'),
  emit: quantileCode,
  slide: ({ of }, framed, args) => slidingQuantiles(framed, evaluator(of, args), 0.5, 'median'),
};

export const QUANTILE: CollectorKind<'quantile'> = {
  name: 'quantile',
  create: ({ q, of }, { args, read }) => quantile(argument(q, args), read(of), 'quantile'),
  emit: quantileCode,
  slide: ({ q, of }, framed, args) => slidingQuantiles(framed, evaluator(of, args), argument(q, args), 'quantile'),
};

export const MODE: CollectorKind<'mode'> = {
  name: 'mode',
  create: ({ of }, { finishing, read }) => mode(read(of), finishing),
  emit: calledOnValue,
  slide: ({ of }, framed, args) => slidingModes(framed, evaluator(of, args)),
};

export const TOP: CollectorKind<'top'> = {
  name: 'top',
  create: ({ size, keys }, { args }) => top(argument(size, args), keys, args, MergingTopK),
  emit: topCode,
};

export const MIN: CollectorKind<'min'> = {
  name: 'min',
  create: ({ of }, { read }) => extreme(lesser, read(of)),
  emit: extremeCode,
};

export const MAX: CollectorKind<'max'> = {
  name: 'max',
  create: ({ of }, { read }) => extreme(greater, read(of)),
  emit: extremeCode,
};

export const MIN_BY: CollectorKind<'minBy'> = {
  name: 'minBy',
  create: ({ keys }, { args }) => extremeRow('minBy', keys, args),
};

export const MAX_BY: CollectorKind<'maxBy'> = {
  name: 'maxBy',
  create: ({ keys }, { args }) => extremeRow('maxBy', keys, args),
};

/** It computes its selector for the first row alone, so it is not `calledOnValue`. */
export const FIRST: CollectorKind<'first'> = { name: 'first', create: ({ of }, { read }) => first(read(of)) };

export const LAST: CollectorKind<'last'> = {
  name: 'last',
  create: ({ of }, { read }) => last(read(of)),
  emit: calledOnValue,
};

export const TO_ARRAY: CollectorKind<'toArray'> = {
  name: 'toArray',
  create: (_spec, { finishing }) => toArray(finishing),
  emit: toArrayCode,
};

export const TO_SET: CollectorKind<'toSet'> = { name: 'toSet', create: (_spec, { finishing }) => toSet(finishing) };

export const TO_MAP: CollectorKind<'toMap'> = {
  name: 'toMap',
  create: ({ key, value, merge }, { args, finishing, read }) =>
    toMap(read(key), read(value), merge && callbackOf(merge, args), finishing),
};

export const JOINING: CollectorKind<'joining'> = {
  name: 'joining',
  create: ({ separator, prefix, suffix }, { args }) =>
    joining(argument(separator, args), argument(prefix, args), argument(suffix, args)),
};

export const REDUCING: CollectorKind<'reducing'> = {
  name: 'reducing',
  create: (spec, { args }) => reducing(spec, args),
  emit: reducingCode,
};

export const COLLECTOR: CollectorKind<'collector'> = {
  name: 'collector',
  create: (spec, { args }) => custom(spec, args),
};

export const GROUPING_BY: CollectorKind<'groupingBy'> = {
  name: 'groupingBy',
  create: ({ by, downstream }, { read, inner }) => groupingBy(read(by), inner(downstream)),
  emit: groupingCode,
  slide: ({ by, downstream }, framed, args, over) =>
    slidingGroups(framed, columnOf(framed.rows, evaluator(by, args)), (groups) => over(downstream, groups)),
};

export const PARTITIONING_BY: CollectorKind<'partitioningBy'> = {
  name: 'partitioningBy',
  create: ({ by, downstream }, { read, inner }) => partitioningBy(read(by), inner(downstream)),
  emit: partitioningCode,
};

export const MAPPING: CollectorKind<'mapping'> = {
  name: 'mapping',
  create: ({ by, downstream }, { read, inner }) => mapping(read(by), inner(downstream)),
  emit: mappingCode,
};

export const FLAT_MAPPING: CollectorKind<'flatMapping'> = {
  name: 'flatMapping',
  create: ({ by, downstream }, { read, inner }) => flatMapping(read(by), inner(downstream)),
  emit: flatMappingCode,
};

export const FILTERING: CollectorKind<'filtering'> = {
  name: 'filtering',
  create: ({ by, downstream }, { read, inner }) => filtering(read(by), inner(downstream)),
  emit: filteringCode,
};

export const AND_THEN: CollectorKind<'andThen'> = {
  name: 'andThen',
  create: ({ downstream, finish }, { args, inner }) => andThen(inner(downstream), callbackOf(finish, args)),
};

export const COMBINE: CollectorKind<'combine'> = {
  name: 'combine',
  create: ({ parts }, { inner }) => combine(parts.map(({ name, value }) => ({ name, value: inner(value) }))),
  emit: combineCode,
};

export const PARTIAL: CollectorKind<'partial'> = {
  name: 'partial',
  create: ({ downstream }, { inner }) => partial(inner(downstream)),
  emit: partialCode,
};

export const DESCRIBE: CollectorKind<'describe'> = {
  name: 'describe',
  create: ({ isCounted }) => (isCounted ? describeCounted : describeRows),
};

export const PAGE: CollectorKind<'page'> = {
  name: 'page',
  create: ({ start, end, tally }, { args }) =>
    tally === undefined ? page(argument(start, args), argument(end, args)) : countedPage(argument(tally, args)),
};

export { PIVOTING } from './reshaping.js';
