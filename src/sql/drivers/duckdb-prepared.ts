import { BINDS_AGAIN } from '../dialects/duckdb-storage.js';
import type { SqlStatement } from '../statement.js';

interface PreparedLike<Result> {
  bind(values: (string | number | bigint | boolean)[]): void;
  stream(): Promise<Result>;
  destroySync(): void;
}

interface Preparing<Result> {
  stream(sql: string, values?: (string | number | bigint | boolean)[]): Promise<Result>;
  prepare?(sql: string): Promise<PreparedLike<Result>>;
}

const MAX_KEPT = 64;

/**
 * To stream a statement, DuckDB plans it twice: when it is prepared, and again with its values. Keeping the latest
 * statements saves the first. The connection destroys them when it closes. One call may be under way at a time.
 */
export class PreparedStatements<Result> {
  /** The least recently used comes first. */
  private readonly kept = new Map<string, PreparedLike<Result>>();

  constructor(private readonly connection: Preparing<Result>) {}

  async stream({ sql, parameters }: SqlStatement): Promise<Result> {
    if (this.connection.prepare === undefined || !sql.includes(BINDS_AGAIN)) {
      return this.connection.stream(sql, parameters);
    }
    const prepared = this.kept.get(sql) ?? (await this.connection.prepare(sql));
    this.kept.delete(sql);
    this.kept.set(sql, prepared);
    for (const [oldest, statement] of this.kept) {
      if (this.kept.size <= MAX_KEPT) break;
      this.kept.delete(oldest);
      statement.destroySync();
    }
    prepared.bind(parameters);
    return prepared.stream();
  }
}
