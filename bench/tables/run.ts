// npm run bench:tables [-- memory | loading | threads]
import { deepStrictEqual } from 'node:assert';
import { cpus } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { type AsyncQuery, count, from, sum } from 'quern';
import { fromArrow, table, toArrow } from 'quern/table';
import { printTable, printTarget, showRatio, showTime } from '../report.js';
import { type Flight, loadFlights } from '../suite/input.js';
import { medianTimesInTurn } from '../timing.js';

const FLIGHTS = 1_000_000;
/** One thread groups a million rows of a table in milliseconds, so at that size a run's fixed costs show. */
const COPIES_FOR_THREADS = [1, 10];
const WORKERS = 2;

const COLUMNS = {
  delay: 'number',
  distance: 'number',
  hour: 'number',
  origin: 'string',
  destination: 'string',
} as const;

async function bytesInUse(): Promise<number> {
  for (let round = 0; round < 3; round++) {
    (globalThis.gc as () => void)();
    // The memory of typed arrays is released after the collection.
    await setTimeout(20);
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

async function sizeOf(make: () => { readonly length: number }): Promise<number> {
  const before = await bytesInUse();
  const made = make();
  const size = (await bytesInUse()) - before;
  // This also keeps it alive until now.
  deepStrictEqual(made.length, FLIGHTS);
  return size;
}

async function memory(flights: Flight[]): Promise<void> {
  const text = JSON.stringify(flights);
  const objects = await sizeOf(() => JSON.parse(text));
  const columns = await sizeOf(() => table(flights));
  const line = (name: string, bytes: number) => [name, showRatio(bytes / 1e6), showRatio(bytes / FLIGHTS)];
  printTable('Memory', ['held as', 'MB', 'bytes a row'], [line('objects', objects), line('a table', columns)]);
  printTarget("a table's share of the objects' memory", columns / objects, 'at most', 0.333);
}

async function loading(flights: Flight[]): Promise<void> {
  const held = table(flights);
  const bytes = toArrow(held);
  deepStrictEqual([...fromArrow(bytes)], flights);
  const works = {
    'copying the objects': () => flights.map((flight) => ({ ...flight })),
    'table(rows)': () => table(flights),
    'table(rows, columns)': () => table(flights, COLUMNS),
    '[...table]': () => [...held],
    'toArrow(table)': () => toArrow(held),
    'fromArrow(bytes)': () => fromArrow(bytes),
  };
  const times = await medianTimesInTurn(Object.values(works), { minRounds: 5, budgetMs: 0 });
  const rows = Object.keys(works).map((name, nth) => [name, showTime(times[nth]), showRatio(times[nth] / times[0])]);
  printTable('Loading', ['', 'time', 'against copying'], rows);
}

const delays = (query: AsyncQuery<Flight>) =>
  query
    .filter((flight) => flight.delay > 0)
    .groupBy('origin')
    .aggregate({ flights: count(), minutes: sum('delay') })
    .toArray();

async function threads(flights: Flight[]): Promise<void> {
  const results = [];
  for (const copies of COPIES_FOR_THREADS) {
    const rows = from(new Array(copies).fill(flights)).flatMap((all: Flight[]) => all);
    const shared = table(rows, COLUMNS, { shared: true });
    const unshared = table(rows, COLUMNS);
    const works = [
      // The cast lets one text serve both ways. This query stays synchronous.
      () => delays(from(shared) as unknown as AsyncQuery<Flight>),
      () => delays(from(shared).parallel({ workers: WORKERS })),
      () => delays(from(unshared).parallel({ workers: WORKERS })),
    ];
    for (const work of works) deepStrictEqual(await work(), await works[0]());
    const [alone, onViews, onCopies] = await medianTimesInTurn(works, { minRounds: 15, budgetMs: 0 });
    results.push({ rows: `${(copies * FLIGHTS) / 1e6} million`, alone, onViews, onCopies });
  }
  printTable(
    `Filter and group, on ${WORKERS} workers`,
    ['rows', 'one thread', 'shared', 'not shared'],
    results.map(({ rows, alone, onViews, onCopies }) => [rows, ...[alone, onViews, onCopies].map(showTime)]),
  );
  for (const { rows, alone, onViews } of results)
    printTarget(`speed-up with shared, ${rows} rows`, alone / onViews, 'at least', 1.6);
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}, ${FLIGHTS} flights`);
const [wanted = ''] = process.argv.slice(2);
const flights = await loadFlights(FLIGHTS);
for (const [name, part] of Object.entries({ memory, loading, threads })) if (name.includes(wanted)) await part(flights);
