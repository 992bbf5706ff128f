import * as facts from '../../../planner/plan/operator-facts.js';
import { carryJoinCondition } from '../../../planner/rules/carry-join-condition.js';
import { dropLoneCache } from '../../../planner/rules/drop-lone-cache.js';
import { hashCrossJoin as hashCrossJoinRule } from '../../../planner/rules/hash-cross-join.js';
import { keepTopOfPartitions } from '../../../planner/rules/keep-top-of-partitions.js';
import { linkCaches } from '../../../planner/rules/link-caches.js';
import { makeJoinInner } from '../../../planner/rules/make-join-inner.js';
import { mergeCacheDemand } from '../../../planner/rules/merge-cache-demand.js';
import { pageWithTopK } from '../../../planner/rules/page-with-top-k.js';
import { passJoinKeys } from '../../../planner/rules/pass-join-keys.js';
import { pruneFields } from '../../../planner/rules/prune-fields.js';
import { pushFilterIntoConcat } from '../../../planner/rules/push-filter-into-concat.js';
import { pushFilterIntoJoin } from '../../../planner/rules/push-filter-into-join.js';
import { pushImpliedFilter } from '../../../planner/rules/push-implied-filter.js';
import { pushLimitIntoConcat } from '../../../planner/rules/push-limit-into-concat.js';
import { pushWhereBelowKeys } from '../../../planner/rules/push-where-below-keys.js';
import { shareSubquery } from '../../../planner/rules/share-subquery.js';
import { readCapture } from '../../closures/read-capture.js';
import { aggregate, collect } from '../../operators/aggregate.js';
import { cache, share } from '../../operators/cache.js';
import { extend, omit, rename, select, window } from '../../operators/fields.js';
import { hashCrossJoin } from '../../operators/hash-cross-join.js';
import { join } from '../../operators/join.js';
import { keyFilter } from '../../operators/key-filter.js';
import { MapAsyncFeed } from '../../operators/map-async.js';
import { operator, type RowOperator } from '../../operators/operator.js';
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

