import type { Reading } from '../read/reading.js';
import type { CalendarQuestion } from './calendar.js';
import type { Param } from './param.js';
import type { PlanTerm } from './self-contained.js';

/** A user's function. The plan holds its text, and the run's arguments hold the closure. */
export interface Callback {
  /** The text of the function inside any `bind`, `pure` or `impure`: the plugin's, or else what `toString` gave. */
  readonly source: string;
  /** In a step, the text of the plugin's mark, which tells apart equal sources in different scopes. */
  readonly site?: string | undefined;
  /** In a plan that is ready for the planner, what is known of the function and its helpers. */
  readonly reading?: Reading;
  /** The reading is the plugin's, so the function's captured values can be had. */
  readonly hasClosure?: true;
  readonly fn: Param;
  /** Set by `impure(fn)`. */
  readonly markedImpure?: true;
  /** Set by `pure(fn)`, and by `assumePure`. */
  readonly vouched?: 'pure' | 'assumed' | undefined;
  /** Set where a source calls it for what it does: the name of the option, such as `onError`. */
  readonly listens?: string;
  /** Set by `bind(values, fn)`: the call is `fn(row, values)`. */
  readonly bound?: Param;
  /** Set by `imported(url, name)`. */
  readonly imported?: { readonly url: string; readonly name: string };
  /** Set when `fn` is the real standard function at that path: `'Boolean'`, `'Math.sqrt'`. */
  readonly builtin?: string;
}

/** What is known of a function without the function. */
export type CallbackText = Omit<Callback, 'fn'>;

export const NOT_READ: Reading = {
  readable: false,
  reason: 'quern/lite has no parser, and the plugin did not mark it',
};

export function readingOf({ reading }: CallbackText): Reading {
  return reading ?? NOT_READ;
}

/** The operators of `where`. */
export type TestOperator =
  ('=' | '!=' | '<' | '<=' | '>' | '>=') | ('in' | 'not in' | 'between') | ('startsWith' | 'endsWith' | 'includes');

/** Something under a field's name. Plans use lists of these, never objects, since any string is a valid name. */
export interface Named<Value> {
  readonly name: string;
  readonly value: Value;
}

/** A value computed from one row. Names, paths, conditions and callbacks all become one of these. */
export type Expr = WrittenExpr | PlannedExpr;

/** The expressions that the builder makes. */
type WrittenExpr =
  | FieldExpr
  | { readonly kind: 'call'; readonly callback: Callback }
  | TestExpr
  | CalendarExpr
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Expr[] }
  | { readonly kind: 'not'; readonly part: Expr }
  /** Whether each of the `words`, which are folded, occurs in some field. */
  | { readonly kind: 'search'; readonly fields: readonly Expr[]; readonly words: Param };

/** The expressions that only rewrites make. */
type PlannedExpr =
  /** A piece of a callback. Parameter 0 is the row. */
  | { readonly kind: 'term'; readonly term: PlanTerm }
  /** What `{ ...row }` would have under `name`: an own, enumerable field, or `undefined`. */
  | { readonly kind: 'spreadField'; readonly name: string }
  /** A fresh plain object. With `defersErrors`, a field that throws, as a getter may, does so only where it is read. */
  | { readonly kind: 'record'; readonly fields: readonly Named<Expr>[]; readonly defersErrors?: true }
  /** `value`, computed on the stand-in that `row` makes in place of the row. */
  | { readonly kind: 'on'; readonly row: Expr; readonly value: Expr };

/** A name or a path. It gives `undefined` past a missing step, and the empty path is the row itself. */
export interface FieldExpr {
  readonly kind: 'field';
  readonly path: readonly string[];
}

/** One comparison of a `where`. The operand of `in`, `not in` and `between` is an array. */
export interface TestExpr {
  readonly kind: 'test';
  readonly subject: Expr;
  readonly operator: TestOperator;
  readonly operand: Param;
}

/** `startOf` or `datePart` of a value. It throws for one that is neither a date nor missing. */
export interface CalendarExpr {
  readonly kind: 'calendar';
  readonly question: CalendarQuestion;
  readonly of: Expr;
}

/** One key of a sort. With a `comparator`, that alone orders the values of `by`. */
export interface SortKey {
  readonly by: Expr;
  readonly descending?: true;
  readonly missingFirst?: true;
  /** An object with `compare(a, b)`, for strings. */
  readonly collator?: Param;
  readonly comparator?: Callback;
}

/** The row itself. */
export const WHOLE_ROW: FieldExpr = { kind: 'field', path: [] };

/** Reads a field, or a path of fields. */
export function field(...path: string[]): FieldExpr {
  return { kind: 'field', path };
}

/** Whether an expression gives a new `Date` each time, so that code could tell two computations of it from one. */
export function makesDate(expr: Expr | undefined): expr is CalendarExpr {
  return expr?.kind === 'calendar' && expr.question.name === 'startOf';
}
