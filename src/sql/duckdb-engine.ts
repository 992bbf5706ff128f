import { argument } from '../../planner/expr/param.js';
import type { PlanNode } from '../../planner/plan/node.js';
import { postOrder } from '../../planner/plan/walk.js';
import type { Settings } from '../backends/settings.js';
import type { BatchRequest } from '../feeds/external-source.js';
import { allRows } from './all-rows.js';
import { refuseMisspeltColumns } from './duckdb-absent-columns.js';
import { inOwnWords, readLayouts } from './duckdb-csv-layout.js';
import { type DuckDBCsvTable, type DuckDBParquetTable, placed } from './duckdb-files.js';
import { SqlEngine } from './engine.js';
import type { ResultSource } from './result-source.js';
import type { DatabaseTable } from './table.js';

/** Writes the statement for CSV files anew in each run, when their headers have been read. */
export class DuckDBEngine extends SqlEngine {
  /** The names in a table of Parquet files are checked once, as the types of any table are. */
  private readonly checked = new WeakSet<DatabaseTable>();

  override split(optimized: PlanNode, args: unknown[], settings: Settings, columns?: readonly string[]): PlanNode {
    const given = [...args];
    const plan = super.split(optimized, args, settings, columns);
    if (csvTablesOf(optimized, given).length === 0) {
      this.checkNamesFirst(args.at(-1) as ResultSource, this.uncheckedTablesOf(optimized, given));
      return plan;
    }

    const sourceForRun = async (signal: AbortSignal): Promise<ResultSource> => {
      const resolved = await this.withHeadersRead(optimized, given, signal);
      super.split(optimized, resolved, settings, columns);
      return resolved.at(-1) as ResultSource;
    };
    // All else stays, so that `explain()` and `toSql` show the statement that needs no look at the files.
    const source = args.at(-1) as ResultSource;
    source.batches = async function* (request: BatchRequest) {
      try {
        yield* (await sourceForRun(request.signal)).batches(request);
      } catch (error) {
        throw inOwnWords(error);
      }
    };
    return plan;
  }

  /** A run's values, with each table of CSV files replaced by one that knows where its columns are. */
  async withHeadersRead(plan: PlanNode, args: readonly unknown[], signal: AbortSignal): Promise<unknown[]> {
    await this.checkNames(this.uncheckedTablesOf(plan, args), signal);
    const tables = new Map<unknown, DatabaseTable>();
    for (const table of csvTablesOf(plan, args)) {
      const layouts = await readLayouts(table.csv, (statement) => allRows(this.session, statement, signal));
      tables.set(table, placed(table, layouts));
    }
    return args.map((arg) => tables.get(arg) ?? arg);
  }

  private checkNamesFirst(source: ResultSource, tables: readonly DuckDBParquetTable[]): void {
    if (tables.length === 0) return;
    const check = (signal: AbortSignal) => this.checkNames(tables, signal);
    const batches = source.batches.bind(source);
    source.batches = async function* (request: BatchRequest) {
      await check(request.signal);
      yield* batches(request);
    };
  }

  private async checkNames(tables: readonly DuckDBParquetTable[], signal: AbortSignal): Promise<void> {
    for (const table of tables) {
      const described = await allRows(this.session, table.description, signal);
      const names = described.map(([name]) => String(name));
      refuseMisspeltColumns(table, names);
      this.checked.add(table);
    }
  }

  /** DuckDB itself refuses a required column that the files lack. */
  private uncheckedTablesOf(plan: PlanNode, args: readonly unknown[]): DuckDBParquetTable[] {
    return tablesOf(plan, args)
      .filter((table) => 'description' in table)
      .filter((table) => !this.checked.has(table) && table.columns.some(({ optional }) => optional));
  }
}

type DuckDBTable = DatabaseTable | DuckDBCsvTable | DuckDBParquetTable;

function tablesOf(plan: PlanNode, args: readonly unknown[]): DuckDBTable[] {
  const tables = postOrder(plan).flatMap((node) =>
    node.op === 'source' && node.kind === 'table' ? [argument<DuckDBTable>(node.source, args)] : [],
  );
  return [...new Set(tables)];
}

function csvTablesOf(plan: PlanNode, args: readonly unknown[]): DuckDBCsvTable[] {
  return tablesOf(plan, args).filter((table) => 'csv' in table);
}
