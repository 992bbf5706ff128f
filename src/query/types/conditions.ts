import type { Field, With } from './rows.js';
import type {
  Declared,
  FieldOf,
  IfSingle,
  IsUnion,
  ItemOf,
  Missing,
  NameOf,
  Path,
  Refused,
  Selected,
  SurelyIn,
} from './selectors.js';
import type { Alike, AnyDecimal, MayHaveOrder } from './values.js';

type Ordering = ['<' | '<=' | '>' | '>='][0];

/**
 * The operators of `where`.
 * @example const operator: Operator = '>=';
 */
export type Operator = [
  '=' | '!=' | Ordering | 'in' | 'not in' | 'between' | 'startsWith' | 'endsWith' | 'includes',
][0];

type Equal<Value> = Value extends readonly unknown[]
  ? Readonly<Value>
  : Value extends object
    ? Value | Alike<Value>
    : Value & {};
type Text<Value> = unknown extends Value ? string : Value extends string ? string : never;
type Item<Value> = unknown extends Value
  ? NonNullable<unknown> | null
  : Value extends readonly (infer Element)[]
    ? Equal<Element> | Extract<Element, null>
    : never;
type Ordered<Value> = unknown extends Value
  ? number | bigint | string | Date
  : Value extends number
    ? number
    : Value extends bigint
      ? bigint
      : Value extends Date
        ? Date
        : Value extends object
          ? OrderedObject<Value>
          : Text<Value>;
type OrderedObject<Value> = Value extends readonly unknown[]
  ? never
  : Value extends string
    ? string
    : true extends MayHaveOrder<Value>
      ? Value | Alike<Value> | (Value extends AnyDecimal ? bigint : never)
      : never;

/** What an operator can compare a value with, or `never` if it does not apply. */
type OperandFor<Value, Op> = Op extends '=' | '!='
  ? Equal<Value> | null
  : Op extends Ordering
    ? Ordered<Value>
    : Op extends 'in' | 'not in'
      ? readonly (Equal<Value> | Missing)[] | ReadonlySet<Equal<Value> | Missing>
      : Op extends 'between'
        ? readonly [low: Ordered<Value>, high: Ordered<Value>]
        : Op extends 'includes'
          ? Text<Value> | Item<Value>
          : Text<Value>;

/** A part of `OperandFor` that asks nothing about the value's type, so that it also works on a generic row. */
type PlainOperandFor<Value, Op> = Op extends '=' | '!='
  ? (Value & {}) | null
  : Op extends 'in' | 'not in'
    ? readonly Value[] | ReadonlySet<Value>
    : Op extends Ordering
      ? (Value & number) | (Value & string) | (Value & bigint)
      : Op extends 'between'
        ? readonly [low: Value & number, high: Value & number]
        : Value & string;

type OrRefused<Operand, Op> = [Operand] extends [never]
  ? Refused<`${Op & string} does not apply to this field's type`>
  : Operand;

/**
 * The value that `where` accepts for a selector and an operator. Inferring them again hides their constraints, over
 * which the checker would otherwise work out every operator for every field. A function is taken first, since a generic
 * row would keep that inference waiting. Taken out of a tuple, a union has no alias, so an error lists its members.
 */
export type Operand<T, S, Op> = [
  | (S extends (row: never) => infer Value ? OrRefused<OperandFor<Value, Op>, Op> : never)
  | ([S, Op] extends [infer Chosen, infer ChosenOp] ? OperandOf<T, Chosen, ChosenOp> : never),
][0];

type OperandOf<T, S, Op> = [
  OrRefused<OperandFor<Selected<T, S>, Op>, Op> | (S extends string ? PlainOperandFor<T[S & keyof T], Op> : never),
][0];

/** The members of `Value` that may equal `Other`. */
type Equalling<Value, Other> = unknown extends Other
  ? Value
  : Value extends Missing
    ? [Extract<Other, Missing>] extends [never]
      ? never
      : Value
    : Value extends object
      ? [Exclude<Other, Missing>] extends [never]
        ? never
        : Value
      : [Value & Other] extends [never]
        ? never
        : Value;

