import { deepStrictEqual } from 'node:assert';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { setFlagsFromString } from 'node:v8';
import Papa from 'papaparse';
import { csv, jsonLines, lines } from 'quern/node';
import type { Flight } from '../../examples/data.js';
import { csvDataset, flightsAsCsv, flightsAsJson, type Table, writeRepeated } from './data.js';

const FILE_BYTES = 10e6;
const ROUNDS = 9;
/** Node's default and Quern's. Each baseline is timed with both, and the faster one counts. */
const READ_SIZES = [64 * 1024, 512 * 1024];

interface Case {
  readonly name: string;
  readonly table: Table;
  readonly target: number;
  quern(path: string): Promise<number>;
  baseline(file: Readable): Promise<number>;
}

/** Uses the `line` event, which is faster than `for await`. */
async function sumLines(file: Readable, value: (line: string) => number): Promise<number> {
  let sum = 0;
  const reader = createInterface({ input: file, crlfDelay: Infinity });
  reader.on('line', (line) => {
    sum += value(line);
  });
  await once(reader, 'close');
  return sum;
}

/** Papa Parse at its fastest: arrays of text, a chunk at a time, with nothing checked. */
function sumCells(file: Readable, value: (cells: string[]) => number): Promise<number> {
  return new Promise((resolve, reject) => {
    let sum = 0;
    let isHeader = true;
    Papa.parse<string[]>(file, {
      delimiter: ',',
      fastMode: false,
      chunk({ data }) {
        for (const cells of data) {
          if (!isHeader && cells.length > 1) sum += value(cells);
          isHeader = false;
        }
      },
      complete: () => resolve(sum),
      error: reject,
    });
  });
}

const CASES: readonly Case[] = [
  {
    name: 'lines: count matches',
    table: flightsAsJson,
    target: 1,
    quern: (path) =>
      lines(path)
        .filter((line) => line.includes('SFO'))
        .count(),
    baseline: (file) => sumLines(file, (line) => (line.includes('SFO') ? 1 : 0)),
  },
  {
    name: 'jsonLines: filter, sum',
    table: flightsAsJson,
    target: 1,
    quern: (path) =>
      jsonLines<Flight>(path)
        .filter((flight) => flight.delay > 15)
        .sum('distance'),
    baseline: (file) =>
      sumLines(file, (line) => {
        const flight: Flight = JSON.parse(line);
        return flight.delay > 15 ? flight.distance : 0;
      }),
  },
  {
    name: 'csv, flights: filter, sum',
    table: flightsAsCsv,
    target: 1.3,
    quern: (path) =>
      csv(path, { columns: { date: 'date', delay: 'number', distance: 'number', origin: 'string' } })
        .filter((flight) => flight.delay > 15)
        .sum('distance'),
    baseline: (file) => sumCells(file, (cells) => (Number(cells[1]) > 15 ? Number(cells[2]) : 0)),
  },
  {
    name: 'csv, airports (some quotes): filter, sum',
    table: csvDataset('airports.csv'),
    target: 1.3,
    quern: (path) =>
      csv(path, { columns: { name: 'string', state: 'string', latitude: 'number' } })
        .where('state', '=', 'TX')
        .sum('latitude'),
    baseline: (file) => sumCells(file, (cells) => (cells[3] === 'TX' ? Number(cells[5]) : 0)),
  },
  {
    name: 'csv, bird strikes (CRLF): count matches',
    table: csvDataset('birdstrikes.csv'),
    target: 1.3,
    quern: (path) => csv(path).where('Time of day', '=', 'Night').count(),
    baseline: (file) => sumCells(file, (cells) => (cells[9] === 'Night' ? 1 : 0)),
  },
  {
    name: 'csv, zip codes: whole rows',
    table: csvDataset('zipcodes.csv'),
    target: 1.3,
    quern: (path) => csv(path).sum((row) => Object.keys(row).length),
    baseline: (file) =>
      sumCells(file, ([zip_code, latitude, longitude, city, state, county]) => {
        return Object.keys({ zip_code, latitude, longitude, city, state, county }).length;
      }),
  },
  {
    name: 'csv, S&P 500: a date and numbers in each row',
    table: csvDataset('sp500-2000.csv'),
    target: 1.3,
    quern: (path) =>
      csv(path, { columns: { date: 'date', open: 'number', close: 'number', volume: 'number' } })
        .filter((day) => day.date.getUTCDay() === 1)
        .sum((day) => (day.close - day.open) * day.volume),
    baseline: (file) =>
      sumCells(file, ([date = '', open, , , close, , volume]) => {
        const day = { date: new Date(date), open: Number(open), close: Number(close), volume: Number(volume) };
        return day.date.getUTCDay() === 1 ? (day.close - day.open) * day.volume : 0;
      }),
  },
];

/** Times each reader and its baseline in turn, on a file at `path`, and checks that they agree. */
export async function measureSpeed(path: string): Promise<object[]> {
  // V8 may take Papa Parse's rows for long-lived objects, which doubles the baseline's time and flatters Quern.
  setFlagsFromString('--no-allocation-site-pretenuring');
  const results = [];
  for (const { name, table, target, quern, baseline } of CASES) {
    writeRepeated(path, table, FILE_BYTES);
    const baselines = READ_SIZES.map(
      (highWaterMark) => () => baseline(createReadStream(path, { encoding: 'utf8', highWaterMark })),
    );
    const runs = [() => quern(path), ...baselines].map((run) => ({ run, times: [] as number[] }));
    const expected = await quern(path);
    for (let round = 0; round < ROUNDS; round++) {
      for (const { run, times } of runs) {
        const start = performance.now();
        const answer = await run();
        times.push(performance.now() - start);
        deepStrictEqual(answer, expected);
      }
    }
    // Other work on the machine only ever adds time, so the best round is the steadiest figure.
    const [ours = Number.NaN, ...others] = runs.map(({ times }) => Math.min(...times));
    const theirs = Math.min(...others);
    const ratio = ours / theirs;
    results.push({
      case: name,
      'Quern ms': Math.round(ours),
      'baseline ms': Math.round(theirs),
      ratio: Number(ratio.toFixed(2)),
      target,
      met: ratio <= target,
    });
  }
  return results;
}
