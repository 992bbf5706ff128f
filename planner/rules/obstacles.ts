import { type Args, argument } from '../expr/param.js';
import { firstComputedField, type Reshaping } from '../expr/rebase.js';
import type { Usage } from '../expr/usage.js';
import { factsOf } from '../plan/facts.js';
import type { PlanNode } from '../plan/node.js';
import { shorten, showName } from '../show-value.js';
import type { Obstacle, RuleContext } from './rule.js';

/** A stand-in computes a field once for each use, so it can double in size with each map that it passes. */
const MAX_TERMS = 32;

/**
 * Stands in the way if a step is impure, since it must see exactly the rows that it would as written. `blocked`
 * is the step that the note is about.
 * @example impureStep(map, context, filter) ?? unknownFields(usage, map, context)
 */
export function impureStep(node: PlanNode, context: RuleContext, blocked = node): Obstacle | undefined {
  const { impurity } = factsOf(node).usage;
  if (impurity === undefined) return undefined;
  return {
    reason: `${node === blocked ? 'It' : context.show(node)} must see every row that it would as written: ${impurity}.`,
    fix: 'Use a plain callback without effects there, or write the steps in the order that you want.',
  };
}

/**
 * Stands in the way if running a step at another time, across one that holds rows, could change what it reads.
 * @example changingInputs(usageOf(filter.predicate), context)
 */
export function changingInputs(usage: Usage, { effects, decide }: RuleContext): Obstacle | undefined {
  if (effects.cause === undefined) return undefined;
  if (effects.changesRows) {
    return {
      reason: `It would read its rows at another time, and they could change in between, because ${effects.cause}.`,
      fix: 'Write the steps in the order that you want, or have the effects after toArray().',
    };
  }
  const [captured] = usage.captures;
  if (captured !== undefined) {
    return {
      reason: `It captures \`${captured}\`, which could change in between, because ${effects.cause}.`,
      fix: 'Hand the value over with where() or bind().',
    };
  }
  const isAllCopied = (args: Args): boolean => usage.bound.every((values) => isPlainData(argument(values, args)));
  if (usage.bound.length === 0 || decide(isAllCopied)) return undefined;
  return {
    reason: `It is bound to an object or function that cannot be copied, and ${effects.cause}.`,
    fix: 'Bind plain data only.',
  };
}

/** Whether `bind` copied all of a value. Only shallow values count, so that a cycle needs no care. */
function isPlainData(value: unknown, depth = 4): boolean {
  if (typeof value === 'function') return false;
  if (typeof value !== 'object' || value === null || value instanceof Date) return true;
  const isPlain = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
  const parts = value instanceof Set ? [...value] : isPlain ? Object.values(value) : undefined;
  return depth > 0 && parts !== undefined && parts.every((part) => isPlainData(part, depth - 1));
}

/**
 * Stands in the way unless every field that is read can be had cheaply without running `node`.
 * @example unknownFields(usageOf(filter.predicate), map, factsOf(map).reshaping, context)
 */
export function unknownFields(
  { reads, escape: escapingUse, terms }: Usage,
  node: PlanNode,
  reshaping: Reshaping | undefined,
  context: RuleContext,
): Obstacle | undefined {
  if (reads === 'everything') {
    const where = escapingUse === undefined ? '' : ` in \`${shorten(escapingUse, 40)}\``;
    return {
      reason: `It uses the whole row${where}, so it needs all that ${context.show(node)} makes.`,
      fix: 'Read fields by name, and pass those on in place of the row.',
    };
  }
  if (reshaping === undefined) {
    return {
      reason: `${context.show(node)} does not return an object literal, so its fields cannot be traced.`,
      fix: 'Return an object literal, or use extend().',
    };
  }
  if (terms > MAX_TERMS) {
    return {
      reason: 'It already repeats much of the work of the steps that it has passed.',
      fix: 'If you can, use the fields that its own are computed from instead.',
    };
  }
  const computed = firstComputedField(reads, reshaping);
  if (computed === undefined) return undefined;
  return {
    reason: `It reads ${showName(computed)}, which ${context.show(node)} computes.`,
    fix: 'If you can, use the fields that it is computed from instead.',
  };
}
