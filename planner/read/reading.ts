import type { Term } from '../expr/term.js';

/** What the source text of a callback tells. It depends on the text alone, so it is cached by the text. */
export type Reading = Readable | Unreadable;

/** A callback that is called as it is, and counts as impure. */
export interface Unreadable {
  readonly readable: false;
  /** Completes "it cannot be read, because ...": "it uses `this`". */
  readonly reason: string;
}

/** A callback whose source was understood. */
export interface Readable {
  readonly readable: true;
  readonly isAsync: boolean;
  /** Every free name, globals and `undefined` included, in order of first use. */
  readonly captures: readonly string[];
  /** One for each declared parameter. A callback with a rest parameter is unreadable. */
  readonly parameters: readonly ParameterUse[];
  /** How many arguments it surely needs. It may need more. */
  readonly neededParameters: number;
  /** Why it is impure. A pure callback has none. */
  readonly effects: readonly Effect[];
  /**
   * What a call returns whenever it returns. Effects are left out, so that a database can still be given a callback
   * whose only effects are coverage counters. It is opaque where a term cannot say it, or would be very large.
   */
  readonly body: Term;
  /** Whether computing `body` is all that a call does, so that both also throw in the same cases. */
  readonly exact: boolean;
}

/** How a callback uses one parameter. */
export interface ParameterUse {
  /** The fields that it reads directly off the parameter. */
  readonly fields: readonly string[];
  /**
   * Source text that uses the parameter as a whole (`check(r)`, `r[key]`, `r.method()`, `{ ...r }`, `r > 1`), or reads
   * a name that `Object.prototype` has. With this set, any field may be read.
   */
  readonly escape?: string;
}

/** One sign of impurity. */
export interface Effect {
  readonly kind: 'assigns' | 'mutates' | 'discards-result' | 'calls-without-row' | 'coverage-counter';
  /** The source text that shows it. */
  readonly text: string;
  /**
   * For `assigns` and `mutates`, what may be changed: the positions of the parameters that the target can be reached
   * from, and `'outer'` if it can be reached from a free name. Empty for an object that the callback made itself.
   */
  readonly targets: readonly (number | 'outer')[];
  /** For `calls-without-row` and `discards-result`, the callee if it is a plain name or dotted path: `Math.sqrt`. */
  readonly callee?: string;
}
