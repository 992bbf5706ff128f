import { type Callback, type Expr, WHOLE_ROW } from '../../planner/expr/expr.js';
import type { Param } from '../../planner/expr/param.js';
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

/**
 * The name of a global function that the planner knows, if this is one.
 * @example builtinOf(Boolean) // 'Boolean'
 */
export function builtinOf(fn: unknown): Callback['builtin'] {
  if (fn === Boolean) return 'Boolean';
  if (fn === Number) return 'Number';
  return fn === String ? 'String' : undefined;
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
    const mark = fn[MARK];
    const inner = unmarked(fn);
    const builtin = builtinOf(inner);
    return {
      source: mark?.imported ? `imported(${JSON.stringify(mark.imported.name)})` : sourceOf(inner),
      fn: this.add(inner),
      ...(mark?.impure && { markedImpure: true }),
      ...(mark?.bound && { bound: this.add(copyData(mark.bound.values)) }),
      ...(mark?.imported && { imported: mark.imported }),
      ...(builtin && { builtin }),
    };
  }

  /** Without a selector, the value is the row. */
  expr(selector: CheckedSelector | undefined): Expr {
    if (selector === undefined) return WHOLE_ROW;
    if (typeof selector === 'function') return { kind: 'call', callback: this.callback(selector) };
    return { kind: 'field', path: typeof selector === 'string' ? [selector] : selector };
  }
}
