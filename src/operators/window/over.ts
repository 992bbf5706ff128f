import type { Args } from '../../../planner/expr/param.js';
import { factsOfCollector } from '../../../planner/plan/collector-facts.js';
import type { CollectorName, CollectorSpec } from '../../../planner/plan/collector-spec.js';
import { createAccumulator } from '../../collectors/create.js';
import { type Evaluator, evaluator } from '../../expressions/evaluate.js';
import { isDecimal } from '../../values/decimals.js';
import { accumulateOver, mergeOver } from './accumulate.js';
import { distinctFrames, type Framed, overlaps } from './framed.js';
import { columnOf } from './layout.js';
import { nestedOver } from './nested.js';
import { type Over, type Slider, sliders } from './slider.js';
import { frameSizes, slidingAverages, slidingCounts, slidingExtremes, slidingSums } from './sliding.js';
import { slidingDecimals } from './sliding-decimals.js';
import { slidingSets } from './sliding-keys.js';

/** What a collector makes of each row's frame, indexed like the rows. Rows with the very same frame share its result. */
export function collectOver(spec: CollectorSpec, framed: Framed, args: Args): ArrayLike<unknown> {
  const direct = directlyOver(spec, framed, args);
  if (direct !== undefined) return direct;

  const { frames, frameOfRow } = distinctFrames(framed.frames);
  const results = overEach(spec, { ...framed, frames }, args);
  const column = new Array<unknown>(frameOfRow.length);
  for (let index = 0; index < column.length; index++) column[index] = results[frameOfRow[index] as number];
  return column;
}

/** The collectors that make no object, and cost next to nothing for a frame that repeats. */
function directlyOver(spec: CollectorSpec, framed: Framed, args: Args): ArrayLike<unknown> | undefined {
  const { rows, order, frames } = framed;
  switch (spec.name) {
    case 'count':
      return frameSizes(frames);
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
    case 'last':
      return edgeValues(framed, evaluator(spec.of, args), spec.name);
    default:
      return undefined;
  }
}

/**
 * Computes a separate result for each frame, even for equal frames, since the function of an `andThen` may mutate it.
 */
function overEach(spec: CollectorSpec, framed: Framed, args: Args): ArrayLike<unknown> {
  return (
    directlyOver(spec, framed, args) ??
    (overlaps(framed.frames) ? slidingOver(spec, framed, args) : undefined) ??
    accumulateOver(spec, framed, args)
  );
}

/** The ways to avoid reading a row again for each frame that holds it. */
function slidingOver(spec: CollectorSpec, framed: Framed, args: Args): ArrayLike<unknown> | undefined {
  const over: Over = (inner, innerFramed) => overEach(inner, innerFramed, args);
  const slide = sliders[spec.name] as Slider<CollectorName> | undefined;
  if (slide !== undefined) return slide(spec, framed, args, over);
  switch (spec.name) {
    case 'toSet':
      return slidingSets(framed);
    // Merging two of their states costs no more than finishing one.
    case 'variance':
    case 'stdDev':
    case 'correlation':
    case 'summarize':
    case 'sumBigInt':
    case 'joining':
    case 'minBy':
    case 'maxBy':
    case 'top':
      return factsOfCollector(spec).isMergeable
        ? mergeOver(createAccumulator(spec, args, 'repeatedly'), framed)
        : undefined;
    default:
      return nestedOver(spec, framed, args, over);
  }
}

function edgeValues({ rows, order, frames }: Framed, of: Evaluator, edge: 'first' | 'last'): unknown[] {
  const { starts, ends, targets } = frames;
  const column = new Array<unknown>(targets.length).fill(undefined);
  let known = -1;
  let value: unknown;
  for (let frame = 0; frame < targets.length; frame++) {
    if (starts[frame] === ends[frame]) continue;
    const position = edge === 'first' ? (starts[frame] as number) : (ends[frame] as number) - 1;
    if (position !== known) value = of(rows[order[position] as number]);
    known = position;
    column[targets[frame] as number] = value;
  }
  return column;
}
