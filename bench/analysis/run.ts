// npm run bench:analysis [-- file [text]] runs every file of cases, or one, or its cases with that text in their names.
// ROWS=200000 makes a quicker run.
import { cpus } from 'node:os';
import { printTable, printTarget, showRatio, showTime } from '../report.js';
import { medianTimesInTurn } from '../timing.js';
import type { Case, Cases, Setting } from './case.js';
import { openSetting } from './duckdb.js';
import { assertSameRows } from './same-rows.js';

const FILES = ['time', 'reshape', 'statistics'];
const ROWS = Number(process.env.ROWS ?? 1_000_000);
const FEWER_ROWS = ROWS / 10;
/** What n log n allows for ten times the rows, doubled since the smaller input fits the processor's caches. */
const MAX_GROWTH = Math.round((2 * 10 * Math.log(ROWS)) / Math.log(FEWER_ROWS));
const TURNS = { minRounds: 5, budgetMs: 500 };
/** A rival that takes longer than this is timed once. */
const SLOW_MS = 2000;

type Times = { quern: number; arquero?: number; duckdb?: number };

async function race(query: Case, { connection }: Setting, hasRivals: boolean): Promise<Times> {
  const { name, quern, arquero, duckdb, ordered = false, comparable = (rows) => rows } = query;
  const works: Record<string, () => unknown> = { quern };
  if (hasRivals && arquero) works.arquero = arquero;
  if (hasRivals && duckdb) works.duckdb = async () => (await connection.runAndReadAll(duckdb)).getRowObjectsJS();

  const expected = comparable(await quern());
  const slow: Record<string, number> = {};
  for (const [who, work] of Object.entries(works).slice(1)) {
    const start = performance.now();
    const rows = await work();
    const time = performance.now() - start;
    if (time > SLOW_MS) slow[who] = time;
    assertSameRows(expected, comparable(rows), ordered, `${name}: ${who}`);
  }
  const racing = Object.entries(works).filter(([who]) => !(who in slow));
  const times = await medianTimesInTurn(
    racing.map(([, work]) => work),
    TURNS,
  );
  return { ...slow, ...Object.fromEntries(racing.map(([who], at) => [who, times[at]])) } as Times;
}

async function measure(cases: Cases, size: number, text: string): Promise<Map<string, Case & { times: Times }>> {
  const setting = await openSetting(size);
  const results = new Map<string, Case & { times: Times }>();
  for (const query of await cases(setting)) {
    if (!query.name.includes(text)) continue;
    results.set(query.name, { ...query, times: await race(query, setting, size === ROWS) });
  }
  setting.connection.closeSync();
  return results;
}

async function report(file: string, text: string): Promise<void> {
  const { cases } = (await import(`./${file}.js`)) as { cases: Cases };
  const small = await measure(cases, FEWER_ROWS, text);
  const full = await measure(cases, ROWS, text);
  const growthOf = (name: string): number => (full.get(name)?.times.quern ?? 0) / (small.get(name)?.times.quern ?? 0);

  printTable(
    `${file}, ${ROWS.toLocaleString('en-US')} rows`,
    ['query', 'Quern', 'Arquero', 'DuckDB', '÷ Arquero', '÷ DuckDB', 'growth for 10 × rows'],
    [...full.values()].map(({ name, times: { quern, arquero, duckdb } }) => [
      name,
      ...[quern, arquero, duckdb].map((time) => (time === undefined ? '' : showTime(time))),
      ...[arquero, duckdb].map((time) => showRatio(time && quern / time)),
      showRatio(growthOf(name)),
    ]),
  );
  for (const { name, times, against } of full.values()) {
    if (times.arquero) printTarget(`${name}, against Arquero`, times.quern / times.arquero, 'at most', 1);
    if (times.duckdb) printTarget(`${name}, against DuckDB`, times.quern / times.duckdb, 'at most', 2);
    const other = against && full.get(against.name);
    if (other)
      printTarget(`${name}, against ${other.name}`, times.quern / other.times.quern, 'at most', against.atMost);
  }
  printTarget(`${file}: the steepest growth`, Math.max(...[...full.keys()].map(growthOf)), 'at most', MAX_GROWTH);
}

const [only, text = ''] = process.argv.slice(2);
if (only !== undefined && !FILES.includes(only)) throw new Error(`Give one of ${FILES.join(', ')}, or nothing.`);
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}`);
for (const file of only === undefined ? FILES : [only]) await report(file, text);
