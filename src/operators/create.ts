import type { NodeOf, Op, PlanNode } from '../../planner/plan/node.js';
import type { Feed } from '../feeds/feed.js';
import { ArrayFeed } from '../feeds/sync-feeds.js';
import type { RowOperator } from './operator.js';
import type { ErrorFlagContext } from './rows.js';
import { sizeOf, sourceFeed } from './sources.js';

const START_OPS = ['source', 'range', 'size', 'mapAsync', 'cache'] as const;

type StartOp = (typeof START_OPS)[number];

/** A node that is pulled, where all others have rows pushed into them. */
export type StartNode = NodeOf<StartOp>;

/** A node that is an operator. */
export type OperatorNode = NodeOf<Exclude<Op, StartOp>>;

/** The operations that are in a bundle only once the catalog provides them. */
export type ProvidedOp = Exclude<Op, 'source' | 'range' | 'size'>;

export type OperatorMaker<Name extends ProvidedOp> = (
  node: NodeOf<Name>,
  context: ErrorFlagContext,
) => Name extends StartOp ? Feed : RowOperator;

/** The makers that the catalog has provided. */
export const operatorMakers: Partial<Record<ProvidedOp, unknown>> = {};

export function isOperatorNode(node: PlanNode): node is OperatorNode {
  return !START_OPS.includes(node.op as StartOp);
}

/** Makes a node's operator, with fresh state. */
export function createOperator(node: OperatorNode, context: ErrorFlagContext): RowOperator {
  return (operatorMakers[node.op] as OperatorMaker<OperatorNode['op']>)(node, context);
}

/** Opens the feed that a chain of operators starts from. */
export function createStartFeed(node: StartNode, context: ErrorFlagContext): Feed {
  if (node.op === 'size') return new ArrayFeed([sizeOf(node.inputs[0] as NodeOf<'source' | 'range'>, context.args)]);
  if (node.op === 'source' || node.op === 'range') return sourceFeed(node, context.args);
  return (operatorMakers[node.op] as OperatorMaker<typeof node.op>)(node, context);
}
