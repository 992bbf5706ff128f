import { AS_OF_JOIN, LIFT } from '../../backends/catalog/operators.js';
import type { Pipeline } from '../pipeline.js';
import { asOfJoinStep } from '../steps/as-of-join.js';
import { addStepWithInputs } from './inputs.js';
import type { MethodGroup } from './method-group.js';

export const asOf = {
  operators: [AS_OF_JOIN, LIFT],
  steps: {
    asOfJoin(other: unknown, options: unknown): Pipeline {
      return addStepWithInputs(this, 'asOfJoin', [other], (inputs) => asOfJoinStep(inputs, options));
    },
  },
} satisfies MethodGroup;
