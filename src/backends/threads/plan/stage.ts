import { isConsistent } from '../../../../planner/expr/comparators.js';
import { type Args, argument } from '../../../../planner/expr/param.js';
import { factsOfCollector } from '../../../../planner/plan/collector-facts.js';
import type { CollectorSpec } from '../../../../planner/plan/collector-spec.js';
import { factsOf } from '../../../../planner/plan/facts.js';
import type { NodeOf, PlanNode } from '../../../../planner/plan/node.js';
import type { Division } from '../../../feeds/division.js';
import type { ExternalSource } from '../../../feeds/external-source.js';
import type { Settings } from '../../settings.js';
import type { Snapshot } from '../transfer/snapshot.js';
import { isShared, isTableScan, storeAt } from './table-delivery.js';

/** A step that folds rows, whose states the workers make and this thread merges. */
export type FoldNode = NodeOf<'aggregate' | 'rollup' | 'collect'>;

/** What the stages of one run share. */
export interface Surroundings {
  readonly args: unknown[];
  readonly settings: Settings;
  readonly workers: number;
  readonly snapshot: Snapshot;
}

/** Consecutive steps that workers run on parts of one input. */
export interface Stage extends Surroundings {
  /** It runs in this thread, unless workers can read it for themselves. */
  readonly input: PlanNode;
  /** First to last. Their first inputs are ignored. Their second ones, the right sides of joins, run in this thread. */
  readonly steps: readonly PlanNode[];
  /** The step whose partial form is the last of `steps`. */
  readonly fold: FoldNode | undefined;
  /** Whether the run may end before it has taken all of the rows. */
  readonly mayStopEarly: boolean;
}

/** How an input reaches the workers. */
export type Delivery =
  | { readonly by: 'range'; readonly source: NodeOf<'range'> }
  | { readonly by: 'view' | 'slice' | 'shared columns' | 'columns'; readonly source: NodeOf<'source'> }
  | { readonly by: 'bytes'; readonly division: Division }
  | { readonly by: 'batch' };

/** The way that copies least. */
export function deliveryOf(input: PlanNode, args: Args): Delivery {
  if (input.op === 'range') return { by: 'range', source: input };
  if (input.op !== 'source') return { by: 'batch' };
  if (isTableScan(input)) {
    return { by: storeAt(input, args).columns.some(isShared) ? 'shared columns' : 'columns', source: input };
  }
  if (input.kind === 'array') {
    const value = argument(input.source, args);
    const isView = ArrayBuffer.isView(value) && value.buffer instanceof SharedArrayBuffer;
    return { by: isView ? 'view' : 'slice', source: input };
  }
  const isWhole = input.kind === 'external' && !input.conditions?.length;
  const division = isWhole ? argument<ExternalSource>(input.source, args).division : undefined;
  return division === undefined ? { by: 'batch' } : { by: 'bytes', division };
}

/**
 * Whether running a step on each part of its input, and joining the results, is the same as running it on the whole.
 */
export function runsOnParts(node: PlanNode): boolean {
  const { onParts, rowByRow } = factsOf(node);
  return onParts === 'apart' && rowByRow === true;
}

/**
 * What workers can do for a step that needs the whole order, so that less comes back. The step itself still runs
 * afterwards, or, for a fold, its merge.
 */
export function partialStepOf(node: PlanNode): PlanNode | undefined {
  const { onParts } = factsOf(node);
  if (onParts === 'merged') return partialFold(node as FoldNode);
  if (onParts !== 'again' || (node.op === 'topK' && !isConsistent(node.keys))) return undefined;
  if (node.op !== 'topK' && node.op !== 'slice') return node;
  // A part does not know how many rows came before it.
  return node.end === undefined ? undefined : { ...node, start: undefined };
}

function partialFold(fold: FoldNode): FoldNode | undefined {
  if (fold.op === 'collect') {
    // Rows that are only gathered may as well be sent as they come.
    const isWorthMerging = fold.collector.name !== 'toArray' && factsOfCollector(fold.collector).isMergeable;
    return isWorthMerging ? { ...fold, collector: partial(fold.collector) } : undefined;
  }
  if (!fold.aggregates.every(({ value }) => factsOfCollector(value).isMergeable)) return undefined;
  return { ...fold, aggregates: fold.aggregates.map(({ name, value }) => ({ name, value: partial(value) })) };
}

function partial(downstream: CollectorSpec): CollectorSpec {
  return { name: 'partial', downstream };
}
