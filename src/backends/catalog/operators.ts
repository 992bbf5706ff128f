import { carryJoinCondition } from '../../../planner/rules/carry-join-condition.js';
import { dropLoneCache } from '../../../planner/rules/drop-lone-cache.js';
import { hashCrossJoin as hashCrossJoinRule } from '../../../planner/rules/hash-cross-join.js';
import { keepTopOfPartitions } from '../../../planner/rules/keep-top-of-partitions.js';
import { linkCaches } from '../../../planner/rules/link-caches.js';
import { makeJoinInner } from '../../../planner/rules/make-join-inner.js';
import { mergeCacheDemand } from '../../../planner/rules/merge-cache-demand.js';
import { pageWithTopK } from '../../../planner/rules/page-with-top-k.js';
import { passJoinKeys } from '../../../planner/rules/pass-join-keys.js';
import { pushFilterIntoConcat } from '../../../planner/rules/push-filter-into-concat.js';
import { pushFilterIntoJoin } from '../../../planner/rules/push-filter-into-join.js';
import { pushImpliedFilter } from '../../../planner/rules/push-implied-filter.js';
import { pushLimitIntoConcat } from '../../../planner/rules/push-limit-into-concat.js';
import { pushWhereBelowKeys } from '../../../planner/rules/push-where-below-keys.js';
import { shareSubquery } from '../../../planner/rules/share-subquery.js';
import { aggregate, collect } from '../../operators/aggregate.js';
import { cache, share } from '../../operators/cache.js';
import { extend, omit, rename, select, window } from '../../operators/fields.js';
import { hashCrossJoin } from '../../operators/hash-cross-join.js';
import { join } from '../../operators/join.js';
import { keyFilter } from '../../operators/key-filter.js';
import { MapAsyncFeed } from '../../operators/map-async.js';
import { type Operator, operator } from '../../operators/operator.js';
import { reversed, sort, topK } from '../../operators/order.js';
import { filter, flatMap, indexed, map, peek, recheck, tally } from '../../operators/rows.js';
import { sample } from '../../operators/sample.js';
import { chunk, gather, scan, sliding, zip } from '../../operators/sequences.js';
import { compareSets, concat, distinct } from '../../operators/sets.js';
import { dropWhile, slice, takeWhile } from '../../operators/slices.js';
import { topOfEach } from '../../operators/top-of-each.js';
import { emitAggregate, emitCollect } from '../compile/groups.js';
import { emitHashCrossJoin } from '../compile/hash-cross-join.js';
import { emitJoin } from '../compile/joins.js';
import { emitKeyFilter } from '../compile/key-filters.js';
import { emitSort, emitTopK, emitWindow } from '../compile/ordering-steps.js';
import { emitSample } from '../compile/sample.js';
import { emitShare } from '../compile/share.js';
import {
  emitConcat,
  emitDistinct,
  emitExtend,
  emitFilter,
  emitFlatMap,
  emitMap,
  emitPeek,
  emitRecheck,
  emitSelect,
  emitSlice,
  emitTakeWhile,
  emitTally,
} from '../compile/streaming-steps.js';
import { emitTopOfEach } from '../compile/top-of-each.js';
import type { OperatorKind } from './provide.js';

