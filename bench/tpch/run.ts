// npm run bench:tpch [-- --scale 0.1 --questions 1,6 --seed 1 --on duckdb,arrays,scattered,tables --sql]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import type { AsyncQuery, Mode } from 'quern';
import { duckdb, toSql } from 'quern/sql';
import { printTable, printTarget, showRatio, showTime } from '../report.js';
import { geometricMean, medianTimesInTurn } from '../timing.js';
import { assertSameRows } from './compare.js';
import { DEFAULT_SCALE, generate } from './generate.js';
import { loadDuckDB } from './load.js';
import { PIPELINES, QUESTIONS } from './pipelines.js';
import { type Data, type Tables, tablesOfArrays, tablesOfColumns, tablesOfDatabase } from './schema.js';
import { SQL } from './sql.js';

/** Where Quern finds the rows, and its targets there: for the geometric mean of its ratios, and for the worst. */
interface Place {
  readonly name: string;
  readonly mean: number;
  readonly worst?: number;
  load(data: Data, inDuckDB: Tables<'async'>): Tables<Mode>;
}

const PLACES: Readonly<Record<string, Place>> = {
  duckdb: { name: 'Quern on DuckDB', mean: 1.25, worst: 2, load: (_data, inDuckDB) => inDuckDB },
  arrays: { name: 'Quern on arrays', mean: 2, worst: 6, load: (data) => tablesOfArrays(reloaded(data)) },
  scattered: { name: 'Quern on scattered arrays', mean: 2, worst: 6, load: tablesOfArrays },
  tables: { name: 'Quern on tables', mean: 1, load: tablesOfColumns },
};

/**
 * The generator makes each order together with its lines, so a table's rows lie scattered in memory. These copies are
 * made a table at a time, as rows are that come from a file or a driver.
 */
function reloaded(data: Data): Data {
  const copyOf = (row: object): object => {
    const copy: Record<string, unknown> = { ...row };
    for (const [name, value] of Object.entries(row)) if (value instanceof Date) copy[name] = new Date(value);
    return copy;
  };
  return Object.fromEntries(Object.entries(data).map(([name, rows]) => [name, rows.map(copyOf)])) as never;
}

const TURNS = { minRounds: 5, budgetMs: 600 };

const { values: options } = parseArgs({
  options: {
    scale: { type: 'string', default: String(DEFAULT_SCALE) },
    questions: { type: 'string', default: QUESTIONS.join() },
    seed: { type: 'string', default: '1' },
    on: { type: 'string', default: Object.keys(PLACES).join() },
    sql: { type: 'boolean', default: false },
  },
});
const questions = options.questions.split(',').map(Number);
if (!questions.every((question) => QUESTIONS.includes(question))) {
  throw new Error(`--questions is ${options.questions}. Give numbers from 1 to 22, as in 1,6,21.`);
}
const places = options.on.split(',');
if (!places.every((place) => Object.hasOwn(PLACES, place))) {
  throw new Error(`--on is ${options.on}. Give some of ${Object.keys(PLACES).join()}.`);
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}`);
const start = performance.now();
const data = generate(Number(options.scale), Number(options.seed));
const made = performance.now();
const connection = await loadDuckDB(data);
console.log(`Made the data in ${showTime(made - start)}, and loaded it in ${showTime(performance.now() - made)}.`);

const inDuckDB = tablesOfDatabase(duckdb(connection));

const contestants = places.map((place) => {
  const { load, ...targets } = PLACES[place];
  const loading = performance.now();
  const tables = load(data, inDuckDB);
  if (place === 'tables') console.log(`Loaded Quern's tables in ${showTime(performance.now() - loading)}.`);
  // Each pipeline is built anew for each call, as an application would.
  const run = (question: number) => PIPELINES[question](tables).toArray();
  return { ...targets, run, ratios: [] as number[] };
});

const rows: string[][] = [];
for (const question of questions) {
  if (options.sql) console.log(`\n-- Q${question}\n${toSql(PIPELINES[question](inDuckDB) as AsyncQuery<object>).sql}`);
  const byHand = async () => (await connection.runAndReadAll(SQL[question])).getRowObjectsJS();
  const expected = await byHand();
  for (const { name, run } of contestants) {
    try {
      assertSameRows(await run(question), expected);
    } catch (cause) {
      throw new Error(`Q${question}: ${name} does not give the rows of the hand-written SQL.`, { cause });
    }
  }

  const works = contestants.map((contestant) => () => contestant.run(question));
  const [handTime, ...times] = await medianTimesInTurn([byHand, ...works], TURNS);
  for (const [index, time] of times.entries()) contestants[index].ratios.push(time / handTime);
  const cells = times.flatMap((time) => [showTime(time), showRatio(time / handTime)]);
  rows.push([`Q${question}`, String(expected.length), showTime(handTime), ...cells]);
}
connection.closeSync();

printTable(
  `TPC-H's questions on ${data.lines.length.toLocaleString('en-US')} lines, one thread (not comparable to TPC results)`,
  ['question', 'rows', 'SQL by hand', ...contestants.flatMap(({ name }) => [name, 'ratio'])],
  [...rows, ['geometric mean', '', '', ...contestants.flatMap(({ ratios }) => ['', showRatio(geometricMean(ratios))])]],
);
console.log();
for (const { name, ratios, mean, worst } of contestants) {
  printTarget(`${name} against SQL by hand, geometric mean`, geometricMean(ratios), 'at most', mean);
  if (worst) printTarget(`${name} against SQL by hand, worst question`, Math.max(...ratios), 'at most', worst);
}
