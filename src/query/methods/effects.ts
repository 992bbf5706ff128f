import { PEEK } from '../../backends/catalog/operators.js';
import { readFunction } from '../callbacks.js';
import { next, type Pipeline } from '../pipeline.js';
import { answerFromCount } from '../runnable.js';
import { SELECTOR_NODES } from '../steps/rows.js';
import { selectorStep } from '../steps/shapes.js';
import type { MethodGroup } from './method-group.js';

export const effects = {
  operators: [PEEK],
  steps: {
    peek(action: unknown): Pipeline {
      return next(
        this,
        selectorStep(this.root, 'peek', readFunction(action, 'peek', 'the action'), SELECTOR_NODES.peek),
      );
    },
  },
  terminals: {
    forEach(action: unknown): unknown {
      const checked = readFunction(action, 'forEach', 'the action');
      const visited = selectorStep(this.root, 'forEach', checked, SELECTOR_NODES.awaitedPeek);
      return answerFromCount(visited, this.settings, () => undefined);
    },
  },
} satisfies MethodGroup;
