import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import type { Flight } from '../../examples/data.js';

/** A table: its header, and the rows to repeat under it. */
export interface Table {
  readonly header: string;
  readonly body: string;
}

const dataset = (name: string): string =>
  readFileSync(new URL(`../../node_modules/vega-datasets/data/${name}`, import.meta.url), 'utf8');

const flights: Flight[] = JSON.parse(dataset('flights-20k.json'));

/** The flights, as JSON lines. */
export const flightsAsJson: Table = { header: '', body: flights.map((row) => `${JSON.stringify(row)}\n`).join('') };

/** The flights, as CSV. */
export const flightsAsCsv: Table = {
  header: `${Object.keys(flights[0] ?? {}).join(',')}\n`,
  body: flights.map((row) => `${Object.values(row).join(',')}\n`).join(''),
};

/** A CSV file of vega-datasets, with the line ends that it has there. */
export function csvDataset(name: string): Table {
  const text = dataset(name);
  const header = text.slice(0, text.indexOf('\n') + 1);
  return { header, body: text.slice(header.length).trimEnd() + (header.endsWith('\r\n') ? '\r\n' : '\n') };
}

/** Writes a table, with its rows repeated until the file has at least `bytes`. */
export function writeRepeated(path: string, { header, body }: Table, bytes: number): void {
  const file = openSync(path, 'w');
  const rows = Buffer.from(body);
  for (let size = writeSync(file, header); size < bytes; ) size += writeSync(file, rows);
  closeSync(file);
}