export const FILTER: OperatorKind<'filter'> = { name: 'filter', facts: facts.filter, create: filter, emit: emitFilter };
export const RECHECK: OperatorKind<'recheck'> = {
  name: 'recheck',
  facts: facts.recheck,
  create: recheck,
  emit: emitRecheck,
};
export const MAP: OperatorKind<'map'> = { name: 'map', facts: facts.map, create: map, emit: emitMap };
export const FLAT_MAP: OperatorKind<'flatMap'> = {
  name: 'flatMap',
  facts: facts.flatMap,
  create: flatMap,
  emit: emitFlatMap,
};
export const PEEK: OperatorKind<'peek'> = { name: 'peek', facts: facts.peek, create: peek, emit: emitPeek };
export const INDEXED: OperatorKind<'indexed'> = { name: 'indexed', facts: facts.indexed, create: indexed };
export const TALLY: OperatorKind<'tally'> = {
  name: 'tally',
  facts: facts.tally,
  create: tally,
  emit: emitTally,
  rules: [pageWithTopK],
};
export const SLICE: OperatorKind<'slice'> = { name: 'slice', facts: facts.slice, create: slice, emit: emitSlice };
export const TAKE_WHILE: OperatorKind<'takeWhile'> = {
  name: 'takeWhile',
  facts: facts.takeWhile,
  create: takeWhile,
  emit: emitTakeWhile,
};
export const DROP_WHILE: OperatorKind<'dropWhile'> = { name: 'dropWhile', facts: facts.dropWhile, create: dropWhile };
export const SORT: OperatorKind<'sort'> = { name: 'sort', facts: facts.sort, create: sort, emit: emitSort };
export const TOP_K: OperatorKind<'topK'> = { name: 'topK', facts: facts.topK, create: topK, emit: emitTopK };
export const TOP_OF_EACH: OperatorKind<'topOfEach'> = {
  name: 'topOfEach',
  facts: facts.topOfEach,
  create: topOfEach,
  emit: emitTopOfEach,
  rules: [keepTopOfPartitions(readCapture)],
};
export const HASH_CROSS_JOIN: OperatorKind<'hashCrossJoin'> = {
  name: 'hashCrossJoin',
  facts: facts.hashCrossJoin,
  create: hashCrossJoin,
  emit: emitHashCrossJoin,
  rules: [hashCrossJoinRule],
};
export const REVERSED: OperatorKind<'reversed'> = { name: 'reversed', facts: facts.reversed, create: reversed };
export const SAMPLE: OperatorKind<'sample'> = { name: 'sample', facts: facts.sample, create: sample, emit: emitSample };
export const DISTINCT: OperatorKind<'distinct'> = {
  name: 'distinct',
  facts: facts.distinct,
  create: distinct,
  emit: emitDistinct,
  rules: [pushWhereBelowKeys],
};
export const CONCAT: OperatorKind<'concat'> = {
  name: 'concat',
  facts: facts.concat,
  create: concat,
  emit: emitConcat,
  rules: [pushFilterIntoConcat, pushLimitIntoConcat],
};
export const INTERSECT: OperatorKind<'intersect'> = { name: 'intersect', facts: facts.intersect, create: compareSets };
export const EXCEPT: OperatorKind<'except'> = { name: 'except', facts: facts.except, create: compareSets };
export const CHUNK: OperatorKind<'chunk'> = { name: 'chunk', facts: facts.chunk, create: chunk };
export const SLIDING: OperatorKind<'sliding'> = { name: 'sliding', facts: facts.sliding, create: sliding };
export const SCAN: OperatorKind<'scan'> = { name: 'scan', facts: facts.scan, create: scan };
export const ZIP: OperatorKind<'zip'> = { name: 'zip', facts: facts.zip, create: zip };
export const GATHER: OperatorKind<'gather'> = { name: 'gather', facts: facts.gather, create: gather };
export const SELECT: OperatorKind<'select'> = {
  name: 'select',
  facts: facts.select,
  create: select,
  emit: emitSelect,
  rules: [pruneFields],
};
export const OMIT: OperatorKind<'omit'> = { name: 'omit', facts: facts.omit, create: omit };
export const RENAME: OperatorKind<'rename'> = { name: 'rename', facts: facts.rename, create: rename };
export const EXTEND: OperatorKind<'extend'> = {
  name: 'extend',
  facts: facts.extend,
  create: extend,
  emit: emitExtend,
  rules: [pruneFields],
};
export const JOIN: OperatorKind<'join'> = {
  name: 'join',
  facts: facts.join,
  create: join,
  emit: emitJoin,
  rules: [carryJoinCondition, makeJoinInner, pushFilterIntoJoin, pushImpliedFilter, passJoinKeys, pruneFields],
};
export const KEY_FILTER: OperatorKind<'keyFilter'> = {
  name: 'keyFilter',
  facts: facts.keyFilter,
  create: keyFilter,
  emit: emitKeyFilter,
};
export const AGGREGATE: OperatorKind<'aggregate'> = {
  name: 'aggregate',
  facts: facts.aggregate,
  create: aggregate,
  emit: emitAggregate,
  rules: [pushWhereBelowKeys, pruneFields],
};
export const WINDOW: OperatorKind<'window'> = {
  name: 'window',
  facts: facts.window,
  create: window,
  emit: emitWindow,
  rules: [pushWhereBelowKeys, pruneFields],
};
export const COLLECT: OperatorKind<'collect'> = {
  name: 'collect',
  facts: facts.collect,
  create: collect,
  emit: emitCollect,
};
export const CACHE: OperatorKind<'cache'> = {
  name: 'cache',
  facts: facts.cache,
  create: cache,
  rules: [dropLoneCache, shareSubquery, mergeCacheDemand, linkCaches],
};
export const SHARE: OperatorKind<'share'> = { name: 'share', facts: facts.share, create: share, emit: emitShare };
export const MAP_ASYNC: OperatorKind<'mapAsync'> = {
  name: 'mapAsync',
  facts: facts.mapAsync,
  create: (node, context) => new MapAsyncFeed(node, context),
};

// These say where steps run, and do nothing to the rows.
const passOn = (): RowOperator => operator((row) => row);
export const PARALLEL: OperatorKind<'parallel'> = { name: 'parallel', facts: facts.parallel, create: passOn };
export const LOCAL: OperatorKind<'local'> = { name: 'local', facts: facts.local, create: passOn };

export { AS_OF_JOIN, LIFT, ROLLUP, UNPIVOT } from './reshaping.js';
