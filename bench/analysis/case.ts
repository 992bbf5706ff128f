import type { DuckDBConnection } from '@duckdb/node-api';

/** One query, as each contestant writes it. Each gives an array of plain rows, and all must give the same ones. */
export interface Case {
  readonly name: string;
  readonly quern: () => unknown;
  /** Left out where Arquero has no such step. */
  readonly arquero?: () => unknown;
  /** SQL for DuckDB. Its time includes fetching the rows, so end a step that gives many with an aggregate. */
  readonly duckdb?: string;
  /** Set where the order of the rows is part of the result. */
  readonly ordered?: boolean;
  /** Makes a result comparable, outside the timing: a sample's rows differ, for example, but not their number. */
  readonly comparable?: (rows: unknown) => unknown;
  /** Another case of the same file, and how many times as long as that one this may take. */
  readonly against?: { readonly name: string; readonly atMost: number };
}

/** What a file of cases is given. Its data is made anew for each size. */
export interface Setting {
  readonly size: number;
  /** A database of its own, on one thread and in UTC. */
  readonly connection: DuckDBConnection;
  /** Copies rows into a table of it. The columns are SQL types by name: DOUBLE, INTEGER, VARCHAR, BOOLEAN or TIMESTAMP. */
  load(table: string, columns: Readonly<Record<string, string>>, rows: readonly object[]): Promise<void>;
}

/** The export `cases` of each file that `run.ts` lists. */
export type Cases = (setting: Setting) => Promise<Case[]>;
