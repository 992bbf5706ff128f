import { PAGE } from '../../backends/catalog/collectors.js';
import { TALLY } from '../../backends/catalog/operators.js';
import { runToValue } from '../../backends/run.js';
import { refuseExtra } from '../arguments.js';
import { next, type Pipeline } from '../pipeline.js';
import { textSearchStep } from '../steps/search.js';
import { pageStep } from '../steps/terminals.js';
import type { MethodGroup } from './method-group.js';

export const dataTable = {
  operators: [TALLY],
  collectors: [PAGE],
  steps: {
    search(text: unknown, ...selectors: unknown[]): Pipeline {
      return next(this, textSearchStep(this.root, text, selectors));
    },
  },
  terminals: {
    page(options: unknown, extra?: unknown): unknown {
      refuseExtra(extra, 'page', 'Pass one object: page({ offset, limit }).');
      return runToValue(pageStep(this.root, options), this.settings);
    },
  },
} satisfies MethodGroup;
