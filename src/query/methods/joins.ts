import type { JoinKind } from '../../../planner/plan/node.js';
import { HASH_CROSS_JOIN, JOIN, KEY_FILTER, LIFT } from '../../backends/catalog/operators.js';
import type { Pipeline } from '../pipeline.js';
import { joinName, joinStep } from '../steps/joins.js';
import { addStepWithInputs } from './inputs.js';
import type { MethodGroup } from './method-group.js';

export const joins = {
  operators: [JOIN, KEY_FILTER, LIFT],
  steps: {
    join(other: unknown, options: unknown): Pipeline {
      return join(this, 'inner', other, options);
    },

    leftJoin(other: unknown, options: unknown): Pipeline {
      return join(this, 'left', other, options);
    },

    fullJoin(other: unknown, options: unknown): Pipeline {
      return join(this, 'full', other, options);
    },

    groupJoin(other: unknown, options: unknown): Pipeline {
      return join(this, 'group', other, options);
    },

    semiJoin(other: unknown, options: unknown): Pipeline {
      return join(this, 'semi', other, options);
    },

    antiJoin(other: unknown, options: unknown): Pipeline {
      return join(this, 'anti', other, options);
    },
  },
} satisfies MethodGroup;

export const crossJoins = {
  operators: [JOIN, HASH_CROSS_JOIN, KEY_FILTER, LIFT],
  steps: {
    crossJoin(other: unknown, options: unknown): Pipeline {
      return join(this, 'cross', other, options);
    },
  },
} satisfies MethodGroup;

function join(query: Pipeline, kind: JoinKind, other: unknown, options: unknown): Pipeline {
  return addStepWithInputs(query, joinName(kind), [other], (inputs) => joinStep(kind, inputs, options));
}
