/** A value that Quern treats as absent. */
export type Missing = null | undefined;

/** Any value that is not an object. The attribute is there because the declarations are CommonJS, and type-fest is not. */
export type Primitive = import('type-fest', { with: { 'resolution-mode': 'import' }}).Primitive;

/** Stands where no argument can be right, so that the compiler's error gives the reason. */
export interface Refused<Reason extends string> {
  readonly '~refused': Reason;
}

/**
 * The names of a row's fields, from every member of a union.
 * @example type Name = NameOf<{ id: number } | { code: string }>; // 'id' | 'code'
 */
export type NameOf<T> = FieldName<T>;

/** `NameOf` for parameters. Taken out of a tuple, a union has no alias, so an error lists its members. */
// The plain `keyof` adds no name. It lets a generic row use the names of its constraint.
export type FieldName<T> = [(NoInfer<keyof T> & string) | (T extends unknown ? keyof T & string : never)][0];

/** The type of one field, which is `undefined` in the members of a union that lack it. */
export type FieldOf<T, Name> = T extends unknown ? (Name extends keyof T ? T[Name] : undefined) : never;

type WithoutIndex<T> = { [Name in keyof T as string extends Name ? never : Name]: T[Name] };

/**
 * The fields that a row names beside an index signature, as after `csv(path).extend(...)`. Its `keyof` is just `string`,
 * so what is worked out name by name is done again for these. For any other row it is `never`.
 */
export type Declared<T> = T extends unknown
  ? string extends keyof T
    ? [keyof WithoutIndex<T>] extends [never]
      ? never
      : WithoutIndex<T>
    : never
  : never;

/** The values of all of a row's fields. In a union, `any` or `unknown` would swallow the others, so those are replaced. */
type Inside<T> = T extends object ? ValuesOf<T> | ValuesOf<Declared<T>> : never;

type ValuesOf<T> = T extends unknown ? ValueAt<T, keyof T> : never;

type ValueAt<T, Name extends keyof T> = Name extends unknown
  ? unknown extends T[Name]
    ? Record<keyof T[Name] & string, T[Name]>
    : T[Name]
  : never;

/** Any name. In a union, a plain `string` would swallow the other names, and a path would lose its literal types. */
type AnyName = '' | (string & { readonly '~name'?: never });

type NamesIn<Value> = Value extends unknown ? (string extends keyof Value ? AnyName : keyof Value & string) : never;

/**
 * The names that lie `Depth` levels inside a row. `infer` hides the rest from the checker when it compares two rows,
 * so that a path of a row is also a path of any row that extends it.
 */
type NamesAt<T, Depth extends 0 | 1 | 2 | 3> = T extends infer Row
  ? NamesIn<[Row, Inside<Row>, Inside<Inside<Row>>, Inside<Inside<Inside<Row>>>][Depth]>
  : never;

/** `Inside` and `NamesIn` in a form that the checker can work out for the constraint of a generic row. */
type PlainInside<T> = T extends object ? T[keyof T] : never;
type PlainNames<Value> = NoInfer<keyof Value> & AnyName;

/**
 * Names that lead into nested fields. The first four are checked.
 * @example const state: Path<{ airport: { state: string } }> = ['airport', 'state'];
 */
// An interface is resolved only when it is used. A union of every path would be computed for each step of each query.
export interface Path<T> extends ReadonlyArray<string | undefined> {
  readonly 0: PlainNames<T> | (NamesAt<T, 0> & NameOf<T>);
  readonly 1?: PlainNames<PlainInside<T>> | NamesAt<T, 1>;
  readonly 2?: PlainNames<PlainInside<PlainInside<T>>> | NamesAt<T, 2>;
  readonly 3?: PlainNames<PlainInside<PlainInside<PlainInside<T>>>> | NamesAt<T, 3>;
}

/**
 * A way to get a value from a row: a field's name, a path of names, or a function.
 * @example const selectors: Selector<Flight>[] = ['delay', ['airport', 'state'], (flight) => flight.delay / 60];
 */
export type Selector<T> = NameOf<T> | Path<T> | ((row: T) => unknown);

/**
 * The selector `S` as an argument. The second member accepts nothing more, but it carries the row: to `bind` and
 * `impure`, and from an annotated function. It is a conditional so that the checker fills in `T` when it does `S`.
 */
export type Selecting<T, S> = S | ([T] extends [unknown] ? (row: T) => never : never);

/** The type of what a selector gives. */
export type Selected<T, S> = S extends string
  ? FieldOf<T, S>
  : S extends (row: never) => infer Value
    ? S extends { readonly '~needs': infer Name }
      ? NonNullable<Value> | IfMissing<FieldOf<T, Name>>
      : Value
    : AtPath<T, S>;

type AtPath<T, Names> = Names extends readonly [infer Name, ...infer Rest]
  ? AtPath<FieldOf<T, Name>, Rest>
  : Names extends readonly []
    ? T
    : unknown;

/** The names of the fields whose values are all of one type, or missing. */
export type NameHolding<T, Value> = ListedHolding<T, Value> | DeclaredHolding<Declared<T>, Value>;

type DeclaredHolding<T, Value> = T extends unknown ? ListedHolding<T, Value> : never;

type ListedHolding<T, Value> = {
  [Name in NameOf<T>]: FieldOf<T, Name> extends Value | Missing ? Name : never;
}[NameOf<T>];

type PathHolding<T, Value> =
  | readonly [NameHolding<T, Value>]
  | { [Name in NameOf<T>]: readonly [Name, NameHolding<Extract<FieldOf<T, Name>, object>, Value>] }[NameOf<T>]
  | (Path<T> & { readonly 2: string });

/** A selector whose values are all of one type, or missing. The value of a path is checked up to two names. */
export type SelectorOf<T, Value> = NameHolding<T, Value> | PathHolding<T, Value> | ((row: T) => Value | Missing);

/** Any row that may have this field. It types a name that is used before its row is known. */
export type Having<Name extends string, Value = unknown> = { readonly [Field in Name]?: Value | Missing };

/** `undefined` if the value may be missing, and otherwise nothing. */
export type IfMissing<Value> = unknown extends Value ? undefined : Value extends Missing ? undefined : never;

/** What iterating a value gives. A missing value counts as empty, and a promise as what it resolves to. */
export type ItemOf<Items> =
  Items extends Iterable<infer Item>
    ? Item
    : Items extends AsyncIterable<infer Item>
      ? Item
      : Items extends PromiseLike<infer Resolved>
        ? ItemOf<Resolved>
        : never;

/** The value if its type is one literal, and otherwise nothing: only then does the type say which value it is. */
export type IfSingle<Value> = [Value] extends [string | number | bigint | boolean | Missing]
  ? IsUnion<Value> extends true
    ? never
    : Value extends string | number
      ? Record<never, never> extends Record<Value, 0>
        ? never
        : Value
      : bigint extends Value
        ? never
        : Value
  : never;

/** Whether a type has more than one member. */
export type IsUnion<Value, All = Value> = Value extends unknown ? ([All] extends [Value] ? false : true) : never;

/** The values that a list is sure to hold: those at fixed places whose types are single literals. */
export type SurelyIn<List> = List extends readonly unknown[]
  ? number extends List['length']
    ? never
    : { [Place in keyof List]: IfSingle<List[Place]> }[number]
  : never;

/** The rows that pass a predicate: fewer types than `T` if it is a type guard. */
export type Passed<T, Test> = Test extends Guard<T, infer Kept> ? Kept : T;

type Guard<T, Kept extends T> = (row: T) => row is Kept;
