import { fileURLToPath } from 'node:url';
import { DuckDBInstance } from '@duckdb/node-api';
import { type ColumnTable, from as tableFrom } from 'arquero';
import { type Airport, airports, dataFile } from '../../examples/data.js';

export interface Flight {
  delay: number;
  distance: number;
  hour: number;
  origin: string;
  destination: string;
}

export interface State {
  code: string;
  airports: number;
}

/** What every query is given. The numbers are passed in, so that the queries' closures have something to capture. */
export interface Input {
  flights: Flight[];
  airports: Airport[];
  states: State[];
  /** The same data as Arquero's users keep it. Converting is not timed. */
  tables: { flights: ColumnTable; airports: ColumnTable; states: ColumnTable };
  minMiles: number;
  grace: number;
  veryLate: number;
  divisor: number;
  state: string;
}

/** The first flights of vega-datasets' flights-3m, as `JSON.parse` would give them to an application. */
export async function loadFlights(count: number): Promise<Flight[]> {
  const instance = await DuckDBInstance.create();
  const connection = await instance.connect();
  const result = await connection.runAndReadAll(
    `SELECT CAST(to_json({ delay: delay, distance: distance, hour: hour(date), origin: origin, destination: destination }) AS varchar)
     FROM read_parquet($1) LIMIT ${count}`,
    [fileURLToPath(dataFile('flights-3m.parquet'))],
  );
  const flights = JSON.parse(`[${result.getRows().join(',')}]`);
  connection.closeSync();
  instance.closeSync();
  return flights;
}

export function inputOf(flights: Flight[]): Input {
  const allAirports: Airport[] = JSON.parse(JSON.stringify(airports()));
  const perState = new Map<string, number>();
  for (const { state } of allAirports) perState.set(state, (perState.get(state) ?? 0) + 1);
  const states = Array.from(perState, ([code, count]) => ({ code, airports: count }));
  return {
    flights,
    airports: allAirports,
    states,
    tables: { flights: tableFrom(flights), airports: tableFrom(allAirports), states: tableFrom(states) },
    minMiles: 500,
    grace: 15,
    veryLate: 120,
    divisor: 3,
    state: 'WA',
  };
}

/** The costly part of the costly map: a line of text for a person to read. */
export function describe(flight: Pick<Flight, 'origin' | 'destination' | 'distance' | 'hour'>): string {
  const kilometres = (flight.distance * 1.609344).toFixed(1);
  return `${flight.origin}-${flight.destination} at ${String(flight.hour).padStart(2, '0')}:00, ${kilometres} km`.toLowerCase();
}
