import type { Callback, CallbackText, Expr, Named, SortKey } from '../expr/expr.js';
import type { Param } from '../expr/param.js';
import type { CollectorSpec, Initial, WindowFunctionSpec } from './collector-spec.js';
import type { Lookup, Probe } from './lookup.js';
import type { StoredShape } from './stored-column.js';

/**
 * A plan: an immutable tree of JSON data whose root gives the result. A root of `collect` or `size` gives one value,
 * and any other root gives rows.
 */
export type PlanNode = NodeOf<Op>;

/** The name of an operation. */
export type Op = keyof Operations;

/** The node of one operation. */
export type NodeOf<Name extends Op> = Name extends unknown ? Labelled<Name> & Operations[Name] : never;

/** A node without its inputs, as the builder describes it. */
export type NodeFields = { [Name in Op]: Omit<NodeOf<Name>, 'inputs'> }[Op];

interface Labelled<Name> {
  readonly op: Name;
  /** The name that the user knows this node by, for errors and `explain()`: `'where'`, `'leftJoin'`, `'find'`. */
  readonly step: string;
}

interface Leaf {
  readonly inputs: readonly [];
}

interface Unary {
  readonly inputs: readonly [PlanNode];
}

interface Binary {
  readonly inputs: readonly [PlanNode, PlanNode];
}

interface Variadic {
  readonly inputs: readonly PlanNode[];
}

/** The field of a rollup's row that counts the keys which are set. */
export const LEVEL = 'level';

/** A step that gives copies of its rows. */
export interface Copying {
  /** Set by a rewrite to the only fields of the input row that are read from the copy. The others may be left out. */
  readonly copies?: readonly string[];
}

/** The rows at positions from `start` (0 if absent) up to, not including, `end`. With an `end` of 0 none is pulled. */
export interface Bounds {
  readonly start?: Param;
  readonly end?: Param;
}

/**
 * - `array`: an array or typed array with the standard iterator.
 * - `store`: a table of `quern/table`.
 * - `iterable`: any other synchronous iterable.
 * - `async`: an async iterable, a stream or a promise.
 * - `function`: called when a run starts, to give any of those.
 * - `external`: one of Quern's own batched sources, such as a file.
 * - `custom`: what `source()` describes. It is scanned when a run starts, and gives what a function may.
 * - `table`: a table of a database.
 */
export type SourceKind = 'array' | 'store' | 'iterable' | 'async' | 'function' | 'external' | 'custom' | 'table';

/** Which rows a join gives. */
export type JoinKind = 'inner' | 'left' | 'full' | 'group' | 'semi' | 'anti' | 'cross';

/** Where an as-of join looks from a left row: at or before it, at or after it, or both ways. */
export type Direction = 'backward' | 'forward' | 'nearest';

/** What the joins share. The key lists are equally long. */
interface Joining extends Binary, Copying {
  readonly leftKeys: readonly Expr[];
  readonly rightKeys: readonly Expr[];
  /** The only fields that are read from the right row, where the join has `select`. A `lift` then follows it. */
  readonly picks?: readonly string[];
}

/** The frame of a window's collectors. A distance may be `Infinity` or negative, but their sum is not negative. */
export interface Frame {
  readonly unit: 'rows' | 'range';
  readonly before: Param;
  readonly after: Param;
}

interface Operations {
  /** Rewrites set `bounds` on an array or store, and on a `Provider` what is `Handed` to it. */
  source: Leaf &
    Readonly<{
      kind: SourceKind;
      source: Param;
      /** All of the user's code that it runs, where that is known: the callbacks of `generate`, or a reader's `onError`. */
      makers?: readonly CallbackText[];
      /** The function that gives the rows, for a `function` or `custom` source. */
      opener?: CallbackText;
      /** Set by `assumePure`: the code inside the user's iterator changes nothing. */
      vouched?: true;
      /** Set on a store. */
      shape?: StoredShape;
      lookup?: Lookup;
      bounds?: Bounds;
      columns?: readonly string[];
      /** Each holds a `PlainCondition`. It is set, if only to none, once the filters have been offered. */
      conditions?: readonly Param[];
      limit?: Param;
    }>;
  /** The numbers `start + i * stride` for `i` below `count`. `end` is only for show. `counts` says that adding 1 gives them exactly. */
  range: Leaf & Readonly<{ start: Param; end: Param; stride: Param; count: Param; bounds?: Bounds; counts?: true }>;

  filter: Unary &
    Readonly<{
      predicate: Expr;
      /** Set once the filter sees rows that it would not as written. If it throws, it keeps the row and raises this flag. */
      errorFlag?: number;
      /** How many steps the planner has moved it across. */
      moves?: number;
      /** Set once its condition has been carried to the other side of a join. */
      carried?: true;
      /** Set once the parts of its callback that need no closure have been copied ahead of it. */
      split?: true;
      /** Set once the sides of a join have been given what its `or` implies for each. */
      implied?: true;
    }>;
  /** A moved filter's written place. It runs only if that filter raised its flag, and then throws on the same row. */
  recheck: Unary & Readonly<{ predicate: Expr; errorFlag: number }>;
  map: Unary & Readonly<{ value: Expr }>;
  flatMap: Unary & Readonly<{ value: Expr }>;
  /** `awaits` is for `forEach`, which waits for its callback in an async run. */
  peek: Unary & Readonly<{ action: Expr; awaits?: true }>;
  indexed: Unary;
  /** Counts the rows that pass through, for a `page`. */
  tally: Unary & Readonly<{ tally: Param }>;

