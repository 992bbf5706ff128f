import type { AnyKey, AsOfOptions, CommonName, JoinAs, JoinedFields, JoinOn, JoinPlacing } from './joins.js';
import type {
  Cleared,
  Explained,
  Immediate,
  NoAs,
  Unless,
  Unnamed,
  UnnamedAsOf,
  Waiting,
  WaitingKeys,
  WhyNoGroupKey,
} from './mistakes.js';
import type { CheckedWindowOptions, ResultOverFrame } from './options.js';
import type { Collector, Collectors, ResultFields, WindowFunction } from './parts.js';
import type { Query } from './query.js';
import type {
  CellFields,
  LevelIsFree,
  LevelIsTaken,
  PivotValue,
  PivotValues,
  RolledUp,
  UnpivotedRow,
  UnpivotOptions,
} from './reshaping.js';
import type {
  AnyField,
  Changed,
  Extended,
  Field,
  FullyJoined,
  NamedFields,
  Picked,
  Renamed,
  Renames,
  RowFrom,
  SelectedFields,
  Simplify,
  With,
} from './rows.js';
// Through a namespace import, a compiler error lists the values that a type allows. Imported by name, it prints the
// name.
import type * as Listed from './selectors.js';
import type { IfSingle, NameOf, Refused, Selected, Selecting, Selector } from './selectors.js';
import type { Mode, ModeWith, RowOf, Source } from './sources.js';
import type { RowsOf } from './terminals.js';

/**
 * The groups of a `groupBy`, which wait for `aggregate`, `pivot` or `rollup`.
 * @example const byOrigin = from(flights).groupBy('origin');
 */
export interface Grouped<T, Keys extends AnyField, M extends Mode> {
  /**
   * One row for each group, in first-seen order: its keys, then what each collector makes of its rows.
   * @example from(flights).groupBy('origin').aggregate({ flights: count(), worst: max('delay') })
   */
  aggregate<Parts extends Collectors<T>>(
    collectors: Parts & NotNamed<Keys['name']>,
  ): Query<RowFrom<Keys | ResultFields<Parts, '~nonEmpty'>>, M>;

  /**
   * One row for each group: its keys, then a field for each listed value, with what the collector makes of the rows that
   * have that value, or of no rows. `null` stands for a missing value.
   * @example from(sales).groupBy('region').pivot('quarter', ['Q1', 'Q2'], sum('amount'))
   */
  pivot<S extends Selector<T>, const Values extends readonly PivotValue[], R, Suspect extends Waiting<T> = Cleared>(
    selector: Immediate<Suspect, Selecting<T, S>>,
    values: Values & PivotValues<Selected<T, S>, Keys['name'], Values>,
    collector: Collector<T, R, unknown>,
  ): Query<RowFrom<Keys | CellFields<Values, R>>, M>;

  /**
   * The groups, then a subtotal for each group of one key fewer, and so on up to the total, in one pass. `level` counts
   * the keys that are set; the others are `undefined`.
   * @example from(sales).groupBy('region', 'city').rollup({ revenue: sum('amount') })
   */
  rollup<Parts extends Collectors<T>, Suspect extends Cleared | { readonly level: unknown } = Cleared>(
    collectors: Unless<Suspect, LevelIsTaken, Parts & NotNamed<Keys['name']> & LevelIsFree<Keys['name']>>,
  ): Query<RowFrom<RolledUp<Keys> | ResultFields<Parts, '~result'>>, M>;

  /** @deprecated Groups have no rows before `aggregate`. */
  readonly toArray: Refused<NotAggregated>;
  /** @deprecated Groups have no rows before `aggregate`. */
  readonly map: Refused<NotAggregated>;
  /** @deprecated Groups have no rows before `aggregate`. */
  readonly count: Refused<NotAggregated>;
}

type GroupKey<T> = NameOf<T> | Readonly<Record<string, Selector<T>>>;

type GroupKeyFields<T, Keys extends readonly unknown[]> = {
  [Place in keyof Keys]: Keys[Place] extends string
    ? NamedFields<T, number extends Keys['length'] ? Keys[Place][] : [Keys[Place]]>
    : SelectedFields<T, Keys[Place]>;
}[number];

type WaitingKeysIn<Key> = Cleared | (Key extends string ? never : WaitingKeys<Key>);

type NotAggregated = 'Follow groupBy() with aggregate(), as in aggregate({ n: count(), rows: toArray() }).';

/** The checker takes `{}` for the very same type as a mapped type with `?`, and would then infer no parts from it. */
type NotNamed<Names extends PropertyKey> = Simplify<{
  readonly [Name in Names as IfSingle<Name>]?: Refused<`${Name & string} is already a key of the group`>;
}>;

/** The steps that treat rows as records with named fields. None of them changes a row: each makes new ones. */
export interface RecordSteps<T, M extends Mode> {
  /**
   * Keeps only these fields.
   * @example from(users).select('id', 'name')
   */
  select<Names extends readonly Listed.FieldName<T>[]>(...names: Names): Query<Picked<T, Names>, M>;

