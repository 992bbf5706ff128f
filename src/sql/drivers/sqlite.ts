import { badArgument } from '../../query/arguments.js';
import type { Cells } from '../decode.js';
import type { ParameterValue } from '../dialects/parameters.js';
import type { SqlStatement } from '../statement.js';
import type { Driver } from './driver.js';
import { aggregateFunctions } from './sqlite-aggregates.js';
import { scalarFunctions } from './sqlite-functions.js';
import { listFunctions } from './sqlite-list-functions.js';

/** What tells a `Database` of better-sqlite3, or a `DatabaseSync` of `node:sqlite`. */
export interface SqliteDatabaseLike {
  prepare(sql: string): { all(): unknown[] };
  aggregate(name: string, options: never): unknown;
}

interface Database {
  prepare(sql: string): Prepared;
  function(name: string, options: object, compute: (...cells: never[]) => unknown): unknown;
  aggregate(name: string, options: object): unknown;
}

/** Each setting has one name in better-sqlite3 and another in `node:sqlite`. */
interface Prepared {
  raw?(isOn: boolean): unknown;
  setReturnArrays?(isOn: boolean): unknown;
  safeIntegers?(isOn: boolean): unknown;
  setReadBigInts?(isOn: boolean): unknown;
  iterate(...parameters: unknown[]): Iterable<Cells>;
}

const PAGE_ROWS = 1000;
const PAGE_CHARACTERS = 2 ** 20;
const FUNCTION_OPTIONS = { deterministic: true, varargs: true, safeIntegers: true, useBigIntArguments: true };

/** SQLite runs in this thread, so nothing else does while it looks for a row. */
export class SqliteDriver implements Driver {
  private readonly database: Database;

  constructor(given: SqliteDatabaseLike) {
    const database = given as unknown as Database;
    if ([database?.prepare, database?.function, database?.aggregate].some((method) => typeof method !== 'function')) {
      const fix = 'Pass a Database of better-sqlite3, or a DatabaseSync of node:sqlite in Node 22.16 or later.';
      throw badArgument('sqlite', 'the database', given, fix);
    }
    for (const [name, compute] of Object.entries({ ...scalarFunctions(), ...listFunctions() })) {
      database.function(`quern_${name}`, FUNCTION_OPTIONS, compute);
    }
    for (const [name, aggregate] of Object.entries(aggregateFunctions())) {
      database.aggregate(`quern_${name}`, { ...FUNCTION_OPTIONS, ...aggregate });
    }
    this.database = database;
  }

  async *pages({ sql, parameters }: SqlStatement, signal: AbortSignal): AsyncIterable<readonly Cells[]> {
    signal.throwIfAborted();
    const prepared = this.database.prepare(sql);
    (prepared.raw ?? prepared.setReturnArrays)?.call(prepared, true);
    (prepared.safeIntegers ?? prepared.setReadBigInts)?.call(prepared, true);

    const rows = prepared.iterate(...parameters.map(bindable))[Symbol.iterator]();
    // An open statement keeps better-sqlite3 from writing, so an abort does not wait for the reader.
    const close = (): void => void rows.return?.();
    signal.addEventListener('abort', close);
    try {
      let [page, characters] = [[] as Cells[], 0];
      for (let next = rows.next(); !next.done; next = rows.next()) {
        for (const cell of next.value) characters += typeof cell === 'string' ? cell.length : 0;
        if (page.push(next.value) < PAGE_ROWS && characters < PAGE_CHARACTERS) continue;
        yield page;
        signal.throwIfAborted();
        [page, characters] = [[], 0];
      }
      yield page;
    } finally {
      signal.removeEventListener('abort', close);
      close();
    }
  }
}

/** SQLite has no booleans, and no integers of more than 64 bits. */
function bindable(value: ParameterValue): unknown {
  if (typeof value === 'boolean') return BigInt(value);
  return typeof value === 'bigint' && BigInt.asIntN(64, value) !== value ? Number(value) : value;
}
