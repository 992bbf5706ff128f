import type { NoWaiting } from './mistakes.js';
import type { Field, NamedFields, UnusedName } from './rows.js';
import type { Declared, FieldOf, NameOf, Refused, Selected, Selecting } from './selectors.js';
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

/** The name of an index signature also stands for the fields that are declared beside it. These are their kinds. */
type DeclaredKinds<T> = string extends keyof T ? KindOf<FieldOf<Declared<T>, NameOf<Declared<T>>>> : never;

type NameMatching<Right, Kind, Name = NameOf<Right>> = Name extends unknown
  ? [KindOf<FieldOf<Right, Name>> & Kind] extends [never]
    ? [DeclaredKinds<Right> & Kind] extends [never]
      ? never
      : Name
    : Name
  : never;

/** Names of the left row, each with the name of a field of the right row that could equal it. */
type KeyNames<Left, Right> = {
  readonly [Name in NameOf<Left>]?: NameMatching<Right, KindOf<FieldOf<Left, Name>> | DeclaredKinds<Left>>;
};

/** The names that both sides have. */
export type CommonName<Left, Right> = keyof Left & keyof Right & string;

/** One side's selector: the name that both share, if there is one. */
type KeyOf<Key, Shared> = [Shared] extends [never] ? Key : Shared;

/**
 * The `on` of a join: names, or a pair of selectors whose values could be equal. Only text is inferred to a template, so
 * `Shared` is `never` unless `on` is one name. `NoInfer` saves the checker a search where there is nothing to infer.
 */
export type JoinOn<Left, Right, LeftKey, RightKey, Shared extends string> = {
  /**
   * A name that both sides have, `{ leftName: 'rightName' }`, or a pair of selectors. So `['a', 'b']` compares the
   * left `a` with the right `b`: for two keys, write `{ a: 'a', b: 'b' }`. A function may return an array as a compound key.
   */
  readonly on:
    | `${Shared}`
    | NoInfer<KeyNames<Left, Right>>
    | readonly [left: Selecting<Left, LeftKey>, right: Selecting<Right, RightKey>];
} & NoInfer<Comparable<Selected<Left, KeyOf<LeftKey, Shared>>, Selected<Right, KeyOf<RightKey, Shared>>>>;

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

/** The `as` of a join, or `select` in its place. `Names` stays `never` with `as`. */
export type JoinPlacing<Left, As extends string, Names extends readonly string[]> =
  | (JoinAs<As> & { readonly select?: undefined })
  | {
      /** The fields of the right row to add. The left row must not have a value under any of these names. */
      readonly select: Names & { readonly [Place in keyof Names]: UnusedName<Left, Names[Place]> };
      readonly as?: undefined;
    };

/** The fields that a join adds. */
export type JoinedFields<Right, As, Names extends readonly string[]> = [Names] extends [never]
  ? Field<As, Right>
  : NamedFields<Right, Names>;

/** What an as-of join takes beside `as` or `select`. */
export type AsOfOptions<
  Left,
  Right,
  LeftKey,
  RightKey,
  Shared extends string,
  LeftAt,
  RightAt,
  SharedAt extends string,
> = {
  /** The keys that must be equal, as in `join`. Without them, any right row may match. */
  readonly on?: JoinOn<Left, Right, LeftKey, RightKey, Shared>['on'] | undefined;
  /** What must be near, often a time: a name that both sides have, `{ leftName: 'rightName' }`, or a pair of selectors. */
  readonly at: JoinOn<Left, Right, LeftAt, RightAt, SharedAt>['on'];
  /** `'backward'` is at or before the left row, and the default. Of two that are equally `'nearest'`, the earlier wins. */
  readonly direction?: 'backward' | 'forward' | 'nearest' | undefined;
  /** The greatest distance that still matches, in milliseconds for dates. */
  readonly tolerance?: number | undefined;
} & Comparable<Selected<Left, KeyOf<LeftKey, Shared>>, Selected<Right, KeyOf<RightKey, Shared>>> &
  Comparable<Selected<Left, KeyOf<LeftAt, SharedAt>>, Selected<Right, KeyOf<RightAt, SharedAt>>>;
