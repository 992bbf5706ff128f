import type { Callback } from '../expr/expr.js';
import {
  combineUsages,
  NO_USAGE,
  type Usage,
  usageOf,
  usageOfCallback,
  usageOfKeys,
  usageThrough,
  WHOLE_ROW_USAGE,
} from '../expr/usage.js';
import type { CollectorSpec, Initial, WindowFunctionSpec } from './collector-spec.js';

/** What a collector reads of its rows, and does. */
export function usageOfCollector(spec: CollectorSpec): Usage {
  return combineUsages(usagesIn(spec));
}

function usagesIn(spec: CollectorSpec): Usage[] {
  switch (spec.name) {
    case 'count':
      return [];
    case 'toArray':
    case 'toSet':
    case 'joining':
    case 'page':
    case 'describe':
      return [WHOLE_ROW_USAGE];
    case 'minBy':
    case 'maxBy':
    case 'top':
      return [WHOLE_ROW_USAGE, usageOfKeys(spec.keys)];
    case 'correlation':
      return [usageOf(spec.x), usageOf(spec.y)];
    case 'toMap':
      return [usageOf(spec.key), usageOf(spec.value), usageOfHelper(spec.merge)];
    case 'reducing':
      return [usageOfFold(spec.reducer, spec.initial)];
    case 'mapping':
    case 'flatMapping':
      return [usageThrough(usageOf(spec.by), usageOfCollector(spec.downstream))];
    case 'groupingBy':
    case 'partitioningBy':
    case 'filtering':
    case 'pivoting':
      return [usageOf(spec.by), usageOfCollector(spec.downstream)];
    case 'andThen':
      return [usageOfCollector(spec.downstream), usageOfHelper(spec.finish)];
    case 'partial':
      return [usageOfCollector(spec.downstream)];
    case 'combine':
      return spec.parts.map(({ value }) => usageOfCollector(value));
    case 'collector':
      return [usageOfCallback(spec.add, [1]), ...[spec.create, spec.merge, spec.finish].map(usageOfHelper)];
    default:
      return [usageOf(spec.of)];
  }
}

/** What a window's column reads and does. */
export function usageOfWindowFunction(fn: WindowFunctionSpec): Usage {
  if (fn.name === 'over') return usageOfCollector(fn.collector);
  return 'of' in fn ? usageOf(fn.of) : NO_USAGE;
}

/** What a fold reads and does. Without an initial value the first row becomes the state, so all of it may be read. */
export function usageOfFold(reducer: Callback, initial: Initial | undefined): Usage {
  if (initial === undefined) return combineUsages([WHOLE_ROW_USAGE, usageOfCallback(reducer, [0, 1])]);
  return combineUsages([usageOfCallback(reducer, [1]), usageOfHelper('make' in initial ? initial.make : undefined)]);
}

/** A callback that is never given a row. */
function usageOfHelper(callback: Callback | undefined): Usage {
  return callback === undefined ? NO_USAGE : usageThrough(NO_USAGE, usageOfCallback(callback, []));
}
