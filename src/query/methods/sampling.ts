import { SAMPLE } from '../../backends/catalog/operators.js';
import { badArgument, readCount, readOptions } from '../arguments.js';
import { next, type Pipeline } from '../pipeline.js';
import { describedStep } from '../steps/shapes.js';
import type { MethodGroup } from './method-group.js';

export const sampling = {
  operators: [SAMPLE],
  steps: {
    sample(size: unknown, options?: unknown): Pipeline {
      const count = readCount(size, 'sample');
      const { seed } = readOptions(options, ['seed'], 'sample');
      if (seed !== undefined && !Number.isSafeInteger(seed)) {
        throw badArgument('sample', 'the seed', seed, 'Pass a whole number, such as 42.');
      }
      const step = describedStep([this.root], (params) => ({
        op: 'sample',
        step: 'sample',
        size: params.add(count),
        ...(seed !== undefined && { seed: params.add(seed) }),
      }));
      return next(this, step);
    },
  },
} satisfies MethodGroup;
