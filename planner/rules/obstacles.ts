import { showCode, showImpurity } from '../explain/show-impurity.js';
import { callbackToVouchFor, type Impurity } from '../expr/impurity.js';
import { type Args, argument } from '../expr/param.js';
import { firstComputedField, type Reshaping } from '../expr/rebase.js';
import type { Usage } from '../expr/usage.js';
import { type Effects, readsOutside } from '../plan/effects.js';
import { factsOf } from '../plan/facts.js';
import type { PlanNode } from '../plan/node.js';
import { showName } from '../show-value.js';
import type { Obstacle, RuleContext } from './rule.js';

/** A stand-in computes a field once for each use, so it can double in size with each map that it passes. */
const MAX_TERMS = 32;

const WRITE_THE_ORDER = 'Write the steps in the order that you want.';

/** Stands in the way if a step is impure, since it must see the rows that it would as written. The note is on `blocked`. */
export function impureStep(node: PlanNode, context: RuleContext, blocked = node): Obstacle | undefined {
  const { impurity } = factsOf(node).usage;
  return impurity && heldBy(impurity, node === blocked ? 'It' : context.show(node));
}

/** The obstacle that an impurity is. `subject` names the code that has it. */
export function heldBy(impurity: Impurity, subject: string): Obstacle {
  return {
    reason: `${subject} must see every row that it would as written: ${showImpurity(impurity)}.`,
    fix: 'Use a callback without effects there, or write the steps in the order that you want.',
    unproven: callbackToVouchFor(impurity),
  };
}

/** Stands in the way if running a step at another time, across one that holds rows, could change what it reads. */
export function changingInputs(usage: Usage, context: RuleContext, effects = context.effects): Obstacle | undefined {
  if (effects.changes === 'nothing') return undefined;
  const changedBy = (what: string, fix: string): Obstacle => ({
    reason: `${what} could change in between, because ${showCause(effects, context)}.`,
    fix,
    unproven: effects.cause && callbackToVouchFor(effects.cause.impurity),
  });

  if (effects.changes === 'rows') {
    const isLoop = effects.cause?.impurity.kind === 'loop';
    const fix = isLoop ? 'Loop over toArray(), or write the steps in the order that you want.' : WRITE_THE_ORDER;
    return changedBy('It would read its rows at another time, and they', fix);
  }
  if (readsOutside(usage)) {
    const isIterator = effects.cause?.impurity.kind === 'iterator';
    const fix = isIterator ? 'If the source changes nothing, pass it as from(pure(() => source)).' : WRITE_THE_ORDER;
    if (usage.unseenCall !== undefined) return changedBy(`What ${showCode(usage.unseenCall)} reads`, fix);
    return changedBy(`It captures \`${usage.captures[0]}\`, which`, `Hand the value over with where() or bind().`);
  }

  const isAllCopied = (args: Args): boolean => usage.bound.every((values) => isPlainData(argument(values, args)));
  if (usage.bound.length === 0 || context.decide(isAllCopied)) return undefined;
  return changedBy('It is bound to an object or function that cannot be copied, and that', 'Bind plain data only.');
}

function showCause({ cause }: Effects, context: RuleContext): string {
  if (cause === undefined) return 'of an effect';
  return cause.node ? `of ${context.show(cause.node)}: ${showImpurity(cause.impurity)}` : showImpurity(cause.impurity);
}

/** Whether `bind` copied all of a value. Only shallow values count, so that a cycle needs no care. */
function isPlainData(value: unknown, depth = 4): boolean {
  if (typeof value === 'function') return false;
  if (typeof value !== 'object' || value === null || value instanceof Date) return true;
  const isPlain = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
  const parts = value instanceof Set ? [...value] : isPlain ? Object.values(value) : undefined;
  return depth > 0 && parts !== undefined && parts.every((part) => isPlainData(part, depth - 1));
}

/** Stands in the way of a predicate that may be costly. `where` says how a move would give it more rows, as a clause. */
export function addedWork({ unseenCall, hasLoop }: Usage, where: string): Obstacle | undefined {
  if (unseenCall === undefined && !hasLoop) return undefined;
  const work = unseenCall === undefined ? 'has a loop' : `calls ${showCode(unseenCall)}`;
  return {
    reason: `It ${work}, which may be costly, and ${where}.`,
    fix: 'If it is cheap, write it before that step.',
  };
}

/** Stands in the way unless every field that is read can be had cheaply without running `node`. */
export function unknownFields(
  { reads, escape: escapingUse, terms }: Usage,
  node: PlanNode,
  reshaping: Reshaping | undefined,
  context: RuleContext,
): Obstacle | undefined {
  const writeItFirst = `If the rows ahead of ${context.show(node)} are enough for it, write it before that step.`;
  if (reshaping === undefined && node.op === 'map') {
    return {
      reason: `It reads what ${context.show(node)} returns, which is not an object literal whose fields can be traced.`,
      fix: writeItFirst,
    };
  }
  if (reads === 'everything' || reshaping === undefined) {
    const where = escapingUse === undefined ? '' : ` in ${showCode(escapingUse)}`;
    return {
      reason: `It uses the whole row${where}, so it needs all that ${context.show(node)} makes.`,
      fix: escapingUse === undefined ? writeItFirst : 'Read fields by name, and pass those on in place of the row.',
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
