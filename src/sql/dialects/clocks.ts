import { call, cast, column, lambdaOf, nested, raw, SQL, type Sql } from '../tree/sql.js';

/**
 * An engine's timestamps without a zone, and its zones' rules. Times are whole seconds since 1970, as doubles. Nothing
 * here turns a wall time into an instant, since the engines disagree on those that clocks skip or repeat.
 */
export interface Clocks {
  /** What the clocks of a zone show at a time. Without a zone, those of UTC. */
  timestampAt(seconds: Sql, zone?: Sql): Sql;
  /** The seconds of a timestamp, read as one in UTC. */
  secondsOf(timestamp: Sql): Sql;
  /** Computes `value` once for a `body` that uses it many times. The body may read only the names that are given so. */
  naming(name: string, value: Sql, body: (named: Sql) => Sql): Sql;
}

export const DUCKDB_CLOCKS: Clocks = {
  timestampAt: (seconds, zone) =>
    zone === undefined
      ? call('epoch_ms', SQL`${cast(seconds, 'bigint')} * 1000`)
      : call('timezone', zone, call('to_timestamp', seconds)),
  secondsOf: (timestamp) => call('epoch', timestamp),
  naming: (name, value, body) =>
    SQL`list_transform([${value}], ${lambdaOf(call('lambda', raw(name), body(raw(name))))})[1]`,
};

export const POSTGRES_CLOCKS: Clocks = {
  timestampAt: (seconds, zone = SQL`'UTC'`) => call('timezone', zone, call('to_timestamp', seconds)),
  secondsOf: (timestamp) => call('date_part', SQL`'epoch'`, timestamp),
  // Without the OFFSET, the planner would put the value in each place where it is used.
  naming: (name, value, body) =>
    nested({
      columns: [{ id: 'value', value: body(column(name, 'value')) }],
      from: [{ name, table: SQL`(SELECT ${value} OFFSET 0)`, columns: ['value'] }],
      where: [],
    }),
};

export const TRINO_CLOCKS: Clocks = {
  timestampAt: (seconds, zone = SQL`'UTC'`) => cast(call('from_unixtime', seconds, zone), 'timestamp(3)'),
  secondsOf: (timestamp) => call('to_unixtime', call('with_timezone', timestamp, SQL`'UTC'`)),
  naming: (name, value, body) =>
    SQL`transform(ARRAY[${value}], ${lambdaOf(SQL`${raw(name)} -> ${body(raw(name))}`)})[1]`,
};
