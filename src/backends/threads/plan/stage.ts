import type { Args } from '../../../../planner/expr/param.js';
import { argument } from '../../../../planner/expr/param.js';
import type { CollectorSpec } from '../../../../planner/plan/collector-spec.js';
import { usageOfCollector } from '../../../../planner/plan/collector-usage.js';
import type { NodeOf, Op, PlanNode } from '../../../../planner/plan/node.js';
import type { Settings } from '../../settings.js';
import type { DivisibleSource, Division } from '../divisible-source.js';

/** A step that folds rows, whose states the workers make and this thread merges. */
export type Fold = NodeOf<'aggregate' | 'collect'>;

/** What the parts of one run share. */
export interface Surroundings {
  readonly args: unknown[];
  readonly settings: Settings;
  readonly workers: number;
}

/** Consecutive steps that workers run on parts of one input. */
export interface Stage extends Surroundings {
  /** It runs in this thread, unless workers can read it for themselves. */
  readonly input: PlanNode;
  /** First to last. Their first inputs mean nothing, and their second ones run in this thread. */
  readonly steps: readonly PlanNode[];
  /** The step whose partial form is the last of `steps`. */
  readonly fold: Fold | undefined;
  /** Whether the run may end before it has taken all of the rows. */
  readonly mayStopEarly: boolean;
}

/** How an input reaches the workers. */
export type Delivery =
  | { readonly by: 'range'; readonly source: NodeOf<'range'> }
  | { readonly by: 'view' | 'slice'; readonly source: NodeOf<'source'> }
  | { readonly by: 'bytes'; readonly division: Division }
  | { readonly by: 'batch' };

/**
 * The way that copies least.
 * @example deliveryOf(range, args).by // 'range'
 */
export function deliveryOf(input: PlanNode, args: Args): Delivery {
  if (input.op === 'range') return { by: 'range', source: input };
  if (input.op !== 'source') return { by: 'batch' };
  const value = argument(input.source, args);
  if (input.kind === 'array') {
    const isShared = ArrayBuffer.isView(value) && value.buffer instanceof SharedArrayBuffer;
    return { by: isShared ? 'view' : 'slice', source: input };
  }
  const division = input.kind === 'external' ? (value as DivisibleSource).division : undefined;
  return division === undefined ? { by: 'batch' } : { by: 'bytes', division };
}

const ROW_STEPS: readonly Op[] = ['filter', 'recheck', 'map', 'flatMap', 'select', 'omit', 'rename', 'extend'];

/**
 * Whether running a step on each part of its input, and joining the results, is the same as running it on the whole.
 * @example runsOnParts(filter) // true
 */
export function runsOnParts(node: PlanNode): boolean {
  return node.op === 'join' ? node.kind !== 'full' : ROW_STEPS.includes(node.op);
}

/**
 * What workers can do for a step that needs the whole order, so that less comes back. The step itself still runs
 * afterwards, or, for a fold, its merge.
 * @example shareOf(topK) // the same without its start
 */
export function shareOf(node: PlanNode): PlanNode | undefined {
  switch (node.op) {
    case 'distinct':
      return node;
    case 'topK':
    case 'slice':
      return node.end === undefined ? undefined : { ...node, start: undefined };
    case 'collect':
      // Rows that are only gathered may as well be sent as they come.
      if (node.collector.name === 'toArray' || !isMergeable(node.collector)) return undefined;
      return { ...node, collector: partial(node.collector) };
    case 'aggregate':
      if (!node.aggregates.every(({ value }) => isMergeable(value))) return undefined;
      return { ...node, aggregates: node.aggregates.map(({ name, value }) => ({ name, value: partial(value) })) };
    default:
      return undefined;
  }
}

function partial(downstream: CollectorSpec): CollectorSpec {
  return { name: 'partial', downstream };
}

/** Whether merging gives the result of one pass, and its errors too. */
function isMergeable(spec: CollectorSpec): boolean {
  switch (spec.name) {
    // A part would not know of a repeated key ahead of its own error, and a reducer need not be associative.
    case 'toMap':
    case 'reducing':
      return false;
    case 'collector':
      return spec.merge !== undefined;
    // Its selector would run, and could throw, on the first row of every part.
    case 'first':
      return usageOfCollector(spec).runs === undefined;
    case 'combine':
      return spec.parts.every(({ value }) => isMergeable(value));
    default:
      return !('downstream' in spec) || isMergeable(spec.downstream);
  }
}
