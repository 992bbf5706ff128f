import type { Expr } from '../expr/expr.js';
import { forPresentRow } from '../expr/origin.js';
import { usageOf } from '../expr/usage.js';
import type { NodeOf, PlanNode } from '../plan/node.js';
import { givesObjects } from '../plan/subtree-facts.js';
import { withInput } from '../plan/walk.js';
import type { Change, Obstacle } from './notes.js';
import { impureStep } from './obstacles.js';
import { isInDatabase } from './placement.js';
import { type Rule, type RuleContext, rule } from './rule.js';

/** A filter node. */
export type Filter = NodeOf<'filter'>;

/** A filter's way past the step below it. It is found first and made later, so that other rules can ask about it. */
export interface Move {
  readonly change: Change;
  make(): PlanNode;
}

/** A rule that takes a filter past the step below it. */
export interface FilterRule extends Rule {
  /** Gives `undefined` if the step below is not this rule's business. */
  find(filter: Filter, context: RuleContext): Move | Obstacle | undefined;
}

/** How far one filter travels. It keeps planning linear on very long chains, and stand-ins shallow. */
const MAX_MOVES = 32;

/** Makes a rule from a way past one kind of step. No impure filter moves, and none moves past an impure step. */
export function filterRule(
  name: string,
  concerns: (below: PlanNode) => boolean,
  findMove: (filter: Filter, below: PlanNode, context: RuleContext) => Move | Obstacle | undefined,
): FilterRule {
  const find: FilterRule['find'] = (filter, context) => {
    const [below] = filter.inputs;
    if (!concerns(below) || (filter.moves ?? 0) >= MAX_MOVES) return undefined;
    return impureStep(filter) ?? impureStep(below, filter) ?? findMove(filter, below, context);
  };
  const { apply } = rule(name, ['filter'], (filter, context) => {
    const found = find(filter, context);
    if (found === undefined) return filter;
    if (!isMove(found)) {
      context.blocked(filter, found);
      return filter;
    }
    context.rewrote(found.change);
    return found.make();
  });
  return { name, apply, find };
}

/** Tells a move from an obstacle. */
export function isMove(found: Move | Obstacle | undefined): found is Move {
  return found !== undefined && 'make' in found;
}

/** The filter, one move further, on another input. */
export function movedOnto(filter: Filter, input: PlanNode, predicate: Expr = filter.predicate): Filter {
  const simplest = givesObjects(input) ? forPresentRow(predicate) : predicate;
  return { ...filter, predicate: simplest, moves: (filter.moves ?? 0) + 1, inputs: [input] };
}

/** `below` with the filter moved onto one of its inputs, for a filter that sees no new rows there. */
export function movedBelow(filter: Filter, below: PlanNode, predicate?: Expr, position = 0): PlanNode {
  return withInput(below, movedOnto(filter, below.inputs[position] as PlanNode, predicate), position);
}

/**
 * Moves a filter to where it sees rows that it would not as written. If it can throw, it is made to keep such a row,
 * and a recheck takes its written place, to throw only if the row gets that far.
 */
export function withRecheck(filter: Filter, context: RuleContext, move: (filter: Filter) => PlanNode): PlanNode {
  const { step, predicate } = filter;
  if (filter.errorFlag !== undefined || !mayAddError(predicate, filter, context)) return move(filter);
  const errorFlag = context.newErrorFlag();
  return { op: 'recheck', step, predicate, errorFlag, inputs: [move({ ...filter, errorFlag })] };
}

/**
 * `withRecheck`, for a move past a step that drops no rows, such as a sort. The filter would have thrown anyway, so it
 * needs a recheck only if the query may stop before that row, or has a side effect that should come before the error.
 */
export function withRecheckIfSeen(filter: Filter, context: RuleContext, move: (filter: Filter) => PlanNode): PlanNode {
  const { demand, effects } = context;
  return demand.stopsEarly || effects.cause ? withRecheck(filter, context, move) : move(filter);
}

/**
 * Whether a filter needs a recheck once it has moved to where it sees more rows. One that runs code always does. A `where`
 * on a field throws only for a value object or a getter, so it needs none in a database, nor in a query that can be run
 * again as written after an error.
 */
export function mayAddError(predicate: Expr, place: PlanNode, context: RuleContext): boolean {
  return usageOf(predicate).runs !== undefined || !(context.isRepeatable || isInDatabase(place));
}

/** Whether a filter is a `where` that has been moved or copied, and throws wherever it now is. */
export function isMovedUnchecked({ predicate, moves, carried, errorFlag }: Filter): boolean {
  return (moves ?? carried) !== undefined && errorFlag === undefined && usageOf(predicate).runs === undefined;
}

/** The unbroken run of pure filters and rechecks that ends in `node`, last first, and what they read from. */
export function filtersEndingIn(node: PlanNode): { filters: NodeOf<'filter' | 'recheck'>[]; input: PlanNode } {
  const filters: NodeOf<'filter' | 'recheck'>[] = [];
  let input = node;
  while ((input.op === 'filter' || input.op === 'recheck') && filters.length < MAX_MOVES) {
    if (usageOf(input.predicate).impurity) break;
    filters.push(input);
    [input] = input.inputs;
  }
  return { filters, input };
}

/** Puts single-input steps, last first, back on an input. */
export function stackedOn(input: PlanNode, steps: readonly PlanNode[]): PlanNode {
  return steps.reduceRight((below, step) => withInput(step, below), input);
}
