import type { Dialect } from './dialects/dialect.js';
import type { ParameterValue } from './dialects/parameters.js';
import { type Printed, print } from './tree/print.js';
import type { SqlQuery } from './tree/sql.js';

/**
 * A statement as a driver takes it. Trino has no parameters, so there the values are escaped literals in `sql`.
 * @example const { sql, parameters }: SqlStatement = toSql(db.table('users', { name: 'string' }).limit(10));
 */
export interface SqlStatement {
  readonly sql: string;
  /** The values of `$1`, `$2` and so on. */
  readonly parameters: (string | number | bigint | boolean)[];
}

/** A statement that waits only for the values of its parameters. */
export class Finished {
  private printed: Printed | undefined;

  constructor(
    private readonly query: SqlQuery,
    private readonly dialect: Dialect,
  ) {}

  /** As it is run, with the check of the stored types that it rests on. */
  sent(values: readonly ParameterValue[]): SqlStatement {
    if (this.printed === undefined || this.dialect.literal !== undefined) {
      this.printed = print(this.query, this.dialect, values, true);
    }
    return withValues(this.printed, values);
  }

  shown(values: readonly ParameterValue[]): SqlStatement {
    return withValues(print(this.query, this.dialect, values, false), values);
  }
}

function withValues({ sql, parameterIds }: Printed, values: readonly ParameterValue[]): SqlStatement {
  return { sql, parameters: parameterIds.map((id) => values[id] as ParameterValue) };
}