  /** `limit` has an `end` alone and `skip` a `start` alone. `copied` is set once a concat's inputs have the limit too. */
  slice: Unary & Bounds & Readonly<{ copied?: true }>;
  takeWhile: Unary & Readonly<{ predicate: Expr }>;
  dropWhile: Unary & Readonly<{ predicate: Expr }>;

  sort: Unary & Readonly<{ keys: readonly SortKey[] }>;
  topK: Unary & Readonly<{ keys: readonly SortKey[]; start?: Param; end: Param }>;
  /** At least the first `count` rows of each partition, and with `keepsTies` their ties, in input order. */
  topOfEach: Unary &
    Readonly<{
      partitionBy: readonly Expr[];
      keys: readonly SortKey[];
      count: Param;
      keepsTies?: true;
      /** How many rows its source has, if they are in memory. */
      sourceSize?: Param;
    }>;
  reversed: Unary;
  /** It chooses by position alone. Without a seed, each run chooses anew. */
  sample: Unary & Readonly<{ size: Param; seed?: Param }>;

  /** Without keys of the user's, the one key is the whole row. `union` is a `concat` and a `distinct`. */
  distinct: Unary & Readonly<{ keys: readonly Expr[] }>;
  concat: Variadic;
  intersect: Binary;
  except: Binary;

  chunk: Unary & Readonly<{ size: Param }>;
  sliding: Unary & Readonly<{ size: Param }>;
  scan: Unary & Readonly<{ reducer: Callback; initial: Initial }>;
  zip: Binary;
  gather: Unary & Readonly<{ create?: Callback; advance: Callback; done?: Callback; finish?: Callback }>;

  select: Unary & Readonly<{ names: readonly string[] }>;
  omit: Unary & Readonly<{ names: readonly string[] }>;
  rename: Unary & Readonly<{ renames: readonly { readonly from: string; readonly to: string }[] }>;
  extend: Unary & Copying & Readonly<{ fields: readonly Named<Expr>[] }>;

  /** The key lists are empty for `cross`. `semi` and `anti` have no `as`. */
  join: Joining &
    Readonly<{
      kind: JoinKind;
      as?: string;
      /** Where it leaves the keys of the side that it reads first, for its `keyFilter`s on the other side. */
      passedKeys?: Param;
      /** Set if it reads the left side first: how many of those rows it may hold at once. */
      leftBatch?: Param;
      /** Set if it looks its keys up in an index. */
      probe?: Probe;
    }>;
  /** Drops rows whose keys are not among those that a join has passed. It may keep any others too. */
  keyFilter: Unary &
    Readonly<{
      keys: readonly Expr[];
      passedKeys: Param;
      /** It looks only at integers, which it can test without hashing. */
      onlyIntegers?: true;
      /** It must give one verdict on all rows with the same key. */
      feedsGroups?: true;
    }>;
  /** A cross join that may leave out any pair whose keys are not `===`, since a filter after it would. */
  hashCrossJoin: Joining & Readonly<{ as: string }>;
  /** A copy for each of `names`, which is not empty, without those fields and with one's name and value. */
  unpivot: Unary & Copying & Readonly<{ names: readonly string[]; name: string; value: string }>;
  /** A copy in which these fields of the field `from` take its place. It is the second half of a join with `select`. */
  lift: Unary & Readonly<{ from: string; names: readonly string[] }>;

  /** A left join that finds one row at most. The last pair of keys is `at`, and those before it must be equal. */
  asOfJoin: Joining & Readonly<{ kind: 'left'; as: string; direction: Direction; tolerance?: Param }>;
  /** Without keys it gives exactly one row. */
  aggregate: Unary & Readonly<{ keys: readonly Named<Expr>[]; aggregates: readonly Named<CollectorSpec>[] }>;
  /** It gives the groups of all its keys, then of one fewer, and so on down to `lowest` keys, which is 0 as written. */
  rollup: Unary &
    Readonly<{ keys: readonly Named<Expr>[]; aggregates: readonly Named<CollectorSpec>[]; lowest: number }>;
  window: Unary &
    Copying &
    Readonly<{
      partitionBy: readonly Expr[];
      orderBy: readonly SortKey[];
      frame?: Frame;
      columns: readonly Named<WindowFunctionSpec>[];
      /** Set once it is given only the first rows of each partition. */
      isTopped?: true;
    }>;

  mapAsync: Unary & Readonly<{ callback: Callback; concurrency: Param; ordered: boolean }>;

  /** One use of rows that are computed once a run. */
  cache: Unary &
    Readonly<{
      /** As written, it has only this: an object that is the same for all uses. */
      token?: Param;
      /** The same for all uses. */
      id?: number;
      /** Set by a rewrite to the only fields that any use reads. */
      reads?: readonly string[];
      /** The planner added it above an aggregate, so nobody may tell that its uses share anything. */
      isUnwritten?: true;
      /** Set last: where a run keeps the rows, and what `explain()` calls them. */
      store?: Param;
      number?: number;
    }>;
  /** It stands above all uses of a cache, and closes that cache's input when they have ended. */
  share: Unary & Readonly<{ store: Param; number: number | undefined }>;

  /** Asks for threads, wherever it stands in its chain. `engine` is the engine that provides them. */
  parallel: Unary & Readonly<{ engine: Param }>;
  /** As written it has no `engine`. Placing gives it one, to which all below belongs, unless that runs in this thread. */
  local: Unary & Readonly<{ engine?: Param; columns?: readonly string[] }>;

  collect: Unary & Readonly<{ collector: CollectorSpec }>;
  /** The number of rows in an array or range, which is not scanned. */
  size: Unary;
}
