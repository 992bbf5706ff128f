import { type Callback, type CallbackText, type Expr, WHOLE_ROW } from '../../planner/expr/expr.js';
import type { Param } from '../../planner/expr/param.js';
import { pathOfStandard } from '../../planner/standard-library.js';
import { type CheckedSelector, MARK, type UserFunction, unmarked } from './callbacks.js';
import { copyData } from './copy.js';

/** The first value of a step. */
export const FIRST_PARAM: Param = { param: 0 };

/**
 * A function's text, whatever its own `toString` says.
 * @example sourceOf((n) => n) // '(n) => n'
 */
export function sourceOf(fn: UserFunction): string {
  return Function.prototype.toString.call(fn);
}

/** All that a plan knows of a function, apart from its values. */
export function textOf(fn: UserFunction): CallbackText {
  const mark = fn[MARK];
  const inner = unmarked(fn);
  const builtin = pathOfStandard(inner);
  return {
    source: mark?.imported ? `imported(${JSON.stringify(mark.imported.name)})` : sourceOf(inner),
    ...(mark?.impure && { markedImpure: true }),
    ...(mark?.pure && { vouched: 'pure' }),
    ...(mark?.imported && { imported: mark.imported }),
    ...(builtin && { builtin }),
  };
}

/**
 * Gathers the values of one step while its node is described, so that the node holds only their positions.
 * @example
 * const params = new Params();
 * createStep({ op: 'chunk', step: 'chunk', size: params.add(3) }, params.values, [input]);
 */
export class Params {
  readonly values: unknown[] = [];

  add(value: unknown): Param {
    return { param: this.values.push(value) - 1 };
  }

  callback(fn: UserFunction): Callback {
    const bound = fn[MARK]?.bound;
    return { ...textOf(fn), fn: this.add(unmarked(fn)), ...(bound && { bound: this.add(copyData(bound.values)) }) };
  }

  /** Without a selector, the value is the row. */
  expr(selector: CheckedSelector | undefined): Expr {
    if (selector === undefined) return WHOLE_ROW;
    if (typeof selector === 'function') return { kind: 'call', callback: this.callback(selector) };
    return { kind: 'field', path: typeof selector === 'string' ? [selector] : selector };
  }
}
