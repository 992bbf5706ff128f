import { COMBINE } from '../../backends/catalog/collectors.js';
import { AGGREGATE } from '../../backends/catalog/operators.js';
import { next, type Pipeline } from '../pipeline.js';
import { aggregateStep, readGroupKeys } from '../steps/groups.js';
import type { MethodGroup } from './method-group.js';

export const groups: MethodGroup = {
  operators: [AGGREGATE],
  collectors: [COMBINE],
  steps: {
    groupBy(...args: unknown[]): { aggregate(collectors: unknown): Pipeline } {
      const keys = readGroupKeys(args);
      return { aggregate: (collectors) => next(this, aggregateStep(this.root, keys, collectors)) };
    },

    aggregate(collectors: unknown): Pipeline {
      return next(this, aggregateStep(this.root, [], collectors));
    },
  },
};
