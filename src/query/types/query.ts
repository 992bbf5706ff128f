// biome-ignore-all lint/suspicious/noTsIgnore: only some versions of the checker object to the variance of Query.

// Through a namespace import, a compiler error lists the values that a type allows. Imported by name, it prints the
// name.
import type * as Listed from './conditions.js';
import type { Condition, Narrowed, Operator } from './conditions.js';
import type {
  Cleared,
  Comparator,
  Explained,
  Immediate,
  Misspelt,
  NoCondition,
  NoField,
  Predicate,
  Unless,
  Waiting,
  WhyNoPredicate,
  WhyNoSelector,
  WrongComparator,
  WrongCondition,
} from './mistakes.js';
import type { MapAsyncOptions, QueryOptions } from './options.js';
import type { OrderKeys, WrongOrder } from './order-mistakes.js';
import type { Gatherer, Shareable } from './parts.js';
import type { RecordSteps } from './record-steps.js';
import type { ItemOf, Missing, Refused, Selected, Selecting, Selector, SelectorOf } from './selectors.js';
import type { Mode, ModeWith, ModeWithAll, RowOf, Source } from './sources.js';
import type { RowsOf, Terminals } from './terminals.js';

/**
 * A query whose terminals give promises.
 * @example const users: AsyncQuery<User> = from(fetchUsers());
 */
export type AsyncQuery<T> = Query<T, 'async'>;

type Searchable = string | number | bigint | readonly (string | number | bigint | Missing)[];

/** What `flatMap` can flatten. Only an async query waits. */
type Flattenable<M extends Mode> =
  | Iterable<unknown>
  | (M extends 'async'
      ? AsyncIterable<unknown> | PromiseLike<Iterable<unknown> | AsyncIterable<unknown> | Missing>
      : never);

// The directive ends the doc comment, since it has to reach the declarations and editors show only the last comment.
/**
 * A recipe for rows of type `T`. Each step gives a new query and reads nothing; a terminal, or iterating, runs it.
 * A query can be shared and run again.
 * @example const late: Query<Flight> = from(flights).where('delay', '>', 60).orderBy(desc('delay'));
 * @ts-ignore A query only gives rows out, but the checker cannot prove that through the conditional types. */
export interface Query<out T, out M extends Mode = 'sync'> extends RecordSteps<T, M>, Terminals<T, M> {
  /**
   * Keeps the rows that pass. A type guard narrows the row, and so does `Boolean`.
   * @example from(users).filter((user) => user.age >= 18)
   */
  filter<Kept extends T>(predicate: (row: T) => row is Kept): Query<Kept, M>;
  filter(predicate: BooleanConstructor): Query<Exclude<T, Missing | false | 0 | 0n | ''>, M>;
  filter<Suspect extends Waiting<T> = Cleared>(predicate: Predicate<T, Suspect>): Query<T, M>;
  filter<Given>(mistake: Explained<Given, WhyNoPredicate<T, Given>>): never;

  /**
   * Keeps the rows that pass a comparison or a `Condition`; `undefined` keeps them all. A comparison narrows the row.
   * `null` stands for any missing value, and dates, arrays and plain objects are compared by content.
   * @example from(events).where('kind', '=', 'refund').where('amount', 'between', [10, 100])
   */
  where<Suspect extends WrongCondition<T> = never>(
    condition: Unless<Suspect, Refused<NoCondition>, Condition<T> | undefined, (row: T) => never>,
  ): Query<T, M>;
  where(
    selector: Selector<T>,
    mistake: Refused<"Put an operator before the value, as in where('role', '=', 'admin').">,
  ): never;
  where<
    S extends Selector<T>,
    Op extends Operator,
    const Value extends Listed.Operand<T, S, Op>,
    Name extends string = never,
    Suspect extends Misspelt<T, Name> = Cleared,
  >(
    selector: Unless<Suspect, NoField<T, Name>, Selecting<T, S>, Name>,
    operator: Op,
    value: Value,
  ): Query<Narrowed<T, S, Op, Value>, M>;

  /**
   * Keeps the rows in which every word of `text` occurs in some field, whatever its case and accents. Blank or missing
   * text keeps them all. The text may be a stranger's: if it is too long, the error's code is `BAD_CONDITION`.
   * @example from(users).search('zoe oslo', 'name', ['address', 'city'])
   */
  search(text: string | Missing, field: SelectorOf<T, Searchable>, ...others: SelectorOf<T, Searchable>[]): Query<T, M>;
  search(this: RowsOf<Searchable | Missing>, text: string | Missing): Query<T, M>;

