import { LOCAL, MAP_ASYNC, PARALLEL } from '../../backends/catalog/operators.js';
import { createThreadEngine } from '../../backends/threads/index.js';
import { readOptions, readSize } from '../arguments.js';
import { FIRST_PARAM } from '../params.js';
import { next, Pipeline } from '../pipeline.js';
import { mergeSettings } from '../settings.js';
import { mapAsyncStep } from '../steps/rows.js';
import { fixedStep } from '../steps/shapes.js';
import type { MethodGroup } from './method-group.js';

export const concurrency = {
  operators: [MAP_ASYNC, PARALLEL, LOCAL],
  steps: {
    mapAsync(fn: unknown, options?: unknown): Pipeline {
      return next(this, mapAsyncStep(this.root, fn, options));
    },

    parallel(options?: unknown): Pipeline {
      const { workers } = readOptions(options, ['workers'], 'parallel');
      const engine = createThreadEngine(
        workers === undefined ? undefined : readSize(workers, 1, 'parallel', 'workers'),
      );
      const step = fixedStep({ op: 'parallel', step: 'parallel', engine: FIRST_PARAM }, [this.root], [engine]);
      // The query is async even where the plan turns out to need no worker.
      return new Pipeline(step, mergeSettings({ isAsync: true, read: engine.read }, this.settings));
    },

    local(): Pipeline {
      return next(this, fixedStep({ op: 'local', step: 'local' }, [this.root]));
    },
  },
} satisfies MethodGroup;
