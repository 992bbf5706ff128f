import { call, caseWhen, cast, lambdaOf, list, parenthesized, SQL, type Sql } from '../tree/sql.js';
import { replaced } from '../tree/walk.js';
import { type Lists, POSITION, passesByLambda } from './lists.js';

const size = (array: Sql): Sql => call('len', array);
const lambda = (parameters: Sql, body: Sql): Sql => lambdaOf(call('lambda', parameters, body));

/** An expression with a subquery, and what to write for it inside a lambda, which can hold none. */
export function orInLambda(usual: Sql, withoutSubquery: Sql): Sql {
  return call('orInLambda', usual, withoutSubquery);
}

/** These are settled when they are printed, since only then is it known what has come to stand inside a lambda. */
export const LIST_FUNCTIONS = {
  orInLambda: (usual: Sql): Sql => parenthesized(usual),
  lambda: (parameters: Sql, body: Sql): Sql => SQL`lambda ${parameters}: ${withoutSubqueries(body)}`,
};

function withoutSubqueries(value: Sql): Sql {
  return replaced(value, (node) =>
    node.op === 'call' && node.name === 'orInLambda' ? withoutSubqueries(node.parts[1] as Sql) : undefined,
  );
}

export const DUCKDB_LISTS: Lists = {
  typeOf: (itemType) => `${itemType}[]`,
  of: (items) => call('list_value', ...items),
  collect: (item, aggregate) => aggregate('array_agg', item),
  size,
  at: (array, position) => call('list_extract', array, position),
  contains: (array, item) => call('list_contains', array, item),
  json: (texts) => cast(call('to_json', texts), 'varchar'),
  concatenate: (texts) => call('array_to_string', texts, SQL`''`),
  total: (doubles, start) => call('list_reduce', doubles, lambda(SQL`total, next`, SQL`total + next`), start),

  split: (text, separator) => call('string_split', text, separator),
  splitByRegex: (text, pattern) => call('regexp_split_to_array', text, pattern),
  characters: (text) => caseWhen([[SQL`${text} = ''`, SQL`[]`]], call('string_split', text, SQL`''`)),

  ...passesByLambda({
    names: { zip: 'list_zip', filter: 'list_filter', transform: 'list_transform' },
    lambda,
    size,
    upTo: (count) => call('generate_series', SQL`1`, count),
  }),
  rows({ name, arrays }) {
    const [first] = [...arrays.values()] as [Sql];
    const columns = [...arrays.values()].map((array) => call('unnest', array));
    const table = SQL`LATERAL (SELECT ${list(columns)}, generate_subscripts(${first}, 1))`;
    return { name, table, columns: [...arrays.keys(), POSITION] };
  },
};
