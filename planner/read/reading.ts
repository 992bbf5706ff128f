import type { Term } from '../expr/term.js';

/** What the source text of a callback tells. It is JSON data, which the plugin puts into an application's code. */
export type Reading = Readable | Unreadable;

/** A callback that is called as it is, and may do anything. */
export interface Unreadable {
  readonly readable: false;
  /** Completes "it cannot be read, because ...": "it uses `this`". */
  readonly reason: string;
}

/** A callback whose source was understood. */
export interface Readable {
  readonly readable: true;
  readonly isAsync: boolean;
  /** The name of a `function`, by which it may call itself. */
  readonly name?: string;
  /** It is a method whose `this` is the object that it is called on. Only `readHelper` reads one. */
  readonly hasOwnThis?: true;
  /** Every free name, in order of first use. Globals, `undefined` and an arrow's `this` are among them. */
  readonly captures: readonly string[];
  /** The same, each with the names that are read from it: `['this', 'limits', 'min']`. */
  readonly capturedPaths: readonly (readonly string[])[];
  /** The free names that tools added, which a copy of its source needs: `__name` and coverage counters. */
  readonly toolNames: readonly string[];
  /** One for each declared parameter. A callback with a rest parameter is unreadable. */
  readonly parameters: readonly ParameterUse[];
  /** How many arguments it surely needs. It may need more. */
  readonly neededParameters: number;
  /** The same for a callback that is written in place, which has no use for an optional parameter. */
  readonly neededInPlace: number;
  /** Whether it has a loop, so that a call may take any time. */
  readonly hasLoop: boolean;
  /** It may ask whether two values are the same object, which a copy of one of them would not be. */
  readonly comparesObjects?: true;
  /** The source text of a call that `linked` followed and proved. It has no effect, but may be slow. */
  readonly helperCall?: string;
  /** In source order. A callback without any is proven. */
  readonly effects: readonly Effect[];
  /**
   * What a call returns whenever it returns. It is opaque where a term cannot say it, or would be very large.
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
  /** Set if it escapes only as an argument of captured functions: the path of each, and the argument's position. */
  readonly handedTo?: readonly { readonly path: readonly string[]; readonly position: number }[];
}

/** Where an object can be reached from: the position of a parameter, or anything outside the callback. */
export type Reach = number | 'outer';

/** Something that a callback does, or may do, besides computing its value. */
export interface Effect {
  /**
   * These are visible:
   * - `assigns`: it sets a variable that it captures.
   * - `mutates`: it changes an object that it did not surely make.
   * - `throws`, `varies`, `prints`: it has a `throw`, or calls a standard function with that effect.
   * - `discards`: it calls something and does not use the result.
   * - `waits`: it is async.
   * - `construct`: it has syntax that the analysis does not know.
   *
   * These depend on what a name holds, so a user can vouch for them:
   * - `calls`: it calls a function or method that cannot be seen.
   * - `matches`: it runs a regex that it did not make, which keeps a position if it has the `g` or `y` flag.
   */
  readonly kind: VisibleEffect | 'calls' | 'matches';
  /** The source text that shows it. */
  readonly text: string;
  /** Where the object that it changes, or may change, can be reached from. */
  readonly targets?: readonly Reach[];
  /** The changed object is inside one that the callback made, so it is probably the callback's own. */
  readonly isLikelyOwn?: true;
  /** The path from a free name to the function that is called or the object that is changed: `['rules', 'isPaid']`. */
  readonly path?: readonly string[];
  /** The field that it sets in the object at `path`, where the source spells that out. */
  readonly field?: string;
  /** The name of an unknown method. */
  readonly method?: string;
  /** The method has a standard name, and counts only if it turns out to be someone's own. Its path may be empty. */
  readonly looksStandard?: true;
  /** It is about an argument of `replace` or `match`, and is no effect if that turns out to be text. */
  readonly mayBeText?: true;
  /** Set by `linked`: the effect that a call has, and the names of the helpers that lead to it. */
  readonly inside?: { readonly helpers: readonly string[]; readonly effect: Effect };
}

type VisibleEffect = 'assigns' | 'mutates' | 'throws' | 'varies' | 'prints' | 'discards' | 'waits' | 'construct';

/** Whether an effect is only a call that cannot be seen, which `pure` and `assumePure` cover. */
export function isUnseen({ kind }: Effect): boolean {
  return kind === 'calls' || kind === 'matches';
}

/** Reads a callback's source, or a helper's. A query has one only if it comes from an entry point with the parser. */
export type Reader = (source: string, isHelper?: boolean) => Reading;
