import { TOP_OF_EACH, WINDOW } from '../../backends/catalog/operators.js';
import { next, type Pipeline } from '../pipeline.js';
import { windowStep } from '../steps/window.js';
import type { MethodGroup } from './method-group.js';

export const windows = {
  operators: [WINDOW, TOP_OF_EACH],
  steps: {
    window(options: unknown, functions: unknown): Pipeline {
      return next(this, windowStep(this.root, options, functions));
    },
  },
} satisfies MethodGroup;
