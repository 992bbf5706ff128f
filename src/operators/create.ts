import type { NodeOf, Op, PlanNode } from '../../planner/plan/node.js';
import type { Feed } from '../feeds/feed.js';
import { ArrayFeed } from '../feeds/sync-feeds.js';
import { aggregate, collect } from './aggregate.js';
import { extend, omit, rename, select, window } from './fields.js';
import { join } from './join.js';
import { MapAsyncFeed } from './map-async.js';
import { type Operator, type OperatorContext, operator } from './operator.js';
import { reversed, sort, topK } from './order.js';
import { type DoubtContext, filter, flatMap, indexed, map, peek, recheck } from './rows.js';
import { chunk, gather, scan, sliding, zip } from './sequences.js';
import { compareSets, concat, distinct } from './sets.js';
import { dropWhile, slice, takeWhile } from './slices.js';
import { sizeOf, sourceFeed } from './sources.js';

type StartOp = 'source' | 'range' | 'size' | 'mapAsync';

/** A node that is pulled, where all others have rows pushed into them. */
export type StartNode = NodeOf<StartOp>;

/** A node that is an operator. */
export type OperatorNode = NodeOf<Exclude<Op, StartOp>>;

const passOn = (): Operator => operator((row) => row);

const OPERATORS: { readonly [Name in OperatorNode['op']]: (node: NodeOf<Name>, context: DoubtContext) => Operator } = {
  filter,
  recheck,
  map,
  flatMap,
  peek,
  indexed,
  slice,
  takeWhile,
  dropWhile,
  sort,
  topK,
  reversed,
  distinct,
  concat,
  intersect: compareSets,
  except: compareSets,
  chunk,
  sliding,
  scan,
  zip,
  gather,
  select,
  omit,
  rename,
  extend,
  join,
  aggregate,
  window,
  collect,
  // These say where steps run, and do nothing to the rows.
  parallel: passOn,
  local: passOn,
};

/**
 * Tells the two kinds of node apart.
 * @example isOperatorNode(plan) ? createOperator(plan, run) : createStartFeed(plan, run)
 */
export function isOperatorNode(node: PlanNode): node is OperatorNode {
  return node.op in OPERATORS;
}

/**
 * Makes a node's operator, with fresh state.
 * @example createOperator(filter, run).push(row)
 */
export function createOperator(node: OperatorNode, context: DoubtContext): Operator {
  return (OPERATORS[node.op] as (node: OperatorNode, context: DoubtContext) => Operator)(node, context);
}

/**
 * Opens the feed that a chain of operators starts from.
 * @example createStartFeed(source, run).next()
 */
export function createStartFeed(node: StartNode, context: OperatorContext): Feed {
  if (node.op === 'mapAsync') return new MapAsyncFeed(node, context);
  if (node.op === 'size') return new ArrayFeed([sizeOf(node.inputs[0] as NodeOf<'source' | 'range'>, context.args)]);
  return sourceFeed(node, context.args);
}
