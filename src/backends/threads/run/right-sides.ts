import type { PlanNode } from '../../../../planner/plan/node.js';
import { hasStableRows } from '../../../../planner/plan/subtree-facts.js';
import { withInputs } from '../../../../planner/plan/walk.js';
import type { Stage } from '../plan/stage.js';
import { preparer } from '../transfer/prepare.js';
import { openHere } from './this-thread.js';

/** The rows of each join's right side, in the order that they were read. */
type RightSides = Map<PlanNode, unknown[]>;

/** Reads the right sides of a stage's joins in this thread, last to first as a first pull would. */
export async function readRightSides(stage: Stage, bareObjects: object[], stopped: AbortSignal): Promise<RightSides> {
  const sides: RightSides = new Map();
  try {
    for (const join of stage.steps.toReversed()) {
      const right = join.inputs[1];
      if (right === undefined) continue;
      const rows: unknown[] = [];
      sides.set(join, rows);
      const subject = `a row of the right side of ${join.step}`;
      const prepare = preparer(subject, hasStableRows(right), bareObjects, stage.snapshot.refuseShared);
      await runToEnd(right, stage, stopped, (row) => rows.push(prepare(row)));
    }
  } catch (error) {
    await throwFirstKeyError(sides, stage, stopped);
    throw error;
  }
  return sides;
}

/**
 * One thread computes a right row's key as soon as it has the row, while here the workers do that later. So when reading
 * fails, the key of a row that was read may hold an earlier error. Joining those rows with no left rows raises it.
 */
async function throwFirstKeyError(sides: RightSides, stage: Stage, stopped: AbortSignal): Promise<void> {
  for (const [join, rows] of sides) {
    const args = [...stage.args];
    const sourceOf = (array: unknown[]): PlanNode => {
      return { op: 'source', step: join.step, kind: 'array', source: { param: args.push(array) - 1 }, inputs: [] };
    };
    await runToEnd(withInputs(join, [sourceOf([]), sourceOf(rows)]), { ...stage, args }, stopped);
  }
}

async function runToEnd(plan: PlanNode, stage: Stage, stopped: AbortSignal, onRow?: (row: unknown) => unknown) {
  const reader = await openHere(plan, stage, stopped);
  try {
    let batch: unknown[];
    do batch = await reader.take(Number.POSITIVE_INFINITY, onRow);
    while (batch.length > 0);
  } finally {
    await reader.close();
  }
  stopped.throwIfAborted();
}
