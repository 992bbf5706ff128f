import type { Cleared, IfKnown, NoField, NoWaiting, Unless, WrongField } from './mistakes.js';
import type { Order, OrderKey } from './parts.js';
import type { FieldOf, IsUnion, Missing, NameOf, Path, Refused, Selected } from './selectors.js';
import type { MayHaveOrder } from './values.js';

/** The suspect for the keys of a sort. It admits any arguments if one of `Keys` is surely wrong, and otherwise none. */
export type WrongOrder<T, Keys extends readonly unknown[]> =
  Cleared | ([Faults<T, Keys>] extends [never] ? never : readonly unknown[]);

/** The keys of a sort, as parameters. */
export type OrderKeys<T, Keys extends readonly unknown[], Suspect> = Unless<
  Suspect,
  // `NoInfer` keeps the checker from working this out for keys that are right.
  Suspect extends readonly unknown[] ? { [Place in keyof Suspect]: NoInfer<KeyOrRefusal<T, Suspect[Place]>> } : never,
  OrderKey<T>[],
  Keys
>;

type KeyOrRefusal<T, Key> = [WhyNoOrder<T, Key>] extends [never] ? OrderKey<T> : WhyNoOrder<T, Key>;

type Faults<T, Keys extends readonly unknown[]> = number extends Keys['length']
  ? never
  : { [Place in keyof Keys]: WhyNoOrder<T, Keys[Place]> }[number];

/** The suspect for the selector of `asc` and `desc`. */
export type WrongOrderKey<T, Key> = Cleared | ([WhyNoOrder<T, Key>] extends [never] ? never : object | string);

/** The selector of `asc` and `desc`. A row inferred from a name alone would require the field, which may be optional. */
export type OrderSelector<T> = NoInfer<NameOf<T>> | Path<T> | ((row: T) => unknown);

/** Why an argument of `asc` or `desc`, which is not a name, was refused. */
export type WhyNoOrderSelector<Given> = Given extends (...args: never) => unknown
  ? WhyNoOrder<unknown, Given>
  : Refused<"Pass a field's name, or a path or function that leads to a number, text or date.">;

/** Why a key cannot order the rows, or `never` if it may. A key that is chosen at run time is not judged. */
export type WhyNoOrder<T, Key> = true extends IsUnion<Key> ? never : IfKnown<Key, WhyNot<T, Key>>;

type WhyNot<T, Key> = Key extends string
  ? WhyNotName<T, Key>
  : Key extends Order<infer Row>
    ? unknown extends Row[keyof Row]
      ? WhyNotNamed<T, keyof Row>
      : never
    : Key extends (...args: never) => unknown
      ? WhyNotFunction<T, Key>
      : Key extends readonly unknown[]
        ? Key extends Path<T>
          ? WhyNotValue<T, Selected<T, Key>, 'This path'>
          : Refused<"An array is a path to a nested field. Pass each key by itself, as in orderBy('role', desc('age')).">
        : Key extends Readonly<Record<string, Direction | 1 | -1>>
          ? Refused<NoDirection>
          : never;

type Direction = 'asc' | 'desc' | 'ASC' | 'DESC';
type NoDirection = "A direction wraps its key, as in orderBy(desc('age')).";

type WhyNotFunction<T, Key> = Key extends (row: never) => infer Value
  ? WhyNotValue<T, Value, 'This key'>
  : Refused<'A key takes one row. For a comparator of two rows, pass comparing(fn).'>;

/** `asc` and `desc` leave a name that they cannot accept to the step, as an order of any row that may have it. */
type WhyNotNamed<T, Name> = true extends IsUnion<Name> ? never : Name extends string ? WhyNotName<T, Name> : never;

type WhyNotName<T, Name extends string> = string extends Name
  ? never
  : Name extends NameOf<T>
    ? WhyNotValue<T, FieldOf<T, Name>, Name>
    : Name extends Direction
      ? Refused<NoDirection>
      : NoField<T, Name>;

type WhyNotValue<T, Value, Subject extends string> = IfKnown<
  Exclude<Value, Missing>,
  [Value] extends [PromiseLike<unknown>]
    ? Refused<NoWaiting>
    : true extends MayHaveOrder<Exclude<Value, Missing>>
      ? never
      : WrongField<
          T,
          number | bigint | string | boolean | Date,
          `${Subject} has no order. Choose a number, text or date, or pass comparing(fn).`
        >
>;
