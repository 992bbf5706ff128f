import { CACHE, SHARE } from '../../backends/catalog/operators.js';
import { refuseExtra } from '../arguments.js';
import { FIRST_PARAM } from '../params.js';
import { next, type Pipeline } from '../pipeline.js';
import { fixedStep } from '../steps/shapes.js';
import type { MethodGroup } from './method-group.js';

export const sharing = {
  operators: [CACHE, SHARE],
  steps: {
    cache(extra?: unknown): Pipeline {
      refuseExtra(extra, 'cache', 'It keeps rows for one run. To keep them for longer, use from(query.toArray()).');
      const token = {};
      return next(this, fixedStep({ op: 'cache', step: 'cache', token: FIRST_PARAM }, [this.root], [token]));
    },
  },
} satisfies MethodGroup;
