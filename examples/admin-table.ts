// The back end of an admin table: a filter, a sort column and a page, all chosen by an untrusted URL.
import { asc, desc, from, type Mode, parseCondition, QuernError, type Query } from 'quern';
import { movies } from './data.js';

const PAGE_SIZE = 5;
const SORTABLE = ['title', 'rating', 'gross'] as const;
const FILTERABLE = { title: 'string', genre: 'string?', rating: 'number?', gross: 'number?' } as const;

const table = from(movies())
  .rename({ 'Major Genre': 'genre', 'IMDB Rating': 'rating', 'US Gross': 'gross' })
  .extend({ title: (movie) => String(movie.Title ?? '') })
  .select('title', 'genre', 'rating', 'gross');

/** Works on any query, sync or async. Pages count from 1. */
function page(number: number) {
  return <T, M extends Mode>(query: Query<T, M>) => query.skip((number - 1) * PAGE_SIZE).limit(PAGE_SIZE);
}

function respond({ searchParams }: URL) {
  const sort = SORTABLE.find((name) => name === (searchParams.get('sort') ?? 'title'));
  if (sort === undefined) return { status: 400, error: `Sort by one of ${SORTABLE.join(', ')}.` };
  const direction = searchParams.get('order') === 'desc' ? desc : asc;
  const pageNumber = Number(searchParams.get('page') ?? 1);
  if (!Number.isSafeInteger(pageNumber) || pageNumber < 1) return { status: 400, error: 'Pages count from 1.' };

  try {
    const filter = searchParams.get('filter');
    const matching = table.where(filter === null ? undefined : parseCondition(filter, FILTERABLE));
    const rows = matching.orderBy(direction(sort)).pipe(page(pageNumber)).toArray();
    return { status: 200, total: matching.count(), rows };
  } catch (error) {
    if (error instanceof QuernError && error.code === 'BAD_CONDITION') return { status: 400, error: error.message };
    throw error;
  }
}

for (const search of [
  '?filter={"and":[["genre","in",["Drama","Western"]],["rating",">=","8.5"]]}&sort=gross&order=desc&page=2',
  '?filter=["budget",">",1000000]',
  '?filter=["rating",">","high"]',
]) {
  const { rows, ...response } = respond(new URL(search, 'https://example.com/movies'));
  console.log(search, response);
  if (rows) console.table(rows);
}
