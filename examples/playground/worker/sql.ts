// Gives the SQL that a query would be if its sources were tables. No public export swaps a query's sources, or makes a
// database without a connection, so this uses Quern's own modules.
import type { AsyncQuery, Columns } from 'quern';
import { type Database, toSql } from 'quern/sql';
import { walkTree } from '../../../planner/plan/walk.js';
import type { Settings } from '../../../src/backends/settings.js';
import { nodeOf, type Step } from '../../../src/backends/step.js';
import { partsOf } from '../../../src/query/internal.js';
import { Pipeline } from '../../../src/query/pipeline.js';
import { databaseOf } from '../../../src/sql/database.js';
import type { Driver } from '../../../src/sql/drivers/driver.js';
import { SqlEngine } from '../../../src/sql/engine.js';
import { Session } from '../../../src/sql/session.js';
import { duckdbVendor } from '../../../src/sql/vendors/duckdb.js';
import { postgresVendor } from '../../../src/sql/vendors/postgres.js';
import { sqliteVendor } from '../../../src/sql/vendors/sqlite.js';
import { trinoVendor } from '../../../src/sql/vendors/trino.js';
import type { Translation } from '../protocol.js';
import { columnsOf } from './columns.js';
import { problemOf } from './problems.js';
import type { AnyQuery } from './script.js';
import { textOf } from './table.js';

interface StandIn {
  readonly name: string;
  readonly columns: Columns;
}

const VENDORS = [duckdbVendor, postgresVendor, sqliteVendor, trinoVendor];
const SAMPLE_ROWS = 200;
const FILE_LABEL = /^(?:csv|parquet|jsonLines) "([^".]+)/;

const NO_CONNECTION: Driver = {
  pages() {
    throw new Error('The playground has no database.');
  },
};

export async function translationsOf(query: AnyQuery, names: ReadonlyMap<unknown, string>): Promise<Translation[]> {
  const { step: root, settings } = partsOf(query, 'toSql');
  const steps = stepsOf(root);
  const sources = steps.filter(({ input }) => input === undefined);
  const standIns = new Map<unknown, StandIn>();
  for (const source of sources) {
    const [value] = source.values;
    // Any other array without a name is sent with the statement.
    const name = names.get(value) ?? fileNameOf(value) ?? (source === sources[0] ? 'input' : undefined);
    if (name === undefined || standIns.has(value)) continue;
    const columns = await columnsOfSource(source, settings).catch(() => undefined);
    if (columns !== undefined) standIns.set(value, { name, columns });
  }

  const tables = Array.from(standIns.values(), ({ name }) => name);
  const remarks = [
    `As if ${new Intl.ListFormat('en').format(tables)} were ${tables.length === 1 ? 'a table' : 'tables'}.`,
    ...(steps.some(({ name }) => name === 'local') ? ['The steps after local() run in memory.'] : []),
  ];
  return VENDORS.map((vendor) => {
    const dialect = vendor.dialect.name;
    if (!standIns.has(sources[0]?.values[0])) {
      const start = `This query starts at ${sources[0]?.name}(), whose rows no table could stand for.`;
      return { dialect, refusal: `${start} Start at an array of objects, a table() or a file.` };
    }
    try {
      const database = databaseOf(new SqlEngine(new Session(vendor.dialect, NO_CONNECTION)), vendor);
      const onTables = new Pipeline(withTables(root, standIns, database), settings);
      const { sql, parameters } = toSql(onTables as unknown as AsyncQuery<unknown>);
      return { dialect, sql, parameters: parameters.map(parameterText), remarks };
    } catch (error) {
      return { dialect, refusal: problemOf(error).message };
    }
  });
}

/** Only sources that can be read again without a trace are looked into. */
async function columnsOfSource(source: Step, settings: Settings): Promise<Columns | undefined> {
  const node = nodeOf(source);
  if (node.op !== 'source') return undefined;
  const [value] = source.values;
  if (node.kind === 'array') return columnsOf(value as unknown[], true);
  if (node.kind !== 'store' && (fileNameOf(value) === undefined || node.makers !== undefined)) return undefined;
  const sample = (await new Pipeline(source, settings).limit(SAMPLE_ROWS).toArray()) as unknown[];
  return columnsOf(sample, sample.length < SAMPLE_ROWS);
}

function fileNameOf(source: unknown): string | undefined {
  return FILE_LABEL.exec(String(Object(source).label))?.[1];
}

function withTables(root: Step, standIns: ReadonlyMap<unknown, StandIn>, database: Database): Step {
  return walkTree<Step, Step>(root, inputsOf, (step, [input, ...otherInputs]) => {
    if (input !== undefined) return { ...step, input, otherInputs };
    const standIn = standIns.get(step.values[0]);
    return standIn === undefined ? step : partsOf(database.table(standIn.name, standIn.columns), 'toSql').step;
  });
}

/** Each step after its inputs, so the query's own source comes first. */
function stepsOf(root: Step): Step[] {
  const steps: Step[] = [];
  walkTree(root, inputsOf, (step) => steps.push(step));
  return steps;
}

function inputsOf({ input, otherInputs }: Step): Step[] {
  return input === undefined ? [] : [input, ...otherInputs];
}

function parameterText(value: unknown): string {
  return typeof value === 'number' ? String(value) : textOf(value);
}
