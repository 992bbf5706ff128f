import { AVERAGE, LAST, MAX, MIN, REDUCING, SUM } from '../../backends/catalog/collectors.js';
import { runToValue } from '../../backends/run.js';
import { refuseExtra } from '../arguments.js';
import { maxBy, minBy } from '../collectors/picks.js';
import { valueCollector } from '../collectors/value-collector.js';
import type { Pipeline } from '../pipeline.js';
import { collectStep, fixedCollectStep, reduceStep } from '../steps/terminals.js';
import type { MethodGroup } from './method-group.js';

/** The terminals that fold every row. */
export const summaries = {
  collectors: [REDUCING, LAST],
  terminals: {
    reduce(reducer: unknown, ...initial: unknown[]): unknown {
      refuseExtra(initial[1], 'reduce', 'For a combiner, use collect(collector({ create, add, merge })).');
      return runToValue(reduceStep(this.root, reducer, initial), this.settings);
    },

    collect(collector: unknown, extra?: unknown): unknown {
      refuseExtra(extra, 'collect', 'It takes one collector. Use combine() for several.');
      return collect(this, 'collect', collector);
    },

    sum(selector?: unknown, extra?: unknown): unknown {
      return collect(this, 'sum', valueCollector(SUM, selector, extra));
    },

    average(selector?: unknown, extra?: unknown): unknown {
      return collect(this, 'average', valueCollector(AVERAGE, selector, extra));
    },

    min(selector?: unknown, extra?: unknown): unknown {
      return collect(this, 'min', valueCollector(MIN, selector, extra));
    },

    max(selector?: unknown, extra?: unknown): unknown {
      return collect(this, 'max', valueCollector(MAX, selector, extra));
    },

    minBy(...keys: never[]): unknown {
      return collect(this, 'minBy', minBy(...keys));
    },

    maxBy(...keys: never[]): unknown {
      return collect(this, 'maxBy', maxBy(...keys));
    },

    last(extra?: unknown): unknown {
      refuseExtra(extra, 'last', 'Call filter() or map() first.');
      return runToValue(fixedCollectStep(this.root, 'last', 'last'), this.settings);
    },
  },
} satisfies MethodGroup;

export function collect(query: Pipeline, step: string, collector: unknown): unknown {
  return runToValue(collectStep(query.root, step, collector), query.settings);
}
