import type { NodeFields } from '../../../../planner/plan/node.js';
import { valuesOf } from '../../../../planner/plan/node-values.js';
import { processSettings } from '../../settings.js';
import type { Stage } from '../plan/stage.js';
import type { Job } from '../transfer/messages.js';
import { packValue } from '../transfer/pack-value.js';
import { readRightSides } from './right-sides.js';

/** What workers need to know of a stage. This reads the right sides of its joins. */
export async function prepareJob(stage: Stage, stopped: AbortSignal): Promise<Job> {
  const bareObjects = [...stage.snapshot.bareObjects];
  const rightSides = await readRightSides(stage, bareObjects, stopped);
  const steps = stage.steps.map((step) => {
    const { inputs, ...node } = step;
    return { node: node as NodeFields, rightRows: rightSides.get(step) };
  });

  const needsAllRows = stage.fold !== undefined || stage.steps.at(-1)?.op === 'topK';
  return {
    steps,
    values: stage.steps.flatMap(valuesOf).map((value) => [value.param, packValue(value, stage, bareObjects)]),
    bareObjects,
    compile: stage.settings.compile ?? processSettings.compile,
    pauses: stage.mayStopEarly && !needsAllRows && stage.steps.some(({ op }) => op === 'flatMap'),
  };
}
