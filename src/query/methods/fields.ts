import { EXTEND, OMIT, RENAME, SELECT } from '../../backends/catalog/operators.js';
import { refuseExtra } from '../arguments.js';
import { next, type Pipeline } from '../pipeline.js';
import { extendStep, namesStep, renameStep } from '../steps/fields.js';
import type { MethodGroup } from './method-group.js';

export const fields = {
  operators: [SELECT, OMIT, RENAME, EXTEND],
  steps: {
    select(...names: unknown[]): Pipeline {
      return next(this, namesStep(this.root, 'select', names));
    },

    omit(...names: unknown[]): Pipeline {
      return next(this, namesStep(this.root, 'omit', names));
    },

    rename(names: unknown): Pipeline {
      return next(this, renameStep(this.root, names));
    },

    extend(fields: unknown, extra?: unknown): Pipeline {
      refuseExtra(extra, 'extend', 'Pass one object, or call extend() again.');
      return next(this, extendStep(this.root, fields));
    },
  },
} satisfies MethodGroup;
