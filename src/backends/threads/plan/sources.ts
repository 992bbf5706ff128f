import type { PlanNode } from '../../../../planner/plan/node.js';
import type { Provider } from '../../../../planner/plan/provider.js';
import { withInputs } from '../../../../planner/plan/walk.js';
import type { ExternalSource } from '../../../feeds/external-source.js';
import { externalNode } from '../../engine.js';
import { type Delivery, deliveryOf, type Stage, type Surroundings } from './stage.js';

// The sources that stand for work on threads: what `explain()` shows of each, and the lazy way into the code that runs it.

const DELIVERIES: Readonly<Record<Delivery['by'], string>> = {
  range: 'split by bounds',
  view: 'split by views of shared memory',
  'shared columns': 'split by views of shared columns',
  columns: 'copied by column',
  slice: 'copied in batches',
  bytes: 'split by byte range',
  batch: 'copied in batches',
};

/** A source of what the workers make of a stage. For a fold, its rows are the merged and finished ones. */
export function workersSource(stage: Stage): PlanNode {
  const { args, workers, input, steps, fold } = stage;
  const count = workers === 1 ? '1 worker' : `${workers} workers`;

  const isBare = input.inputs.length === 0;
  let plan = isBare ? input : externalNode('batch', { label: 'of the rows above' }, args);
  for (const step of steps) {
    const others = step.inputs.slice(1).map((other) => {
      const copy: Provider = { label: 'read once in this thread, sent to each worker', input: other };
      return externalNode('copy', copy, args);
    });
    plan = withInputs(step, [plan, ...others]);
  }

  const source: ExternalSource = {
    label: `${count}, ${DELIVERIES[deliveryOf(input, args).by]}${fold ? ', results merged' : ''}`,
    plan,
    input: isBare ? undefined : input,
    async *batches({ signal }) {
      const { runStage } = await import('../run/run-stage.js');
      yield* runStage(stage, signal);
    },
  };
  return externalNode('parallel', source, args);
}

/** A source that runs a plan in this thread, once the `imported` functions in it have been loaded. */
export function loadingSource(plan: PlanNode, surroundings: Surroundings): PlanNode {
  const source: ExternalSource = {
    label: 'loaded in this thread too, for the steps above',
    input: plan,
    async *batches({ signal }) {
      const { rowsHere } = await import('../run/this-thread.js');
      // One by one, since nothing here may read ahead.
      yield* rowsHere(plan, surroundings, signal, 1);
    },
  };
  return externalNode('imported', source, surroundings.args);
}
