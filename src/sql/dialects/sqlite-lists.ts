import { COUNT_ALL, call, column, type FromItem, infix, nested, SQL, type Sql } from '../tree/sql.js';
import { replaced } from '../tree/walk.js';
import { type Lists, narrowed, type Pass, POSITION } from './lists.js';

// SQLite has no arrays, so one is JSON text. Only the driver's functions look into it, since SQLite's own would change
// the digits of a double, and have no NaN.

const own = (name: string, ...args: readonly Sql[]): Sql => call(`quern_list_${name}`, ...args);
const bracketed = (items: Sql): Sql => infix('||', SQL`'['`, items, SQL`']'`);

function rows({ name, arrays }: Pass): FromItem {
  return { name, table: call('json_each', own('zip', ...arrays.values())) };
}

function overRows({ name, arrays }: Pass, value: Sql): Sql {
  const ids = [...arrays.keys()];
  return replaced(value, (node) => {
    if (node.op !== 'column' || node.source !== name) return undefined;
    if (node.name === POSITION) return infix('+', column(name, 'key'), SQL`1`);
    return ids.includes(node.name) ? own('at', column(name, 'value'), SQL`${ids.indexOf(node.name) + 1}`) : undefined;
  });
}

function subquery(whole: Pass, value: Sql, keep: Sql | undefined): Sql {
  const pass = narrowed(whole, [value, keep]);
  return nested({
    columns: [{ id: 'value', value: overRows(pass, value) }],
    from: [rows(pass)],
    where: keep === undefined ? [] : [overRows(pass, keep)],
  });
}

export const SQLITE_LISTS: Lists = {
  typeOf: (itemType) => `${itemType}[]`,
  of: (items) => own('of', ...items),
  collect: (item, aggregate) => bracketed(aggregate('group_concat', own('item', item))),
  size: (array) => call('json_array_length', array),
  at: (array, position) => own('at', array, position),
  contains: (array, item) => own('contains', array, item),
  json: (texts) => own('texts', texts),
  concatenate: (texts) => own('concatenate', texts),
  total: (doubles, start) => own('total', doubles, start),

  split: (text, separator) => own('split', text, separator),
  splitByRegex: (text, pattern) => own('split_by_regex', text, pattern),
  characters: (text) => own('characters', text),

  select(pass, value, keep) {
    // An aggregate that read no column of the pass would be taken for one of the SELECT around it.
    const item = own('item', value, column(pass.name, 'key'));
    return subquery(pass, bracketed(call('group_concat', item)), keep);
  },
  count: (pass, keep) => subquery(pass, COUNT_ALL, keep),
  some: (pass, test) => SQL`EXISTS ${subquery(pass, SQL`1`, test)}`,
  rows,
  overRows,
};
