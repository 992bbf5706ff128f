import { COMBINE } from '../../backends/catalog/collectors.js';
import { AGGREGATE, CACHE, SHARE } from '../../backends/catalog/operators.js';
import { next, type Pipeline } from '../pipeline.js';
import { aggregateStep, readGroupKeys } from '../steps/groups.js';
import { groupSteps, type MethodGroup } from './method-group.js';

type Grouped = Record<string, (...args: unknown[]) => Pipeline>;

export const groups = {
  // The planner caches an aggregate that a query uses twice.
  operators: [CACHE, SHARE, AGGREGATE],
  collectors: [COMBINE],
  steps: {
    groupBy(...args: unknown[]): Grouped {
      const keys = readGroupKeys(args);
      const grouped: Grouped = { aggregate: (collectors) => next(this, aggregateStep(this.root, keys, collectors)) };
      for (const [name, step] of Object.entries(groupSteps)) grouped[name] = (...given) => step(this, keys, ...given);
      return grouped;
    },

    aggregate(collectors: unknown): Pipeline {
      return next(this, aggregateStep(this.root, [], collectors));
    },
  },
} satisfies MethodGroup;
