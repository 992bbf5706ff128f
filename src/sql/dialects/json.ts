import { call, cast, infix, SQL, type Sql } from '../tree/sql.js';
import type { AddParameter } from './parameters.js';

/** How an engine looks into JSON. A document is a stored column, or JSON text. Each gives NULL where a path leads nowhere. */
export interface JsonSupport {
  /** The value at a path as JSON text, with nothing around it. */
  text(document: Sql, path: readonly string[], add: AddParameter): Sql;
  /** The same, but a string without its quotes and escapes, and NULL for `null`. */
  unquoted(document: Sql, path: readonly string[], add: AddParameter): Sql;
  /** These take the text of an array, and of an item that is neither an array nor an object. */
  length(array: Sql): Sql;
  contains(array: Sql, item: Sql): Sql;
}

function isPosition(name: string): boolean {
  return /^(0|[1-9]\d{0,8})$/.test(name);
}

/** It ends in `->>`, as an index on a path does. Only `#>` takes a number both as a position and as a key. */
function postgresPath(document: Sql, path: readonly string[], add: AddParameter, ending: '' | '>'): Sql {
  const start = cast(document, 'jsonb');
  if (path.length === 0) return ending === '' ? start : infix('#>>', start, SQL`'{}'`);
  return path.reduce((value, name, index) => {
    const [key, arrow] = [cast(add(name), 'text'), index === path.length - 1 ? `>${ending}` : '>'];
    return isPosition(name) ? infix(`#${arrow}`, value, SQL`ARRAY[${key}]`) : infix(`-${arrow}`, value, key);
  }, start);
}

export const POSTGRES_JSON: JsonSupport = {
  text: (document, path, add) => cast(postgresPath(document, path, add, ''), 'text'),
  unquoted: (document, path, add) => postgresPath(document, path, add, '>'),
  length: (array) => call('jsonb_array_length', cast(array, 'jsonb')),
  contains: (array, item) => infix('@>', cast(array, 'jsonb'), cast(item, 'jsonb')),
};

function pointer(path: readonly string[], add: AddParameter): Sql {
  const steps = path.map((name) => `/${name.replaceAll('~', '~0').replaceAll('/', '~1')}`);
  return path.length === 0 ? SQL`'$'` : cast(add(steps.join('')), 'varchar');
}

export const DUCKDB_JSON: JsonSupport = {
  text: (document, path, add) => cast(call('json_extract', cast(document, 'json'), pointer(path, add)), 'varchar'),
  unquoted: (document, path, add) => call('json_extract_string', cast(document, 'json'), pointer(path, add)),
  length: (array) => call('json_array_length', array),
  // Its json_contains also looks inside the items.
  contains: (array, item) =>
    call('list_contains', cast(SQL`json_extract(${array}, '$[*]')`, 'varchar[]'), cast(call('json', item), 'varchar')),
};

function trinoPath(path: readonly string[], add: AddParameter): Sql {
  return add(`$${path.map((name) => `["${name.replace(/["\\]/g, '\\$&')}"]`).join('')}`);
}

export const TRINO_JSON: JsonSupport = {
  text: (document, path, add) => call('json_format', call('json_extract', document, trinoPath(path, add))),
  unquoted: (document, path, add) => call('json_extract_scalar', document, trinoPath(path, add)),
  length: (array) => call('json_array_length', array),
  contains: (array, item) => call('contains', cast(call('json_parse', array), 'array(json)'), call('json_parse', item)),
};
