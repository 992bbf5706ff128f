import { TO_SET } from '../../backends/catalog/collectors.js';
import { runToValue } from '../../backends/run.js';
import { refuseExtra } from '../arguments.js';
import { toMap } from '../collectors/containers.js';
import { fixedCollectStep } from '../steps/terminals.js';
import type { MethodGroup } from './method-group.js';
import { collect } from './summaries.js';

/** The terminals that need the hash tables. */
export const containers = {
  collectors: [TO_SET],
  terminals: {
    toSet(extra?: unknown): unknown {
      refuseExtra(extra, 'toSet', 'Call map() first.');
      return runToValue(fixedCollectStep(this.root, 'toSet', 'toSet'), this.settings);
    },

    toMap(key: never, value?: never, merge?: never): unknown {
      return collect(this, 'toMap', toMap(key, value as never, merge));
    },
  },
} satisfies MethodGroup;
