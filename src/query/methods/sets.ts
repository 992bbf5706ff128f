import { CONCAT, DISTINCT, EXCEPT, INTERSECT } from '../../backends/catalog/operators.js';
import { refuseExtra } from '../arguments.js';
import { next, type Pipeline } from '../pipeline.js';
import { distinctStep } from '../steps/sequences.js';
import { fixedStep } from '../steps/shapes.js';
import { addStepWithInputs, combine } from './inputs.js';
import type { MethodGroup } from './method-group.js';

const ONE_INPUT = 'It takes one other input, and compares whole rows.';

export const sets = {
  operators: [DISTINCT, CONCAT, INTERSECT, EXCEPT],
  steps: {
    distinct(...keys: unknown[]): Pipeline {
      return next(this, distinctStep(this.root, 'distinct', keys));
    },

    concat(...others: unknown[]): Pipeline {
      return others.length === 0 ? this : combine(this, 'concat', others);
    },

    union(other: unknown, extra?: unknown): Pipeline {
      refuseExtra(extra, 'union', ONE_INPUT);
      const both = addStepWithInputs(this, 'union', [other], (inputs) =>
        fixedStep({ op: 'concat', step: 'union' }, inputs),
      );
      return next(both, distinctStep(both.root, 'union', []));
    },

    intersect(other: unknown, extra?: unknown): Pipeline {
      refuseExtra(extra, 'intersect', ONE_INPUT);
      return combine(this, 'intersect', [other]);
    },

    except(other: unknown, extra?: unknown): Pipeline {
      refuseExtra(extra, 'except', ONE_INPUT);
      return combine(this, 'except', [other]);
    },
  },
} satisfies MethodGroup;