  /**
   * Keeps all but these fields.
   * @example from(users).omit('passwordHash')
   */
  omit<Name extends Listed.FieldName<T> = never>(
    this: RowsOf<object>,
    ...names: Name[]
  ): Query<Changed<T, Name, never>, M>;

  /**
   * Gives fields new names, all at once, so two may swap.
   * @example from(movies).rename({ 'US Gross': 'gross' })
   */
  rename<const Names extends Renames<T, Names>>(this: RowsOf<object>, names: Names): Query<Renamed<T, Names>, M>;

  /**
   * Adds fields, or replaces them. Every selector reads the row as it came in.
   * @example from(sales).extend({ total: (sale) => sale.price * sale.units })
   */
  extend<const Selectors extends Readonly<Record<string, Selector<T>>>>(
    this: RowsOf<object>,
    fields: Selectors,
  ): Query<Extended<T, Selectors>, M>;

  /**
   * A row for each of these fields, with its name and its value, and with the other fields kept.
   * @example from(regions).unpivot(['Q1', 'Q2'], { name: 'quarter', value: 'revenue' })
   */
  unpivot<Unpivoted extends Listed.FieldName<T>, Name extends string, Value extends string>(
    this: RowsOf<object>,
    names: readonly Unpivoted[],
    options: UnpivotOptions<T, NoInfer<Unpivoted>, Name, Value>,
  ): Query<UnpivotedRow<T, Unpivoted, Name, Value>, M>;

  /**
   * One row for each match, with the right row under `as`, or with its fields that `select` names. A missing key matches
   * nothing. The right side is held in memory.
   * @example from(flights).join(airports, { on: { origin: 'iata' }, as: 'airport' })
   * @example from(orders).join(customers, { on: 'customerId', select: ['name', 'city'] })
   */
  join<
    S extends Source<unknown>,
    As extends string,
    Left extends Selector<T> = AnyKey<T>,
    Right extends Selector<RowOf<S>> = AnyKey<RowOf<S>>,
    Suspect extends Unnamed = Cleared,
    const Names extends readonly Listed.FieldName<RowOf<S>>[] = never,
    Shared extends CommonName<T, RowOf<S>> = never,
  >(
    this: RowsOf<object>,
    other: S,
    options: Unless<Suspect, Refused<NoAs>, JoinOn<T, RowOf<S>, Left, Right, Shared> & JoinPlacing<T, As, Names>>,
  ): Query<With<T, JoinedFields<RowOf<S>, As, Names>>, ModeWith<M, S>>;

  /**
   * Like `join`, but a left row without a match is kept, with `undefined` under `as` or in each selected field.
   * @example from(users).leftJoin(teams, { on: { teamId: 'id' }, as: 'team' })
   */
  leftJoin<
    S extends Source<unknown>,
    As extends string,
    Left extends Selector<T> = AnyKey<T>,
    Right extends Selector<RowOf<S>> = AnyKey<RowOf<S>>,
    Suspect extends Unnamed = Cleared,
    const Names extends readonly Listed.FieldName<RowOf<S>>[] = never,
    Shared extends CommonName<T, RowOf<S>> = never,
  >(
    this: RowsOf<object>,
    other: S,
    options: Unless<Suspect, Refused<NoAs>, JoinOn<T, RowOf<S>, Left, Right, Shared> & JoinPlacing<T, As, Names>>,
  ): Query<With<T, JoinedFields<RowOf<S> | undefined, As, Names>>, ModeWith<M, S>>;

  /**
   * Each left row once, with the right row that is nearest by `at`, or `undefined`. Neither side need be sorted.
   * @example from(trades).asOfJoin(quotes, { on: 'symbol', at: 'time', tolerance: 60_000, select: ['bid'] })
   */
  asOfJoin<
    S extends Source<unknown>,
    As extends string,
    Left extends Selector<T> = AnyKey<T>,
    Right extends Selector<RowOf<S>> = AnyKey<RowOf<S>>,
    LeftAt extends Selector<T> = AnyKey<T>,
    RightAt extends Selector<RowOf<S>> = AnyKey<RowOf<S>>,
    Suspect extends UnnamedAsOf = Cleared,
    const Names extends readonly Listed.FieldName<RowOf<S>>[] = never,
    Shared extends CommonName<T, RowOf<S>> = never,
    SharedAt extends CommonName<T, RowOf<S>> = never,
  >(
    this: RowsOf<object>,
    other: S,
    options: Unless<
      Suspect,
      Refused<NoAs>,
      AsOfOptions<T, RowOf<S>, Left, Right, Shared, LeftAt, RightAt, SharedAt> & JoinPlacing<T, As, Names>
    >,
  ): Query<With<T, JoinedFields<RowOf<S> | undefined, As, Names>>, ModeWith<M, S>>;