  /**
   * Replaces each row by what the selector gives. Callbacks get no index: use `indexed`.
   * @example from(users).map((user) => user.name.toUpperCase())
   */
  map<Value>(selector: (row: T) => Value): Query<Value, M>;
  map<S extends Selector<T>>(selector: S): Query<Selected<T, S>, M>;
  map(filler: never): never;
  map<const Given>(mistake: Explained<Given, WhyNoSelector<T, Given>>): never;

  /**
   * Replaces each row by the items of an iterable, lazily. A missing value counts as empty.
   * @example from(orders).flatMap('items')
   */
  flatMap<S extends SelectorOf<T, Flattenable<M>>>(selector: Selecting<T, S>): Query<ItemOf<Selected<T, S>>, M>;

  /**
   * Calls `action` for each row that is pulled through this step. The planner never skips or moves it.
   * @example from(users).peek((user) => console.log(user.id))
   */
  peek(action: (row: T) => unknown): Query<T, M>;

  /**
   * Pairs each row with its position, from 0.
   * @example of('a', 'b').indexed().toArray() // [[0, 'a'], [1, 'b']]
   */
  indexed(): Query<[index: number, row: T], M>;

  /**
   * Keeps the first `count` rows, and pulls no more.
   * @example range(0, Infinity).limit(3).toArray() // [0, 1, 2]
   */
  limit(count: number): Query<T, M>;

  /**
   * Drops the first `count` rows.
   * @example from(users).skip(page * 20).limit(20)
   */
  skip(count: number): Query<T, M>;

  /**
   * Keeps rows until one fails, and then stops.
   * @example of(1, 2, 9, 3).takeWhile((n) => n < 5).toArray() // [1, 2]
   */
  takeWhile<Kept extends T>(predicate: (row: T) => row is Kept): Query<Kept, M>;
  takeWhile<Suspect extends Waiting<T> = Cleared>(predicate: Predicate<T, Suspect>): Query<T, M>;
  takeWhile(filler: never): never;
  takeWhile<Given>(mistake: Explained<Given, WhyNoPredicate<T, Given>>): never;

  /**
   * Drops rows until one fails, and keeps the rest.
   * @example of(1, 2, 9, 3).dropWhile((n) => n < 5).toArray() // [9, 3]
   */
  dropWhile<Suspect extends Waiting<T> = Cleared>(predicate: Predicate<T, Suspect>): Query<T, M>;

  /**
   * Sorts the rows themselves, stably. Without a comparator, numbers are ordered by value and not as text.
   * A comparator takes two rows; for a key, use `orderBy`.
   * @example of(10, 9, 1).sorted().toArray() // [1, 9, 10]
   */
  sorted<Suspect extends WrongComparator<T> = Cleared>(comparator?: Comparator<T, Suspect>): Query<T, M>;

  /**
   * Sorts by the keys, stably. Missing values come last. With a `limit`, only that many rows are held. With no keys, the
   * rows stay as they are.
   * @example from(flights).orderBy('origin', desc('delay'))
   */
  orderBy<const Keys extends readonly unknown[], Suspect extends WrongOrder<T, Keys> = Cleared>(
    ...keys: OrderKeys<T, Keys, Suspect>
  ): Query<T, M>;

  /**
   * The rows from last to first.
   * @example range(0, 3).reversed().toArray() // [2, 1, 0]
   */
  reversed(): Query<T, M>;

  /**
   * `size` rows chosen at random, or all if there are fewer, in the order of the input. It holds `O(size)` rows. With a
   * `seed`, a whole number, the same input always gives the same rows.
   * @example from(flights).sample(100, { seed: 42 })
   */
  sample(size: number, options?: { readonly seed?: number | undefined }): Query<T, M>;

  /**
   * The same rows, computed once in each run, however often that run uses them. They are pulled only as far as some
   * use needs, and are held until the last use has ended. All uses get the very same objects.
   * @example
   * const draws = generate(Math.random).limit(3).cache();
   * draws.zip(draws).every(([a, b]) => a === b) // true
   */
  cache(): Query<T, M>;

