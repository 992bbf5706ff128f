import type { Args } from '../../../planner/expr/param.js';
import { factsOfCollector } from '../../../planner/plan/collector-facts.js';
import type { CollectorSpec } from '../../../planner/plan/collector-spec.js';
import { type Accumulator, partialOf } from '../../collectors/accumulator.js';
import { createAccumulator } from '../../collectors/create.js';
import type { Framed } from './framed.js';
import { NARROW } from './sliding.js';

/**
 * Runs any collector over each frame. Where a frame only adds rows to the one before, the state carries on, unless that
 * could change a result that has been handed out.
 */
export function accumulateOver(spec: CollectorSpec, { rows, order, frames }: Framed, args: Args): unknown[] {
  const { starts, ends, targets } = frames;
  const accumulator = createAccumulator(spec, args, 'repeatedly');
  const keepsResultsApart = factsOfCollector(spec).finishesRepeatedly;
  const column = new Array<unknown>(targets.length);
  let from = -1;
  let reached = -1;
  let state: unknown;

  for (let frame = 0; frame < targets.length; frame++) {
    const start = starts[frame] as number;
    if (start !== from || !(keepsResultsApart || isPrimitive(state))) {
      state = accumulator.create();
      from = start;
      reached = start;
    }
    while (reached < (ends[frame] as number)) state = accumulator.add(state, rows[order[reached++] as number]);
    column[targets[frame] as number] = accumulator.finish(state);
  }
  return column;
}

function isPrimitive(value: unknown): boolean {
  return value === null || (typeof value !== 'object' && typeof value !== 'function');
}

/** As `slidingSums` does with sums, for a collector whose `merge` leaves the later state as it is. */
export function mergeOver(accumulator: Accumulator, { rows, order, frames }: Framed): unknown[] {
  const { starts, ends, targets } = frames;
  const { create, add, finish } = accumulator;
  const merge = (state: unknown, later: unknown): unknown => accumulator.merge?.(state, partialOf(accumulator, later));
  const column = new Array<unknown>(targets.length);
  /** The state of the rows from each position up to the pivot. The last is for the position just before it. */
  let toPivot: unknown[] = [];
  let pivot = 0;
  let reached = 0;
  let fromPivot = create();

  for (let frame = 0; frame < targets.length; frame++) {
    const start = starts[frame] as number;
    const end = ends[frame] as number;
    if (start !== pivot && (start >= reached || end - start <= NARROW)) {
      pivot = start;
      reached = start;
      fromPivot = create();
    } else if (start > pivot) {
      toPivot = new Array<unknown>(reached - start);
      let later = create();
      for (let position = reached - 1; position >= start; position--) {
        later = merge(add(create(), rows[order[position] as number]), later);
        toPivot[position - start] = later;
      }
      pivot = reached;
      fromPivot = create();
    }
    while (reached < end) fromPivot = add(fromPivot, rows[order[reached++] as number]);
    const state = start < pivot ? merge(merge(create(), toPivot.at(start - pivot)), fromPivot) : fromPivot;
    column[targets[frame] as number] = finish(state);
  }
  return column;
}
