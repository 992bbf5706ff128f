import { showHelpers } from '../../../planner/explain/show-impurity.js';
import { showSource } from '../../../planner/explain/show-source.js';
import { impuritiesOf } from '../../../planner/expr/impurity.js';
import { type Args, argument } from '../../../planner/expr/param.js';
import { effectsOf } from '../../../planner/plan/effects.js';
import { factsOf } from '../../../planner/plan/facts.js';
import type { PlanNode } from '../../../planner/plan/node.js';
import { valuesOf } from '../../../planner/plan/node-values.js';
import { postOrder } from '../../../planner/plan/walk.js';
import { codeReachedFrom } from '../../closures/captures.js';
import { CapturedChanges } from '../../closures/changes.js';
import { Closure } from '../../closures/closure.js';
import { QuernError, type QuernErrorCode } from '../../errors.js';
import type { ExternalSource } from '../../feeds/external-source.js';

interface Changer {
  /** Its name in a message. */
  readonly name: string;
  readonly changes: CapturedChanges;
}

/**
 * An engine reads what its steps capture once, when the run starts. So this refuses a variable that the query's own
 * effects could change after that, where a run in memory would see the change.
 */
export function refuseChangingCaptures(
  travelling: readonly PlanNode[],
  query: PlanNode,
  args: Args,
  code: QuernErrorCode,
): void {
  let changers: Changer[] | undefined;
  for (const node of travelling) {
    for (const { callback } of valuesOf(node)) {
      const root = callback?.hasClosure && Closure.of(argument(callback.fn, args));
      if (!root) continue;
      changers ??= changersIn(query, args);
      if (changers.length === 0) return;
      const problem = problemOf(root, changers);
      if (problem === undefined) continue;
      throw new QuernError(
        code,
        `${node.step}: \`${showSource(callback.source)}\` ${problem} while the query runs, and only its value at the start ` +
          'would be sent. Copy the value to a const before the query, or put local() before this step.',
      );
    }
  }
}

function problemOf(callback: Closure, changers: readonly Changer[]): string | undefined {
  for (const { closure, helpers, parts } of codeReachedFrom(callback).code) {
    for (const part of parts) {
      const changer = changers.find(({ changes }) => changes.couldChange(closure, part));
      if (changer === undefined) continue;
      const calls = helpers.length === 0 ? '' : `calls ${showHelpers(helpers)}, which `;
      return `${calls}captures \`${part.path.join('.')}\`. That could be changed by ${changer.name}`;
    }
  }
  return undefined;
}

function changersIn(query: PlanNode, args: Args): Changer[] {
  const changers = postOrder(query)
    .filter((node) => factsOf(node).usage.changes !== 'nothing')
    .map((node) => ({ name: node.op === 'source' ? 'the source' : node.step, changes: changesBy(node, args) }));
  if (effectsOf(query).cause?.impurity.kind !== 'loop') return changers;
  const changes = new CapturedChanges();
  changes.addUnseenCode();
  return [...changers, { name: 'the loop over the rows', changes }];
}

function changesBy(node: PlanNode, args: Args): CapturedChanges {
  const changes = new CapturedChanges();
  if (node.op === 'source') {
    const listeners = node.kind === 'external' ? argument<ExternalSource>(node.source, args).callbacks : undefined;
    if (node.makers === undefined) changes.addUnseenCode();
    for (const maker of node.makers ?? []) {
      changes.addCallback(maker, maker.listens && listeners?.[maker.listens as keyof typeof listeners]);
    }
    return changes;
  }
  const isAction = factsOf(node).usage.impurity?.kind === 'step';
  for (const { callback } of valuesOf(node)) {
    if (callback && (isAction || impuritiesOf(callback).length > 0)) {
      changes.addCallback(callback, argument(callback.fn, args));
    }
  }
  return changes;
}