  /**
   * Like `leftJoin`, and then the right rows without a match, which have no left fields.
   * @example from(invoices).fullJoin(payments, { on: { id: 'invoiceId' }, as: 'payment' })
   */
  fullJoin<
    S extends Source<unknown>,
    As extends string,
    Left extends Selector<T> = AnyKey<T>,
    Right extends Selector<RowOf<S>> = AnyKey<RowOf<S>>,
    Suspect extends Unnamed = Cleared,
    Shared extends CommonName<T, RowOf<S>> = never,
  >(
    this: RowsOf<object>,
    other: S,
    options: Unless<Suspect, Refused<NoAs>, JoinOn<T, RowOf<S>, Left, Right, Shared> & JoinAs<As>>,
  ): Query<FullyJoined<T, As, RowOf<S>>, ModeWith<M, S>>;

  /**
   * Each left row once, with the array of its matches under `as`.
   * @example from(users).groupJoin(orders, { on: { id: 'userId' }, as: 'orders' })
   */
  groupJoin<
    S extends Source<unknown>,
    As extends string,
    Left extends Selector<T> = AnyKey<T>,
    Right extends Selector<RowOf<S>> = AnyKey<RowOf<S>>,
    Suspect extends Unnamed = Cleared,
    Shared extends CommonName<T, RowOf<S>> = never,
  >(
    this: RowsOf<object>,
    other: S,
    options: Unless<Suspect, Refused<NoAs>, JoinOn<T, RowOf<S>, Left, Right, Shared> & JoinAs<As>>,
  ): Query<With<T, Field<As, RowOf<S>[]>>, ModeWith<M, S>>;

  /**
   * The left rows that have a match, once each and unchanged.
   * @example from(users).semiJoin(orders, { on: { id: 'userId' } })
   */
  semiJoin<
    S extends Source<unknown>,
    Left extends Selector<T> = AnyKey<T>,
    Right extends Selector<RowOf<S>> = AnyKey<RowOf<S>>,
    Shared extends CommonName<T, RowOf<S>> = never,
  >(other: S, options: JoinOn<T, RowOf<S>, Left, Right, Shared>): Query<T, ModeWith<M, S>>;

  /**
   * The left rows that have no match.
   * @example from(users).antiJoin(orders, { on: { id: 'userId' } })
   */
  antiJoin<
    S extends Source<unknown>,
    Left extends Selector<T> = AnyKey<T>,
    Right extends Selector<RowOf<S>> = AnyKey<RowOf<S>>,
    Shared extends CommonName<T, RowOf<S>> = never,
  >(other: S, options: JoinOn<T, RowOf<S>, Left, Right, Shared>): Query<T, ModeWith<M, S>>;

  /**
   * Each left row with each right row.
   * @example from(products).crossJoin(['S', 'M', 'L'], { as: 'size' })
   */
  crossJoin<S extends Source<unknown>, As extends string>(
    this: RowsOf<object>,
    other: S,
    options: JoinAs<As>,
  ): Query<With<T, Field<As, RowOf<S>>>, ModeWith<M, S>>;

  /**
   * Groups the rows by fields, by named selectors, or by both. `aggregate` then gives one row for each group.
   * @example from(sales).groupBy('region', { year: (sale) => sale.date.getUTCFullYear() }).aggregate({ total: sum('amount') })
   */
  groupBy<const Keys extends Readonly<Record<string, Selector<T>>>, Suspect extends WaitingKeys<Keys> = Cleared>(
    keys: Unless<Suspect, never, Keys>,
  ): Grouped<T, SelectedFields<T, Keys>, M>;
  groupBy<Names extends readonly NameOf<T>[]>(...names: Names): Grouped<T, NamedFields<T, Names>, M>;
  groupBy<const Keys extends readonly GroupKey<T>[], Suspect extends WaitingKeysIn<Keys[number]> = Cleared>(
    ...keys: Unless<Suspect, never, Keys>
  ): Grouped<T, GroupKeyFields<T, Keys>, M>;
  groupBy(filler: never, ...others: never[]): never;
  groupBy<const Given extends readonly unknown[] = never>(
    ...mistake: Explained<Given, { [Place in keyof Given]: WhyNoGroupKey<T, Given[Place]> }, [(row: T) => never]>
  ): never;

  /**
   * Exactly one row, with what each collector makes of all the rows.
   * @example from(sales).aggregate({ orders: count(), revenue: sum('amount') })
   */
  aggregate<Parts extends Collectors<T>>(collectors: Parts): Query<RowFrom<ResultFields<Parts, '~result'>>, M>;

  /**
   * Adds fields that are computed from each row's neighbours, and keeps the order of the rows.
   *
   * Without `rows` or `range`, a collector sees the whole partition, even with an `orderBy`. That differs from SQL: for a
   * running total, add `rows: [Infinity, 0]`.
   * @example from(days).window({ orderBy: ['date'], rows: [6, 0] }, { weekly: average('sales'), day: rowNumber() })
   */
  window<
    Parts extends Readonly<Record<string, Collector<T, unknown> | WindowFunction<T, unknown>>>,
    Suspect extends Waiting<T> = Cleared,
    Before extends number = 0,
    After extends number = 0,
  >(
    this: RowsOf<object>,
    options: CheckedWindowOptions<T, Suspect, Before, After>,
    functions: Parts,
  ): Query<With<T, ResultFields<Parts, ResultOverFrame<Before | After>>>, M>;
}
