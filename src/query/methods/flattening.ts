import { FLAT_MAP } from '../../backends/catalog/operators.js';
import { readSelector } from '../callbacks.js';
import { next, type Pipeline } from '../pipeline.js';
import { SELECTOR_NODES } from '../steps/rows.js';
import { selectorStep } from '../steps/shapes.js';
import type { MethodGroup } from './method-group.js';

export const flattening = {
  operators: [FLAT_MAP],
  steps: {
    flatMap(selector: unknown): Pipeline {
      return next(this, selectorStep(this.root, 'flatMap', readSelector(selector, 'flatMap'), SELECTOR_NODES.flatMap));
    },
  },
} satisfies MethodGroup;
