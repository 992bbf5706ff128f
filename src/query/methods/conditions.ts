import { next, type Pipeline } from '../pipeline.js';
import { whereStep } from '../steps/rows.js';
import type { MethodGroup } from './method-group.js';

export const conditions = {
  steps: {
    where(...args: unknown[]): Pipeline {
      return args.length === 1 && args[0] === undefined ? this : next(this, whereStep(this.root, args));
    },
  },
} satisfies MethodGroup;
