// Guesses at how many rows a step gives. They choose between plans that are both right, so no answer depends on them.
import type { Expr } from '../expr/expr.js';
import { type Args, argument } from '../expr/param.js';
import type { PlanNode } from '../plan/node.js';
import { providerOf } from '../plan/provider.js';
import { foldPlan } from '../plan/walk.js';
import { isReadByPosition } from './push-slice-into-source.js';

/** What a plan's shape tells of its rows. Only the size of its source is left for a run to fill in. */
export interface RowEstimate {
  /** The source at the start of its chain. */
  readonly source: PlanNode;
  /** The part of that source's rows that is left. Rows that are put into groups count as they come in. */
  readonly share: number;
  /** How many nodes it has, with those of all its inputs. */
  readonly nodes: number;
  /** All of its sources can be read at any time, without waiting and without running the user's code. */
  readonly isInMemory: boolean;
}

/** The part of the rows that a test for some values is taken to keep, and that any other condition is. */
const NARROW_SHARE = 0.1;
const WIDE_SHARE = 0.3;

const NARROW_TESTS: readonly string[] = ['=', 'between', 'startsWith', 'endsWith', 'includes'];

const known = new WeakMap<PlanNode, RowEstimate>();

export function estimateRows(root: PlanNode): RowEstimate {
  return foldPlan<RowEstimate>(
    root,
    (node, inputs) => {
      const [first, second] = inputs;
      // Rows that come from threads have to be waited for.
      const areInputsInMemory = node.op !== 'local' && inputs.every((input) => input.isInMemory);
      return {
        source: first?.source ?? node,
        share: (first?.share ?? 1) * ownShare(node, second),
        nodes: inputs.reduce((nodes, input) => nodes + input.nodes, 1),
        isInMemory: first === undefined ? isReadByPosition(node) : areInputsInMemory,
      };
    },
    known,
  );
}

/** About how many rows a source has, if that is known without reading it. */
export function rowsOfSource(source: PlanNode, args: Args): number | undefined {
  if (source.op === 'range') return argument(source.count, args);
  const hasLength = source.op === 'source' && isReadByPosition(source);
  return hasLength ? argument<ArrayLike<unknown>>(source.source, args).length : providerOf(source, args)?.size;
}

function ownShare(node: PlanNode, right: RowEstimate | undefined): number {
  if (node.op === 'filter') return shareOf(node.predicate);
  if (node.op === 'keyFilter') return WIDE_SHARE;
  if (node.op === 'source') return WIDE_SHARE ** (node.conditions?.length ?? 0);
  // Most joins follow a reference, and so keep as much of the left side as is left of the right.
  const dropsUnmatched = node.op === 'join' && (node.kind === 'inner' || node.kind === 'semi');
  return dropsUnmatched && right !== undefined ? right.share : 1;
}

function shareOf(condition: Expr): number {
  if (condition.kind === 'and') return condition.parts.reduce((share, part) => share * shareOf(part), 1);
  return condition.kind === 'test' && NARROW_TESTS.includes(condition.operator) ? NARROW_SHARE : WIDE_SHARE;
}
