import { DESCRIBE } from '../../backends/catalog/collectors.js';
import { runToValue } from '../../backends/run.js';
import { readCount, readOptions, refuseExtra } from '../arguments.js';
import { FIRST_PARAM } from '../params.js';
import { fixedStep } from '../steps/shapes.js';
import { fixedCollectStep } from '../steps/terminals.js';
import { tableText } from '../text/table.js';
import type { MethodGroup } from './method-group.js';

const DEFAULT_LIMIT = 20;

/** The terminals that show what new data is like. */
export const firstLook = {
  collectors: [DESCRIBE],
  terminals: {
    describe(extra?: unknown): unknown {
      refuseExtra(extra, 'describe', 'Call select() first.');
      const step = fixedStep({ op: 'collect', step: 'describe', collector: { name: 'describe' } }, [this.root]);
      return runToValue(step, this.settings);
    },

    toText(options?: unknown): unknown {
      const { limit: given = DEFAULT_LIMIT } = readOptions(options, ['limit'], 'toText');
      const limit = readCount(given, 'toText', 'limit');
      // One more row shows whether there are more.
      const first = fixedStep({ op: 'slice', step: 'toText', end: FIRST_PARAM }, [this.root], [limit + 1]);
      const rows = runToValue(fixedCollectStep(first, 'toText', 'toArray'), this.settings);
      const textOf = (found: readonly unknown[]): string => tableText(found, limit);
      return Array.isArray(rows) ? textOf(rows) : (rows as Promise<unknown[]>).then(textOf);
    },
  },
} satisfies MethodGroup;
