import { PIVOTING } from '../../backends/catalog/collectors.js';
import { ROLLUP, UNPIVOT } from '../../backends/catalog/operators.js';
import { next, type Pipeline } from '../pipeline.js';
import { pivotStep, rollupStep, unpivotStep } from '../steps/reshaping.js';
import type { MethodGroup } from './method-group.js';

export const reshaping = {
  operators: [UNPIVOT, ROLLUP],
  collectors: [PIVOTING],
  steps: {
    unpivot(names: unknown, options: unknown): Pipeline {
      return next(this, unpivotStep(this.root, names, options));
    },
  },
  groupSteps: {
    pivot: (query, keys, by, values, collector) => next(query, pivotStep(query.root, keys, by, values, collector)),
    rollup: (query, keys, collectors) => next(query, rollupStep(query.root, keys, collectors)),
  },
} satisfies MethodGroup;
