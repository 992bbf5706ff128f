import { match } from 'ts-pattern';
import type { PlanNode } from '../plan/node.js';
import { type Rule, rule } from './rule.js';

/**
 * Takes the `count()` of an array or range from its length.
 *
 * Safe because reading either runs no code. Any other source must be pulled to its end.
 */
export const countWithoutScan: Rule = rule('count-without-scan', ['collect'], (collect, context) =>
  match(collect)
    .with(
      { collector: { name: 'count' }, inputs: [{ op: 'source', kind: 'array' }] },
      { collector: { name: 'count' }, inputs: [{ op: 'range' }] },
      ({ step, inputs }): PlanNode => {
        context.rewrote(`The rows of ${context.show(inputs[0])} are counted from its length, without a scan.`);
        return { op: 'size', step, inputs };
      },
    )
    .otherwise(() => collect),
);
