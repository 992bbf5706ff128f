import { callbackToVouchFor, type Impurity } from '../expr/impurity.js';
import { type Args, argument } from '../expr/param.js';
import { firstComputedField, type Reshaping } from '../expr/rebase.js';
import type { Usage } from '../expr/usage.js';
import { readsOutside } from '../plan/effects.js';
import { factsOf } from '../plan/facts.js';
import type { PlanNode } from '../plan/node.js';
import type { Changeable, Obstacle } from './notes.js';
import type { RuleContext } from './rule.js';

/** A stand-in computes a field once for each use, so it can double in size with each map that it passes. */
const MAX_TERMS = 32;

/** Stands in the way if a step is impure, since it must see the rows that it would as written. The note is on `blocked`. */
export function impureStep(node: PlanNode, blocked = node): Obstacle | undefined {
  const { impurity } = factsOf(node).usage;
  return impurity && heldBy(impurity, node === blocked ? undefined : node);
}

/** The obstacle that an impurity is. `other` is the step that has it, unless that is the one which is blocked. */
export function heldBy(impurity: Impurity, other?: PlanNode): Obstacle {
  return { kind: 'impure', impurity, other, unproven: callbackToVouchFor(impurity) };
}

/** Stands in the way if running a step at another time, across one that holds rows, could change what it reads. */
export function changingInputs(usage: Usage, context: RuleContext, effects = context.effects): Obstacle | undefined {
  if (effects.changes === 'nothing') return undefined;
  const { cause } = effects;
  const changing = (what: Changeable): Obstacle => ({
    kind: 'changing',
    what,
    cause,
    unproven: cause && callbackToVouchFor(cause.impurity),
  });

  if (effects.changes === 'rows') return changing('rows');
  if (readsOutside(usage)) {
    const { unseenCall, captures } = usage;
    return changing(unseenCall === undefined ? { variable: captures[0] as string } : { call: unseenCall });
  }
  const isAllCopied = (args: Args): boolean => usage.bound.every((values) => isPlainData(argument(values, args)));
  return usage.bound.length === 0 || context.decide(isAllCopied) ? undefined : changing('bound values');
}

/** Whether `bind` copied all of a value. Only shallow values count, so that a cycle needs no care. */
function isPlainData(value: unknown, depth = 4): boolean {
  if (typeof value === 'function') return false;
  if (typeof value !== 'object' || value === null || value instanceof Date) return true;
  const isPlain = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
  const parts = value instanceof Set ? [...value] : isPlain ? Object.values(value) : undefined;
  return depth > 0 && parts !== undefined && parts.every((part) => isPlainData(part, depth - 1));
}

/** Stands in the way of a predicate that may be costly, where a move past `other` would give it more rows. */
export function addedWork(
  { unseenCall, hasLoop }: Usage,
  kind: 'costly-after-sort' | 'costly-in-join',
  other: PlanNode,
): Obstacle | undefined {
  return unseenCall === undefined && !hasLoop ? undefined : { kind, call: unseenCall, other };
}

/** Stands in the way unless every field that is read can be had cheaply without running `other`. */
export function unknownFields(usage: Usage, other: PlanNode, reshaping: Reshaping | undefined): Obstacle | undefined {
  if (reshaping === undefined && other.op === 'map') return { kind: 'untraced', other };
  if (usage.reads === 'everything' || reshaping === undefined) return { kind: 'whole-row', use: usage.escape, other };
  if (usage.terms > MAX_TERMS) return { kind: 'repeats-work' };
  const name = firstComputedField(usage.reads, reshaping, usage.runs !== undefined);
  return name === undefined ? undefined : { kind: 'computed-field', name, other };
}
