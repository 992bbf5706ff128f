import type { NoWaiting } from './mistakes.js';
import type { FieldOf, NameOf, Refused, Selected, Selecting } from './selectors.js';
import type { AnyDecimal, AnyMoment, AnyObjectId } from './values.js';

/** What kind of value a key is. Keys of different kinds are never equal. */
type KindOf<Value> = unknown extends Value
  ? string
  : Value extends string
    ? 'string'
    : Value extends number
      ? 'number'
      : Value extends bigint
        ? 'bigint'
        : Value extends boolean
          ? 'boolean'
          : Value extends Date
            ? 'date'
            : Value extends readonly unknown[]
              ? 'array'
              : Value extends Promise<unknown>
                ? 'promise'
                : Value extends object | symbol
                  ? 'object' | PlainKindOf<Value>
                  : never;

/** The kind of the plain values that a value object can equal. */
type PlainKindOf<Value> = Value extends AnyDecimal
  ? 'number'
  : Value extends AnyObjectId
    ? 'string'
    : Value extends AnyMoment
      ? 'date'
      : never;

type NameMatching<Right, Kind, Name = NameOf<Right>> = Name extends unknown
  ? [KindOf<FieldOf<Right, Name>> & Kind] extends [never]
    ? never
    : Name
  : never;

/** Names of the left row, each with the name of a field of the right row that could equal it. */
type KeyNames<Left, Right> = { readonly [Name in NameOf<Left>]?: NameMatching<Right, KindOf<FieldOf<Left, Name>>> };

/** The `on` of a join: names, or a pair of selectors whose values could be equal. */
export type JoinOn<Left, Right, LeftKey, RightKey> = {
  /** `{ leftName: 'rightName' }`, or a pair of selectors. A function may return an array as a compound key. */
  readonly on: KeyNames<Left, Right> | readonly [left: Selecting<Left, LeftKey>, right: Selecting<Right, RightKey>];
} & Comparable<Selected<Left, LeftKey>, Selected<Right, RightKey>>;

/** Stands for a selector of the pair until it is inferred, and when `on` has names instead. */
export type AnyKey<T> = (row: T) => unknown;

type Comparable<Left, Right> = [KindOf<Left> & KindOf<Right>] extends [never]
  ? Refused<WhyNeverEqual<KindOf<Left>, KindOf<Right>>>
  : [KindOf<Left> | KindOf<Right>] extends ['promise']
    ? Refused<NoWaiting>
    : unknown;

type WhyNeverEqual<Left extends string, Right extends string> = 'promise' extends Left | Right
  ? NoWaiting
  : `a ${Left} key never equals a ${Right} key`;

/** The `as` of a join. */
export interface JoinAs<Name extends string> {
  /** The field that holds the right side. It replaces a field of that name. */
  readonly as: Name;
}
