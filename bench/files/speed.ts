import { deepStrictEqual } from 'node:assert';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import Papa from 'papaparse';
import { csv, jsonLines, lines } from 'quern/node';
import { csvDataset, type Flight, flightsAsCsv, flightsAsJson, type Table, writeRepeated } from './data.js';

const FILE_BYTES = 20e6;
const ROUNDS = 5;

interface Case {
  readonly name: string;
  readonly table: Table;
  readonly target: number;
  quern(path: string): Promise<number>;
  baseline(path: string): Promise<number>;
}

/** Uses the `line` event, which is faster than `for await`. */
async function sumLines(path: string, value: (line: string) => number): Promise<number> {
  let sum = 0;
  const reader = createInterface({ input: createReadStream(path), crlfDelay: Infinity });
  reader.on('line', (line) => {
    sum += value(line);
  });
  await once(reader, 'close');
  return sum;
}

/** Papa Parse at its fastest: arrays of text, a chunk at a time, with nothing checked. */
function sumCells(path: string, value: (cells: string[]) => number): Promise<number> {
  return new Promise((resolve, reject) => {
    let sum = 0;
    let isHeader = true;
    Papa.parse<string[]>(createReadStream(path, 'utf8'), {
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
    baseline: (path) => sumLines(path, (line) => (line.includes('SFO') ? 1 : 0)),
  },
  {
    name: 'jsonLines: filter, sum',
    table: flightsAsJson,
    target: 1,
    quern: (path) =>
      jsonLines<Flight>(path)
        .filter((flight) => flight.delay > 15)
        .sum('distance'),
    baseline: (path) =>
      sumLines(path, (line) => {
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
    baseline: (path) => sumCells(path, (cells) => (Number(cells[1]) > 15 ? Number(cells[2]) : 0)),
  },
  {
    name: 'csv, airports (some quotes): filter, sum',
    table: csvDataset('airports.csv'),
    target: 1.3,
    quern: (path) =>
      csv(path, { columns: { name: 'string', state: 'string', latitude: 'number' } })
        .where('state', '=', 'TX')
        .sum('latitude'),
    baseline: (path) => sumCells(path, (cells) => (cells[3] === 'TX' ? Number(cells[5]) : 0)),
  },
  {
    name: 'csv, bird strikes (CRLF): count matches',
    table: csvDataset('birdstrikes.csv'),
    target: 1.3,
    quern: (path) => csv(path).where('Time of day', '=', 'Night').count(),
    baseline: (path) => sumCells(path, (cells) => (cells[9] === 'Night' ? 1 : 0)),
  },
  {
    name: 'csv, zip codes: whole rows',
    table: csvDataset('zipcodes.csv'),
    target: 1.3,
    quern: (path) => csv(path).sum((row) => Object.keys(row).length),
    baseline: (path) =>
      sumCells(path, ([zip_code, latitude, longitude, city, state, county]) => {
        return Object.keys({ zip_code, latitude, longitude, city, state, county }).length;
      }),
  },
];

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

/**
 * Times each reader and its baseline in turn, on a file at `path`, and checks that they agree.
 * @example console.table(await measureSpeed(join(folder, 'data')));
 */
export async function measureSpeed(path: string): Promise<object[]> {
  const results = [];
  for (const { name, table, target, quern, baseline } of CASES) {
    writeRepeated(path, table, FILE_BYTES);
    deepStrictEqual(await quern(path), await baseline(path));
    const time = async (run: Case['quern']): Promise<number> => {
      const start = performance.now();
      await run(path);
      return performance.now() - start;
    };
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++) rounds.push({ ours: await time(quern), theirs: await time(baseline) });
    const ratio = median(rounds.map(({ ours, theirs }) => ours / theirs));
    results.push({
      case: name,
      'Quern ms': Math.round(median(rounds.map(({ ours }) => ours))),
      'baseline ms': Math.round(median(rounds.map(({ theirs }) => theirs))),
      ratio: Number(ratio.toFixed(2)),
      target,
      met: ratio <= target,
    });
  }
  return results;
}
