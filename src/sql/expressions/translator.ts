import type { Term } from '../../../planner/expr/term.js';
import type { Statement } from '../statement.js';
import type { Truth } from '../values/condition.js';
import type { Value } from '../values/value.js';
import type { Scope } from './scope.js';

export type TermOf<Kind extends Term['kind']> = Extract<Term, { kind: Kind }>;

/** Translates the terms of one function. A call uses it for its arguments, and for the functions that it enters. */
export interface Translator {
  readonly statement: Statement;
  readonly scope: Scope;
  value(term: Term): Value;
  /** Whether a term is truthy. Unlike in `value`, the operands of `&&`, `||` and `?:` may differ in type. */
  condition(term: Term): Truth;
  /** The translator for the body of a helper that is called with `args`. */
  inHelper(args: readonly Value[], scope: Scope): Translator;
  /** The translator for the body of the nested function `id`. Reading an argument that is `undefined` is refused. */
  inNested(id: number, args: readonly (Value | undefined)[]): Translator;
}
