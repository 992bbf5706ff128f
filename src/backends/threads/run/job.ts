import type { NodeFields, PlanNode } from '../../../../planner/plan/node.js';
import { valuesOf } from '../../../../planner/plan/node-values.js';
import { hasStableRows } from '../../../../planner/plan/subtree-facts.js';
import { processSettings } from '../../settings.js';
import type { Stage } from '../plan/stage.js';
import type { Job } from '../transfer/messages.js';
import { packValue } from '../transfer/pack-value.js';
import { preparer } from '../transfer/prepare.js';
import { openHere } from './this-thread.js';

/**
 * What workers need to know of a stage. This reads the right sides of its joins, last to first as a first pull would.
 */
export async function prepareJob(stage: Stage, stopped: AbortSignal): Promise<Job> {
  const steps: Job['steps'][number][] = [];
  const dictionaries = [...stage.snapshot.dictionaries];
  for (const { inputs, ...node } of stage.steps.toReversed()) {
    const right = inputs[1];
    const rightRows = right && (await readAll(right, node.step, dictionaries, stage, stopped));
    steps.push({ node: node as NodeFields, rightRows });
  }

  const drains = stage.fold !== undefined || stage.steps.at(-1)?.op === 'topK';
  return {
    steps: steps.reverse(),
    values: stage.steps.flatMap(valuesOf).map((value) => [value.param, packValue(value, stage, dictionaries)]),
    dictionaries,
    compile: stage.settings.compile ?? processSettings.compile,
    pauses: stage.mayStopEarly && !drains && stage.steps.some(({ op }) => op === 'flatMap'),
  };
}

async function readAll(
  plan: PlanNode,
  step: string,
  dictionaries: object[],
  stage: Stage,
  stopped: AbortSignal,
): Promise<unknown[]> {
  const subject = `a row of the right side of ${step}`;
  const rows: unknown[] = [];
  const prepare = preparer(subject, hasStableRows(plan), dictionaries, stage.snapshot.refuseShared);
  const keep = (row: unknown): number => rows.push(prepare(row));
  const reader = await openHere(plan, stage, stopped);
  try {
    while ((await reader.take(Number.POSITIVE_INFINITY, keep)).length > 0);
  } finally {
    await reader.close();
  }
  stopped.throwIfAborted();
  return rows;
}
