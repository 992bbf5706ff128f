// The data sets of the examples, from the vega-datasets package, which credits their sources.
import { readFileSync } from 'node:fs';
import { csv } from 'quern/node';

export interface Flight {
  /** As in "2001/01/01 00:47". */
  date: string;
  /** In minutes. */
  delay: number;
  /** In miles. */
  distance: number;
  origin: string;
  destination: string;
}

export interface Airport {
  iata: string;
  name: string;
  city: string;
  state: string;
}

export interface Movie {
  Title: string | number | null;
  'US Gross': number | null;
  'Worldwide Gross': number | null;
  'Production Budget': number | null;
  'Release Date': string;
  'MPAA Rating': string | null;
  'Major Genre': string | null;
  Distributor: string | null;
  Director: string | null;
  'IMDB Rating': number | null;
  'IMDB Votes': number | null;
}

/** Where a data set's file is. */
export function dataFile(name: string): URL {
  return new URL(`../node_modules/vega-datasets/data/${name}`, import.meta.url);
}

function readJson<Row>(name: string): Row[] {
  return JSON.parse(readFileSync(dataFile(name), 'utf8'));
}

const airportRows: Airport[] = await csv(dataFile('airports.csv'), {
  columns: { iata: 'string', name: 'string', city: 'string', state: 'string' },
}).toArray();

/** 20,000 US flights of early 2001, in order of departure. */
export function flights(): Flight[] {
  return readJson('flights-20k.json');
}

/** 200,000 flights, with fewer fields. `time` is the hour of departure. */
export function manyFlights(): { delay: number; distance: number; time: number }[] {
  return readJson('flights-200k.json');
}

/** 3,376 US airports. */
export function airports(): Airport[] {
  return airportRows;
}

/** 3,201 movies, with missing values and a few titles that are numbers. */
export function movies(): Movie[] {
  return readJson('movies.json');
}
