import type { FieldOf, Missing, NameOf, Refused, Selector } from './selectors.js';

// These types turn a common mistake into a compiler error that gives the fix.
//
// A conditional type over a generic row is never resolved, and then accepts no argument at all. So a step does not ask
// whether its argument is right. It has a type parameter, `Suspect`, whose constraint is `Cleared` and the mistakes. An
// argument that is not surely a mistake fails that constraint, so the checker takes the whole constraint for `Suspect`,
// and `Unless` finds `Cleared` in it.
//
// Of two or three overloads that fail, TypeScript 5 prints every one. Of four it prints only the last, which is the one
// that gives the reason. The overloads that take a `filler` make up that number.

/** Is in a `Suspect` that turned out not to be a mistake. */
export interface Cleared {
  readonly '~cleared': true;
}

/**
 * The parameter `Accepted`, or `Refusal` if the argument is a mistake. As a function's result, `Suspect` is tested at
 * once even if it mentions a generic row. The middle branch is where `Suspect` and `Given` are inferred from.
 */
export type Unless<Suspect, Refusal, Accepted, Given = never> = (() => Cleared) extends () => Suspect
  ? Accepted
  : [Suspect] extends [never]
    ? Accepted | Suspect | Given
    : Refusal;

/**
 * The parameter of a last overload, which accepts nothing and is there to say why the others failed. A
 * callback's parameters get their types from `Context`.
 */
export type Explained<Given, Refusal, Context = never> = [Given] extends [never] ? Given | Context : Refusal;

/** `any` and `never` pass every test of a type, and so prove no mistake. */
export type IfKnown<Value, Known, Otherwise = never> = [Value] extends [never]
  ? Otherwise
  : unknown extends Value
    ? Otherwise
    : Known;

/** The suspect for a name: the row has no such field. */
export type Misspelt<T, Name> = Cleared | (string extends Name ? never : Name extends NameOf<T> ? never : Name);

/** Stands for a name that the row does not have. The error shows those that it has. */
export type NoField<T, Name> = Name extends string ? Refused<`There is no field ${Name}.`> | `${NameOf<T>}` : never;

/** Stands for a field that does not hold such a value. The error shows those that do. */
export type WrongField<T, Value, Reason> = Reason extends string ? Refused<Reason> | FieldsHolding<T, Value> : never;

type FieldsHolding<T, Value, Name = NameOf<T>> = Name extends unknown
  ? FieldOf<T, Name> extends Value | Missing
    ? Name
    : never
  : never;

/** Why a function's promise cannot be its answer. */
export type NoWaiting = 'This step does not wait for a promise. Compute the value with mapAsync() first.';

type NoIndex = 'A callback gets no index. Use indexed() first, which gives [index, row].';

/** The suspect for a predicate or a key: a function that gives a promise. */
export type Waiting<T> = Cleared | ((row: T) => PromiseLike<unknown>);

/** A predicate or a key, whose answer is needed at once. */
export type Immediate<Suspect, Accepted> = Unless<
  Suspect,
  Suspect extends (row: never) => infer Answer ? IfKnown<Answer, Refused<NoWaiting>, Accepted> : Accepted,
  Accepted
>;

/** A function that tests a row. */
export type Predicate<T, Suspect> = Immediate<Suspect, (row: T) => unknown>;

/** Why an argument is no predicate. A function of some other row is left for the checker to explain. */
export type WhyNoPredicate<T, Given> = Given extends (row: T) => PromiseLike<unknown>
  ? Refused<NoWaiting>
  : Given extends (row: never) => unknown
    ? (row: T) => never
    : Given extends (...args: never) => unknown
      ? Refused<NoIndex>
      : Refused<"Pass a function of the row, or compare a field, as in where('role', '=', 'admin').">;

/** Why an argument is no selector. */
export type WhyNoSelector<T, Given> = Given extends string
  ? NoField<T, Given>
  : Given extends (row: never) => unknown
    ? (row: T) => never
    : Given extends (...args: never) => unknown
      ? Refused<NoIndex>
      : Refused<"Pass a field's name, a path of names that the row has, or a function of the row.">;

/** The suspect for the keys of a group: one of them gives a promise. */
export type WaitingKeys<Keys> = Cleared | { [Name in keyof Keys]: WaitingKey<Keys[Name]> }[keyof Keys];

type WaitingKey<Key> = Key extends (row: never) => infer Value
  ? IfKnown<Value, [Value] extends [PromiseLike<unknown>] ? object : never>
  : never;

/** Why an argument is not the key of a group. */
export type WhyNoGroupKey<T, Given> = Given extends string
  ? Given extends NameOf<T>
    ? Given
    : NoField<T, Given>
  : Given extends (row: never) => unknown
    ? Refused<'A computed key needs a name, as in groupBy({ role: (row) => row.role }).'>
    : Given extends readonly unknown[]
      ? Refused<"Pass each name by itself, as in groupBy('role', 'team').">
      : { [Name in keyof Given]: WhyNoNamedKey<T, Given[Name]> };

type WhyNoNamedKey<T, Key> = [WaitingKey<Key>] extends [never] ? Selector<T> : Refused<NoWaiting>;

/** The suspect for a condition: a predicate. */
export type WrongCondition<T> = Cleared | ((row: T) => unknown);

/** Why `where` takes no predicate. */
export type NoCondition = "where() takes a comparison, as in where('age', '>', 18). For a function, use filter().";

/** The suspect for a comparator: a key. */
export type WrongComparator<T> = Cleared | ((row: T) => unknown) | string;

/** A function that orders two rows. */
export type Comparator<T, Suspect> = Unless<
  Suspect,
  [Suspect] extends [string]
    ? Refused<NoComparator>
    : Suspect extends (...args: infer Args) => unknown
      ? Args extends [unknown]
        ? Refused<NoComparator>
        : (a: T, b: T) => number
      : never,
  (a: T, b: T) => number
>;

type NoComparator = 'sorted() takes a comparator of two rows. To sort by a key, use orderBy(key).';

/** Why an argument selects no numbers. */
export type WhyNoNumbers<T, Given> = Given extends string
  ? Given extends NameOf<T>
    ? WrongField<T, number, `${Given} is not a number. Choose another field, or convert it in a function.`>
    : WrongField<T, number, `There is no field ${Given}.`>
  : Refused<'Pass the name or path of a number field, or a function that gives a number.'>;

/** The suspect for the options of a join: they have neither `as` nor `select`. */
export type Unnamed = Cleared | { readonly on: unknown; readonly as?: undefined; readonly select?: undefined };

/** The same for an as-of join. */
export type UnnamedAsOf = Cleared | { readonly at: unknown; readonly as?: undefined; readonly select?: undefined };

/** What such options lack. */
export type NoAs = "Add as: 'name', the field that will hold the right row.";
