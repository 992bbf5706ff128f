import type { IfKnown } from './mistakes.js';
import type { Missing, Primitive } from './selectors.js';

// The libraries are known by their members here too, so that their types are never imported.

/** An instance of decimal.js, big.js or bignumber.js. */
export interface AnyDecimal {
  toExponential(): string;
  plus(other: never): unknown;
  div(other: never): unknown;
}

/** BSON's `ObjectId`. */
export interface AnyObjectId {
  toHexString(): string;
  getTimestamp(): Date;
}

/** Temporal's `Instant` and `ZonedDateTime`, Luxon's `DateTime`, and dayjs. */
export type AnyMoment =
  | { readonly epochNanoseconds: bigint; toLocaleString(): string; equals(other: never): boolean }
  | { toJSDate(): Date; toMillis(): number }
  | { toDate(): Date; isSame(other: never): boolean };

/** What else a value object can equal. */
export type Alike<Value> = Value extends AnyDecimal
  ? AnyDecimal | number
  : Value extends AnyObjectId
    ? AnyObjectId | string
    : Value extends AnyMoment
      ? AnyMoment | Date
      : never;

/** What `sum` and `average` take. */
export type Amount = number | AnyDecimal;

/** The decimals among some values. */
export type Decimals<Value> = unknown extends Value ? never : Extract<Value, AnyDecimal>;

/** The sum or average of at least one such value. */
export type Total<Value> = unknown extends Value
  ? number
  : Value extends AnyDecimal
    ? Value
    : Value extends Missing
      ? never
      : number;

/** The sum of values that may all be missing is 0. */
export type ZeroIfMissing<Value> = Value extends Missing ? 0 : never;

/** What the `key` of `defineValue` may give. An object is a date, an array or another value object. */
export type DefinedKey = Exclude<Primitive, undefined> | object;

/** An object with a method may be a decimal, a date of some library, or a class given to `defineValue`. */
export type MayHaveOrder<Value, InArray = false> = Value extends Exclude<Primitive, symbol> | Date
  ? true
  : Value extends readonly (infer Item)[]
    ? InArray extends true
      ? true
      : IfKnown<Item, MayHaveOrder<Item, true>, true>
    : Value extends symbol | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | ((...args: never) => unknown)
      ? false
      : IsPlainData<Value> extends true
        ? false
        : true;

/** A class with private members is more than its public fields. */
type IsPlainData<Value> = [keyof Value] extends [never]
  ? false
  : [Extract<Value[keyof Value], (...args: never) => unknown>] extends [never]
    ? Pick<Value, keyof Value> extends Value
      ? true
      : false
    : false;
