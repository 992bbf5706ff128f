import type { PlanNode } from '../plan/node.js';
import { impureStep } from './obstacles.js';
import { type Rule, rule } from './rule.js';

/**
 * Drops a one-to-one step whose rows nothing looks at, as under `count()`.
 *
 * Safe because the number of rows stays the same. An impure step must stay.
 */
export const dropUnreadStep: Rule = rule(
  'drop-unread-step',
  ['map', 'extend', 'select', 'omit', 'rename', 'indexed', 'scan'],
  (node, context) => {
    if (context.demand.reads !== 'nothing') return node;
    const obstacle = impureStep(node);
    if (obstacle) {
      context.blocked(node, obstacle);
      return node;
    }
    context.rewrote({ kind: 'step-dropped', node });
    return node.inputs[0] as PlanNode;
  },
);
