// An HTTP endpoint for a data table. Its search, filters, sort and page come from an untrusted URL, and the same code
// serves an array and a database table.
import { deepStrictEqual } from 'node:assert';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { DuckDBInstance } from '@duckdb/node-api';
import {
  count,
  desc,
  from,
  type Mode,
  oneOf,
  parseCondition,
  parseOrder,
  QuernError,
  type Query,
  type RowOfColumns,
} from 'quern';
import { duckdb } from 'quern/sql';
import { movies } from './data.js';

const PAGE_SIZE = 5;
const STORED = { id: 'number', title: 'string', director: 'string?', rated: 'string?', score: 'number?' } as const;
const OFFERED = { title: 'string', rated: oneOf('G', 'PG', 'PG-13', 'R'), score: 'number?' } as const;

type Movie = RowOfColumns<typeof STORED>;

async function answer<M extends Mode>(table: Query<Movie, M>, parameters: URLSearchParams) {
  const [filter, rated] = [parameters.get('filter'), parameters.getAll('rated')];
  const matching = table
    .search(parameters.get('q'), 'title', 'director')
    .where({ and: [filter !== null && parseCondition(filter, OFFERED)] });

  const page = await matching
    .where({ and: [rated.length > 0 && parseCondition(['rated', 'in', rated], OFFERED)] })
    // The id breaks ties, so that no row is on two pages.
    .orderBy(...parseOrder(parameters.get('sort'), OFFERED), 'id')
    .page({ offset: Number(parameters.get('offset') ?? 0), limit: PAGE_SIZE });
  // A facet's counts leave out its own filter, so that they show what choosing another value would give.
  const facets = await matching
    .groupBy('rated')
    .aggregate({ movies: count() })
    .orderBy(desc('movies'), 'rated')
    .toArray();
  return { ...page, facets };
}

const rows = movies().map((movie, id) => ({
  id,
  title: String(movie.Title ?? ''),
  director: movie.Director ?? undefined,
  rated: movie['MPAA Rating'] ?? undefined,
  score: movie['IMDB Rating'] ?? undefined,
}));
const connection = await (await DuckDBInstance.create()).connect();
await connection.run(
  `CREATE TABLE movies AS SELECT unnest(from_json($1, '[{ "id": "integer", "title": "text", "director": "text",
    "rated": "text", "score": "double" }]'), recursive := true)`,
  [JSON.stringify(rows)],
);
const table = duckdb(connection).table('movies', STORED);

const server = createServer(async (request, response) => {
  const { pathname, searchParams } = new URL(request.url ?? '/', 'http://localhost');
  const send = (status: number, body: unknown) =>
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  try {
    send(200, await (pathname === '/database' ? answer(table, searchParams) : answer(from(rows), searchParams)));
  } catch (error) {
    const isBadInput = error instanceof QuernError && (error.code === 'BAD_CONDITION' || error.code === 'BAD_SIZE');
    if (!isBadInput) console.error(error);
    send(isBadInput ? 400 : 500, { error: isBadInput ? error.message : 'Something went wrong.' });
  }
});
await once(server.listen(0, '127.0.0.1'), 'listening');

async function get(path: string) {
  const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`);
  return { status: response.status, ...((await response.json()) as { rows?: Movie[] }) };
}

for (const search of [
  '?q=spielberg&rated=PG&rated=R&filter=["score",">=","7"]&sort=-score',
  '?rated=X',
  '?sort=budget',
]) {
  const fromArray = await get(`/array${search}`);
  deepStrictEqual(await get(`/database${search}`), fromArray);
  const { rows: page, ...rest } = fromArray;
  console.log(search, rest);
  if (page) console.table(page);
}
server.close();
connection.closeSync();