type Without<Value, Excluded> = Exclude<Value, Excluded extends Missing ? Missing : Excluded>;

/** The members of `Value` that can pass a comparison. */
type Passing<Value, Op, Other> = unknown extends Value
  ? Value
  : Op extends '='
    ? Equalling<Value, Other>
    : Op extends '!='
      ? Without<Value, IfSingle<Other>>
      : Op extends 'in'
        ? Equalling<Value, ItemOf<Other>>
        : Op extends 'not in'
          ? Without<Value, SurelyIn<Other>>
          : Exclude<Value, Missing>;

type NarrowedAt<T, Names, Op, Other> = Names extends readonly [infer Name extends string, ...infer Rest]
  ? [IfSingle<Name>] extends [never]
    ? T
    : T extends unknown
      ? WithNarrowed<T, Name, NarrowedAt<FieldOf<T, Name>, Rest, Op, Other>>
      : never
  : Passing<T, Op, Other>;

/** Drops a member of a union that cannot pass, and keeps one that is unchanged under its own name. */
type WithNarrowed<T, Name extends string, Value> = [Value] extends [never]
  ? never
  : [FieldOf<T, Name>] extends [Value]
    ? T
    : T extends readonly unknown[]
      ? T
      : With<T, Field<Name, Value, undefined extends Value ? true : false>>;

type Names<S> = [S] extends [string] ? [S] : [IsUnion<S>] extends [false] ? S : [string];

/** The row after `where`. It is always a `T`, which a generic row needs to be told. */
export type Narrowed<T, S, Op, Other> = [S] extends [string] | [readonly [string, ...string[]]]
  ? NarrowedAt<T, Names<S>, Op, Other> extends infer Row extends T
    ? Row
    : T
  : T;

type Comparison<Subject, Value> =
  | readonly [Subject, '=' | '!=', OperandFor<Value, '='>]
  | readonly [Subject, Ordering, OperandFor<Value, '<'>]
  | readonly [Subject, 'in' | 'not in', OperandFor<Value, 'in'>]
  | readonly [Subject, 'between', OperandFor<Value, 'between'>]
  | readonly [Subject, 'startsWith' | 'endsWith', OperandFor<Value, 'startsWith'>]
  | readonly [Subject, 'includes', OperandFor<Value, 'includes'>];

type Comparisons<T, Name = NameOf<T>> = Name extends unknown
  ? Comparison<Name | readonly [Name], FieldOf<T, Name>> | InnerComparisons<Name, Nested<FieldOf<T, Name>>>
  : never;

type DeclaredComparisons<T> = T extends unknown ? Comparisons<T> : never;

type Nested<Value> = Exclude<Extract<Value, object>, Date | readonly unknown[]>;

type InnerComparisons<Outer, T, Name = NameOf<T>> = [T] extends [never]
  ? never
  : Name extends unknown
    ? Comparison<readonly [Outer, Name], FieldOf<T, Name>>
    : never;

/**
 * What `parseCondition` gives: a condition for any row that has these fields with these types.
 * @example const condition: Condition<User> = parseCondition(text, { age: 'number' });
 */
export interface ParsedCondition<in Row, out Name> {
  readonly '~tests': (row: Row) => void;
  readonly '~names': Name;
}

/**
 * A test of a row, as data: it can be stored, sent, combined and translated to SQL. The value of a comparison is
 * checked against the field's type, for a name or a path of two. `undefined`, `null` and `false` entries of `and` and
 * `or` are skipped, and a group of only those is no condition.
 * @example const adult: Condition<User> = { and: [['age', '>=', 18], { not: ['email', '=', null] }] };
 */
export type Condition<T> =
  | Comparisons<T>
  | DeclaredComparisons<Declared<T>>
  | readonly [Path<T> & { readonly 2: string }, Operator, NonNullable<unknown> | null]
  | { readonly and: readonly (Condition<T> | Missing | false)[] }
  | { readonly or: readonly (Condition<T> | Missing | false)[] }
  | { readonly not: Condition<T> }
  | ParsedCondition<T, NameOf<T>>;
