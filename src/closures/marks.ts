import type { CalendarQuestion } from '../../planner/expr/calendar.js';

/**
 * The property under which `pure`, `impure`, `bind` and `imported` leave their mark on the function that they return.
 * The marks of the build plugin are another thing: see stamp.ts and site.ts.
 */
export const MARK: unique symbol = Symbol.for('quern.mark');

/** What `pure`, `impure`, `bind` and `imported` have said about a function. */
export interface Mark {
  /** The user's function, inside every wrapper. */
  readonly inner: UserFunction;
  readonly impure?: true;
  readonly pure?: true;
  readonly bound?: { readonly values: unknown };
  readonly imported?: { readonly url: string; readonly name: string };
  /** Set on what `startOf` and `datePart` give, with their selector. */
  readonly calendar?: { readonly question: CalendarQuestion; readonly of: string | readonly string[] | UserFunction };
}

/** A value that is known to be a function. */
export interface UserFunction {
  (...args: unknown[]): unknown;
  readonly [MARK]?: Mark;
  readonly [Symbol.toStringTag]?: string;
}

/** The user's own function, without the wrapper that `pure`, `impure`, `bind` or `imported` may have put around it. */
export function unmarked(fn: UserFunction): UserFunction {
  return fn[MARK]?.inner ?? fn;
}

/** All that there is to a `startOf` or `datePart` of a name or a path, if a function is one. */
export function fieldCalendarOf(fn: unknown): FieldCalendar | undefined {
  const { calendar, impure } = (fn as UserFunction)[MARK] ?? {};
  if (calendar === undefined || impure || typeof calendar.of === 'function') return undefined;
  return { question: calendar.question, path: [calendar.of].flat() };
}

export interface FieldCalendar {
  readonly question: CalendarQuestion;
  readonly path: readonly string[];
}