  /**
   * Keeps the first row of each distinct key or, without keys, each distinct row.
   * @example from(users).distinct('email')
   */
  distinct<Suspect extends Waiting<T> = Cleared>(...keys: Immediate<Suspect, Selector<T>>[]): Query<T, M>;

  /**
   * These rows, and then those of each other source.
   * @example of(1).concat([2], of(3)).toArray() // [1, 2, 3]
   */
  concat<Sources extends readonly Source<unknown>[]>(
    ...others: Sources
  ): Query<T | RowOf<Sources[number]>, ModeWithAll<M, Sources>>;

  /**
   * The distinct rows of both, in first-seen order.
   * @example of(1, 2).union([2, 3]).toArray() // [1, 2, 3]
   */
  union<S extends Source<unknown>>(other: S): Query<T | RowOf<S>, ModeWith<M, S>>;

  /**
   * The distinct rows that are also in `other`.
   * @example of(1, 2).intersect([2, 3]).toArray() // [2]
   */
  intersect<S extends Source<unknown>>(other: S): Query<T, ModeWith<M, S>>;

  /**
   * The distinct rows that are not in `other`.
   * @example of(1, 2).except([2, 3]).toArray() // [1]
   */
  except<S extends Source<unknown>>(other: S): Query<T, ModeWith<M, S>>;

  /**
   * Arrays of `size` rows. The last may be shorter.
   * @example range(0, 5).chunk(2).toArray() // [[0, 1], [2, 3], [4]]
   */
  chunk(size: number): Query<T[], M>;

  /**
   * Every run of `size` neighbouring rows.
   * @example range(0, 4).sliding(3).toArray() // [[0, 1, 2], [1, 2, 3]]
   */
  sliding(size: number): Query<T[], M>;

  /**
   * Each result of a running fold, without the initial value. That is a primitive, or a function that makes it.
   * @example of(1, 2, 3).scan((total, n) => total + n, 0).toArray() // [1, 3, 6]
   */
  scan<R>(reducer: (result: R, row: T) => R, initial: () => R): Query<R, M>;
  scan<R>(reducer: (result: R, row: T) => R, initial: Shareable<R>): Query<R, M>;

  /**
   * Pairs rows by position, and stops with the shorter input.
   * @example of('a', 'b').zip(range(1, Infinity)).toArray() // [['a', 1], ['b', 2]]
   */
  zip<S extends Source<unknown>>(other: S): Query<[T, RowOf<S>], ModeWith<M, S>>;

  /**
   * Runs a step of your own, made by `gatherer`.
   * @example from(readings).gather(gatherer({ step: (_, reading) => [reading.low, reading.high] }))
   */
  gather<R>(gatherer: Gatherer<T, R>): Query<R, M>;

  /**
   * Replaces each row by what `fn` resolves to. The signal is aborted once the result is no longer needed.
   * @example from(urls).mapAsync((url, { signal }) => fetch(url, { signal }), { concurrency: 4 })
   */
  mapAsync<R>(
    fn: (row: T, context: { readonly signal: AbortSignal }) => R,
    options?: MapAsyncOptions,
  ): Query<Awaited<R>, 'async'>;

  /**
   * The same rows as an async query, whose `flatMap` and `forEach` wait for their callbacks.
   * @example await from(users).toAsync().forEach(sendWelcome);
   */
  toAsync(): Query<T, 'async'>;

  /**
   * Runs the steps before the first `local()` on worker threads, wherever it stands among them. Rows must be plain
   * data, and callbacks must capture nothing, or use `bind` or `imported`. It needs Node.
   * @example await range(0, 1e8).parallel().map((n) => Math.sqrt(n)).sum();
   */
  parallel(options?: { readonly workers?: number | undefined }): Query<T, 'async'>;

  /**
   * Ends the part that runs on workers or in a database. Later steps run in this thread, and may use any callback.
   * @example db.table('users', { id: 'number', name: 'string' }).where('id', '<', 100).local().map(formatUser)
   */
  local(): Query<T, M>;

  /**
   * Applies a function to the query itself, so that a series of steps can be named and reused.
   * @example
   * const adults = (people: Query<User>) => people.where('age', '>=', 18);
   * from(users).pipe(adults).count();
   */
  pipe<R>(fn: (query: Query<T, M>) => R): R;

  /**
   * Sets how the whole query runs, its other inputs included.
   * @example from(flights).options({ optimize: false })
   */
  options(options: QueryOptions): Query<T, M>;
}
