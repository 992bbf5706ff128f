import type { SortKey } from '../../../planner/expr/expr.js';
import type { WindowFunctionSpec } from '../../../planner/plan/collector-spec.js';
import type { Frame } from '../../../planner/plan/node.js';
import { showName, showValue } from '../../../planner/show-value.js';
import type { Step } from '../../backends/step.js';
import { QuernError } from '../../errors.js';
import { badArgument, readEntries, readOptions, type Unchecked } from '../arguments.js';
import { readKey } from '../callbacks.js';
import { readCollector } from '../collectors/read.js';
import { readOrderKeys } from '../order-keys.js';
import type { Params } from '../params.js';
import { Part } from '../part.js';
import { describedStep } from './shapes.js';

/** Makes a `window`. */
export function windowStep(input: Step, options: unknown, functions: unknown): Step {
  const given = readOptions(options, ['partitionBy', 'orderBy', 'rows', 'range'], 'window');
  const orderKeys = readList(given.orderBy, 'orderBy');
  return describedStep([input], (params) => {
    const partitionBy = readList(given.partitionBy, 'partitionBy').map((key) => params.expr(readKey(key, 'window')));
    const orderBy = orderKeys.length === 0 ? [] : readOrderKeys(orderKeys, 'window')(params);
    const frame = describeFrame(given, orderBy, params);
    const columns = readEntries(functions, 'window', '{ place: rank() }').map(([name, fn]) => ({
      name,
      value: describeFunction(name, fn, params),
    }));
    return { op: 'window', step: 'window', partitionBy, orderBy, ...(frame && { frame }), columns };
  });
}

function readList(keys: unknown, option: string): unknown[] {
  if (keys === undefined) return [];
  if (!Array.isArray(keys)) throw badArgument('window', option, keys, 'Pass an array of keys, even for one.');
  return Array.from(keys);
}

function describeFunction(name: string, fn: unknown, params: Params): WindowFunctionSpec {
  const describe = Part.open(fn, 'window function');
  return describe?.(params) ?? { name: 'over', collector: readCollector(fn, 'window', showName(name))(params) };
}

function describeFrame({ rows, range }: Unchecked, orderBy: readonly SortKey[], params: Params): Frame | undefined {
  if (rows === undefined && range === undefined) return undefined;
  if (rows !== undefined && range !== undefined) {
    throw new QuernError('BAD_ARGUMENT', 'window: it has both rows and range. Give one of them.');
  }
  const unit = rows === undefined ? 'range' : 'rows';
  const distances = unit === 'rows' ? rows : range;
  if (!Array.isArray(distances) || distances.length !== 2) {
    throw badArgument('window', unit, distances, 'Pass [before, after], as in [6, 0].');
  }
  if (unit === 'range' && (orderBy.length !== 1 || orderBy[0]?.comparator !== undefined)) {
    throw new QuernError(
      'BAD_ARGUMENT',
      'window: range measures one order key. Give orderBy exactly one number or date, or count with rows instead.',
    );
  }
  const [before, after] = [readDistance(distances[0], unit), readDistance(distances[1], unit)];
  if (before + after < 0) {
    throw new QuernError(
      'BAD_SIZE',
      `window: ${unit} is ${showValue([before, after])}, which ends before it starts. ` +
        'Pass [before, after]: [7, -1] reaches from 7 before a row to 1 before it, and [-1, 7] from 1 after it to 7 after it.',
    );
  }
  return { unit, before: params.add(before), after: params.add(after) };
}

/** A negative distance lies on the other side of the row. */
function readDistance(distance: unknown, unit: Frame['unit']): number {
  const isMeasure = unit === 'rows' ? Number.isInteger(distance) : Number.isFinite(distance);
  // Adding 0 turns -0 into 0.
  if (isMeasure || distance === Number.POSITIVE_INFINITY) return (distance as number) + 0;
  const fix = `Pass a ${unit === 'rows' ? 'whole' : 'finite'} number, or Infinity.`;
  throw new QuernError('BAD_SIZE', `window: a distance in ${unit} is ${showValue(distance)}. ${fix}`);
}
