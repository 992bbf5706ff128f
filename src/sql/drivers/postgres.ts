import { QuernError } from '../../errors.js';
import type { Driver } from './driver.js';
import { PgClientDriver } from './pg-client.js';
import { PgPoolDriver } from './pg-pool.js';
import type { Client, PostgresClientLike, PostgresPoolLike } from './pg-types.js';
import { PGliteDriver, type PGliteLike } from './pglite.js';
import { type PostgresJsLike, postgresJsDriver } from './postgres-js.js';

/** A way to PostgreSQL, from `pg`, postgres.js or PGlite. */
export type PostgresConnection = PostgresPoolLike | PostgresClientLike | PostgresJsLike | PGliteLike;

/** Tells which library a connection is from by its shape, since Quern imports none of them. */
export function postgresDriver(connection: PostgresConnection): Driver {
  const given = Object(connection) as Record<string, unknown>;
  const has = (...methods: string[]): boolean => methods.every((name) => typeof given[name] === 'function');
  if (has('connect') && typeof given.totalCount === 'number') return new PgPoolDriver(connection as PostgresPoolLike);
  if (has('unsafe', 'typed')) return postgresJsDriver(connection as PostgresJsLike);
  if (has('query', 'exec')) return new PGliteDriver(connection as PGliteLike);
  if (has('query', 'escapeIdentifier') && given.connection) return new PgClientDriver(connection as unknown as Client);
  // The value is not shown, since a connection string or settings may hold a password.
  const fix = has('then')
    ? 'It is a promise, so await it first.'
    : "Pass `new pg.Pool({ connectionString })`, a client of pg (not of pg.native), postgres.js's `sql`, or a PGlite.";
  throw new QuernError('BAD_ARGUMENT', `postgres: the argument is not a pool or a connection. ${fix}`);
}
