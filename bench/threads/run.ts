// npm run bench:threads [-- part of a case's name]
import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { type AsyncQuery, count, from, type Query, range, sum } from 'quern';
import { jsonLines } from 'quern/node';
import type { Flight } from '../../examples/data.js';
import { flightsAsJson, writeRepeated } from '../files/data.js';
import { median, timeOf } from '../timing.js';

const WORKERS = 2;
const ROUNDS = 9;
const FILE_BYTES = 100e6;

/** One query, which is timed with and without `parallel()`. */
interface Case {
  readonly name: string;
  readonly target?: number;
  run(place: <T>(query: Query<T> | AsyncQuery<T>) => AsyncQuery<T>): unknown;
}

function collatzSteps(start: number): number {
  let steps = 0;
  for (let n = start; n !== 1; n = n % 2 === 0 ? n / 2 : 3 * n + 1) steps++;
  return steps;
}

function casesFor(file: string): Case[] {
  const flights: Flight[] = flightsAsJson.body
    .repeat(10)
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  const shared = new Float64Array(new SharedArrayBuffer(8 * 2e7)).fill(0.5);
  const delays = (query: AsyncQuery<Flight>) =>
    query
      .filter((flight) => flight.delay > 0)
      .groupBy('origin')
      .aggregate({ flights: count(), minutes: sum('delay') })
      .toArray();

  return [
    {
      name: 'costly map over a range, summed',
      target: 1.6,
      run: (on) => on(range(1, 200_000)).map(collatzSteps).sum(),
    },
    { name: 'costly map over a range, to an array', run: (on) => on(range(1, 200_000)).map(collatzSteps).toArray() },
    { name: 'filter and group, 100 MB of JSON Lines', target: 1.5, run: (on) => delays(on(jsonLines<Flight>(file))) },
    {
      name: 'count in 20 million shared numbers',
      run: (on) =>
        on(from(shared))
          .filter((x) => Math.sin(x) > 0)
          .count(),
    },
    { name: 'filter and group, 200,000 objects in memory', run: (on) => delays(on(from(flights))) },
    {
      name: 'cheap map, 200,000 objects sent back',
      run: (on) =>
        on(range(0, 200_000))
          .map((id) => ({ id, half: id / 2 }))
          .toArray(),
    },
    { name: 'sum of 1,000 numbers', run: (on) => on(range(0, 1000)).sum() },
  ];
}

// The casts let one text serve both ways. The query on one thread stays synchronous.
const onOneThread = <T>(query: Query<T> | AsyncQuery<T>) => query as AsyncQuery<T>;
const onWorkers = <T>(query: Query<T> | AsyncQuery<T>) => (query as AsyncQuery<T>).parallel({ workers: WORKERS });

const rounded = (value: number): number => Number(value.toPrecision(3));

async function measure({ name, target, run }: Case): Promise<object> {
  // This also warms both up.
  deepStrictEqual(await run(onWorkers), await run(onOneThread));
  const alone: number[] = [];
  const together: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    alone.push(await timeOf(() => run(onOneThread)));
    together.push(await timeOf(() => run(onWorkers)));
  }
  // Each ratio is of two runs next to each other, so that a machine whose speed drifts affects both.
  const speedup = median(alone.map((ms, round) => ms / (together[round] as number)));
  return {
    query: name,
    'one thread, ms': rounded(median(alone)),
    'workers, ms': rounded(median(together)),
    speedup: rounded(speedup),
    ...(target && { target, met: speedup >= target }),
  };
}

console.log(`Node ${process.version}, ${WORKERS} workers on ${cpus().length} cores of ${cpus()[0]?.model}`);
// In a process of its own, because tsx makes threads slower to start.
const firstQuery = `import { range } from 'quern';
  const started = performance.now();
  await range(0, 1000).parallel({ workers: ${WORKERS} }).sum();
  process.stdout.write(String(performance.now() - started));`;
const startUp = Number(execFileSync(process.execPath, ['--input-type=module', '-e', firstQuery]));
console.log(`The first query, which starts the threads: ${rounded(startUp)} ms`);

const folder = mkdtempSync(join(tmpdir(), 'quern-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true })).on('SIGINT', () => process.exit(130));
const file = join(folder, 'flights.jsonl');
writeRepeated(file, flightsAsJson, FILE_BYTES);

const [wanted = ''] = process.argv.slice(2);
const results: object[] = [];
for (const each of casesFor(file)) if (each.name.includes(wanted)) results.push(await measure(each));
console.table(results);
