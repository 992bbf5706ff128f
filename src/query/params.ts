import { type Callback, type CallbackText, type Expr, WHOLE_ROW } from '../../planner/expr/expr.js';
import type { Param } from '../../planner/expr/param.js';
import { pathOfStandard } from '../../planner/standard-library.js';
import { MARK, type UserFunction, unmarked } from '../closures/marks.js';
import { parseSite } from '../closures/site.js';
import { stamps } from '../closures/stamp.js';
import { copyData } from './copy.js';

/** A selector that has been checked, and that its author can no longer change. */
export type CheckedSelector = string | readonly string[] | UserFunction;

/** The first value of a step. */
export const FIRST_PARAM: Param = { param: 0 };

/** What stands for a function's shape: the text of the plugin's mark, or its own, whatever its `toString` says. */
function keyOf(fn: UserFunction): string {
  return siteKeyOf(fn) ?? Function.prototype.toString.call(fn);
}

/**
 * The key of a function, if that tells all about it. It does not for a standard function, or one made by `pure` or the
 * like.
 */
export function plainKeyOf(fn: UserFunction): string | undefined {
  if (fn[MARK] !== undefined) return undefined;
  return siteKeyOf(fn) ?? (pathOfStandard(fn) === undefined ? Function.prototype.toString.call(fn) : undefined);
}

function siteKeyOf(fn: UserFunction): string | undefined {
  const site = stamps.siteOf(fn);
  return site !== undefined && parseSite(site) !== undefined ? site : undefined;
}

/** Turns a key back into a callback's text. A mark is a JSON object, and no function's source starts like one. */
export function textOfKey(key: string): CallbackText {
  const site = key.startsWith('{') ? parseSite(key) : undefined;
  return site === undefined ? { source: key } : { source: site.source, site: key };
}

/** All that a plan knows of a function, apart from its values. */
export function textOf(fn: UserFunction): CallbackText {
  const mark = fn[MARK];
  const inner = unmarked(fn);
  const builtin = pathOfStandard(inner);
  return {
    ...textOfKey(mark?.imported ? `imported(${JSON.stringify(mark.imported.name)})` : keyOf(inner)),
    ...(mark?.impure && { markedImpure: true }),
    ...(mark?.pure && { vouched: 'pure' }),
    ...(mark?.imported && { imported: mark.imported }),
    ...(builtin && { builtin }),
  };
}

/** Gathers the values of one step while its node is described, so that the node holds only their positions. */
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
    if (typeof selector !== 'function') {
      return { kind: 'field', path: typeof selector === 'string' ? [selector] : selector };
    }
    const { calendar, impure } = selector[MARK] ?? {};
    if (calendar === undefined || impure) return { kind: 'call', callback: this.callback(selector) };
    return { kind: 'calendar', ...calendar, of: this.expr(calendar.of) };
  }
}
