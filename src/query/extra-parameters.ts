import { showSource } from '../../planner/explain/show-source.js';
import type { Callback } from '../../planner/expr/expr.js';
import type { NodeFields } from '../../planner/plan/node.js';
import { readCallback } from '../../planner/read/read-callback.js';
import { QuernError } from '../errors.js';
import type { UserFunction } from './callbacks.js';

/** The fields by which a part of a node holds a function of the row, or a reducer. */
interface Holder {
  readonly kind?: string;
  readonly callback?: Callback;
  readonly reducer?: Callback;
}

/**
 * Refuses a callback that computes with a parameter which it is never given, such as the index of `(row, i) => i < 3`.
 * Its length alone would not do, since an optional parameter counts too, as in `map(JSON.parse)`.
 * @example refuseExtraParameter('(row, i) => i < 3', 1, 'filter')
 */
export function refuseExtraParameter(source: string, given: 1 | 2, step: string): void {
  const reading = readCallback(source);
  if (!reading.readable || reading.neededParameters <= given) return;
  const passed = given === 1 ? 'the row alone' : 'the result and the row alone';
  throw new QuernError(
    'BAD_ARGUMENT',
    `${step}: ${showSource(source)} needs a parameter that it will not get, since it is given ${passed}. ` +
      'For an index, call indexed() first. For a comparator, use sorted() or comparing().',
  );
}

/**
 * Does the same for every function of the row and every reducer in a node.
 * @example refuseExtraParameters(node, params.values)
 */
export function refuseExtraParameters(node: NodeFields, values: readonly unknown[]): void {
  if (!values.some((value) => typeof value === 'function' && value.length > 1)) return;

  const check = ({ source, fn, bound }: Callback, given: 1 | 2): void => {
    const isSuspect = bound === undefined && (values[fn.param] as UserFunction).length > given;
    if (isSuspect) refuseExtraParameter(source, given, node.step);
  };
  const visit = (part: unknown): void => {
    if (typeof part !== 'object' || part === null) return;
    const { kind, callback, reducer }: Holder = part;
    if (kind === 'call' && callback !== undefined) check(callback, 1);
    else if (reducer !== undefined) check(reducer, 2);
    else for (const inner of Object.values(part)) visit(inner);
  };
  visit(node);
}
