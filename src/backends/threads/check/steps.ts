import { showSource } from '../../../../planner/explain/show-source.js';
import { type Args, argument } from '../../../../planner/expr/param.js';
import { factsOf } from '../../../../planner/plan/facts.js';
import type { PlanNode } from '../../../../planner/plan/node.js';
import { type NodeValue, valuesOf } from '../../../../planner/plan/node-values.js';
import { walkTree } from '../../../../planner/plan/walk.js';
import { showValue } from '../../../../planner/show-value.js';
import { QuernError } from '../../../errors.js';
import { objectKind } from '../../../values/kinds.js';
import { refuseChangingCaptures } from '../../prepare/changing-captures.js';
import { findFlaw, showFlaw } from '../transfer/plain-data.js';
import { obstacleOf } from './callbacks.js';

/**
 * Throws for the first step that could not run on a worker. That includes steps which happen to run after the merge,
 * so that whether a query is accepted does not depend on its plan.
 */
export function checkRegion(written: PlanNode, args: Args, query: PlanNode): void {
  const steps = stepsOfRegion(written);
  for (const node of steps) {
    const refusal = refusalOf(node, args);
    if (refusal !== undefined) throw new QuernError('NOT_TRANSFERABLE', `${node.step}: ${refusal}`);
  }
  refuseChangingCaptures(steps, query, args, 'NOT_TRANSFERABLE');
}

/** First to last. What is below a `local` belongs to another engine. */
function stepsOfRegion(region: PlanNode): PlanNode[] {
  const steps: PlanNode[] = [];
  walkTree<PlanNode, void>(
    region,
    (node) => (node.op === 'local' ? [] : node.inputs),
    (node) => {
      steps.push(node);
    },
  );
  return steps;
}

/** Why a step cannot run on a worker, and the fixes, if it cannot. */
export function refusalOf(node: PlanNode, args: Args): string | undefined {
  if (factsOf(node).isForEffects) {
    return 'it is meant for side effects, so it cannot run on the workers of parallel(). Put local() before this step.';
  }
  for (const value of valuesOf(node)) {
    const problem = problemOf(value, args);
    if (problem !== undefined) return `${problem}, or put local() before this step.`;
  }
  return undefined;
}

function problemOf({ role, param, callback }: NodeValue, args: Args): string | undefined {
  const value = argument(param, args);
  if (callback !== undefined) {
    const obstacle = obstacleOf(callback, role, args);
    const shown = `\`${showSource(callback.source)}\``;
    return obstacle && `${shown} cannot run on the workers of parallel(): ${obstacle.reason}. ${obstacle.fix}`;
  }
  if (role === 'collator') {
    if (value instanceof Intl.Collator && Object.getPrototypeOf(value) === Intl.Collator.prototype) return undefined;
    return `the collator, ${showValue(value)}, cannot go to the workers of parallel(). Use an Intl.Collator`;
  }
  if (role !== 'bound' && role !== 'operand') return undefined;

  const flaw = findFlaw(value, role === 'operand' ? comparedByIdentity : undefined);
  const subject = role === 'bound' ? 'what was given to bind()' : 'the value to compare with';
  return flaw && `${subject} ${showFlaw(flaw)}, which cannot go to the workers of parallel(). Use plain data`;
}

/** A copy of such an object would equal no row. */
function comparedByIdentity(value: object): string | undefined {
  return objectKind(value) === 'other' ? showValue(value) : undefined;
}
