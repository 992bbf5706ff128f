import { argument } from '../../planner/expr/param.js';
import type { PlanNode } from '../../planner/plan/node.js';
import { postOrder } from '../../planner/plan/walk.js';
import type { Settings } from '../backends/settings.js';
import type { BatchRequest } from '../feeds/external-source.js';
import { allRows } from './all-rows.js';
import { inOwnWords, readLayouts } from './duckdb-csv-layout.js';
import { type DuckDBCsvTable, placed } from './duckdb-files.js';
import { SqlEngine } from './engine.js';
import type { ResultSource } from './result-source.js';
import type { DatabaseTable } from './table.js';

/** Writes the statement for CSV files anew in each run, when their headers have been read. */
export class DuckDBEngine extends SqlEngine {
  override split(optimized: PlanNode, args: unknown[], settings: Settings, columns?: readonly string[]): PlanNode {
    const given = [...args];
    const plan = super.split(optimized, args, settings, columns);
    if (csvTablesOf(optimized, given).size === 0) return plan;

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
    const tables = new Map<unknown, DatabaseTable>();
    for (const table of csvTablesOf(plan, args)) {
      const layouts = await readLayouts(table.csv, (statement) => allRows(this.session, statement, signal));
      tables.set(table, placed(table, layouts));
    }
    return args.map((arg) => tables.get(arg) ?? arg);
  }
}

function csvTablesOf(plan: PlanNode, args: readonly unknown[]): Set<DuckDBCsvTable> {
  const tables = postOrder(plan).flatMap((node) =>
    node.op === 'source' && node.kind === 'table' ? [argument<DatabaseTable | DuckDBCsvTable>(node.source, args)] : [],
  );
  return new Set(tables.filter((table) => 'csv' in table));
}