export const FILTER: OperatorKind<'filter'> = { name: 'filter', create: filter, emit: emitFilter };
export const RECHECK: OperatorKind<'recheck'> = { name: 'recheck', create: recheck, emit: emitRecheck };
export const MAP: OperatorKind<'map'> = { name: 'map', create: map, emit: emitMap };
export const FLAT_MAP: OperatorKind<'flatMap'> = { name: 'flatMap', create: flatMap, emit: emitFlatMap };
export const PEEK: OperatorKind<'peek'> = { name: 'peek', create: peek, emit: emitPeek };
export const INDEXED: OperatorKind<'indexed'> = { name: 'indexed', create: indexed };
export const TALLY: OperatorKind<'tally'> = { name: 'tally', create: tally, emit: emitTally, rules: [pageWithTopK] };
export const SLICE: OperatorKind<'slice'> = { name: 'slice', create: slice, emit: emitSlice };
export const TAKE_WHILE: OperatorKind<'takeWhile'> = { name: 'takeWhile', create: takeWhile, emit: emitTakeWhile };
export const DROP_WHILE: OperatorKind<'dropWhile'> = { name: 'dropWhile', create: dropWhile };
export const SORT: OperatorKind<'sort'> = { name: 'sort', create: sort, emit: emitSort };
export const TOP_K: OperatorKind<'topK'> = { name: 'topK', create: topK, emit: emitTopK };
export const TOP_OF_EACH: OperatorKind<'topOfEach'> = {
  name: 'topOfEach',
  create: topOfEach,
  emit: emitTopOfEach,
  rules: [keepTopOfPartitions],
};
export const HASH_CROSS_JOIN: OperatorKind<'hashCrossJoin'> = {
  name: 'hashCrossJoin',
  create: hashCrossJoin,
  emit: emitHashCrossJoin,
  rules: [hashCrossJoinRule],
};
export const REVERSED: OperatorKind<'reversed'> = { name: 'reversed', create: reversed };
export const SAMPLE: OperatorKind<'sample'> = { name: 'sample', create: sample, emit: emitSample };
export const DISTINCT: OperatorKind<'distinct'> = {
  name: 'distinct',
  create: distinct,
  emit: emitDistinct,
  rules: [pushWhereBelowKeys],
};
export const CONCAT: OperatorKind<'concat'> = {
  name: 'concat',
  create: concat,
  emit: emitConcat,
  rules: [pushFilterIntoConcat, pushLimitIntoConcat],
};
export const INTERSECT: OperatorKind<'intersect'> = { name: 'intersect', create: compareSets };
export const EXCEPT: OperatorKind<'except'> = { name: 'except', create: compareSets };
export const CHUNK: OperatorKind<'chunk'> = { name: 'chunk', create: chunk };
export const SLIDING: OperatorKind<'sliding'> = { name: 'sliding', create: sliding };
export const SCAN: OperatorKind<'scan'> = { name: 'scan', create: scan };
export const ZIP: OperatorKind<'zip'> = { name: 'zip', create: zip };
export const GATHER: OperatorKind<'gather'> = { name: 'gather', create: gather };
export const SELECT: OperatorKind<'select'> = { name: 'select', create: select, emit: emitSelect };
export const OMIT: OperatorKind<'omit'> = { name: 'omit', create: omit };
export const RENAME: OperatorKind<'rename'> = { name: 'rename', create: rename };
export const EXTEND: OperatorKind<'extend'> = { name: 'extend', create: extend, emit: emitExtend };
export const JOIN: OperatorKind<'join'> = {
  name: 'join',
  create: join,
  emit: emitJoin,
  rules: [carryJoinCondition, makeJoinInner, pushFilterIntoJoin, pushImpliedFilter, passJoinKeys],
};
export const KEY_FILTER: OperatorKind<'keyFilter'> = { name: 'keyFilter', create: keyFilter, emit: emitKeyFilter };
export const AGGREGATE: OperatorKind<'aggregate'> = {
  name: 'aggregate',
  create: aggregate,
  emit: emitAggregate,
  rules: [pushWhereBelowKeys],
};
export const WINDOW: OperatorKind<'window'> = {
  name: 'window',
  create: window,
  emit: emitWindow,
  rules: [pushWhereBelowKeys],
};
export const COLLECT: OperatorKind<'collect'> = { name: 'collect', create: collect, emit: emitCollect };
export const CACHE: OperatorKind<'cache'> = {
  name: 'cache',
  create: cache,
  rules: [dropLoneCache, shareSubquery, mergeCacheDemand, linkCaches],
};
export const SHARE: OperatorKind<'share'> = { name: 'share', create: share, emit: emitShare };
export const MAP_ASYNC: OperatorKind<'mapAsync'> = {
  name: 'mapAsync',
  create: (node, context) => new MapAsyncFeed(node, context),
};

// These say where steps run, and do nothing to the rows.
const passOn = (): Operator => operator((row) => row);
export const PARALLEL: OperatorKind<'parallel'> = { name: 'parallel', create: passOn };
export const LOCAL: OperatorKind<'local'> = { name: 'local', create: passOn };

export { AS_OF_JOIN, LIFT, ROLLUP, UNPIVOT } from './reshaping.js';
