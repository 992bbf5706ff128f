import { field, type Named } from '../expr/expr.js';
import { callbackToVouchFor } from '../expr/impurity.js';
import { type Usage, usageOf } from '../expr/usage.js';
import { usageOfCollector, usageOfWindowFunction } from '../plan/collector-facts.js';
import { isDemanded } from '../plan/demand.js';
import { factsOf } from '../plan/facts.js';
import type { Copying, NodeOf, PlanNode } from '../plan/node.js';
import { hasStableRows } from '../plan/subtree-facts.js';
import { type Rule, type RuleContext, rule } from './rule.js';

/**
 * Leaves out the fields, aggregates and window columns that nothing reads. prune-map-fields.ts does so for `map`.
 *
 * Safe because later steps read fields by name only, and never let the row escape. An impure one must still be
 * computed, and a group's keys must stay, since they decide the rows.
 */
export const pruneFields: Rule = rule(
  'prune-fields',
  ['extend', 'select', 'aggregate', 'window', 'join', 'rollup', 'asOfJoin', 'unpivot'],
  (node, context) => {
    const { reads } = context.demand;
    if (reads === 'everything') return node;

    const names = reads === 'nothing' ? [] : [...reads];
    const dropped: string[] = [];
    const needed = <Value>(fields: readonly Named<Value>[], usage: (value: Value) => Usage): Named<Value>[] =>
      fields.filter(({ name, value }) => {
        if (isDemanded(reads, name)) return true;
        const { impurity } = usage(value);
        if (impurity)
          context.blocked(node, { kind: 'impure-field', impurity, name, unproven: callbackToVouchFor(impurity) });
        else dropped.push(name);
        return impurity !== undefined;
      });

    const prune = (): PlanNode => {
      switch (node.op) {
        case 'extend':
          return withoutIdleCopy({ ...node, fields: needed(node.fields, usageOf) }, context);
        case 'window':
          return withoutIdleCopy({ ...node, columns: needed(node.columns, usageOfWindowFunction) }, context);
        case 'aggregate':
        case 'rollup':
          return { ...node, aggregates: needed(node.aggregates, usageOfCollector) };
        case 'select': {
          const fields = node.names.map((name) => ({ name, value: field(name) }));
          return { ...node, names: needed(fields, usageOf).map(({ name }) => name) };
        }
        default:
          return node;
      }
    };

    const pruned = prune();
    if (dropped.length === 0) return withNarrowCopy(node, names);
    context.rewrote({ kind: 'fields-dropped', node, names: dropped });
    return pruned;
  },
);

/** This changes no step and skips none of the user's code, so it goes without a note. */
function withNarrowCopy(node: PlanNode & Copying, names: readonly string[]): PlanNode {
  const { copiedFrom } = factsOf(node);
  if (copiedFrom === undefined) return node;
  const copies = names.filter((name) => copiedFrom(name) !== undefined);
  return node.copies?.length === copies.length ? node : ({ ...node, copies } as PlanNode);
}

/** A step that adds nothing only copies its rows. That matters if they may be reused, or change while they are held. */
function withoutIdleCopy(node: NodeOf<'extend' | 'window'>, { effects }: RuleContext): PlanNode {
  const added = node.op === 'extend' ? node.fields : node.columns;
  const isIdle = added.length === 0 && effects.cause === undefined && hasStableRows(node.inputs[0]);
  return isIdle ? node.inputs[0] : node;
}
