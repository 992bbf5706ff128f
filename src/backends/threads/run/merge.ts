import { type Expr, field, WHOLE_ROW } from '../../../../planner/expr/expr.js';
import type { Args } from '../../../../planner/expr/param.js';
import type { CollectorSpec, CustomCollectorSpec } from '../../../../planner/plan/collector-spec.js';
import type { PlanNode } from '../../../../planner/plan/node.js';
import { LEVEL } from '../../../../planner/plan/node.js';
import { createAccumulator } from '../../../collectors/create.js';
import { evaluator } from '../../../expressions/evaluate.js';
import type { ExternalSource } from '../../../feeds/external-source.js';
import { provideEverything } from '../../catalog/everything.js';
import { externalNode } from '../../engine.js';
import type { FoldNode } from '../plan/stage.js';

/**
 * The plan that merges what workers made of a fold: the same step, with each collector turned into one that adds
 * partial states. So groups are told apart, ordered and finished by the ordinary operator.
 */
export function mergingPlan(
  fold: FoldNode,
  partials: ExternalSource,
  given: Args,
): { plan: PlanNode; args: unknown[] } {
  // As in `openHere`, the catalog may not be the one that the query filled.
  provideEverything();
  const args = [...given];
  const callback = (fn: unknown) => ({ source: 'function () { [native code] }', fn: { param: args.push(fn) - 1 } });

  const merging = (spec: CollectorSpec, place: Expr): CustomCollectorSpec => {
    const accumulator = createAccumulator(spec, given);
    const partialIn = evaluator(place, given);
    return {
      name: 'collector',
      create: callback(() => accumulator.create()),
      add: callback((state: unknown, row: unknown) => accumulator.merge?.(state, partialIn(row))),
      finish: callback((state: unknown) => accumulator.finish(state)),
    };
  };

  const inputs = [externalNode('parallel', partials, args)] as const;
  if (fold.op === 'collect') return { plan: { ...fold, collector: merging(fold.collector, WHOLE_ROW), inputs }, args };
  const keys = fold.keys.map(({ name }) => ({ name, value: field(name) }));
  const aggregates = fold.aggregates.map(({ name, value }) => ({ name, value: merging(value, field(name)) }));
  if (fold.op === 'aggregate') return { plan: { ...fold, keys, aggregates, inputs }, args };

  // Each part has rolled itself up. A later part may bring new groups of any level, so the levels are put in order again.
  const { step } = fold;
  const level = { name: LEVEL, value: field(LEVEL) };
  const groups: PlanNode = { op: 'aggregate', step, keys: [...keys, level], aggregates, inputs };
  return { plan: { op: 'sort', step, keys: [{ by: level.value, descending: true }], inputs: [groups] }, args };
}
