import { COUNT_ALL, call, caseWhen, cast, column, infix, list, nested, SQL, type Sql } from '../tree/sql.js';
import { type Lists, narrowed, type Pass, POSITION, unnested } from './lists.js';

function subquery(pass: Pass, value: Sql, keep?: Sql, isOrdered = false): Sql {
  return nested({
    columns: [{ id: 'value', value }],
    from: [unnested(narrowed(pass, [value, keep]))],
    where: keep === undefined ? [] : [keep],
    orderBy: isOrdered ? [{ by: column(pass.name, POSITION), descending: false }] : [],
  });
}

export const POSTGRES_LISTS: Lists = {
  typeOf: (itemType) => `${itemType}[]`,
  of: (items) => SQL`ARRAY[${list(items)}]`,
  collect: (item, aggregate) => aggregate('array_agg', item),
  size: (array) => call('cardinality', array),
  // A stored array may start at any subscript. A slice of it starts at 1.
  at: (array, position) => SQL`((${array})[:])[${position}]`,
  // A GIN index serves this operator.
  contains: (array, item) => infix('@>', array, SQL`ARRAY[${item}]`),
  json: (texts) => cast(call('to_json', texts), 'text'),
  concatenate: (texts) => call('array_to_string', texts, SQL`''`),
  total(doubles, start) {
    const pass = { name: 'terms', arrays: new Map([['term', call('array_prepend', start, doubles)]]) };
    return subquery(pass, call('sum', column('terms', 'term')));
  },

  split: (text, separator) => caseWhen([[SQL`${text} = ''`, SQL`ARRAY['']`]], call('string_to_array', text, separator)),
  splitByRegex: (text, pattern) => call('regexp_split_to_array', text, pattern),
  characters: (text) => call('string_to_array', text, SQL`NULL`),

  select(pass, value, keep) {
    const item = value.op === 'cast' ? (value.parts[0] as Sql) : value;
    const whole = item.op === 'column' && item.source === pass.name ? pass.arrays.get(item.name) : undefined;
    if (keep !== undefined || whole === undefined) return SQL`ARRAY${subquery(pass, value, keep, true)}`;
    return value.op === 'cast' ? cast(whole, `${value.type}[]`) : whole;
  },
  count: (pass, keep) => subquery(pass, COUNT_ALL, keep),
  some: (pass, test) => SQL`EXISTS ${subquery(pass, SQL`1`, test)}`,
  rows: unnested,
};
