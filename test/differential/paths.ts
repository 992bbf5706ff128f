// The ways in which rows can reach a query. A new backend joins the differential test by adding one to `PATHS`.
import { from } from '../../src/index.js';
import { ALL_INDEXES, tableIfHeld } from '../behaviour/on-tables.js';
import type { Program } from './generate/program.js';

export interface Path {
  name: string;
  isAsync: boolean;
  /** Starts a query at an array or a recording iterable. `position` counts the program's sources from 0. */
  source(iterable, position: number): unknown;
  /** Is applied to the sources that have no async form, such as ranges. */
  enter(query): unknown;
  /** Is applied to the whole query, before its terminal. */
  finish(query);
  /** For a path that cannot run every program: its `mood` says what it may hold. */
  accepts?(program: Program): boolean;
  /** For a path that reads ahead, as threads do. Only its results are compared, and only where the model succeeds. */
  readsAhead?: boolean;
}

/** The same pulls and closes, each a promise. An async generator would hide a pull after the end. */
function asAsync(iterable) {
  return {
    [Symbol.asyncIterator]() {
      const iterator = iterable[Symbol.iterator]();
      return { next: async () => iterator.next(), return: async () => iterator.return?.() ?? { done: true } };
    },
  };
}

const same = (query) => query;

export const SYNC: Path = {
  name: 'sync',
  isAsync: false,
  source: (iterable) => from(iterable),
  enter: same,
  finish: same,
};

const ASYNC = { ...SYNC, isAsync: true, finish: (query) => query.toAsync() };
const awaitEach = (query) => query.mapAsync(async (row) => row);

export const TABLES: Path = {
  ...SYNC,
  name: 'tables',
  source: (iterable) => from(tableIfHeld(iterable) ?? iterable),
  // A table gives copies, so a change to a row would not show in the array.
  accepts: ({ mood }) => !mood.volatile,
};

/** Each program runs on `SYNC` and on one of these. */
export const PATHS: Path[] = [
  { ...ASYNC, name: 'toAsync' },
  { ...ASYNC, name: 'async sources', source: (iterable) => from(asAsync(iterable)) },
  {
    ...ASYNC,
    name: 'mixed sources',
    source: (iterable, position) => from(position % 2 ? asAsync(iterable) : iterable),
  },
  { ...ASYNC, name: 'promised sources', source: (iterable) => from(Promise.resolve(iterable)) },
  { ...ASYNC, name: 'mapAsync', source: (iterable) => awaitEach(from(iterable)), enter: awaitEach },
  TABLES,
  { ...TABLES, name: 'indexed tables', source: (iterable) => from(tableIfHeld(iterable, ALL_INDEXES) ?? iterable) },
  { ...TABLES, name: 'tables, toAsync', isAsync: true, finish: ASYNC.finish },
];
