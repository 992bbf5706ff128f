import { argument } from '../../planner/expr/param.js';
import { optimizedPlanOf } from '../backends/inspect.js';
import { QuernError } from '../errors.js';
import { escapeFormula } from '../files/csv/formulas.js';
import { badArgument, readOptions } from '../query/arguments.js';
import { partsOf } from '../query/internal.js';
import { allRows } from './all-rows.js';
import { isName, quoteName, quoteText } from './dialects/dialect.js';
import { inOwnWords } from './duckdb-csv-layout.js';
import type { DuckDBEngine } from './duckdb-engine.js';
import { type CellWriter, csvCell, fieldsOf, parquetCell } from './duckdb-file-cells.js';
import { readDelimiter } from './duckdb-files.js';
import { Refusal } from './refusal.js';
import { ResultSource } from './result-source.js';
import { type Region, Translation } from './translation.js';

interface Format {
  readonly step: string;
  /** The options of COPY. */
  readonly settings: string;
  readonly cell: CellWriter;
  readonly heading?: ((name: string) => string) | undefined;
}

export async function writeParquet(engine: DuckDBEngine, query: unknown, path: unknown): Promise<number> {
  return copy(engine, query, path, { step: 'writeParquet', settings: 'FORMAT parquet', cell: parquetCell });
}

export async function writeCsv(
  engine: DuckDBEngine,
  query: unknown,
  path: unknown,
  options: unknown = {},
): Promise<number> {
  const step = 'writeCsv';
  const given = readOptions(options, ['delimiter', 'escapeFormulas'], step);
  const { delimiter = /\.tsv(\.gz)?$/i.test(String(path)) ? '\t' : ',', escapeFormulas = true } = given;
  if (typeof escapeFormulas !== 'boolean') throw badArgument(step, 'escapeFormulas', escapeFormulas, 'Pass a boolean.');
  if (/\.(parquet|xlsx)$/i.test(String(path))) {
    throw badArgument(step, 'the path', path, 'This writes CSV, so end it in .csv, or use writeParquet.');
  }
  return copy(engine, query, path, {
    step,
    settings: `FORMAT csv, HEADER true, DELIMITER ${quoteText(readDelimiter(delimiter, step))}`,
    cell: csvCell(escapeFormulas),
    heading: escapeFormulas ? escapeFormula : undefined,
  });
}

/** Has DuckDB write a query's rows to a file, and gives their number. */
async function copy(engine: DuckDBEngine, query: unknown, path: unknown, format: Format): Promise<number> {
  const { step, heading = String } = format;
  const { session } = engine;
  const parts = partsOf(query, step);
  if (!isName(path)) throw badArgument(step, 'the path', path, 'Pass the name of a file.');
  const { plan, args: planned } = optimizedPlanOf(parts.step, parts.settings);
  const source = plan.op === 'source' ? argument(plan.source, planned) : undefined;
  if (!(source instanceof ResultSource) || source.session !== session) {
    throw new QuernError(
      'BAD_ARGUMENT',
      `${step}: the query does not run wholly in this database. Start it from this connection's tables or files, and ` +
        "leave out local(), or use a writer from 'quern/node'.",
    );
  }

  let names: string[] = [];
  const cells: Region['cells'] = (row, statement) => {
    try {
      const fields = fieldsOf(row);
      names = fields.map(([name]) => quoteName(heading(name)));
      return fields.map(([name, value], index) => ({
        id: `c${index + 1}`,
        value: format.cell(value, name, statement),
      }));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new QuernError('BAD_ROW', `${step}: ${error.message}. ${error.fix ?? 'Convert it first'}.`);
    }
  };

  const stopper = new AbortController();
  const { signal } = stopper;
  const { signals = [] } = parts.settings;
  const stop = (): void => stopper.abort(signals.find(({ aborted }) => aborted)?.reason);
  for (const each of signals) each.addEventListener('abort', stop);
  const region = { plan: source.region.plan, cells };
  try {
    for (const each of signals) each.throwIfAborted();
    const args = await engine.withHeadersRead(region.plan, planned, signal);
    // The file takes the stored types, so those that were learnt earlier are not relied on.
    await session.learnTypesAgain(new Translation(engine, session, region, args, 'general').tables, signal);
    const translation = new Translation(engine, session, region, args, 'plain');
    const { sql, parameters } = translation.finished.sent(translation.parameters);
    const rows = `FROM (\n${sql}\n) AS result (${names.join(', ')})`;
    const statement = { sql: `COPY (${rows}) TO ${quoteText(path)} (${format.settings})`, parameters };
    return Number((await allRows(session, statement, signal))[0]?.[0]);
  } catch (error) {
    throw inOwnWords(error);
  } finally {
    for (const each of signals) each.removeEventListener('abort', stop);
  }
}
