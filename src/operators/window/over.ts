import type { Args } from '../../../planner/expr/param.js';
import { factsOfCollector } from '../../../planner/plan/collector-facts.js';
import type { CollectorSpec } from '../../../planner/plan/collector-spec.js';
import { createAccumulator } from '../../collectors/create.js';
import { type Evaluator, evaluator } from '../../expressions/evaluate.js';
import { isDecimal } from '../../values/decimals.js';
import type { Frames } from './frames.js';
import { columnOf, type Layout } from './layout.js';
import { frameSizes, slidingAverages, slidingCounts, slidingExtremes, slidingSums } from './sliding.js';
import { slidingDecimals } from './sliding-decimals.js';

/**
 * What a collector makes of each row's frame, indexed like the rows.
 * @example collectOver({ name: 'count' }, layout, frames, args)
 */
export function collectOver(spec: CollectorSpec, layout: Layout, frames: Frames, args: Args): ArrayLike<unknown> {
  const { rows, order } = layout;
  switch (spec.name) {
    case 'count':
      return frameSizes(order, frames);
    case 'countValues':
      return slidingCounts(columnOf(rows, evaluator(spec.of, args)), order, frames);
    case 'sum':
    case 'average': {
      const values = columnOf(rows, evaluator(spec.of, args));
      if (values.some(isDecimal)) return slidingDecimals(values, order, frames, spec.name);
      return spec.name === 'sum' ? slidingSums(values, order, frames, 'sum') : slidingAverages(values, order, frames);
    }
    case 'min':
    case 'max':
      return slidingExtremes(columnOf(rows, evaluator(spec.of, args)), order, frames, spec.name);
    case 'first':
      return edgeValues(layout, evaluator(spec.of, args), frames.starts, 0);
    case 'last':
      return edgeValues(layout, evaluator(spec.of, args), frames.ends, -1);
    default:
      return accumulateOver(spec, layout, frames, args);
  }
}

function edgeValues({ rows, order }: Layout, of: Evaluator, edges: Int32Array, offset: number): unknown[] {
  const column = new Array<unknown>(order.length);
  let value: unknown;
  for (let position = 0; position < order.length; position++) {
    const edge = edges[position] as number;
    if (position === 0 || edge !== edges[position - 1]) value = of(rows[order[edge + offset] as number]);
    column[order[position] as number] = value;
  }
  return column;
}

/**
 * Runs any collector over each distinct frame. Rows with the very same frame share its result. Where a frame only adds
 * rows to the one before, the state carries on, unless that could change a result that has been handed out.
 */
function accumulateOver(spec: CollectorSpec, { rows, order }: Layout, { starts, ends }: Frames, args: Args): unknown[] {
  const accumulator = createAccumulator(spec, args, 'repeatedly');
  const keepsResultsApart = factsOfCollector(spec).finishesRepeatedly;
  const column = new Array<unknown>(order.length);
  let from = -1;
  let reached = -1;
  let state: unknown;
  let result: unknown;

  for (let position = 0; position < order.length; position++) {
    const start = starts[position] as number;
    const end = ends[position] as number;
    if (start !== from || end !== reached) {
      if (start !== from || !(keepsResultsApart || isPrimitive(state))) {
        state = accumulator.create();
        from = start;
        reached = start;
      }
      while (reached < end) state = accumulator.add(state, rows[order[reached++] as number]);
      result = accumulator.finish(state);
    }
    column[order[position] as number] = result;
  }
  return column;
}

function isPrimitive(value: unknown): boolean {
  return value === null || (typeof value !== 'object' && typeof value !== 'function');
}
