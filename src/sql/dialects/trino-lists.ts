import { call, cast, lambdaOf, list, SQL, type Sql } from '../tree/sql.js';
import { type Lists, passesByLambda, unnested } from './lists.js';

const size = (array: Sql): Sql => call('cardinality', array);
const lambda = (parameters: Sql, body: Sql): Sql => lambdaOf(SQL`${parameters} -> ${body}`);

export const TRINO_LISTS: Lists = {
  typeOf: (itemType) => `array(${itemType})`,
  of: (items) => SQL`ARRAY[${list(items)}]`,
  collect: (item, aggregate) => aggregate('array_agg', item),
  size,
  at: (array, position) => call('element_at', array, position),
  contains: (array, item) => call('contains', array, item),
  json: (texts) => call('json_format', cast(texts, 'json')),
  concatenate: (texts) => call('array_join', texts, SQL`''`),
  total: (doubles, start) =>
    call('reduce', doubles, start, lambda(SQL`(total, term)`, SQL`total + term`), lambda(SQL`total`, SQL`total`)),

  split: (text, separator) => call('split', text, separator),
  splitByRegex: (text, pattern) => call('regexp_split', text, pattern),
  characters: (text) => call('regexp_extract_all', text, SQL`'(?s).'`),

  ...passesByLambda({
    names: { zip: 'zip', filter: 'filter', transform: 'transform' },
    lambda,
    size,
    // From 1 to 0 it would count down.
    upTo: (count) => SQL`slice(sequence(1, greatest(${count}, 1)), 1, ${count})`,
  }),
  rows: unnested,
};
